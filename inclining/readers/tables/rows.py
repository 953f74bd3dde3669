"""A table as people keep it, on a sheet or in a CSV file, to the rows of a model."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from inclining.language.errors import InputError
from inclining.model.base import Model
from inclining.model.loading import Liquid, Loading, Stowed
from inclining.model.notice import Cell, Notice, Place, assumption, note, warning
from inclining.model.trial import Instrument, Load, Tank
from inclining.readers import limits
from inclining.readers.grids.cells import Grid, Value
from inclining.readers.origins import StatedZero
from inclining.readers.raw import Findings
from inclining.readers.tables.columns import header_key, resembled, usual_header
from inclining.readers.tables.headers import Header, TableSheet, find_header, numbers_columns
from inclining.readers.tables.reader import Manner, SheetReader
from inclining.readers.tables.remarks import is_date, is_figure, is_remark, names_a_place
from inclining.readers.tables.totals import Label, LoadRow, Verdict, label_of, verdicts
from inclining.readers.values.numbers import Comma, comma_in, is_blank, is_number
from inclining.readers.values.schema import Kind, fields_of
from inclining.readers.values.text import excerpt

_ROW_NUMBERS = {header_key(text) for text in ("№", "№ п/п", "п/п", "N", "N п/п", "No", "#", "номер", "поз")}
_COUNTS = tuple(map(header_key, ("кол-во", "колич", "число", "шт", "qty", "quantity", "count", "pcs")))
_HEADERS_SUGGESTED = 6
# The result can do without these, so a header that only resembles one is passed over with a word.
_DISPENSABLE = {"waterplane_area", "tonnes_per_cm", "x_f", "r_long", "moment_to_trim"}
_DISPENSABLE |= {"certificate", "place", "calibration"}
# Renaming a column must not hide that its figures run the other way, or from elsewhere.
_CONVENTIONS = {
    **dict.fromkeys(("x", "x_c", "x_f", "to_x", "x_from", "x_to"), "x"),
    **dict.fromkeys(("y", "to_y"), "y"),
    **dict.fromkeys(("z", "to_z", "z_c", "z_m", "deck_height"), "z"),
    "trim": "trim",
    "draught": "draught",
}
_FREE_SURFACE = {"free_surface_moment", "length", "breadth"}

Row = Mapping[int, Value]


@dataclass
class ReadTable(Findings):
    """The rows of a table under their fields' keys and in the trial's units.

    `cells` holds whole places, such as ``(*place, 2, "mass")``. A value that could not be read is left
    out of its row and has a fault.
    """

    rows: list[dict[str, object]] = field(default_factory=list)


def read_table(grid: Grid, model: type[Model], place: Place, manner: Manner | None = None) -> ReadTable:
    """Read a sheet as a list of `model`, which stands at `place` in the trial. Never raises.

    The header may follow titles, take several rows, be merged, name units, or run down the first
    column. Empty rows and totals are passed over. Any other column or row that is not used gets an
    assumption, and a header that nearly matches a field gets a fault. A sheet with no numbers and no
    header is an empty table.
    """
    manner = manner or Manner()
    table = ReadTable(cells={place: Cell(manner.file, grid.name or None)})
    sheet, header = find_header(grid, model, manner.file, 1 if manner.is_fragment else 2)
    if header is None:
        if any(map(is_figure, grid.cells.values())):
            headers = tuple(_quoted(model, name) for name in fields_of(model))[:_HEADERS_SUGGESTED]
            table.faults.append(note("tables.no_header", place, headers=headers))
    elif len(sheet.rows) > limits.ROWS:
        table.faults.append(note("input.too_many_rows", place, limit=limits.ROWS))
    else:
        _Body(sheet, header, model, place, table, manner).read_rows()
    return table


def _quoted(model: type[Model], name: str) -> Notice:
    return note("tables.quoted", text=usual_header(model, name))


class _Body(SheetReader):
    """Reads the rows under a header into `table`."""

    def __init__(
        self,
        sheet: TableSheet,
        header: Header,
        model: type[Model],
        place: Place,
        table: ReadTable,
        manner: Manner,
    ) -> None:
        super().__init__(sheet, place, table, manner)
        self.header, self.model, self.table = header, model, table
        shapes, columns = fields_of(model), header.columns
        self._numeric = [c for c, column in columns.items() if shapes[column.field].kind is Kind.NUMBER]
        self._has_loads = issubclass(model, Load | Stowed)
        self._condition = header.column_of("condition")
        self._name = self.header.column_of("name")

    def read_rows(self) -> None:
        filled = {
            row: {column: value for column, value in cells.items() if not is_blank(value)}
            for row, cells in self.sheet.rows.items()
        }
        self._check_above({row: cells for row, cells in filled.items() if row < self.header.row})
        rows = dict(self._candidates({row: cells for row, cells in filled.items() if row > self.header.row}))
        figures = (cells[c] for cells in rows.values() for c in self._numeric if c in cells)
        self.manner = replace(self.manner, comma=comma_in(figures, self.manner.comma))
        used: set[int] = set()
        for row in self._without_totals(rows):
            self._read_row(row, rows[row])
            used.update(rows[row])
        if used:
            self._check_columns(used)
        self.disclose(None if used else ())

    def _check_above(self, rows: Mapping[int, Row]) -> None:
        """Speak of each row over the header that has numbers in most of the table's columns."""
        needed = [c for c in self._numeric if self.header.columns[c].field in ("mass", "x", "y", "z")]
        columns = needed if self._has_loads else self._numeric
        for row, cells in rows.items():
            count = sum(is_number(cells.get(column)) for column in columns)
            if count < 2 or 2 * count <= len(columns) or numbers_columns(cells):
                continue
            if self._label(cells) is Label.TOTAL:
                continue
            first = min(cells)
            notice = warning("tables.row_above_header", text=excerpt(cells[first]))
            if count == len(columns) and self._name in cells and self._has_loads:
                self.refuse(note("tables.load_above_header", **notice.values), row, first)
            else:
                self.say(notice, row, first)

    def _candidates(self, rows: Mapping[int, Row]) -> Iterator[tuple[int, Row]]:
        """Yield the rows of data and of totals, and account for the rest."""
        last = self.header.row  # of the table's own rows, its subheadings among them
        for row, cells in rows.items():
            if not cells:
                continue
            if self.header.is_repeated_in(self.sheet.rows[row]):
                last = row
            elif self._is_subheading(row, cells, rows.get(row + 1, {})):
                self._pass_over(row, cells)
                last = row
            elif self._label(cells) is Label.TOTAL:
                yield row, cells
            elif self._is_data(row, cells, follows_data=row == last + 1):
                yield row, cells
                last = row
            else:
                self._pass_over(row, cells)

    def _is_subheading(self, row: int, cells: Row, below: Row) -> bool:
        name = cells.get(self._name)
        if not (isinstance(name, str) and below) or len(cells.keys() & self.header.columns) > 1:
            return False
        if self._label(cells) is Label.TOTAL:
            return False
        if name.rstrip().endswith(":") or self.sheet.is_merged_across(row):
            return bool(below.keys() & self._numeric) or names_a_place(name)
        # A tank goes by the name of its place, so there a place is no subheading.
        return self._has_loads and not issubclass(self.model, Tank | Liquid) and names_a_place(name)

    def _is_data(self, row: int, cells: Row, follows_data: bool) -> bool:
        known = [value for column, value in cells.items() if column in self.header.columns]
        for_numbers = [cells[column] for column in self._numeric if column in cells]
        if cells.keys() == {self._condition}:
            return True  # it names the condition of the rows below
        if is_remark(list(cells.values()), for_numbers):
            return False
        if len(cells) == 1 and is_date(*cells.values()) and not (for_numbers and follows_data):
            return False
        if any(not isinstance(value, str) or is_figure(value) for value in known) or len(known) > 1:
            return True
        # Only words. Right under the other rows, a name is a row left unfinished rather than a remark.
        return follows_data and self._name in cells and not self.sheet.is_merged_across(row)

    def _pass_over(self, row: int, cells: Row) -> None:
        first = min(cells)
        words = [value for value in cells.values() if isinstance(value, str) and not is_number(value)]
        if words or len(cells) > 1 or not self._numbers_rows(first):
            text = excerpt(words[0] if words else cells[first])
            self.say(assumption("tables.row_ignored", text=text), row, first)

    def _label(self, cells: Row) -> Label:
        """A total's label may stand to the left of the names; a remark to their right is none."""
        if self.model is Loading:
            return Label.NAME  # a list of names, among which "Total mass" is as good as any
        texts = {c: value for c, value in cells.items() if isinstance(value, str) and not is_number(value)}
        texts.pop(self._condition, None)
        labels = [texts[c] for c in texts if c <= self._name or (c == min(texts) and self._name not in cells)]
        return max(map(label_of, labels), default=Label.NAME)

    def _without_totals(self, rows: Mapping[int, Row]) -> list[int]:
        if not self._has_loads:
            return [row for row, cells in rows.items() if self._label(cells) is not Label.TOTAL]
        lines = {row: self._line(cells) for row, cells in rows.items()}
        found = dict(zip(rows, verdicts(list(lines.values())), strict=True))
        loads = [row for row in rows if found[row] in (Verdict.LOAD, Verdict.DOUBTED_LOAD)]
        whole = math.fsum(lines[row].mass for row in loads if lines[row].mass > 0)
        column = self.header.column_of("mass")
        for row, cells in rows.items():
            name, mass = excerpt(cells.get(self._name, cells[min(cells)])), lines[row].mass
            match found[row]:
                case Verdict.WRONG_TOTAL:
                    self.say(warning("tables.total_differs", total=mass, sum=whole), row, column)
                case Verdict.TOTAL_BY_SUM:
                    self.say(assumption("tables.total_by_sum", name=name, mass=mass), row, column)
                case Verdict.UNNAMED_TOTAL:
                    self.say(warning("tables.total_unnamed", mass=mass), row, column)
                case Verdict.DOUBTED_LOAD:
                    self.say(warning("tables.named_like_total", name=name, mass=mass), row, column)
                case Verdict.UNCLEAR:
                    self.refuse(note("tables.total_or_load", name=name, mass=mass), row, column)
        return loads

    def _line(self, cells: Row) -> LoadRow:
        mass, *centre = (self._figure(cells, name) for name in ("mass", "x", "y", "z"))
        return LoadRow(mass, tuple(centre), self._label(cells), self._name in cells)

    def _figure(self, cells: Row, name: str) -> float:
        if (column := self.header.column_of(name)) not in cells:
            return math.nan
        comma = self.manner.comma  # a load is read again, strictly
        manner = replace(self.manner, comma=Comma.DECIMAL if comma is Comma.UNKNOWN else comma)
        lenient = SheetReader(self.sheet, self.place, self.found, manner)
        try:
            value = lenient.parse(
                cells[column], fields_of(self.model)[name], (), self.header.columns[column].unit
            )
        except InputError:
            return math.nan
        return value if isinstance(value, float) else math.nan

    def _read_row(self, row: int, cells: Row) -> None:
        here = (*self.place, len(self.table.rows))
        values: dict[str, object] = {}
        self.table.cells[here] = self.sheet.cell(row, min(self.header.columns))
        for column, meaning in self.header.columns.items():
            place = (*here, meaning.field)
            self.table.cells[place] = self.sheet.cell(row, column)
            value = cells.get(column)
            # One trim may be merged down its group of rows; a merged mass would be counted twice.
            if value is None and meaning.field != "mass":
                value = self.sheet.merged_down(row, column)
            if not is_blank(value):
                shape = fields_of(self.model)[meaning.field]
                if (read := self.read(value, shape, place, (row, column), meaning.unit)) is not None:
                    values[meaning.field] = read
        self.table.rows.append(values)
        if self._has_loads and "name" in values:
            self._check_load(row, cells, here)

    def _check_load(self, row: int, cells: Row, place: Place) -> None:
        values = self.table.rows[-1]
        name = excerpt(values["name"])
        for column, count in cells.items():
            counts = column not in self.header.columns and header_key(self.header.title(column)).startswith(
                _COUNTS
            )
            if counts and is_number(count) and count not in (1, "1"):
                self.say(warning("tables.count_unread", name=name, column=self._title(column)), row, column)
        if values.keys() <= {"name", "condition"} and self._numeric and not cells.keys() & self._numeric:
            self.table.faults.append(note("tables.name_alone", place, name=name))
        elif issubclass(self.model, Tank | Liquid) and not _FREE_SURFACE & values.keys():
            unread = [c for c in cells if c not in self.header.columns and not self._numbers_rows(c)]
            if numeric := [column for column in unread if is_number(cells[column])]:
                columns, meant = tuple(map(self._title, numeric)), _quoted(Tank, "free_surface_moment")
                notice = warning("tables.surface_unread", name=name, columns=columns, meant=meant)
                self.say(notice, row, numeric[0])

    def _check_columns(self, filled: set[int]) -> None:
        """Account for every column that holds something and is not used, and for those that are missing."""
        absent = [name for name in fields_of(self.model) if self.header.column_of(name) < 0]
        dispensable = _DISPENSABLE | {"x", "y"} if issubclass(self.model, Instrument) else _DISPENSABLE
        ignored = []
        for column in sorted(filled - set(self.header.columns)):
            title = self.header.title(column)
            if column in self.header.repeats:
                first = self.sheet.cell(self.header.row, self.header.repeats[column]).address
                fault = note("tables.column_repeated", header=excerpt(title), first=first)
                self.refuse(fault, self.header.row, column)
            elif meant := sorted(resembled(title, self.model).intersection(absent).difference(dispensable)):
                absent.remove(meant[0])
                convention = _CONVENTIONS.get(meant[0])
                fault = note(
                    "tables.column_unclear",
                    header=excerpt(title),
                    meant=_quoted(self.model, meant[0]),
                    convention=note(f"tables.convention.{convention}") if convention else "",
                )
                self._refuse_field(fault, meant[0], column)
            elif not self._numbers_rows(column):
                ignored.append(self._title(column))
        if ignored:
            notice = assumption("tables.columns_ignored", self.place, columns=tuple(ignored[: limits.FAULTS]))
            self.table.notices.append(notice)
        for name in absent:
            if fields_of(self.model)[name].required and not self.manner.is_fragment:
                fault = note("tables.column_missing", header=_quoted(self.model, name))
                self._refuse_field(fault, name, min(self.header.columns))
        self.table.notices += (Notice(n.key, n.values, self.place, n.level) for n in self.header.notices)
        for column, meaning in self.header.columns.items():
            if meaning.zero and column in filled:
                place = self.place_of(self.header.row, column)
                self.table.zeros.append(StatedZero(place, excerpt(self.header.title(column)), meaning.zero))

    def _title(self, column: int) -> str:
        title = self.header.title(column)
        return f"«{excerpt(title)}»" if title else self.sheet.column_name(column)

    def _numbers_rows(self, column: int) -> bool:
        lines = self.header.lines.get(column)
        return bool(lines and header_key(lines[-1]) in _ROW_NUMBERS)

    def _refuse_field(self, fault: Notice, name: str, column: int) -> None:
        """Refuse a field once for the whole table, rather than once a row."""
        self.refuse(fault, self.header.row, column)
        self.table.excused.update((*self.place, row, name) for row in range(len(self.table.rows)))
