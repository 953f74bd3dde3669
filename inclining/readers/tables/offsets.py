"""A table of offsets on a sheet: a row of waterline heights above rows of x and half-breadths."""

import re
from collections.abc import Mapping

from inclining.model.notice import Cell, Place, assumption, note
from inclining.model.trial import Station
from inclining.readers import limits
from inclining.readers.grids.cells import Grid, Value
from inclining.readers.raw import RawTrial
from inclining.readers.tables.columns import match_header, split_unit
from inclining.readers.tables.headers import Sheet
from inclining.readers.tables.reader import SheetReader
from inclining.readers.values.numbers import Comma, comma_in, is_blank, is_number, was_number
from inclining.readers.values.schema import fields_of
from inclining.readers.values.text import excerpt
from inclining.readers.values.units import Unit

OFFSETS: Place = ("hydrostatics", "offsets")

_CORNER = re.compile(r"\s*[xх]\s*[\\/|]\s*z\b.*", re.I | re.S)
# "WL 1" is left alone: that is a waterline's number, not its height.
_HEIGHT = re.compile(r"\s*(?:z\s*=\s*)?([-−+]?\d[\d.,\s]*(?:[mмcс][mм]?)?)\s*", re.I)
_HALF_BREADTHS = re.compile(r"полушир|ординат|half|offset", re.I)
_WATERLINES = re.compile(r"высот|height|\bz\b", re.I)

Rows = Mapping[int, Mapping[int, Value]]


def read_offsets(
    grid: Grid, raw: RawTrial, file: str | None = None, comma: Comma = Comma.UNKNOWN
) -> dict[str, object] | None:
    """Return the value of `hydrostatics.offsets`, or None if the sheet has none. Faults go to `raw`.

    `file` and `comma` are as for `tables.read_table`.
    """
    numbers = [at for at, value in grid.cells.items() if is_number(value)]
    if len(numbers) < 2:
        reader = SheetReader(Sheet(grid, file), OFFSETS, raw)
        reader.disclose(())
        for at in numbers:
            reader.say(assumption("workbook.cell_ignored", text=excerpt(grid.cells[at])), *at)
        return None
    raw.cells[OFFSETS] = Cell(file, grid.name or None)
    sheet = Sheet(grid, file)
    if (corner := _corner(sheet.rows)) is None:
        raw.faults.append(note("tables.no_offsets", OFFSETS))
        return None
    if max(len(sheet.rows), len(sheet.rows[corner[0]])) > limits.STATIONS:
        raw.faults.append(note("input.too_many_rows", OFFSETS, limit=limits.STATIONS))
        return None
    return _Offsets(sheet, *corner, raw, comma_in(grid.cells.values(), comma)).read_table()


def holds_offsets(grid: Grid) -> bool:
    """Say whether a sheet is laid out as a table of offsets."""
    return _corner(grid.rows()) is not None


def _corner(rows: Rows) -> tuple[int, int] | None:
    """Return the row of the heights and the column of x."""
    top = list(rows.items())[: limits.SEARCHED_ROWS]
    named = (column for _, cells in top for column, value in cells.items() if _names_x(value))
    # With no heading, x is the first column of numbers, and the corner above it is empty.
    numeric = (column for _, cells in top for column, value in cells.items() if is_number(value))
    x_column = next(named, min(numeric, default=0))
    heights = None
    for row, cells in top:
        if is_number(cells.get(x_column)):
            break
        if sum(column > x_column and _is_height(value) for column, value in cells.items()) > 1:
            heights = row
    return None if heights is None else (heights, x_column)


def _names_x(value: Value) -> bool:
    return isinstance(value, str) and bool(_CORNER.fullmatch(value) or match_header([value], Station))


def _is_height(value: Value) -> bool:
    return not isinstance(value, str) or bool(_HEIGHT.fullmatch(value[:60])) or was_number(value)


def _height(value: Value) -> Value:
    found = _HEIGHT.fullmatch(value[:60]) if isinstance(value, str) else None
    return found[1] if found else value


class _Offsets(SheetReader):
    """Reads the rows under the heights."""

    def __init__(self, sheet: Sheet, top: int, x_column: int, raw: RawTrial, comma: Comma) -> None:
        super().__init__(sheet, OFFSETS, raw, comma)
        self.top, self.x_column, self.raw = top, x_column, raw
        self.columns = [
            column for column, value in sheet.rows[top].items() if column > x_column and _is_height(value)
        ]
        self.zeros = 0

    def read_table(self) -> dict[str, object]:
        x_unit, z_unit, y_unit = self._units()
        heights = self.sheet.rows[self.top]
        waterlines = [
            self._number(_height(heights[column]), z_unit, (*OFFSETS, "waterlines", n), self.top, column)
            for n, column in enumerate(self.columns)
        ]
        self.raw.cells[(*OFFSETS, "waterlines")] = self.sheet.cell(self.top, self.columns[0])
        stations: list[dict[str, object]] = []
        unused: set[int] = set()
        for row, cells in self.sheet.rows.items():
            if row > self.top and self._is_station(row, cells):
                stations.append(self._station(row, (*OFFSETS, "stations", len(stations)), x_unit, y_unit))
                unused |= {c for c, value in cells.items() if c > self.x_column and not is_blank(value)}
        if names := tuple(self.sheet.column_name(column) for column in sorted(unused - set(self.columns))):
            self.raw.notices.append(assumption("tables.columns_ignored", OFFSETS, columns=names))
        if self.zeros:
            self.raw.notices.append(assumption("tables.blank_offsets", OFFSETS, count=self.zeros))
        self.disclose()
        return {"waterlines": waterlines, "stations": stations}

    def _units(self) -> tuple[Unit | None, Unit | None, Unit | None]:
        """Return the units of x, of the heights and of the half-breadths, as the headings name them."""
        x_unit = z_unit = y_unit = None
        texts = (v for row, cells in self.sheet.rows.items() if row <= self.top for v in cells.values())
        for text in (text for text in texts if isinstance(text, str)):
            if (unit := split_unit(text)[1]) is None or unit.quantity != "length":
                continue
            if _CORNER.fullmatch(text):
                x_unit = z_unit = unit
            elif _names_x(text):
                x_unit = unit
            else:
                y_unit = unit if _HALF_BREADTHS.search(text) else y_unit
                z_unit = unit if _WATERLINES.search(text) else z_unit
        return x_unit, z_unit, y_unit

    def _is_station(self, row: int, cells: Mapping[int, Value]) -> bool:
        used = [cells[c] for c in (self.x_column, *self.columns) if not is_blank(cells.get(c))]
        if any(is_number(value) or not isinstance(value, str) for value in used):
            return True
        if used:
            place = (*OFFSETS, f"row {row}")
            self.raw.cells[place] = self.sheet.cell(row, min(cells))
            self.raw.notices.append(assumption("tables.row_ignored", place, text=excerpt(used[0])))
        return False

    def _station(self, row: int, here: Place, x_unit: Unit | None, y_unit: Unit | None) -> dict[str, object]:
        cells = self.sheet.rows[row]
        self.raw.cells[here] = self.sheet.cell(row, self.x_column)
        halves: list[object] = []
        for n, column in enumerate(self.columns):
            value = cells.get(column)
            # Under a raked stem or a rising stern, a table leaves the lower waterlines blank.
            if is_blank(value) and all(half == 0 for half in halves):
                value, self.zeros = 0.0, self.zeros + 1
            halves.append(self._number(value, y_unit, (*here, "half_breadths", n), row, column))
        x = self._number(cells.get(self.x_column), x_unit, (*here, "x"), row, self.x_column)
        return {"x": x, "half_breadths": halves}

    def _number(self, value: Value | None, unit: Unit | None, place: Place, row: int, column: int) -> object:
        return self.read(
            "" if is_blank(value) else value, fields_of(Station)["x"], place, (row, column), unit
        )
