"""The live calculation from tan θ to h: by shifts, by the line and by the levers; see `stability.heel`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from inclining.model.result import Heel, Levers, Result
from inclining.report.audit.hull import Afloat
from inclining.report.audit.loads import Loading
from inclining.report.audit.page import Fixed, Grid, Page
from inclining.report.audit.readings import Positions, step_names, write_readings
from inclining.report.audit.terms import (
    Column,
    Term,
    atan,
    average,
    cos,
    sin,
    slope,
    sqrt,
    student_t,
    sum_of_products,
    tan,
    total,
)


@dataclass(frozen=True)
class Heights:
    """The cells of h as measured, and of the h that is carried forward to z_g."""

    measured: Term
    adopted: Term


def write_heel(
    page: Page, result: Result, heel: Heel, ship: Afloat, loading: Loading, tan_list: Term
) -> Heights:
    """Write the experiment. `tan_list` is the list at the survey."""
    places = write_readings(page, result.trial.experiment, heel, loading.weights)
    # The list counts only through the rises and the levers, and late weights have changed it.
    if loading.late and (places.rises or result.solution.levers):
        page.heading("late.list_heading")
        first = _slope(page, heel, _heeling(places, tan_list, "heeling_first"), places.tangents)
        tan_list = page.line("late.tan_list", tan_list + first * loading.late.about_y, 6)
    moments = _heeling(places, tan_list, "heeling")

    by_shifts, error = _shifts(page, result, heel, places, moments, ship.displacement)
    page.heading("line.heading")
    by_line = page.line("line.h", 1 / (ship.displacement * _slope(page, heel, moments, places.tangents)))
    levers = result.solution.levers and _levers(page, heel, result.solution.levers, places, ship, tan_list)

    page.heading("h.heading")
    measured = page.line(f"h.{result.rules.adopt}", by_line if result.rules.adopt == "line" else by_shifts)
    basis = result.solution.h_basis
    if levers and basis == "levers":
        adopted = levers
    elif error and basis == "reduced":
        adopted = measured - error
    else:
        adopted = measured
    return Heights(measured, page.line(f"h.{basis}", adopted))


def _heeling(places: Positions, tan_list: Term, key: str) -> Column:
    """Return the heeling moments: a weight that has risen heels the ship further."""
    if places.rises is None:
        return places.moments
    heels = (tan_list if math.isnan(tangent.value) else tan_list + tangent for tangent in places.tangents)
    cells = (m + rise * heel for m, rise, heel in zip(places.moments, places.rises, heels, strict=True))
    return places.table.add(key, cells, 3)


def _shifts(
    page: Page, result: Result, heel: Heel, places: Positions, moments: Column, displacement: Term
) -> tuple[Term, Term | None]:
    """Return the mean h of the shifts that count, and its confidence error if there are several."""
    shifts = heel.shifts
    page.heading("shifts.heading")
    table = page.table(
        "shifts.name", [page.words("shifts.one", start=s.start + 1, end=s.end + 1) for s in shifts]
    )
    counts = table.add("shifts.counts", (None if s.h is None else int(s.set_aside is None) for s in shifts))
    moment = table.add("shifts.moment", (moments[s.end] - moments[s.start] for s in shifts), 3)
    changes = (
        [
            column[s.end] - column[s.start]
            for column, found in zip(places.by_instrument, s.tangents, strict=True)
            if found is not None
        ]
        for s in shifts
    )
    tangent = table.add("shifts.tangent", (average(*row) for row in changes), 6)
    heights = table.add(
        "shifts.h",
        (None if s.h is None else moment[n] / (displacement * tangent[n]) for n, s in enumerate(shifts)),
    )
    count = page.line("shifts.count", total(counts), 0)
    mean = page.line("shifts.mean", sum_of_products(counts, heights) / count)
    if heel.error is None:
        return mean, None
    squares = table.add(
        "shifts.square", (None if math.isnan(h.value) else (h - mean) ** 2 for h in heights), 8
    )
    student = page.line(
        "shifts.student", student_t(page.line("shifts.confidence", result.rules.confidence), count - 1)
    )
    return mean, page.line(
        "shifts.error", student * sqrt(sum_of_products(counts, squares) / (count * (count - 1)))
    )


def _slope(page: Page, heel: Heel, moments: Column, tangents: Column) -> Term:
    steps = [n for n, place in enumerate(heel.positions) if place.tangent is not None]
    table = page.table("step.name", step_names(page, steps))
    x = table.add("moment", (moments[n] for n in steps), 3)
    y = table.add("tangents.mean", (tangents[n] for n in steps), 6)
    return page.line("line.slope", _common_slope(table, y, x, [heel.positions[n].run for n in steps]), 9)


def _levers(page: Page, heel: Heel, levers: Levers, places: Positions, ship: Afloat, tan_list: Term) -> Term:
    """Return the h that the levers imply. KN is z_m·sin θ, which is live, plus the program's remainder."""
    steps, rises = levers.steps, places.rises
    page.heading("levers.heading")
    table = page.table("step.name", step_names(page, steps))
    angles = table.add("levers.angle", (atan(tan_list + places.tangents[n]) for n in steps), 6)
    plain = [(ship.z_c + ship.r) * sin(angle) for angle in angles]
    rest = table.add(
        "levers.rest", (Fixed(kn - p.value) for kn, p in zip(levers.cross_levers, plain, strict=True)), 6
    )
    cross = table.add("levers.cross", (p + r for p, r in zip(plain, rest, strict=True)), 6)
    moments = [places.moments[n] * cos(angle) for n, angle in zip(steps, angles, strict=True)]
    if rises:
        moments = [m + rises[n] * sin(angle) for m, n, angle in zip(moments, steps, angles, strict=True)]
    heeling = table.add("levers.heeling", (moment / ship.displacement for moment in moments), 6)
    x = table.add("levers.tangent", map(tan, angles), 6)
    y = table.add("levers.balance", ((kn - heeling[n]) / cos(angles[n]) for n, kn in enumerate(cross)), 6)
    z = page.line("levers.z", _common_slope(table, y, x, [heel.positions[n].run for n in steps]))
    return page.line("levers.h", ship.height_for(z))


def _common_slope(table: Grid, y: Column, x: Column, runs: Sequence[int]) -> Term:
    """Return the least-squares slope when each run of steps has a zero of its own."""
    if runs[0] != runs[-1]:
        x, y = table.add("line.x", _centred(x, runs), 6), table.add("line.y", _centred(y, runs), 6)
    return slope(y, x)


def _centred(column: Column, runs: Sequence[int]) -> list[Term]:
    cells: list[Term] = []
    for _, run in groupby(runs):
        part = column.part(len(cells), len(cells) + len(list(run)))
        mean = average(part)
        cells += [cell - mean for cell in part]
    return cells
