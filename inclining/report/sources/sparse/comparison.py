"""The published method's results beside the adopted ones, and where the difference comes from."""

from dataclasses import replace
from itertools import pairwise

from inclining.document.blocks import Block, Figure, Heading, Paragraph, Table
from inclining.hydrostatics.recovery.hull_fit.hull import HullFit
from inclining.language.wording import Wording
from inclining.model.result import Comparison, Result, Solution, Uncertainty
from inclining.model.trial import Vessel
from inclining.report.parts import LENGTH_DIGITS, mass_digits, row
from inclining.report.sources.axes import ELEMENTS, file_elements

LIGHTSHIP = ("displacement", "x_g", "z_g")
Estimate = tuple[float, float]  # a value and its 95 % half-width


def blocks(result: Result, published: Comparison, hull: HullFit, wording: Wording) -> list[Block]:
    """Return the difference in the elements by cause, and then in the results."""
    ours = _results(result.solution, result.uncertainty, result.trial.vessel)
    theirs = _results(published.solution, published.uncertainty, result.trial.vessel)
    apart = [
        wording(f"sparse.name.{name}")
        for name in LIGHTSHIP
        if (key := f"lightship_{name}") in ours
        and abs(ours[key][0] - theirs[key][0]) ** 2 > ours[key][1] ** 2 + theirs[key][1] ** 2
    ]
    return [
        Heading(wording("sparse.report.comparison"), 2),
        Paragraph(wording("sparse.report.causes")),
        _error_sources(result.solution, published.solution, hull, result.trial.vessel, wording),
        _side_by_side(ours, theirs, mass_digits(result.inclined.displacement), wording),
        Paragraph(wording("sparse.report.apart", names=apart) if apart else wording("sparse.report.agree")),
    ]


def _error_sources(
    ours: Solution, theirs: Solution, hull: HullFit, vessel: Vessel, wording: Wording
) -> Table:
    """Walk from the curves' reading to the adopted elements, one cause at a time."""
    surface, read = ours.surface, hull.from_handbook if hull.measured else hull.at
    if surface is None or ours.elements is None or theirs.elements is None:
        raise ValueError("both methods read their hull at a waterline")
    stages = {
        "published": theirs.elements,
        "by_form": read(replace(surface, trim=0.0)),
        "by_trim": read(surface),
        **({"by_breadths": ours.elements} if hull.measured else {}),
    }
    rows = []
    for line, name in enumerate(ELEMENTS):
        digits = LENGTH_DIGITS if line else mass_digits(ours.elements.volume)
        # Differences of rounded figures, so that each row adds up as printed.
        totals = [round(file_elements(elements, vessel)[line], digits) for elements in stages.values()]
        steps = [Figure(after - before, digits, signed=True) for before, after in pairwise(totals)]
        label = wording(f"sparse.column.{name}")
        rows.append(row(label, Figure(totals[0], digits), *steps, Figure(totals[-1], digits)))
    header = tuple(wording(f"sparse.column.{name}") for name in ("quantity", *stages, "adopted"))
    return Table(header, tuple(rows), wording("sparse.report.causes_table"))


def _results(solution: Solution, uncertainty: Uncertainty, vessel: Vessel) -> dict[str, Estimate]:
    found = {"inclined_displacement": (solution.inclined.displacement, uncertainty.inclined["displacement"])}
    if solution.heel is not None:
        found["inclined_h"] = (solution.heel.h, uncertainty.inclined["h"])
    for name in LIGHTSHIP:
        if (value := getattr(solution.lightship, name)) is not None:
            found[f"lightship_{name}"] = (
                vessel.file_x(value) if name == "x_g" else value,
                uncertainty.lightship[name],
            )
    return found


def _side_by_side(
    ours: dict[str, Estimate], theirs: dict[str, Estimate], masses: int, wording: Wording
) -> Table:
    rows = []
    for key in ours:
        digits = masses if key.endswith("displacement") else LENGTH_DIGITS
        difference = round(ours[key][0], digits) - round(theirs[key][0], digits)
        figures = (Figure(value, digits) for value in (*theirs[key], *ours[key]))
        rows.append(row(wording(f"sparse.result.{key}"), *figures, Figure(difference, digits, signed=True)))
    names = ("quantity", "published", "doubt", "adopted", "doubt", "difference")
    header = tuple(wording(f"sparse.column.{name}") for name in names)
    return Table(header, tuple(rows), wording("sparse.report.results_table"))
