"""The live calculation from moves and readings to moments and tan θ; see `stability.heel.readings`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from inclining.language.text import Text
from inclining.model.result import Heel
from inclining.model.trial import Experiment, Instrument
from inclining.report.audit.page import AuditSheet, Entry, GrowingTable
from inclining.report.audit.terms import CellFormula, CellRange, average, intercept, radians, tan, total


@dataclass(frozen=True)
class Positions:
    """The cells of the experiment, a row a step."""

    table: GrowingTable
    moments: CellRange
    rises: CellRange | None  # None if no weight changed its height
    by_instrument: tuple[CellRange, ...]  # tan θ
    tangents: CellRange  # their mean


def write_readings(
    page: AuditSheet, experiment: Experiment, heel: Heel, masses: Mapping[str, CellFormula]
) -> Positions:
    """Write the moves and readings, and reduce them."""
    steps, places = experiment.steps, heel.positions
    names = step_names(page, range(len(steps)))
    page.heading("moves.heading")
    moves = _moments(page, "travel", [step.moves for step in steps], masses)
    if given := [n for n, step in enumerate(steps) if step.moment is not None]:
        table = page.table("moves.name", step_names(page, given))
        for n, moment in zip(given, table.add("moves.moment", (steps[n].moment for n in given)), strict=True):
            moves[n] = moment
    rises = _moments(page, "rise", [step.rises for step in steps], masses)
    page.heading("readings.heading")
    swings = _swing_centres(page, experiment, heel)
    table = page.table("step.name", names)
    moments = table.add_running("moment", moves, 3)
    columns = []
    for j, instrument in enumerate(experiment.instruments):
        entries = [swings.get((n, j), place.readings[j]) for n, place in enumerate(places)]
        struck = [not place.used[j] for place in places]
        key = {"inclinometer": "readings.degrees", "tangent": "readings.tangent"}.get(
            instrument.kind, "readings.mm"
        )
        columns.append(table.add(key, entries, 3, struck, name=instrument.name))
    scales = [
        _scale(page, instrument, readings, moments, [n for n, place in enumerate(places) if place.used[j]])
        for j, (instrument, readings) in enumerate(zip(experiment.instruments, columns, strict=True))
    ]

    page.heading("tangents.heading")
    table = page.table("step.name", names)
    by_instrument = []
    for j, (instrument, (zero, length)) in enumerate(zip(experiment.instruments, scales, strict=True)):
        cells = [
            _tangent(instrument, reading - zero, length) if place.used[j] else None
            for reading, place in zip(columns[j], places, strict=True)
        ]
        by_instrument.append(table.add("tangents.one", cells, 6, name=instrument.name))
    used = (
        [c[n] for c, use in zip(by_instrument, place.used, strict=True) if use]
        for n, place in enumerate(places)
    )
    tangents = table.add("tangents.mean", (average(*row) if row else None for row in used), 6)
    risen = table.add_running("rise_moment", rises, 3) if any(rises) else None
    return Positions(table, moments, risen, tuple(by_instrument), tangents)


def step_names(page: AuditSheet, steps: Sequence[int]) -> list[Text]:
    return [page.words("step.number", number=step + 1) for step in steps]


def _moments(
    page: AuditSheet, kind: str, steps: Sequence[Mapping[str, float]], masses: Mapping[str, CellFormula]
) -> list[CellFormula | None]:
    """Write a row for each move, and return the moment that each step adds."""
    moves = [(n, name, travel) for n, step in enumerate(steps) for name, travel in step.items()]
    if not moves:
        return [None] * len(steps)
    table = page.table(
        "moves.name", [page.words("moves.one", number=n + 1, name=name) for n, name, _ in moves]
    )
    mass = table.add("mass", (masses[name] for _, name, _ in moves), 3)
    travels = table.add(f"moves.{kind}", (travel for _, _, travel in moves))
    moments = table.add("moves.moment", (m * travel for m, travel in zip(mass, travels, strict=True)), 3)
    bounds = pairwise(accumulate(map(len, steps), initial=0))
    return [total(moments.part(start, stop)) if stop > start else None for start, stop in bounds]


def _swing_centres(page: AuditSheet, experiment: Experiment, heel: Heel) -> dict[tuple[int, int], Entry]:
    """Write the extremes of each swing, and return their centres by step and instrument."""
    swings = {
        (n, j): reading
        for n, step in enumerate(experiment.steps)
        for j, reading in enumerate(step.readings)
        if isinstance(reading, tuple) and reading
    }
    if not swings:
        return {}
    labels = [page.words("moves.one", number=n + 1, name=experiment.instruments[j].name) for n, j in swings]
    table = page.table("swing.name", labels)
    columns = [
        table.add("swing.extreme", [s[k] if k < len(s) else None for s in swings.values()], number=k + 1)
        for k in range(max(map(len, swings.values())))
    ]
    centres = (
        _centre([column[row] for column in columns[: len(swing)]], heel.positions[n].readings[j] or 0.0)
        for row, ((n, j), swing) in enumerate(swings.items())
    )
    return dict(zip(swings, table.add("swing.centre", centres, 3), strict=True))


def _centre(extremes: Sequence[CellFormula], found: float) -> CellFormula:
    """Return the rule for a damped swing if that is what the program took it for, else the plain mean."""
    triples = [(a + 2 * b + c) / 4 for a, b, c in zip(extremes, extremes[1:], extremes[2:], strict=False)]
    if triples:
        damped = average(*triples) if len(triples) > 1 else triples[0]
        if math.isclose(damped.value, found, abs_tol=1e-12):
            return damped
    return average(CellRange(tuple(extremes)))


def _scale(
    page: AuditSheet, instrument: Instrument, readings: CellRange, moments: CellRange, used: Sequence[int]
) -> tuple[CellFormula, CellFormula | None]:
    """Return an instrument's zero, and its length if it reads in millimetres."""
    zero: Entry
    if not used:
        zero = 0.0
    elif used[0] == 0 or all(math.isclose(moments[a].value, moments[b].value) for a, b in pairwise(used)):
        zero = readings[used[0]]
    else:
        table = page.table("readings.for_zero", step_names(page, used))
        x = table.add("moment", (moments[n] for n in used), 3)
        zero = intercept(table.add("readings.plain", (readings[n] for n in used), 3), x)
    cell = page.line("readings.zero", zero, 3, name=instrument.name)
    if instrument.kind in ("inclinometer", "tangent") or instrument.length is None:
        return cell, None
    return cell, page.line("readings.length", instrument.length, name=instrument.name)


def _tangent(instrument: Instrument, deflection: CellFormula, length: CellFormula | None) -> CellFormula:
    if length:
        return deflection / 1000 / length
    return deflection if instrument.kind == "tangent" else tan(radians(deflection))
