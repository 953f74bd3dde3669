"""The changes that the page makes to a trial's values."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import Notice, Place, note
from inclining.model.trial import MISSED, Experiment, value_in
from inclining.readers import limits
from inclining.readers.raw import UnknownColumn
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.marks import SIDES
from inclining.readers.values.numbers import read_number
from inclining.readers.values.schema import Kind
from inclining.web.cells import shape_of, stored
from inclining.web.names import INSTRUMENTS, REFERRED_TO, STEPS, WEIGHTS, follow, handles
from inclining.web.store.text import Data, is_empty, name_of, rows_at

OFFSETS = ("hydrostatics", "offsets")


class Question(Exception):
    """An edit that would lose something, and so waits for an answer. `ways` name the answers."""

    def __init__(self, notice: Notice, *ways: str) -> None:
        self.notice, self.ways = notice, ways


class HeaderQuestion(Exception):
    """A paste that waits to be told what one of its columns is."""

    def __init__(self, column: UnknownColumn) -> None:
        self.column = column


@dataclass
class Editor:
    """Changes `data` in place. `notices` gathers what the surveyor should be told."""

    data: Data
    wording: Wording
    notices: list[Notice] = field(default_factory=list)

    def type_in(self, place: Place, text: str) -> None:
        kind = value_in(self.data, (*INSTRUMENTS, place[-1], "kind"))
        value = stored(text, shape_of(place), self.wording.lang, has_legs=kind == "u-tube")
        with self._following(place[:-2] if place[-1] == "name" else ()):
            self.put(place, value)

    def put(self, place: Place, value: object) -> None:
        """Set a value, making the tables and rows on the way; or with None, clear it."""
        node: Any = self.data
        for depth, part in enumerate(place, 1):
            inner = None if depth == len(place) else list if isinstance(place[depth], int) else dict
            if isinstance(part, int):
                if not 0 <= part < limits.ROWS:
                    raise InputError([note("input.too_many_rows", place, limit=limits.ROWS)])
                node += [_gap(place[:depth]) for _ in range(len(node), part + 1)]
            held = value_in(node, (part,))
            if inner is None and value is None and isinstance(node, dict):
                node.pop(part, None)
            elif inner is None:
                node[part] = _gap(place) if value is None else value
            elif not isinstance(held, inner):
                # A link written as a bare name gains a sheet.
                node[part] = {"file": held} if inner is dict and isinstance(held, str) and held else inner()
            node = value_in(node, (part,))
        self._tidy(place)

    def remove(self, place: Place) -> None:
        """Take out a row or a key. An instrument takes its readings with it, so the others keep theirs."""
        holder, last = value_in(self.data, place[:-1]), place[-1]
        if value_in(self.data, place) is None:
            return
        with self._following(place[:-1], gone=last if isinstance(last, int) else None):
            holder.pop(last)
        if place[:-1] == INSTRUMENTS and isinstance(last, int):
            for step in rows_at(self.data, STEPS):
                del rows_at(step, ("readings",))[last : last + 1]
        self._tidy(place)

    def insert(self, table: Place, row: int) -> None:
        """Make room for a row above this one."""
        with self._following(table, added=row):
            rows_at(self.data, table).insert(row, {})
        for step in rows_at(self.data, STEPS) if table == INSTRUMENTS else ():
            rows_at(step, ("readings",)).insert(row, MISSED)
        self._tidy(table)

    def set_aside(self, step: int, reason: str, *, readings: bool = False, only: str = "") -> None:
        """Leave out the shift that ends at a step, or else the readings there: all, or `only` one."""
        if not (reason := reason.strip()):
            raise InputError([note("page.shifts.reason_needed")])
        names = [only] if only else map(name_of, rows_at(self.data, INSTRUMENTS))
        for key in [("set_aside_readings", name) for name in names] if readings else [("set_aside",)]:
            self.put((*STEPS, step, *key), reason)

    def repeat(self, step: int, reason: str) -> None:
        """Set a shift aside, and write down the way back and the same shift again.

        The way back is set aside too: it begins at the reading in doubt.
        """
        steps = rows_at(self.data, STEPS)
        self.set_aside(step, reason.strip() or self.wording.phrase("page.shifts.repeated"))
        again = {key: steps[step][key] for key in _MOVING if key in steps[step]}
        back = {key: self._undone(key, value, step) for key, value in again.items()}
        back["set_aside"] = self.wording.phrase("page.shifts.way_back")
        steps[step + 1 : step + 1] = [back, again]
        self._tidy(STEPS)

    def repeat_later(self, step: int, reason: str, experiment: Experiment, *, has_passed: bool) -> int:
        """Set an earlier step aside, and write its shift, there and back, after the last step that was read.

        If the disturbance `has_passed`, only that step's readings go. Return the first of the new steps.
        """
        self.set_aside(
            step, reason.strip() or self.wording.phrase("page.shifts.repeated"), readings=has_passed
        )
        steps, end = rows_at(self.data, STEPS), max(step, 1)
        at = max(n + 1 for n, one in enumerate(steps) if not is_empty(value_in(one, ("readings",))))
        units, moves = FileUnits.of(self.data), experiment.steps[end].moves
        # She is taken back first if the weight still stands where that shift left it.
        ways = {name: [one.moves.get(name, 0.0) for one in experiment.steps] for name in moves}
        is_there = all(sum(way[end + 1 : at]) / (way[end] or 1) > -0.5 for way in ways.values())

        def figure(value: float, key: str) -> float:
            unit = shape_of((*STEPS, 0, key)).item.unit if moves else shape_of((*STEPS, 0, key)).unit
            bare = units.bare(unit)
            return round(unit.convert(value, bare) if unit and bare else value, 6)

        for sign in (1, -1) if is_there else (-1, 1):
            travels = {name: figure(sign * way, "moves") for name, way in moves.items()}
            steps.insert(
                at,
                {"moves": travels} if moves else {"moment": figure(sign * experiment.moments[end], "moment")},
            )
        self._tidy(STEPS)
        return at

    def _undone(self, key: str, value: Any, step: int) -> object:
        earlier = rows_at(self.data, STEPS)[step - 1 :: -1]

        def before(place: Place, at_first: object) -> object:
            return next((old for row in earlier if (old := value_in(row, place)) is not None), at_first)

        if key == "total_moment":
            return before((key,), 0)
        if key == "positions":
            firsts = {name_of(row): row.get("y", "") for row in rows_at(self.data, WEIGHTS)}
            return {name: before((key, name), firsts.get(name, "")) for name in value}
        if key == "moment":
            return self._reversed(value, (*STEPS, step, key))
        return {name: self._reversed(way, (*STEPS, step, key, name)) for name, way in value.items()}

    def _reversed(self, way: object, place: Place) -> object:
        """Return the opposite of a travel or a moment, in whatever notation it is written."""
        if isinstance(way, int | float):
            return -way
        unit = shape_of(place).unit
        bare = FileUnits.of(self.data).bare(unit)
        number = read_number(way, place, unit, bare=bare, signs=SIDES)
        return -round(unit.convert(number, bare) if unit and bare else number, 6)

    @contextmanager
    def _following(self, table: Place, gone: int | None = None, added: int | None = None) -> Iterator[None]:
        """Let what refers to a table's rows follow them through a renaming, a removal or an insertion."""
        before: list[str | None] = [*handles(self.data, table)] if table in REFERRED_TO else []
        yield
        if not before:
            return
        dropped = {} if gone is None else {str(before.pop(gone)): None}
        if added is not None:
            before.insert(added, None)
        # A last row that is left empty is gone, but its number keeps its place.
        after = handles(self.data, table)
        after += [f"№ {n + 1}" for n in range(len(after), len(before))]
        follow(self.data, table, {old: new for old, new in zip(before, after, strict=False) if old} | dropped)

    def _tidy(self, place: Place) -> None:
        """Drop what an edit left empty, and keep a reading for each instrument in each step."""
        for depth in range(len(place), 0, -1):
            holder, value = value_in(self.data, place[: depth - 1]), value_in(self.data, place[:depth])
            while isinstance(value, list) and value and is_empty(value[-1]):
                value.pop()
            if isinstance(holder, dict) and value in ({}, []):
                del holder[place[depth - 1]]
        if place[:2] in (STEPS, INSTRUMENTS):
            count = len(rows_at(self.data, INSTRUMENTS))
            for step in rows_at(self.data, STEPS):
                if isinstance(step, dict) and isinstance(readings := step.setdefault("readings", []), list):
                    readings += [MISSED] * (count - len(readings))
                    while len(readings) > count and is_empty(readings[-1]):
                        readings.pop()


_MOVING = ("moves", "rises", "positions", "moment", "total_moment")


def _gap(place: Place) -> object:
    """Return what stands in a list for an item not yet typed."""
    kind = shape_of(place).kind
    return {} if kind is Kind.TABLE else MISSED if kind is Kind.READING else ""
