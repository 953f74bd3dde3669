"""Columns that are no field of a row, but give or qualify one: side letters, moments and frame numbers."""

import re
from collections.abc import Mapping
from dataclasses import replace

from inclining.language.errors import InputError
from inclining.model.base import Model
from inclining.model.notice import Place, assumption, blunder, note
from inclining.model.trial import Section, Tank
from inclining.readers.grids.cells import Value
from inclining.readers.tables.columns import match_header, split_unit
from inclining.readers.tables.headers import Header
from inclining.readers.tables.reader import SheetReader
from inclining.readers.values.marks import ENDS, SIDES, sign_named
from inclining.readers.values.numbers import WrittenNumber, is_number, read_number
from inclining.readers.values.schema import Spelling, ValueForm, fields_of
from inclining.readers.values.text import excerpt
from inclining.readers.values.units import METRE, Unit

Row = Mapping[int, Value]

SURFACE = "free_surface_moment"
_MOMENT = fields_of(Tank)[SURFACE]
_HOLD_LIQUIDS = ("loads", "surplus")  # the tables that have one of tanks beside them

_SIGNED_BY = {SIDES: (Spelling.SIDED,), ENDS: (Spelling.ALONG, Spelling.TRIM)}
_OF_LETTERS = re.compile(r"борт|сторон|направл|знак|side|sign|\bdir|^\W*\w{1,9} ?/ ?\w{1,9}\W*$", re.I)
_OF_FRAMES = re.compile(r"(?:№|номер|no\.?)? ?(?:шп|шпанг\w*|frames?|fr)\.? ?(?:№|no\.?|number|#)?", re.I)
_IS_MOMENT = re.compile(r"мом|mom|^(?:[mм] ?_?|[pрw] ?[·*×] ?)[xхyуz]g?\b", re.I)
_OTHER_MOMENT = re.compile(r"своб|поправ|инерц|free|surf|inertia|\bfs", re.I)
_AXES = {
    "x": re.compile(r"(?:\b[mм]?|_)[xх]g?\b|\bl\W?mom|\blong|\blcg|продольн|по длине", re.I),
    "y": re.compile(r"(?:\b[mм]?|_)[yу]g?\b|\bt\W?mom|\btrans|\btcg|поперечн|по ширине", re.I),
    "z": re.compile(r"(?:\b[mм]?|_)zg?\b|\bv\W?mom|\bvert|\bvcg|вертикальн|по высоте", re.I),
}
_SHARE, _LEVER = 0.01, 0.011  # of a moment, and metres: what rounding may leave between it and mass × lever


class Beside:
    """Finds such columns among those that the header leaves unknown, and applies them row by row."""

    def __init__(self, reader: SheetReader, header: Header, model: type[Model], rows: Mapping[int, Row]):
        self._reader, self._header, self._fields = reader, header, fields_of(model)
        self._letters: dict[int, tuple[str, str]] = {}  # by column: the field that it signs, and its words
        self._moments: dict[int, tuple[str, Unit | None]] = {}  # the axis, or SURFACE, and the unit
        self._frames: int | None = None
        self._derived: set[int] = set()
        for column in sorted(
            {c for cells in rows.values() for c in cells} - {*header.columns, *header.unused}
        ):
            values = [cells[column] for cells in rows.values() if column in cells]
            if signed := self._signed_by(column, values):
                self._letters[column] = signed
            elif "mass" in self._fields and (moment := self._moment_in(column)):
                self._moments[column] = moment
            elif "x" in self._fields and header.column_of("x") < 0 and not issubclass(model, Section):
                self._frames = column if _OF_FRAMES.fullmatch(header.meant(column)) else self._frames

    @property
    def columns(self) -> set[int]:
        """The columns that are put to use."""
        return {*self._letters, *self._moments, *([] if self._frames is None else [self._frames])}

    @property
    def fields(self) -> set[str]:
        """The fields that they can give."""
        return {axis for axis, _ in self._moments.values()} | (set() if self._frames is None else {"x"})

    def apply(self, row: int, cells: Row, values: dict[str, object], here: Place) -> None:
        """Complete the `values` of the row that stands at `here` in the trial."""
        for meaning in self._header.columns.values():
            if meaning.way and isinstance(value := values.get(meaning.field), float):
                values[meaning.field] = self._in_file_axes(meaning.way * value, meaning.field)
            if (at := self._letter_of(meaning.field)) is not None and meaning.field in values:
                self._sign(row, at, cells.get(at), values, here)
        for column, (axis, unit) in self._moments.items():
            if column in cells and axis == SURFACE:
                self._surface(row, column, unit, values, here)
            elif column in cells:
                self._lever(row, column, axis, unit, values, here)
        if self._frames is not None and (frame := cells.get(self._frames)) is not None:
            text = f"fr {excerpt(frame).removesuffix('.0')}" if is_number(frame) else excerpt(frame)
            values["x"] = text if re.search(r"[^\W\d]{2}", text[:4] + text[-3:]) else f"fr {text}"
            self._reader.found.cells[(*here, "x")] = self._reader.sheet.cell(row, self._frames)

    def _signed_by(self, column: int, values: list[Value]) -> tuple[str, str] | None:
        """A column of letters signs its neighbour or, if its header says what it is, the one that can be."""
        title, known = self._header.meant(column), self._header.columns
        is_named = bool(_OF_LETTERS.search(title))
        for words, spellings in _SIGNED_BY.items():
            if all(sign_named(str(value), words) is not None for value in values):
                fitting = [c for c in known if self._fields[known[c].field].spelling in spellings]
                fitting = [c for c in fitting if self._letter_of(known[c].field) is None]
                near = [c for c in (column - 1, column + 1) if c in fitting]
                if near and (is_named or not title or self._header.repeats.get(column) == near[0]):
                    return known[near[0]].field, words
                if is_named and len(fitting) == 1:
                    return known[fitting[0]].field, words
        return None

    def _letter_of(self, field: str) -> int | None:
        return next((column for column, (signed, _) in self._letters.items() if signed == field), None)

    def _moment_in(self, column: int) -> tuple[str, Unit | None] | None:
        lines = self._header.said(column)[-3:]
        units = [unit for line in lines if (unit := split_unit(f",{line}")[1] or split_unit(line)[1])]
        unit = next((unit for unit in units if unit.quantity == "moment"), None)
        surface = match_header(lines, Tank)
        if surface and surface.field == SURFACE:
            can_move = self._reader.place[-1] in _HOLD_LIQUIDS and not self._reader.manner.is_fragment
            return (SURFACE, surface.unit) if can_move and column not in self._header.repeats else None
        names = [split_unit(line)[0] for line in lines]
        if not (unit or any(map(_IS_MOMENT.search, names))) or _OTHER_MOMENT.search(" ".join(names[-2:])):
            return None
        axes = [axis for axis, pattern in _AXES.items() if pattern.search(" ".join(names[-2:]))]
        is_new = len(axes) == 1 and axes[0] in self._fields.keys() - self.fields
        return (axes[0], unit) if is_new and (unit or not units) else None

    def _sign(
        self, row: int, column: int, letter: Value | None, values: dict[str, object], here: Place
    ) -> None:
        field, words = self._letters[column]
        value, shape = values[field], self._fields[field]
        if not isinstance(value, float) or not value:
            return
        sign = None if letter is None else sign_named(str(letter), words)
        own = value.side if isinstance(value, WrittenNumber) else 0
        if sign is None and (own or value < 0):
            return
        if not sign or own == -sign or (sign > 0 > value):
            texts = {"value": float(value), "letter": excerpt(letter or "—")}
            self._reader.found.cells[(*here, field)] = self._reader.sheet.cell(row, column)
            self._reader.found.faults.append(note("tables.letter_unclear", (*here, field), **texts))
            del values[field]
        elif self._header.columns[self._header.column_of(field)].zero:
            values[field] = self._in_file_axes(sign * abs(value), field)
        else:
            values[field] = _with_word(sign * abs(value), shape, words)

    def _in_file_axes(self, forward: float, field: str) -> float:
        is_turned = self._fields[field].spelling is Spelling.ALONG and self._reader.manner.units.runs_aft
        return read_number(
            0.0 - forward if is_turned else 0.0 + forward, (), METRE, METRE
        )  # marked as metres

    def _surface(
        self, row: int, column: int, unit: Unit | None, values: dict[str, object], here: Place
    ) -> None:
        cell = self._reader.sheet.rows[row][column]
        if moment := self._reader.read(cell, _MOMENT, (*here, SURFACE), (row, column), unit):
            values[SURFACE] = moment

    def _lever(
        self, row: int, column: int, axis: str, unit: Unit | None, values: dict[str, object], here: Place
    ) -> None:
        """Take a coordinate from its moment, or check the one against the other."""
        reader, mass, lever = self._reader, values.get("mass"), values.get(axis)
        title, cell = excerpt(self._header.title(column)), reader.sheet.rows[row][column]
        try:
            moment = reader.parse(cell, replace(_MOMENT, spelling=Spelling.SIDED), (), unit)
        except InputError as error:
            if lever is None:
                reader.refuse(error.faults[0], row, column)
            return
        if not (isinstance(mass, float) and isinstance(moment, float) and mass > 0):
            return
        if lever is None and self._header.column_of(axis) not in reader.sheet.rows[row]:
            values[axis] = read_number(round(moment / mass, 6), (), METRE, METRE)
            reader.found.cells[(*here, axis)] = reader.sheet.cell(row, column)
            if column not in self._derived:
                self._derived.add(column)
                reader.say(assumption("tables.lever_from_moment", axis=axis, header=title), row, column)
        elif isinstance(lever, float):
            is_lettered = isinstance(lever, WrittenNumber) and lever.side
            gap = abs(moment) - mass * abs(lever) if is_lettered else moment - mass * lever
            last_digit = 1.0 if moment.is_integer() else 0.1
            if abs(gap) > _SHARE * abs(moment) + _LEVER * mass + last_digit / 2:
                figures = {"moment": float(moment), "product": mass * lever, "axis": axis}
                reader.say(blunder("tables.moment_differs", header=title, **figures), row, column)


def _with_word(value: float, shape: ValueForm, words: str) -> float:
    """Return the number as if its letter had been typed in its cell."""
    word = (("P", "S") if words == SIDES else ("aft", "fwd"))[value > 0]
    symbol = shape.unit.symbol if shape.unit else ""
    return read_number(f"{abs(value):.12g} {symbol} {word}", (), shape.unit, signs=words)
