"""A table as people keep it, on a sheet or in a CSV file, to the rows of a model."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from inclining.language.errors import InputError
from inclining.model.base import Model
from inclining.model.loading import Liquid, Loading
from inclining.model.notice import Cell, Notice, Place, assumption, note, warning
from inclining.model.trial import Point, Tank
from inclining.readers import limits
from inclining.readers.grids.cells import Grid
from inclining.readers.origins import StatedZero
from inclining.readers.raw import Findings
from inclining.readers.tables.beside import Beside, Row
from inclining.readers.tables.blocks import other_list, repeated_block, stated_trim, trim_of_sheet
from inclining.readers.tables.flat import EVERY, FLAT
from inclining.readers.tables.headers import Header, TableSheet, find_header, numbers_columns
from inclining.readers.tables.reader import Manner, SheetReader
from inclining.readers.tables.remarks import is_date, is_figure, is_remark, names_a_place
from inclining.readers.tables.titles import check_titles
from inclining.readers.tables.totals import Label, LoadRow, Verdict, label_of, verdicts
from inclining.readers.tables.unread import Unread, numbers_rows, quoted_header, unknown_header
from inclining.readers.values.numbers import Comma, comma_in, is_blank, is_number, read_number
from inclining.readers.values.schema import Kind, fields_of
from inclining.readers.values.text import excerpt, fold
from inclining.readers.values.units import METRE

_HEADERS_SUGGESTED = 6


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
    if manner.condition is not None:
        model = FLAT.get(("loading", str(place[-1])), model)
    sheet, header = find_header(
        grid, model, manner.file, 1 if manner.is_fragment else 2, manner.answers(place)
    )
    if header is None:
        if any(map(is_figure, grid.cells.values())):
            headers = tuple(quoted_header(model, name) for name in fields_of(model))[:_HEADERS_SUGGESTED]
            table.faults.append(note("tables.no_header", place, headers=headers))
            table.unknown += unknown_header(SheetReader(sheet, place, table, manner), model)
    elif len(sheet.rows) > limits.ROWS:
        table.faults.append(note("input.too_many_rows", place, limit=limits.ROWS))
    else:
        _Body(sheet, header, model, place, table, manner).read_rows()
    return table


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
        self._has_loads = "mass" in shapes and "z" in shapes
        self._condition = header.column_of("condition")
        self._name = self.header.column_of("name")
        self._headings: dict[int, str] = {}  # the rows that are passed over
        self._trims: dict[int, float] = {}  # by the row that states each

    def read_rows(self) -> None:
        filled = {
            row: {column: value for column, value in cells.items() if not is_blank(value)}
            for row, cells in self.sheet.rows.items()
        }
        if self.model is Point and self.header.column_of("trim") < 0:
            self._find_trims()
            filled = {row: cells for row, cells in filled.items() if row not in self._trims}
        self._check_above({row: cells for row, cells in filled.items() if row < self.header.row})
        rows = dict(self._candidates({row: cells for row, cells in filled.items() if row > self.header.row}))
        figures = (cells[c] for cells in rows.values() for c in self._numeric if c in cells)
        self.manner = replace(self.manner, comma=comma_in(figures, self.manner.comma))
        rows = self._of_condition(rows)
        rows = {row: rows[row] for row in self._without_totals(rows)}
        beside = Beside(self, self.header, self.model, rows)
        for row, cells in rows.items():
            self._read_row(row, cells, beside)
        if rows:
            Unread(self, self.header, self.model, beside, rows, self.table.rows).account()
            check_titles(self, self.header, self.model)
            self._report_header({column for cells in rows.values() for column in cells})
        self.disclose(None if rows else ())

    def _find_trims(self) -> None:
        """A table with no column of trims may state one in the name of its sheet, or over each block."""
        bare = self.manner.units.bare(METRE)
        stated = {-2: (trim_of_sheet(self.sheet.grid, bare), self.sheet.grid.name)}
        for row, cells in self.sheet.grid.rows().items():
            text = excerpt(" ".join(map(str, cells.values())))
            try:
                if trim := stated_trim(cells.values(), bare):
                    stated[-1 if self.sheet.turned else row] = trim, text
            except InputError:
                self.table.notices.append(warning("tables.trim_unread", self.place, text=text))
        for row, (trim, text) in stated.items():
            if trim:
                self._trims[row] = read_number(trim[0], (), METRE, METRE)
                if trim[0]:
                    say = assumption if trim[1] else warning
                    self.table.notices.append(say("tables.trim_stated", self.place, text=text, trim=trim[0]))

    def _of_condition(self, rows: dict[int, Row]) -> dict[int, Row]:
        """Return the rows of this loading condition, from a table that names several."""
        if self.manner.condition is None:
            return rows
        names, name = {}, ""
        for row, cells in rows.items():
            names[row] = name = excerpt(cells.get(self._condition, name))
        listed = tuple(dict.fromkeys(name for name in names.values() if fold(name) not in EVERY))
        own = {*EVERY, fold(listed[0] if len(listed) == 1 else excerpt(self.manner.condition))}
        if len(listed) > 1:
            texts = {
                "name": excerpt(self.manner.condition),
                "known": tuple(f"«{name}»" for name in listed[:20]),
            }
            if "" in listed or own.isdisjoint(map(fold, listed)):
                self.refuse(note("tables.condition_not_in_table", **texts), self.header.row, self._condition)
                return {}
            self.say(assumption("tables.condition_taken", **texts), self.header.row, self._condition)
        kept = (row for row, cells in rows.items() if cells.keys() != {self._condition})
        return {row: rows[row] for row in kept if fold(names[row]) in own}

    def _check_one_list(self, rows: Mapping[int, Row], loads: Mapping[int, LoadRow]) -> None:
        """Refuse a table that goes on with another condition, or with loads that count the other way."""
        is_condition = self.place[:1] == ("loading",)
        if sum(self._condition in cells for cells in rows.values()) > 1:
            return
        row = other_list(self._headings, list(loads), str(self.place[-1])) if self.place else None
        if is_condition and row is None:
            row = repeated_block({at: (rows[at].get(self._name), line) for at, line in loads.items()})
        if row is not None and (is_condition or self.place[-1] in ("surplus", "missing", "removed", "added")):
            cells = self.sheet.rows[row]
            key = "tables.second_condition" if is_condition else "tables.second_list"
            self.refuse(note(key, text=excerpt(cells.get(self._name, cells[min(cells)]))), row, min(cells))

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
        if words or len(cells) > 1 or not numbers_rows(self.header, first):
            self._headings[row] = text = excerpt(words[0] if words else cells[first])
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
        self._check_one_list(rows, {row: lines[row] for row in loads})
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
        manner = self.manner  # a load is read again, strictly
        manner = replace(manner, comma=Comma.DECIMAL) if manner.comma is Comma.UNKNOWN else manner
        lenient = SheetReader(self.sheet, self.place, self.found, manner)
        try:
            value = lenient.parse(
                cells[column], fields_of(self.model)[name], (), self.header.columns[column].unit
            )
        except InputError:
            return math.nan
        return value if isinstance(value, float) else math.nan

    def _read_row(self, row: int, cells: Row, beside: Beside) -> None:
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
        beside.apply(row, cells, values, here)
        if self._trims and "trim" not in values:
            above = max((at for at in self._trims if at < row), default=None)
            values |= {} if above is None else {"trim": self._trims[above]}
        if self.manner.condition is not None:
            values.pop("condition", None)
        self.table.rows.append(values)
        is_bare = (
            values.keys() <= {"name", "condition"} and self._numeric and not cells.keys() & self._numeric
        )
        if self._has_loads and "name" in values and is_bare:
            self.table.faults.append(note("tables.name_alone", here, name=excerpt(values["name"])))

    def _report_header(self, filled: set[int]) -> None:
        self.table.notices += (Notice(n.key, n.values, self.place, n.level) for n in self.header.notices)
        for column, meaning in self.header.columns.items():
            if (meaning.zero or meaning.density) and column in filled:
                place = self.place_of(self.header.row, column)
                if meaning.zero:
                    self.table.zeros.append(
                        StatedZero(place, excerpt(self.header.title(column)), meaning.zero)
                    )
                elif meaning.density:
                    self.table.densities.append((place, meaning.density))
