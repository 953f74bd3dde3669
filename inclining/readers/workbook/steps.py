"""The sheet of shifts and readings: a row for each weight moved, and a column for each instrument.

Rows with the same number, or with the number or the readings merged across them, are one step.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import takewhile
from typing import Any

from inclining.language.wording import Wording
from inclining.model.notice import Place, assumption, note, warning
from inclining.model.record import RecordStep
from inclining.model.trial import MISSED, value_in
from inclining.readers import limits
from inclining.readers.grids.cells import Grid, Value
from inclining.readers.raw import Findings
from inclining.readers.tables.headers import TableSheet, numbers_columns
from inclining.readers.tables.reader import Manner, SheetReader
from inclining.readers.tables.remarks import is_date, is_denial, is_remark
from inclining.readers.tables.totals import Label, label_of
from inclining.readers.values.numbers import is_blank, is_number
from inclining.readers.values.schema import Kind, ValueForm, fields_of
from inclining.readers.values.text import excerpt, fold
from inclining.readers.values.units import Unit
from inclining.readers.workbook.layout import (
    STEPS,
    TABLES,
    instrument_header,
    reading_unit,
    sheet_name,
    step_words,
)
from inclining.readers.workbook.side_letters import join_sides
from inclining.readers.workbook.steps_header import LEGS, TANGENT, Role, StepsHeader, is_measured

_NUMBER, _WEIGHT, _MOVES, _SOME_MOMENT = map(Role, ("number", "weight", "moves", "some_moment"))
_TRAVELS = ("moves", "rises", "positions")
_MOMENTS = ("moment", "total_moment")
_REASONS = ("set_aside", "reason")
_READINGS = ("reading", *LEGS)
_SHAPES = fields_of(RecordStep)
_TEXT = ValueForm(Kind.TEXT)
_BETWEEN_NAMES = re.compile(r"[+;,&\n]| и | and ")


def read_steps(
    grid: Grid, data: Mapping[str, Any], found: Findings, manner: Manner, wording: Wording
) -> list[dict[str, Any]]:
    """Return the steps. `data` has the weights and instruments; `wording` is for quoting the headers."""
    return _Steps(grid, data, found, manner, wording).read_steps()


def instrument_names(data: Mapping[str, Any]) -> list[str]:
    return _names(data, "instruments")[: limits.INSTRUMENTS]


class _Steps(SheetReader):
    def __init__(
        self, grid: Grid, data: Mapping[str, Any], found: Findings, manner: Manner, wording: Wording
    ) -> None:
        super().__init__(TableSheet(grid), STEPS, found, manner)
        self._wording, self._names = wording, instrument_names(data)
        self._weights = {fold(name): name for name in _names(data, "weights")}
        self._header = StepsHeader(self.sheet, self._names, manner.is_fragment)
        self._columns: dict[Role, int] = {}
        self._told: set[str] = set()  # the kinds of column that hold anything

    def read_steps(self) -> list[dict[str, Any]]:
        if self._header.row is None:
            if any(map(is_number, self.sheet.grid.cells.values())):
                labels = {"weight": self._label(_WEIGHT), "travel": self._label(_MOVES)}
                self.found.faults.append(note("workbook.no_steps_header", STEPS, **labels))
            return []
        body = {row: cells for row, cells in self.sheet.rows.items() if row > self._header.row}
        if len(body) > limits.ROWS:
            self.found.faults.append(note("input.too_many_rows", STEPS, limit=limits.ROWS))
            return []
        self._assign_columns(
            {c for cells in body.values() for c, value in cells.items() if not is_blank(value)}
        )
        signed = {
            c for role, c in self._columns.items() if self._unit(role) and role.kind not in ("rises", *LEGS)
        }
        join_sides(body, self._header, signed, self.manner.comma)
        self._check_above(self._header.row)
        reasons = {column for role, column in self._columns.items() if role.kind in _REASONS}
        for cells in body.values():
            for column in [column for column in reasons & cells.keys() if is_denial(cells[column])]:
                del cells[column]  # «нет» sets nothing aside
        rows = [row for row, cells in body.items() if self._is_data(row, cells)]
        if rows:
            self._check_columns({c for row in rows for c, value in body[row].items() if not is_blank(value)})
        self.disclose(None if rows else ())
        if self.found.faults:  # every row would repeat the fault of the header
            self.found.excused.add(STEPS)
            return []
        groups: list[list[int]] = []
        for row in rows:
            if groups and self._continues(groups[-1][-1], row):
                groups[-1].append(row)
            else:
                groups.append([row])
        return [self._step((*STEPS, n), group) for n, group in enumerate(groups)]

    def _assign_columns(self, filled: set[int]) -> None:
        """A column called just "Moment" is the shift's own only if nothing else tells the shifts."""
        columns = self._header.columns
        self._told = {column.role.kind for at, column in columns.items() if column.role and at in filled}
        is_told = not self._told.isdisjoint(("moves", "positions", *_MOMENTS))
        for at, column in sorted(columns.items(), key=lambda pair: pair[0] not in filled):
            if column.role == _SOME_MOMENT:
                columns[at] = column = replace(column, role=None if is_told else Role("moment"))
                if column.role and at in filled:
                    said = {"header": excerpt(column.text), "other": self._label(Role("total_moment"))}
                    self.say(assumption("workbook.moment_assumed", **said), self._header.row or 0, at)
            if column.role:
                self._columns.setdefault(column.role, at)

    def _check_above(self, header: int) -> None:
        """Speak of each row over the header that has a number for every instrument."""
        readings = [column for role, column in self._columns.items() if role.kind == "reading"]
        for row, cells in self.sheet.rows.items():
            is_step = row < header and readings and all(is_number(cells.get(column)) for column in readings)
            if is_step and not numbers_columns(cells):
                notice = warning("tables.row_above_header", text=excerpt(cells[min(cells)]))
                self.say(notice, row, min(cells))

    def _is_data(self, row: int, cells: Mapping[int, Value]) -> bool:
        filled = {column: value for column, value in cells.items() if not is_blank(value)}
        words = [v for v in filled.values() if isinstance(v, str) and not is_measured(v)]
        is_bare = self._header.row == -1  # a block pasted with no header has no remarks either
        if (is_bare and filled) or any(fold(text) in self._weights for text in words):
            return True
        is_numbered = is_number(self._at(row, _NUMBER))
        if not is_numbered and words and label_of(words[0]) >= Label.LIKELY and self._is_total(row, words[0]):
            return False
        if not filled or (is_numbered and len(cells) == 1):
            return False  # ruled out with dashes, or a spare row of the blank
        is_placed = not filled.keys().isdisjoint(self._columns.values()) or len(filled) > 1
        if is_placed and len(words) < len(filled) and (is_numbered or not self._is_signature(filled)):
            return True
        if len(filled) > 1 and all(text in self._header_texts for text in words):
            return False  # the header again, on a new page
        text = excerpt(words[0] if words else filled[min(filled)])
        self.say(assumption("workbook.field_ignored", text=text), row, min(filled))
        return False

    def _is_total(self, row: int, label: str) -> bool:
        """A step's remark may speak of a sum too, but a total's label comes first in its row."""
        before = takewhile(lambda value: value != label, self.sheet.rows[row].values())
        return all(map(is_blank, before))

    def _is_signature(self, filled: Mapping[int, Value]) -> bool:
        measured = [filled[c] for role, c in self._columns.items() if c in filled and self._unit(role)]
        is_dated = not measured and any(map(is_date, filled.values()))
        return is_dated or is_remark(list(filled.values()), measured)

    @property
    def _header_texts(self) -> set[Value]:
        top = self._header.row or 0
        return {text for row in (top - 1, top) for text in self.sheet.rows.get(row, {}).values()}

    def _check_columns(self, filled: set[int]) -> None:
        """Account for every column that holds something, and for each instrument's readings."""
        top = self._header.row or 0
        needed = [] if self.manner.is_fragment else list(self._needed())
        absent = set(needed) - set(self._columns)
        unread = {}
        for column in sorted(filled):
            meaning = self._header.columns.get(column)
            text = excerpt(meaning.text) if meaning else self.sheet.column_name(column)
            meant = self._header.resembled(meaning.text) if meaning and not meaning.role else None
            if meaning and meaning.role:
                own = self._unit(meaning.role)
                if (first := self._columns[meaning.role]) != column:
                    address = self.sheet.cell(top, first).address
                    self.refuse(note("workbook.column_repeated", header=text, first=address), top, column)
                elif (
                    own
                    and meaning.units
                    and not meaning.unit(own)
                    and (own != TANGENT or len(meaning.units) == 1)
                ):
                    label = self._label(meaning.role)
                    self.refuse(note("workbook.wrong_unit", text=text, label=label), top, column)
            elif meant and meant.instrument < 0:
                sheet = sheet_name("instruments", self._wording)
                self.refuse(note("workbook.unknown_instrument", header=text, sheet=sheet), top, column)
                absent.clear()
            elif (
                meant
                and meant not in self._columns
                and (meant.kind in ("rises", *_REASONS, "number") or meant in absent)
            ):
                convention = note(f"tables.convention.{meant.kind}") if meant.kind in _TRAVELS[:2] else ""
                label = self._label(meant)
                fault = note("workbook.column_misspelt", header=text, meant=label, convention=convention)
                self.refuse(fault, top, column)
                absent.discard(meant)
            else:
                unread[column] = f"«{text}»" if meaning else text
        if unread:
            columns = tuple(unread.values())[: limits.FAULTS]
            self.say(assumption("tables.columns_ignored", columns=columns), top, min(unread))
        for role in (role for role in needed if role in absent):
            fault = note("workbook.no_column", header=self._label(role))
            self.refuse(fault, top, max(self._header.columns) + 1)

    def _needed(self) -> Iterator[Role]:
        if self._told.isdisjoint((*_MOMENTS, "some_moment")):
            yield from (_WEIGHT, Role("positions") if "positions" in self._told else _MOVES)
        for n in range(len(self._names)):
            legs = [Role(side, n) for side in LEGS]
            yield from legs if any(leg in self._columns for leg in legs) else [Role("reading", n)]

    def _continues(self, previous: int, row: int) -> bool:
        number = self._at(row, _NUMBER)
        if not is_blank(number):
            return _number_key(number) == _number_key(self._at(previous, _NUMBER, merged=True))
        shared = (column for role, column in self._columns.items() if role.kind in ("number", *_READINGS))
        return any(self.sheet.merged_down(row, column) is not None for column in shared)

    def _step(self, place: Place, rows: list[int]) -> dict[str, Any]:
        step: dict[str, Any] = {}
        self.found.cells[place] = self.sheet.cell(rows[0], min(self._columns.values()))
        has_moment = any(not is_blank(self._at(row, Role(kind))) for row in rows for kind in _MOMENTS)
        for row in rows:
            self._read_travels(step, place, row, has_moment)
        for kind in (*_MOMENTS, "set_aside"):
            if (value := self._one(rows, Role(kind), _SHAPES[kind], (*place, kind))) is not None:
                step[kind] = value
        step["readings"] = self._readings((*place, "readings"), rows)
        for n, name in enumerate(self._names):
            if reason := self._one(rows, Role("reason", n), _TEXT, (*place, "set_aside_readings", name)):
                step.setdefault("set_aside_readings", {})[name] = reason
        return step

    def _read_travels(self, step: dict[str, Any], place: Place, row: int, has_moment: bool) -> None:
        travels = {kind: self._at(row, Role(kind), merged=True) for kind in _TRAVELS}
        travels = {kind: value for kind, value in travels.items() if not is_blank(value)}
        weight, column = self._at(row, _WEIGHT, merged=True), self._columns.get(_WEIGHT, 0)
        is_listed = fold(_number_key(weight)) in self._weights
        is_still = all(str(value).strip() in ("0", "0.0", "0,0") for value in travels.values())
        if is_still and not is_listed and (is_blank(weight) or place[-1] == 0):
            return  # no shift; the first row may say "исходное положение"
        if has_moment and not travels:
            return  # the name is only a remark
        text = None
        if is_blank(weight):
            self.refuse(note("workbook.no_weight"), row, column)
        elif not travels:
            fault = note("workbook.no_travel", name=excerpt(_number_key(weight)))
            self.refuse(fault, row, self._columns.get(_MOVES, column))
        else:
            text = self._value(weight, _TEXT, (*place, "moves"), row, _WEIGHT)
        if not isinstance(text, str):
            # After a move that cannot be read, no later one is to be blamed for where it takes a weight.
            step["moves"] = {} if self.manner.is_fragment else dict.fromkeys(self._weights.values())
            self.found.excused.add((*place, "moves"))
            return
        for kind, value in travels.items():
            travel = self._value(value, _SHAPES[kind].item, (*place, kind), row, Role(kind))
            for name in self._named(text):
                if name in step.setdefault(kind, {}) and (*place, kind) not in self.found.excused:
                    self.refuse(note("workbook.weight_twice", name=excerpt(name)), row, column)
                step[kind][name] = travel
                # What may be wrong with a listed weight is its travel; with another, its name.
                at = self._columns[Role(kind)] if fold(name) in self._weights else column
                self.found.cells[(*place, kind, name)] = self.sheet.cell(row, at)

    def _named(self, text: str) -> list[str]:
        """Return the weights in a cell: "А + Б" names two, unless one is called so."""
        parts = [part.strip() for part in _BETWEEN_NAMES.split(text)]
        several = fold(text) not in self._weights and all(fold(part) in self._weights for part in parts)
        return parts if several else [text]

    def _readings(self, place: Place, rows: list[int]) -> list[object]:
        columns = [column for role, column in self._columns.items() if role.kind in _READINGS]
        self.found.cells[place] = self.sheet.cell(rows[0], min(columns, default=0))
        if not self.manner.is_fragment and all(
            self.sheet.rows[row].keys().isdisjoint(columns) for row in rows
        ):
            self.found.faults.append(note("workbook.no_readings", place))
            return [MISSED] * len(self._names)
        return [self._reading((*place, n), rows, n) for n in range(len(self._names))]

    def _reading(self, place: Place, rows: list[int], n: int) -> object:
        roles = [role for kind in _READINGS if (role := Role(kind, n)) in self._columns]
        shape = ValueForm(Kind.READING, unit=self.manner.units.of_reading(place))
        filled = [role for role in roles if any(not is_blank(self._at(row, role)) for row in rows)]
        values = {role.kind: self._one(rows, role, shape, place) for role in filled}
        if roles and not filled:
            self.found.cells[place] = self.sheet.cell(rows[0], self._columns[roles[0]])
            if all(self._at(row, role) is None for row in rows for role in roles):  # not even a dash
                self.found.notices.append(assumption("workbook.empty_reading", place, name=self._names[n]))
        if not filled or None in values.values():
            return MISSED
        if values.keys() == LEGS.keys() or values.keys() == {"reading"}:
            return values.get("reading", values)
        self.found.faults.append(note("workbook.one_leg", place, name=self._names[n]))
        return MISSED

    def _one(self, rows: list[int], role: Role, shape: ValueForm, place: Place) -> object:
        """Return the one value that the rows of a step have in a column, or None."""
        filled = [(row, value) for row in rows if not is_blank(value := self._at(row, role))]
        if not filled:
            return None
        for row, value in filled[1:]:
            if value != filled[0][1]:
                self.refuse(note("workbook.value_twice"), row, self._columns[role])
        return self._value(filled[0][1], shape, place, filled[0][0], role)

    def _value(self, value: object, shape: ValueForm, place: Place, row: int, role: Role) -> object:
        column = self._columns[role]
        return self.read(value, shape, place, (row, column), self._header.columns[column].unit(shape.unit))

    def _at(self, row: int, role: Role, merged: bool = False) -> Value | None:
        if (column := self._columns.get(role)) is None:
            return None
        value = self.sheet.rows[row].get(column)
        return self.sheet.merged_down(row, column) if value is None and merged else value

    def _unit(self, role: Role) -> Unit | None:
        if role.kind in _READINGS:
            return self.manner.units.of_reading((role.instrument,)) or TANGENT
        return _SHAPES[role.kind].unit if role.kind in (*_TRAVELS, *_MOMENTS) else None

    def _label(self, role: Role) -> str:
        if role.kind in (*_READINGS, "reason"):
            unit = reading_unit(role.instrument, self.manner.units, self._wording)
            return instrument_header(role.kind, self._wording, self._names[role.instrument], unit)
        return step_words(role.kind, self._wording)[0]


def _names(data: Mapping[str, Any], table: str) -> list[str]:
    rows = value_in(data, TABLES[table])
    return [str(value_in(row, ("name",)) or "") for row in rows] if isinstance(rows, list) else []


def _number_key(value: object) -> str:
    return str(value).strip().removesuffix(".0")
