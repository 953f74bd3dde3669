"""A hull's lines on a sheet: a table of offsets, either way round, or its sections as rows of x, y and z.

A table is read with its stations as rows, under a row of waterline heights. Named columns beside those
give the keel, the chine and the deck; rows named for the stem and the stern give their x at each height.
"""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from inclining.model.notice import Cell, Place, assumption, note
from inclining.model.trial import Station
from inclining.readers import limits
from inclining.readers.grids.cells import Grid, Value
from inclining.readers.raw import Findings
from inclining.readers.tables.columns import match_header, split_unit
from inclining.readers.tables.flat import SECTIONS, SectionPoint, nested_sections
from inclining.readers.tables.headers import Sheet, find_header, numbers_columns
from inclining.readers.tables.reader import Manner, SheetReader
from inclining.readers.tables.remarks import is_figure
from inclining.readers.tables.rows import read_table
from inclining.readers.values.numbers import comma_in, is_blank, is_number, was_number
from inclining.readers.values.schema import fields_of
from inclining.readers.values.text import excerpt
from inclining.readers.values.units import MILLIMETRE, Unit

OFFSETS: Place = ("hydrostatics", "offsets")

_CORNER = re.compile(r"\s*[xх]\s*[\\/|]\s*z\b.*", re.I | re.S)
_TURNED_CORNER = re.compile(r"\s*z\s*[\\/|]\s*[xх]\b.*", re.I | re.S)
_WATERLINE = re.compile(r"(?<![^\W\d])(?:вл|w\.?l\.?)(?![^\W\d])", re.I)
_BASE = re.compile(r"\s*(?:о[лп]|b\.?l\.?|base ?(?:line)?)\s*", re.I)
_HALF_BREADTHS = re.compile(r"полушир|ординат|half|offset", re.I)
_TITLE = re.compile(r"таблиц|чертеж|чертёж|table|^offsets\b", re.I)
_HEIGHTS = re.compile(r"высот|аппликат|height|\bz\b", re.I)
_OF_WATERLINES = re.compile(r"ватерлин|waterline|\b(?:вл|wl)\b", re.I)
_BUTTOCKS = re.compile(r"батокс|buttock", re.I)
_NUMBERED = re.compile(r"№|\bномер|\bno\b|\bnumber|#", re.I)
_LINES = {
    "keel": re.compile(r"\bкил[ьяе]|днищ|keel|bottom|rabbet", re.I),
    "chine": re.compile(r"скул|chine", re.I),
    "deck": re.compile(r"^(?!.*\b(?:дп|cl|cent\w+)\b).*(?:палуб|\bвп\b|\bборт|deck|sheer)", re.I | re.S),
}
_ENDS = {
    "aft": re.compile(r"(?:[xх] )?(?:корм[аы]|ахтерштев(?:ень|ня)|stern|aft)(?: [xх])?", re.I),
    "fore": re.compile(r"(?:[xх] )?(?:носа?|форштев(?:ень|ня)|stem|bow|fore)(?: [xх])?", re.I),
}
_EIGHTHS = re.compile(r"\s*(\d+)-(\d|0\d|1[01])-([0-7])([-+]?)\s*")  # a loftsman's feet, inches and eighths
_MOST_WATERLINES = 50  # "WL 500" is a height in millimetres, but "WL 1" and "WL 0.5" only number them
_SECTION_COLUMNS = 5  # at most, with a number and a remark
_LENGTH = fields_of(Station)["x"]


def read_offsets(grid: Grid, found: Findings, manner: Manner) -> dict[str, Any] | None:
    """Return the value of `hydrostatics.offsets`, or None if the sheet has none."""
    reader = SheetReader(Sheet(grid, manner.file), OFFSETS, found, manner)
    numbers = [at for at, value in grid.cells.items() if is_figure(value) or _EIGHTHS.match(str(value))]
    if len(numbers) < 2:
        reader.disclose(())
        for at in numbers:
            reader.say(assumption("workbook.cell_ignored", text=excerpt(grid.cells[at])), *at)
        return None
    found.cells[OFFSETS] = Cell(manner.file, grid.name or None)
    if points := _as_points(grid):
        table = read_table(points, SectionPoint, SECTIONS, manner)
        sections = nested_sections(table.rows, table)
        found.absorb(table)
        found.notices += [assumption("tables.points_assumed", OFFSETS)] * (points is not grid)
        return {"sections": sections}
    sheet = Sheet(grid, manner.file, _is_turned(grid))
    if (corner := _corner(sheet)) is None:
        found.faults.append(note("tables.no_offsets", OFFSETS))
    elif max(len(sheet.rows), len(sheet.rows[corner[0]])) > limits.STATIONS:
        found.faults.append(note("input.too_many_rows", OFFSETS, limit=limits.STATIONS))
    else:
        manner = replace(manner, comma=comma_in(grid.cells.values(), manner.comma))
        return _Offsets(sheet, *corner, found, manner).read_table()
    return None


def holds_offsets(grid: Grid) -> bool:
    """Say whether a sheet is laid out as a table of offsets, or of the points of sections."""
    return holds_points(grid) or _corner(Sheet(grid, None, _is_turned(grid))) is not None


def holds_points(grid: Grid) -> bool:
    return _as_points(grid) is grid


def _as_points(grid: Grid) -> Grid | None:
    """Return a sheet of x, y and z. Three bare columns of numbers get that header, above the first row."""
    columns = sorted({column for _, column in grid.cells})
    if len(columns) == 3 and (0, columns[0]) in grid.cells and all(map(is_number, grid.cells.values())):
        header = {(-1, column): name for column, name in zip(columns, "xyz", strict=True)}
        return replace(grid, cells={**header, **grid.cells})
    header_found = find_header(grid, SectionPoint)[1] if len(columns) <= _SECTION_COLUMNS else None
    return grid if header_found and len(header_found.columns) == 3 and not header_found.repeats else None


def _is_turned(grid: Grid) -> bool:
    """English tables have the stations across the top, and the names of the lines down the side."""
    texts = {at: text for at, text in grid.cells.items() if isinstance(text, str) and len(text) < 40}
    if any(map(_TURNED_CORNER.fullmatch, texts.values())):
        return True
    labels = [at for at, text in texts.items() if _WATERLINE.search(text) or _line_named(text)]
    figures = min((column for (_, column), value in grid.cells.items() if is_number(value)), default=math.inf)
    rows = {row for row, column in labels if column <= figures}  # a remark to the right is no label
    return len(rows) > max(2, len({column for _, column in labels}))


def _corner(sheet: Sheet) -> tuple[int, int] | None:
    """Return the row of the heights and the column of x."""
    top = list(sheet.rows.items())[: limits.SEARCHED_ROWS]
    named = (column for _, cells in top for column, value in cells.items() if _names_x(value))
    # With no heading, x is the first column of numbers, and the corner above it is empty.
    numeric = (column for _, cells in top for column, value in cells.items() if is_number(value))
    x_column = next(named, min(numeric, default=0))
    heights = None
    for row, cells in top:
        if is_figure(_spelt(cells.get(x_column))) or (heights is not None and _end_named(cells)):
            break
        if len(_heights(cells, x_column)) > 1:
            heights = row
    return None if heights is None else (heights, x_column)


def _names_x(value: Value) -> bool:
    if not isinstance(value, str):
        return False
    column = match_header([value], Station)
    return bool(
        _CORNER.fullmatch(value) or _TURNED_CORNER.fullmatch(value) or (column and column.field == "x")
    )


def _heights(cells: Mapping[int, Value], x_column: int) -> dict[int, tuple[Value, Unit | None]]:
    """Return the height in each cell of a row that holds one, and its unit if the label implies one."""
    heights: dict[int, tuple[Value, Unit | None]] = {}
    for column, value in cells.items():
        if column > x_column and not isinstance(value, str):
            heights[column] = value, None
        elif column > x_column and isinstance(value, str):
            text = re.sub(r"^\s*z\s*=", "", _WATERLINE.sub("", value[:60]), flags=re.I).strip()
            if _BASE.fullmatch(value) or text == "0":
                heights[column] = 0.0, None
            elif _WATERLINE.search(value) and is_number(text):
                if text.isdecimal() and int(text) >= _MOST_WATERLINES:
                    heights[column] = text, MILLIMETRE
            elif is_figure(_spelt(text)) or was_number(value):
                heights[column] = text, None
    return heights


def _line_named(text: str) -> str | None:
    return next((line for line, pattern in _LINES.items() if pattern.search(text)), None)


def _line_field(label: str, group: str) -> str | None:
    """Return the field of a line's column, if its label or its group tells a height from a half-breadth."""
    line = _line_named(label)
    said = label if _HALF_BREADTHS.search(label) or _HEIGHTS.search(label) else group
    is_half, is_height = bool(_HALF_BREADTHS.search(said)), _names_heights(said)
    if line and is_half and not is_height:
        return f"{line}_half_breadth"
    return line if not is_half and (is_height or line == "keel") else None


def _names_heights(heading: str) -> bool:
    return bool(_HEIGHTS.search(heading)) and not _OF_WATERLINES.search(heading)


def _end_named(cells: Mapping[int, Value]) -> str | None:
    label = split_unit(excerpt(cells[min(cells)]))[0]
    return next((end for end, pattern in _ENDS.items() if pattern.fullmatch(label)), None)


def _spelt(value: Value | None) -> Value | None:
    if not (found := _EIGHTHS.fullmatch(value) if isinstance(value, str) else None):
        return value
    inches = int(found[2]) + int(found[3]) / 8 + {"+": 1, "-": -1, "": 0}[found[4]] / 16
    return f"{found[1]} ft {max(inches, 0):.4f} in"


def _or_nan(value: object) -> float:
    return value if isinstance(value, float) else math.nan


def _length_unit(*texts: str) -> Unit | None:
    """Return the unit that the last of these headings names."""
    units = [unit for text in texts if (unit := split_unit(f",{text}")[1]) and unit.quantity == "length"]
    return units[-1] if units else None


class _Offsets(SheetReader):
    """Reads the rows under the heights."""

    def __init__(self, sheet: Sheet, top: int, x_column: int, found: Findings, manner: Manner) -> None:
        super().__init__(sheet, OFFSETS, found, manner)
        self._top, self._x, self._zeros = top, x_column, 0
        self._heights = _heights(sheet.rows[top], x_column)
        self._lines: dict[str, tuple[int, Unit | None]] = {}  # the column and unit of keel, chine and deck
        self._units: dict[str, Unit | None] = {}  # of x, z and y
        self._read_headings()

    def read_table(self) -> dict[str, Any] | None:
        if self._is_numbered():
            self.refuse(note("tables.stations_numbered"), self._top, self._x)
            self.found.excused.add(OFFSETS)
            return None
        levels = [self._level(column, (*OFFSETS, "waterlines", n)) for n, column in enumerate(self._heights)]
        self.found.cells[(*OFFSETS, "waterlines")] = self.sheet.cell(self._top, next(iter(self._heights), 0))
        stations: list[dict[str, object]] = []
        ends: dict[str, int] = {}
        filled: set[int] = set()
        for row, cells in self.sheet.rows.items():
            if row <= self._top or (row == self._top + 1 and numbers_columns(cells)):
                continue
            if (end := _end_named(cells)) and end not in ends and not is_figure(cells.get(self._x)):
                ends[end] = row
            elif self._is_station(row, cells):
                stations.append(self._station(row, (*OFFSETS, "stations", len(stations)), levels))
                filled |= {c for c, value in cells.items() if c > self._x and not is_blank(value)}
        unused = sorted(filled - {*self._heights, *(column for column, _ in self._lines.values())})
        self._state_assumptions(unused)
        self.disclose()
        offsets: dict[str, Any] = {"waterlines": levels, "stations": stations}
        return offsets | {"ends": list(self._ends(ends))} if ends else offsets

    def _state_assumptions(self, unused: list[int]) -> None:
        said = self.found.notices
        if unused:
            names = tuple(map(self.sheet.column_name, unused))
            said.append(assumption("tables.columns_ignored", OFFSETS, columns=names))
        if self._zeros:
            said.append(assumption("tables.blank_offsets", OFFSETS, count=self._zeros))
        if any(unit for _, unit in self._heights.values()):
            said.append(assumption("tables.heights_in_mm", OFFSETS))
        if any(_spelt(value) is not value for value in self.sheet.grid.cells.values()):
            said.append(assumption("tables.eighths", OFFSETS))

    def _read_headings(self) -> None:
        """Sort the columns by the headings, each of which runs on to the right until the next in its row."""
        rows = [cells for row, cells in self.sheet.rows.items() if row <= self._top]
        texts = [{c: v for c, v in cells.items() if isinstance(v, str)} for cells in rows]
        group, heading = "", ""  # what the columns measure; and that, or the buttocks, over those of numbers
        buttocks, halves = set(), False
        for column in sorted({column for cells in rows for column in cells}):
            own = [cells[column] for cells in texts if column in cells]
            label = next((text for text in own[-2:][::-1] if _line_named(text) and len(text) < 40), "")
            for text in (text for text in own if text != label):
                self._note_units(text)
                if (
                    len(text) < 80
                    and not _TITLE.search(text)
                    and (_HALF_BREADTHS.search(text) or _HEIGHTS.search(text))
                ):
                    group = heading = text
                elif _BUTTOCKS.search(text):
                    heading = text
            if column in self._heights:
                if _names_heights(heading) or _BUTTOCKS.search(heading):
                    buttocks.add(column)
                halves = halves or (column not in buttocks and bool(_HALF_BREADTHS.search(heading)))
            elif column > self._x and (field := _line_field(label, group)):
                self._lines.setdefault(field, (column, _length_unit(group, *own[-2:])))
            elif column > self._x and own and not label and (known := match_header(own[-1:], Station)):
                self._lines.setdefault(known.field, (column, known.unit))  # as the user's wording has it
        self._lines.pop("x", None)
        if halves:  # else the heights in the heading are those of the waterlines
            self._heights = {c: height for c, height in self._heights.items() if c not in buttocks}

    def _note_units(self, text: str) -> None:
        if unit := _length_unit(text):
            is_corner = _CORNER.fullmatch(text) or _TURNED_CORNER.fullmatch(text)
            axes = "xz" if is_corner else "x" if _names_x(text) else ""
            axes = axes or "y" * bool(_HALF_BREADTHS.search(text)) + "z" * bool(_HEIGHTS.search(text))
            self._units |= dict.fromkeys(axes, unit)

    def _is_numbered(self) -> bool:
        """Say whether the first column only numbers the stations, from an end and at a spacing not given."""
        above = [cells.get(self._x, "") for row, cells in self.sheet.rows.items() if row <= self._top][-2:]
        return not any(map(_names_x, above)) and any(_NUMBERED.search(excerpt(text)[:20]) for text in above)

    def _is_station(self, row: int, cells: Mapping[int, Value]) -> bool:
        used = [_spelt(cells[c]) for c in (self._x, *self._heights) if not is_blank(cells.get(c))]
        if any(is_figure(value) or not isinstance(value, str) for value in used):
            return True
        if used:
            self.say(assumption("tables.row_ignored", text=excerpt(used[0])), row, min(cells))
        return False

    def _station(self, row: int, here: Place, levels: list[object]) -> dict[str, object]:
        cells = self.sheet.rows[row]
        self.found.cells[here] = self.sheet.cell(row, self._x)
        station = {"x": self._number(row, self._x, (*here, "x"), self._units.get("x"))}
        for field, (column, unit) in self._lines.items():
            if not is_blank(cells.get(column)):
                unit = unit or self._units.get("y" if field.endswith("breadth") else "z")
                station[field] = self._number(row, column, (*here, field), unit)
        # A table leaves blank the waterlines below a raked stem or a rising stern, and above the deck.
        heights = dict(zip(self._heights, map(_or_nan, levels), strict=True))
        wet = [z for c, z in heights.items() if not is_blank(cells.get(c)) and str(cells[c]).strip("0.,")]
        lowest, deck = min(wet, default=math.inf), _or_nan(station.get("deck"))
        halves: list[object] = []
        for n, (column, z) in enumerate(heights.items()):
            place = (*here, "half_breadths", n)
            if is_blank(cells.get(column)) and (z > deck or not z > lowest):
                halves.append(self.read(0.0, _LENGTH, place, (row, column), None))
                self._zeros += 1
            else:
                halves.append(self._number(row, column, place, self._units.get("y")))
        return station | {"half_breadths": halves}

    def _ends(self, rows: Mapping[str, int]) -> Iterator[dict[str, object]]:
        columns = [
            c for c in self._heights if not all(is_blank(self.sheet.rows[r].get(c)) for r in rows.values())
        ]
        for n, column in enumerate(columns):
            ends = {"z": self._level(column, (*OFFSETS, "ends", n, "z"))}
            for end, row in rows.items():
                cells = self.sheet.rows[row]
                if not is_blank(cells.get(column)):
                    unit = _length_unit(str(cells[min(cells)])) or self._units.get("x")
                    ends[end] = self._number(row, column, (*OFFSETS, "ends", n, end), unit)
            yield ends

    def _level(self, column: int, place: Place) -> object:
        value, unit = self._heights[column]
        return self.read(_spelt(value), _LENGTH, place, (self._top, column), unit or self._units.get("z"))

    def _number(self, row: int, column: int, place: Place, unit: Unit | None) -> object:
        value = _spelt(self.sheet.rows[row].get(column))
        return self.read("" if is_blank(value) else value, _LENGTH, place, (row, column), unit)
