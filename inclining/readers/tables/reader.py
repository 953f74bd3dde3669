"""What the readers of all kinds of sheet share: taking a value from a cell, and speaking of a cell."""

from collections.abc import Container
from dataclasses import dataclass, field, replace
from itertools import groupby

from inclining.language.errors import InputError
from inclining.model.notice import Level, Notice, Place, assumption, blunder, note, warning
from inclining.readers import limits
from inclining.readers.grids.cells import Position, Trick, address
from inclining.readers.grids.formats import Shown
from inclining.readers.raw import Findings
from inclining.readers.tables.columns import header_key
from inclining.readers.tables.headers import TableSheet, means_unused
from inclining.readers.values.fields import read_value
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.numbers import Comma, is_number
from inclining.readers.values.schema import Kind, ValueForm
from inclining.readers.values.text import excerpt
from inclining.readers.values.units import Unit, known_unit, parse_unit

_NUMERIC = (Kind.NUMBER, Kind.INTEGER, Kind.READING)
_LISTED = 20  # rows, columns or cells in one message


@dataclass(frozen=True)
class Manner:
    """How a file writes its numbers. `file` is for messages, if it is not the trial's own."""

    file: str | None = None
    comma: Comma = Comma.UNKNOWN  # unless a table shows otherwise
    units: FileUnits = field(default_factory=FileUnits)
    is_fragment: bool = False  # of a table, so that it may lack any column
    condition: str | None = None  # the name of the loading condition whose table it is

    def answers(self, place: Place) -> dict[str, str]:
        """Return what the file says its own headers mean in the table at `place`, by their keys."""
        table = f".{_table_key(place)}"
        own = sorted(self.units.headers, key=lambda row: bool(row[2]))  # one that names its table prevails
        return {header_key(text): means for text, means, key in own if not key or table.endswith(f".{key}")}


@dataclass
class SheetReader:
    """Reads a sheet that holds what stands at `place` in the trial, and reports to `found`."""

    sheet: TableSheet
    place: Place
    found: Findings
    manner: Manner

    @property
    def table_key(self) -> str:
        return _table_key(self.place)

    def is_declined(self, header: str) -> bool:
        """Say whether the file calls a column unused."""
        return means_unused(self.manner.answers(self.place).get(header_key(header), ""))

    def read(self, value: object, shape: ValueForm, place: Place, at: Position, unit: Unit | None) -> object:
        """Return the value of the cell `at`, whose header names `unit`, or None after reporting its fault."""
        self.found.cells[place] = self.sheet.cell(*at)
        try:
            return self.parse(value, shape, place, unit)
        except InputError as error:
            self.found.faults += error.faults
            return None

    def parse(self, value: object, shape: ValueForm, place: Place, unit: Unit | None) -> object:
        """Return the same, or raise `InputError`."""
        if isinstance(value, Shown):
            unit = _unit_shown(value, shape, place, unit) if shape.kind in _NUMERIC else unit
            value = float(value)
        bare = self.manner.units.bare(shape.unit)
        return read_value(value, shape, place, None if unit == bare else unit, self.manner.comma, bare)

    def refuse(self, fault: Notice, row: int, column: int) -> None:
        self.found.faults.append(replace(fault, place=self.place_of(row, column)))

    def say(self, notice: Notice, row: int, column: int) -> None:
        # However many remarks there are, they must not crowd out a warning.
        if len(self.found.notices) < limits.FAULTS * (1 if notice.level is Level.ASSUMPTION else 2):
            self.found.notices.append(replace(notice, place=self.place_of(row, column)))

    def place_of(self, row: int, column: int) -> Place:
        """Return a place for a cell that is no value of the trial."""
        cell = self.sheet.cell(row, column)
        place = (*self.place, str(cell.address))
        self.found.cells[place] = cell
        return place

    def disclose(self, only: Container[Position] | None = None) -> None:
        """Say where the sheet shows one thing and stores another; of hidden cells, `only` these."""
        grid = self.sheet.grid
        marks = sorted((mark.trick, at) for at, mark in grid.marks.items())
        for trick, group in groupby(marks, lambda pair: pair[0]):
            cells = [at for _, at in group]
            if trick is Trick.STRUCK:
                for row, struck in groupby(cells, lambda at: at[0]):
                    self._say_struck(row, [column for _, column in struck])
            elif trick in (Trick.PART_STRUCK, Trick.COVERED, Trick.OTHER_SIGN):
                for at in cells:
                    texts = {"other": _text(grid.marks[at].other), "read": _text(grid.cells.get(at, ""))}
                    self._say_at(warning(f"tables.shown.{trick}", **texts), at)
            elif cells := [at for at in cells if only is None or at in only or trick is Trick.STRAY]:
                names = list(dict.fromkeys(_line_name(trick, at) for at in cells))
                listed = (*names[:_LISTED], *["…"] * (len(names) > _LISTED))
                self._say_at(assumption(f"tables.shown.{trick}", where=listed), cells[0])

    def _say_struck(self, row: int, columns: list[int]) -> None:
        values = [self.sheet.grid.cells[row, column] for column in columns]
        level = blunder if any(map(is_number, values)) else warning
        texts = tuple(f"«{_text(value)}»" for value in values[:_LISTED])
        self._say_at(level("tables.shown.struck", row=row + 1, texts=texts), (row, columns[0]))

    def _say_at(self, notice: Notice, at: Position) -> None:
        """The marks are by the file's own rows and columns, though the sheet be turned."""
        self.say(notice, *(at[::-1] if self.sheet.turned else at))


def _table_key(place: Place) -> str:
    return ".".join(part for part in place if isinstance(part, str))


def _unit_shown(value: Shown, shape: ValueForm, place: Place, header: Unit | None) -> Unit | None:
    """Return the unit of a stored number, or refuse it if its cell shows another quantity."""
    own, shown = shape.unit, parse_unit(value.words[:20])
    if "%" in value.text:
        if own is None or own.quantity == "fraction":
            return own and known_unit("fraction")  # which is what is stored, whatever the header says
    elif value.has_its_size and (not own or not shown or shown == header):
        return header
    elif value.has_its_size and own and shown and not header and shown.quantity == own.quantity:
        return shown
    raise InputError(
        [note("tables.shown.other_number", place, shown=excerpt(value.text), stored=float(value))]
    )


def _line_name(trick: Trick, at: Position) -> str:
    if trick is Trick.HIDDEN_ROW:
        return str(at[0] + 1)
    return address(0, at[1])[:-1] if trick is Trick.HIDDEN_COLUMN else address(*at)


def _text(value: object) -> str:
    return excerpt(f"{value:.10g}" if isinstance(value, float) else value)
