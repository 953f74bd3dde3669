"""The live calculation from tan θ to h: by shifts, by the line and by the levers; see `stability.heel`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from inclining.model.result import Heel, LeverCorrection, Result
from inclining.report.audit.hull import WaterlineCells
from inclining.report.audit.loads import LoadCells
from inclining.report.audit.page import AuditSheet, Fixed, GrowingTable
from inclining.report.audit.readings import Positions, step_names, write_readings
from inclining.report.audit.terms import (
    CellFormula,
    CellRange,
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

    measured: CellFormula
    adopted: CellFormula


class _Slanted(NamedTuple):
    """The cells of tan θ and of KN / cos θ at the steps that have a reading."""

    table: GrowingTable
    steps: tuple[int, ...]
    across: CellRange
    along: CellRange


def write_heel(
    page: AuditSheet,
    result: Result,
    heel: Heel,
    ship: WaterlineCells,
    loading: LoadCells,
    tan_list: CellFormula,
) -> Heights:
    """Write the experiment. `tan_list` is the list at the survey."""
    places = write_readings(page, result.trial.experiment, heel, loading.weights)
    # The list counts only through the rises and the levers, and late weights have changed it.
    if loading.late and (places.rises or result.solution.levers):
        page.heading("late.list_heading")
        first = _slope(page, heel, _heeling(places, tan_list, "heeling_first"), places.tangents)
        tan_list = page.line("late.tan_list", tan_list + first * loading.late.about["y"], 6)
    moments = _heeling(places, tan_list, "heeling")

    by_shifts, error, counts = _shifts(page, result, heel, places, moments, ship.displacement)
    page.heading("line.heading")
    by_line = page.line("line.h", 1 / (ship.displacement * _slope(page, heel, moments, places.tangents)))
    page.heading("h.heading")
    measured = page.line(f"h.{result.rules.adopt}", by_line if result.rules.adopt == "line" else by_shifts)
    solution, adopted = result.solution, measured
    if solution.levers:
        slanted = _cross_levers(page, solution.levers, places.tangents, ship.z_m, tan_list)
        metacentre = page.line(
            "levers.metacentre",
            _metacentre_by_line(heel, slanted, moments)
            if result.rules.adopt == "line"
            else _metacentre_by_shifts(page, heel, slanted, counts),
        )
        upright = page.line("levers.h", ship.height_for(page.line("levers.z", metacentre - measured)))
        correction = page.line("levers.correction", upright - measured, 6)
        adopted = adopted + correction if solution.form_correction else adopted
    if error and solution.reduction:
        adopted = adopted - error
    return Heights(measured, page.line(f"h.{solution.h_basis}", adopted))


def _heeling(places: Positions, tan_list: CellFormula, key: str) -> CellRange:
    """Return the heeling moments: a weight that has risen heels the ship further."""
    if places.rises is None:
        return places.moments
    heels = (tan_list if math.isnan(tangent.value) else tan_list + tangent for tangent in places.tangents)
    cells = (m + rise * heel for m, rise, heel in zip(places.moments, places.rises, heels, strict=True))
    return places.table.add(key, cells, 3)


def _shifts(
    page: AuditSheet,
    result: Result,
    heel: Heel,
    places: Positions,
    moments: CellRange,
    displacement: CellFormula,
) -> tuple[CellFormula, CellFormula | None, CellRange]:
    """Return the mean h of the shifts that count, its error if there are several, and their flags."""
    shifts = heel.shifts
    page.heading("shifts.heading")
    table = _shifts_table(page, heel)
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
        return mean, None, counts
    squares = table.add(
        "shifts.square", (None if math.isnan(h.value) else (h - mean) ** 2 for h in heights), 8
    )
    student = page.line(
        "shifts.student", student_t(page.line("shifts.confidence", result.rules.confidence), count - 1)
    )
    error = student * sqrt(sum_of_products(counts, squares) / (count * (count - 1)))
    return mean, page.line("shifts.error", error), counts


def _shifts_table(page: AuditSheet, heel: Heel) -> GrowingTable:
    return page.table(
        "shifts.name", [page.words("shifts.one", start=s.start + 1, end=s.end + 1) for s in heel.shifts]
    )


def _slope(page: AuditSheet, heel: Heel, moments: CellRange, tangents: CellRange) -> CellFormula:
    steps = [n for n, place in enumerate(heel.positions) if place.tangent is not None]
    table = page.table("step.name", step_names(page, steps))
    x = table.add("moment", (moments[n] for n in steps), 3)
    y = table.add("tangents.mean", (tangents[n] for n in steps), 6)
    return page.line("line.slope", _common_slope(table, y, x, [heel.positions[n].run for n in steps]), 9)


def _cross_levers(
    page: AuditSheet, levers: LeverCorrection, tangents: CellRange, z_m: CellFormula, tan_list: CellFormula
) -> _Slanted:
    """Write tan θ and KN / cos θ from upright. KN is the live z_m·sin θ plus the program's remainder."""
    page.heading("levers.heading")
    table = page.table("step.name", step_names(page, levers.steps))
    angles = table.add("levers.angle", (atan(tan_list + tangents[n]) for n in levers.steps), 6)
    plain = [z_m * sin(angle) for angle in angles]
    rest = table.add(
        "levers.rest", (Fixed(kn - p.value) for kn, p in zip(levers.cross_levers, plain, strict=True)), 6
    )
    cross = table.add("levers.cross", (p + r for p, r in zip(plain, rest, strict=True)), 6)
    across = table.add("levers.tangent", map(tan, angles), 6)
    along = table.add("levers.slanted", (kn / cos(angles[n]) for n, kn in enumerate(cross)), 6)
    return _Slanted(table, levers.steps, across, along)


def _metacentre_by_line(heel: Heel, slanted: _Slanted, moments: CellRange) -> CellFormula:
    table, steps, across, along = slanted
    x, runs = table.add("moment", (moments[n] for n in steps), 3), [heel.positions[n].run for n in steps]
    return _common_slope(table, along, x, runs) / _common_slope(table, across, x, runs)


def _metacentre_by_shifts(page: AuditSheet, heel: Heel, slanted: _Slanted, counts: CellRange) -> CellFormula:
    u, v = (dict(zip(slanted.steps, column, strict=True)) for column in (slanted.across, slanted.along))
    slopes = (None if s.h is None else (v[s.end] - v[s.start]) / (u[s.end] - u[s.start]) for s in heel.shifts)
    return sum_of_products(counts, _shifts_table(page, heel).add("levers.slope", slopes)) / total(counts)


def _common_slope(table: GrowingTable, y: CellRange, x: CellRange, runs: Sequence[int]) -> CellFormula:
    """Return the least-squares slope when each run of steps has a zero of its own."""
    if runs[0] != runs[-1]:
        x, y = table.add("line.x", _centred(x, runs), 6), table.add("line.y", _centred(y, runs), 6)
    return slope(y, x)


def _centred(column: CellRange, runs: Sequence[int]) -> list[CellFormula]:
    cells: list[CellFormula] = []
    for _, run in groupby(runs):
        part = column.part(len(cells), len(cells) + len(list(run)))
        mean = average(part)
        cells += [cell - mean for cell in part]
    return cells
