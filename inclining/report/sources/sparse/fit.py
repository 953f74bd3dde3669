"""The fitted hull in the protocol: how it was found, how it meets the handbook, and what it gives."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from inclining.document.blocks import Block, Chart, Charts, Figure, Heading, Paragraph, Series, Table
from inclining.hydrostatics.forms.fit import NEIGHBOURS
from inclining.hydrostatics.forms.fleet import FORMS
from inclining.hydrostatics.hull_fit.hull import HullFit, Measured
from inclining.hydrostatics.misprints.slips import decimals
from inclining.hydrostatics.validity import trim_matters
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.result import NORMAL_95, Array, Elements, Floating
from inclining.model.trial import Trial
from inclining.report.formula import Quantity, formula, given
from inclining.report.parts import LENGTH_DIGITS, figure, mass_digits, row, significant_digits

ELEMENTS = ("volume", "x_c", "z_c", "r")
INERTIA_FIGURES = 5


def blocks(
    trial: Trial, hull: HullFit, waterlines: Sequence[tuple[Text, Floating]], wording: Wording
) -> list[Block]:
    """Return the account of the fit, and the elements at each named waterline."""
    section: list[Block] = [
        Heading(wording("sparse.report.fit"), 2),
        Paragraph(wording("sparse.report.fit_method")),
        *(
            Paragraph(wording(f"sparse.report.fit_step_{step}", forms=FORMS, nearest=NEIGHBOURS), "item")
            for step in (1, 2, 3, 4)
        ),
        _residuals(hull, wording),
    ]
    if hull.measured is not None:
        section += _breadths(hull, hull.measured, wording)
    for name, surface in waterlines:
        section.append(_build_up(hull, name, surface, wording))
    return [*section, *_by_hand(trial, hull, waterlines[-1][1], wording)]


def vector(elements: Elements) -> Array:
    """Return V, x_c, z_c and r."""
    return np.array([getattr(elements, name) for name in ELEMENTS])


def _residuals(hull: HullFit, wording: Wording) -> Table:
    rows = []
    for residual in hull.residuals():
        value = residual.value
        digits = min(decimals(value), LENGTH_DIGITS)
        rows.append(
            row(
                str(int(value.place[-2]) + 1),
                Figure(residual.draught, LENGTH_DIGITS),
                wording(f"sparse.column.{value.key}"),
                Figure(value.printed, digits),
                Figure(residual.fitted, digits + 1),
                Figure(value.printed - residual.fitted, digits + 1, signed=True),
            )
        )
    header = ("row", "fitted_draught", "quantity", "handbook", "by_hull", "residual")
    title = wording("sparse.report.fit_residuals")
    return Table(tuple(wording(f"sparse.column.{name}") for name in header), tuple(rows), title)


def _build_up(hull: HullFit, waterline: Text, surface: Floating, wording: Wording) -> Table:
    """Return the elements on a level keel, and what the trim, the deflection and the breadths add."""
    adopted = hull.at(surface)
    digits = (mass_digits(adopted.volume), *3 * [LENGTH_DIGITS])
    stages = [("level", hull.from_handbook(Floating(surface.draught)))]
    if round(surface.trim, LENGTH_DIGITS):
        stages.append(("trim", hull.from_handbook(replace(surface, sag=0.0))))
    if round(surface.sag, LENGTH_DIGITS):
        stages.append(("sag", hull.from_handbook(surface)))
    if hull.measured is not None:
        stages.append(("breadths", adopted))
    stages[-1] = (stages[-1][0], adopted)
    # Differences of rounded figures, so that each column adds up as printed.
    totals = [np.array(list(map(round, vector(elements).tolist(), digits))) for _, elements in stages]
    steps = [totals[0], *(after - before for before, after in pairwise(totals))]

    def cells(values: Iterable[float], signed: bool = False) -> list[Figure]:
        return [Figure(float(value), places, signed) for value, places in zip(values, digits, strict=True)]

    figures = {"draught": surface.draught, "trim": surface.trim, "sag": surface.sag}
    rows = [
        row(wording(f"sparse.stage.{name}", **figures), *cells(step, name != "level"))
        for (name, _), step in zip(stages, steps, strict=True)
    ]
    rows.append(row(wording("sparse.stage.adopted"), *cells(vector(adopted)), style="total"))
    widths = NORMAL_95 * np.sqrt(adopted.covariance.diagonal())
    rows.append(row(wording("sparse.stage.doubt"), *cells(widths)))
    header = tuple(wording(f"sparse.column.{name}") for name in ("stage", *ELEMENTS))
    return Table(header, tuple(rows), wording("sparse.report.fit_elements", waterline=waterline))


def _by_hand(trial: Trial, hull: HullFit, surface: Floating, wording: Wording) -> list[Block]:
    """Return the wall-sided estimate of what the trim adds, which anyone can repeat."""
    level = hull.from_handbook(Floating(surface.draught))
    if not trim_matters(trial, level, surface.trim):
        return []
    vessel = trial.vessel
    slope = Quantity("d", surface.trim) / given("L", vessel.L)
    area = Quantity("S", level.waterplane_area, 1)
    lever = Quantity("x_f", level.x_f - vessel.midships, 2)
    radius = Quantity("R", level.r_long, 1)
    volume, shift = area * lever * slope, radius * slope
    return [
        Paragraph(wording("sparse.report.by_hand", area=area.value, x_f=lever.value, radius=radius.value)),
        formula(wording, Quantity("ΔV", volume.compute({}), mass_digits(level.volume) - 1), volume, "m3"),
        formula(wording, Quantity("Δx_c", shift.compute({}), 2), shift, "m"),
    ]


def _breadths(hull: HullFit, measured: Measured, wording: Wording) -> list[Block]:
    outline, adopted = measured.outline, hull.at(measured.surface)
    digits = significant_digits(outline.inertia, INERTIA_FIGURES)
    lines = zip(outline.x.tolist(), outline.breadths.tolist(), [None, *outline.parts.tolist()], strict=True)
    rows = [row(figure(x, 2), figure(breadth, 2), figure(part, digits)) for x, breadth, part in lines]
    rows.append(row(wording("sparse.report.total"), "", Figure(outline.inertia, digits), style="total"))
    header = tuple(wording(f"sparse.column.{name}") for name in ("x", "breadth", "inertia_part"))
    x, breadths = outline.curve(np.linspace(0, 1, 9))
    series = (
        Series(tuple(x.tolist()), tuple(breadths.tolist()), "line", wording("sparse.legend.outline")),
        Series(
            tuple(outline.x.tolist()),
            tuple(outline.breadths.tolist()),
            "points",
            wording("sparse.legend.breadths"),
        ),
    )
    inertia = Quantity("I_x", adopted.r * adopted.volume, digits)
    figures = {
        "measured": wording.number(outline.inertia, f".{digits}f"),
        "measured_doubt": NORMAL_95 * outline.error,
        "expected": wording.number(measured.expected, f".{digits}f"),
        "expected_doubt": NORMAL_95 * measured.expected_error,
        "adopted": wording.number(inertia.value, f".{digits}f"),
    }
    volume = Quantity("V", adopted.volume, mass_digits(adopted.volume))
    return [
        Paragraph(wording("sparse.report.breadths_method")),
        Table(header, tuple(rows), wording("sparse.report.breadths")),
        Charts((Chart(wording("sparse.chart.outline"), header[0], header[1], series),)),
        Paragraph(wording("sparse.report.breadths_weighed", **figures)),
        formula(wording, Quantity("r", adopted.r), inertia / volume, "m"),
    ]
