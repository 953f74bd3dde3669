"""The fitted hull in the protocol: her lines, what they give, and two checks by hand."""

import contextlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from inclining.document.blocks import Block, Chart, Charts, Figure, Heading, Paragraph, Series, Table
from inclining.hydrostatics.recovery.hull_fit.expectation import Measured
from inclining.hydrostatics.recovery.hull_fit.hull import HullFit
from inclining.hydrostatics.validity import trim_matters
from inclining.language.errors import InputError
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.result import NORMAL_95, Floating, Result
from inclining.model.trial import Trial, Vessel
from inclining.report.formula import Quantity, formula, given
from inclining.report.parts import LENGTH_DIGITS, figure, mass_digits, row, significant_digits
from inclining.report.sources.axes import ELEMENTS, file_elements
from inclining.report.sources.drawn import hull_account
from inclining.report.sources.offsets import integration

INERTIA_FIGURES = 5


def blocks(
    result: Result, hull: HullFit, waterlines: Sequence[tuple[Text, Floating]], wording: Wording
) -> list[Block]:
    """Return the hull, and her elements at each named waterline, the surveyed one first."""
    trial, surveyed, inclined = result.trial, waterlines[0][1], waterlines[-1][1]
    section = [
        *hull_account(trial, hull, surveyed, result.notices, wording, with_offsets=False),
        Heading(wording("lines.source.elements"), 2),
        *(_build_up(hull, trial.vessel, name, surface, wording) for name, surface in waterlines),
    ]
    with contextlib.suppress(InputError):  # the water stands above her top, as a notice says
        section += integration(trial, hull.integrated, inclined, wording)
    section += _by_hand(trial, hull, inclined, wording)
    return (
        section
        if hull.measured is None
        else [*section, *_breadths(hull, hull.measured, trial.vessel, wording)]
    )


def _build_up(hull: HullFit, vessel: Vessel, waterline: Text, surface: Floating, wording: Wording) -> Table:
    """Return the elements on a level keel, and what the trim and the deflection add."""
    adopted = hull.at(surface)
    digits = (mass_digits(adopted.volume), *3 * [LENGTH_DIGITS])
    stages = [("level", hull.at(Floating(surface.draught)))]
    if round(surface.trim, LENGTH_DIGITS):
        stages.append(("trim", hull.at(replace(surface, sag=0.0))))
    if round(surface.sag, LENGTH_DIGITS):
        stages.append(("sag", adopted))
    stages[-1] = (stages[-1][0], adopted)
    # Differences of rounded figures, so that each column adds up as printed.
    totals = [np.array(list(map(round, file_elements(elements, vessel), digits))) for _, elements in stages]
    steps = [totals[0], *(after - before for before, after in pairwise(totals))]

    def cells(values: Iterable[float], signed: bool = False) -> list[Figure]:
        return [Figure(float(value), places, signed) for value, places in zip(values, digits, strict=True)]

    figures = {"draught": surface.draught, "trim": surface.trim, "sag": surface.sag}
    rows = [
        row(wording(f"sparse.stage.{name}", **figures), *cells(step, name != "level"))
        for (name, _), step in zip(stages, steps, strict=True)
    ]
    rows.append(row(wording("sparse.stage.adopted"), *cells(file_elements(adopted, vessel)), style="total"))
    widths = NORMAL_95 * np.sqrt(adopted.covariance.diagonal())
    rows.append(row(wording("sparse.stage.doubt"), *cells(widths)))
    header = tuple(wording(f"sparse.column.{name}") for name in ("stage", *ELEMENTS))
    return Table(header, tuple(rows), wording("sparse.report.fit_elements", waterline=waterline))


def _by_hand(trial: Trial, hull: HullFit, surface: Floating, wording: Wording) -> list[Block]:
    """Return the wall-sided estimate of what the trim adds, which anyone can repeat."""
    level = hull.at(Floating(surface.draught))
    if not trim_matters(trial, level, surface.trim):
        return []
    vessel = trial.vessel
    slope = Quantity("d", surface.trim) / given("L", vessel.L)
    area = Quantity("S", level.waterplane_area, 1)
    lever = Quantity("x_f", vessel.file_x(level.x_f - vessel.midships), 2)
    radius = Quantity("R", level.r_long, 1)
    volume, shift = area * lever * slope, radius * slope
    if vessel.file_runs_aft:
        volume, shift = -1 * volume, -1 * shift
    return [
        Paragraph(wording("sparse.report.by_hand", area=area.value, x_f=lever.value, radius=radius.value)),
        formula(wording, Quantity("ΔV", volume.compute({}), mass_digits(level.volume) - 1), volume, "m3"),
        formula(wording, Quantity("Δx_c", shift.compute({}), 2), shift, "m"),
    ]


def _breadths(hull: HullFit, measured: Measured, vessel: Vessel, wording: Wording) -> list[Block]:
    outline, adopted = measured.outline, hull.at(measured.surface)
    digits = significant_digits(outline.inertia, INERTIA_FIGURES)
    stations = tuple(map(vessel.file_x, outline.x.tolist()))
    lines = zip(stations, outline.breadths.tolist(), [None, *outline.parts.tolist()], strict=True)
    rows = [row(figure(x, 2), figure(breadth, 2), figure(part, digits)) for x, breadth, part in lines]
    rows.append(row(wording("sparse.report.total"), "", Figure(outline.inertia, digits), style="total"))
    header = tuple(wording(f"sparse.column.{name}") for name in ("x", "breadth", "inertia_part"))
    x, breadths = outline.curve(np.linspace(0, 1, 9))
    series = (
        Series(
            tuple(map(vessel.file_x, x.tolist())),
            tuple(breadths.tolist()),
            "line",
            wording("sparse.legend.outline"),
        ),
        Series(
            stations,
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
