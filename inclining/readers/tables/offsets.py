"""A hull's lines on a sheet: a table of offsets, either way round, or its sections as rows of x, y and z.

A table is read with its stations as rows, under a row of waterline heights. Named columns beside those
give the keel, the chine and the deck; rows named for the stem and the stern give their x at each height.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

from inclining.language.errors import InputError
from inclining.model.notice import Cell, Place, assumption, note, warning
from inclining.model.trial import Station
from inclining.readers import limits
from inclining.readers.grids.cells import Grid, Value
from inclining.readers.origins import StatedZero
from inclining.readers.raw import Findings
from inclining.readers.tables import labels
from inclining.readers.tables.columns import match_header
from inclining.readers.tables.flat import SECTIONS, SectionPoint, nested_sections
from inclining.readers.tables.headers import TableSheet, find_header, numbers_columns
from inclining.readers.tables.reader import Manner, SheetReader
from inclining.readers.tables.remarks import is_figure
from inclining.readers.tables.rows import read_table
from inclining.readers.tables.unread import quoted_header
from inclining.readers.values.numbers import Comma, comma_in, is_blank, is_number, read_number
from inclining.readers.values.schema import fields_of
from inclining.readers.values.text import excerpt
from inclining.readers.values.units import Unit

OFFSETS: Place = ("hydrostatics", "offsets")

_SECTION_COLUMNS = 7  # at most, with the numbers of the station and the waterline, and remarks
_LENGTH = fields_of(Station)["x"]


def read_offsets(grid: Grid, found: Findings, manner: Manner) -> dict[str, Any] | None:
    """Return the value of `hydrostatics.offsets`, or None if the sheet has none."""
    reader = SheetReader(TableSheet(grid, manner.file), OFFSETS, found, manner)
    figures = (at for at, value in grid.cells.items() if is_figure(labels.spelt(value)))
    numbers = list(islice(figures, 2))
    if len(numbers) < 2:
        reader.disclose(())
        for at in numbers:
            reader.say(assumption("workbook.cell_ignored", text=excerpt(grid.cells[at])), *at)
        return None
    found.cells[OFFSETS] = Cell(manner.file, grid.name or None)
    if points := _as_points(grid, manner.answers(SECTIONS)):
        table = read_table(points, SectionPoint, SECTIONS, manner)
        sections = nested_sections(table.rows, table)
        found.absorb(table)
        found.notices += [assumption("tables.points_assumed", OFFSETS)] * (points is not grid)
        return {"sections": sections}
    sheet = TableSheet(grid, manner.file, labels.is_turned(grid))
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
    return holds_points(grid) or _corner(TableSheet(grid, None, labels.is_turned(grid))) is not None


def holds_points(grid: Grid) -> bool:
    return _as_points(grid) is grid


def _as_points(grid: Grid, answers: Mapping[str, str] = {}) -> Grid | None:
    """Return a sheet of x, y and z. Three bare columns of numbers get that header, above the first row."""
    columns = sorted({column for _, column in grid.cells})
    if len(columns) == 3 and (0, columns[0]) in grid.cells and all(map(is_number, grid.cells.values())):
        header = {(-1, column): name for column, name in zip(columns, "xyz", strict=True)}
        return replace(grid, cells={**header, **grid.cells})
    header_found = (
        find_header(grid, SectionPoint, answers=answers)[1] if len(columns) <= _SECTION_COLUMNS else None
    )
    return grid if header_found and len(header_found.columns) == 3 and not header_found.repeats else None


def _corner(sheet: TableSheet) -> tuple[int, int] | None:
    """Return the row of the heights and the column of x."""
    top = list(sheet.rows.items())[: limits.SEARCHED_ROWS]
    named = (column for _, cells in top for column, value in cells.items() if labels.names_x(value))
    # With no heading, x is the first column of numbers, and the corner above it is empty.
    numeric = (column for _, cells in top for column, value in cells.items() if is_number(value))
    x_column = next(named, min(numeric, default=0))
    heights = None
    for row, cells in top:
        if is_figure(labels.spelt(cells.get(x_column))) or (heights is not None and labels.end_named(cells)):
            if heights is None and _has_zero_corner(sheet, row, x_column):
                heights = row
            break
        is_numbering = heights is not None and labels.numbers_waterlines(cells, x_column)
        if len(labels.heights_in(cells, x_column)) > 1 and not is_numbering:
            heights = row
    return None if heights is None else (heights, x_column)


def _has_zero_corner(sheet: TableSheet, row: int, x_column: int) -> bool:
    """Programs that write only numbers put 0 in the corner, and the rising heights beside it."""
    below = [cells.get(x_column) for at, cells in sheet.rows.items() if at > row]
    try:
        corner, *heights = (
            read_number(v, (), comma=Comma.DECIMAL) for c, v in sheet.rows[row].items() if c >= x_column
        )
        xs = [read_number(x, (), comma=Comma.DECIMAL) for x in below if is_number(x)]
    except InputError:
        return False
    # Were it a station's row, its x would be in order with the rest.
    is_station = [0.0, *xs] in (sorted({0.0, *xs}), sorted({0.0, *xs}, reverse=True))
    return not corner and len(heights) > 1 and heights == sorted(set(heights)) and bool(xs) and not is_station


def _or_nan(value: object) -> float:
    return value if isinstance(value, float) else math.nan


class _Offsets(SheetReader):
    """Reads the rows under the heights."""

    def __init__(self, sheet: TableSheet, top: int, x_column: int, found: Findings, manner: Manner) -> None:
        super().__init__(sheet, OFFSETS, found, manner)
        self._top, self._x, self._zeros = top, x_column, 0
        self._heights = labels.heights_in(sheet.rows[top], x_column)
        self._lines: dict[str, tuple[int, Unit | None]] = {}  # the column and unit of keel, chine and deck
        self._units: dict[str, Unit | None] = {}  # of x, z and y
        self._read_headings()

    def read_table(self) -> dict[str, Any] | None:
        if self._is_numbered():
            self.refuse(note("tables.stations_numbered"), self._top, self._x)
            self.found.excused.add(OFFSETS)
            return None
        if not self._x_is_understood():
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
            is_heading = not (
                stations or is_figure(labels.spelt(cells.get(self._x))) or labels.end_named(cells)
            )
            if is_heading and labels.numbers_waterlines(cells, self._x):
                continue
            if (end := labels.end_named(cells)) and end not in ends and not is_figure(cells.get(self._x)):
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
        if labels.are_named_by_height(self.sheet.rows[self._top]):
            said.append(warning("tables.heights_in_names", OFFSETS))
        if any(labels.spelt(value) is not value for value in self.sheet.grid.cells.values()):
            said.append(assumption("tables.eighths", OFFSETS))

    def _read_headings(self) -> None:
        """Sort the columns by the headings, each of which runs on to the right until the next in its row."""
        rows = [cells for row, cells in self.sheet.rows.items() if row <= self._top]
        texts = [{c: v for c, v in cells.items() if isinstance(v, str)} for cells in rows]
        group, heading = "", ""  # what the columns measure; and that, or the buttocks, over those of numbers
        buttocks, halves = set(), False
        for column in sorted({column for cells in rows for column in cells}):
            own = [cells[column] for cells in texts if column in cells]
            label = next((text for text in own[-2:][::-1] if labels.line_named(text) and len(text) < 40), "")
            for text in (text for text in own if text != label):
                self._note_units(text)
                if (
                    len(text) < 80
                    and not labels.TITLE.search(text)
                    and (labels.HALF_BREADTHS.search(text) or labels.HEIGHTS.search(text))
                ):
                    group = heading = text
                elif labels.BUTTOCKS.search(text):
                    heading = text
            if column in self._heights:
                if labels.names_heights(heading) or labels.BUTTOCKS.search(heading):
                    buttocks.add(column)
                halves = halves or (column not in buttocks and bool(labels.HALF_BREADTHS.search(heading)))
            elif column > self._x and (field := labels.line_field(label, group)):
                self._lines.setdefault(field, (column, labels.length_unit(group, *own[-2:])))
            elif column > self._x and own and not label and (known := match_header(own[-1:], Station)):
                self._lines.setdefault(known.field, (column, known.unit))  # as the user's wording has it
        self._lines.pop("x", None)
        if halves:  # else the heights in the heading are those of the waterlines
            self._heights = {c: height for c, height in self._heights.items() if c not in buttocks}

    def _note_units(self, text: str) -> None:
        if unit := labels.length_unit(text):
            is_corner = labels.CORNER.fullmatch(text) or labels.TURNED_CORNER.fullmatch(text)
            axes = "xz" if is_corner else "x" if labels.names_x(text) else ""
            axes = axes or "y" * bool(labels.HALF_BREADTHS.search(text)) + "z" * bool(
                labels.HEIGHTS.search(text)
            )
            self._units |= dict.fromkeys(axes, unit)

    def _is_numbered(self) -> bool:
        """Say whether the first column only numbers the stations, from an end and at a spacing not given."""
        above = [cells.get(self._x, "") for row, cells in self.sheet.rows.items() if row <= self._top][-2:]
        return not any(map(labels.names_x, above)) and any(
            labels.NUMBERED.search(excerpt(text)[:20]) for text in above
        )

    def _x_is_understood(self) -> bool:
        """Refuse an x that runs aft, or whose heading is unknown and stands beside the stations' numbers."""
        above = [
            (row, column, text)
            for row, cells in self.sheet.rows.items()
            for column, text in cells.items()
            if self._top - 2 <= row <= self._top
            and isinstance(text, str)
            and column < min(self._heights, default=0)
        ]
        named = [(row, text) for row, column, text in above if column == self._x and labels.names_x(text)]
        unclear = [one for one in above if not named and one[1] > self._x and labels.LIKE_X.search(one[2])]
        for row, text in named:
            meaning = match_header([text], Station)
            unclear += [(row, self._x, text)] if meaning and meaning.way < 0 else []
            if meaning and meaning.zero:
                self.found.zeros.append(StatedZero(self.place_of(row, self._x), excerpt(text), meaning.zero))
        for row, column, text in unclear[:1]:
            texts = {"meant": quoted_header(Station, "x"), "convention": note("tables.convention.x")}
            self.refuse(note("tables.column_unclear", header=excerpt(text), **texts), row, column)
        return not unclear

    def _is_station(self, row: int, cells: Mapping[int, Value]) -> bool:
        used = [labels.spelt(cells[c]) for c in (self._x, *self._heights) if not is_blank(cells.get(c))]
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
                    unit = labels.length_unit(str(cells[min(cells)])) or self._units.get("x")
                    ends[end] = self._number(row, column, (*OFFSETS, "ends", n, end), unit)
            yield ends

    def _level(self, column: int, place: Place) -> object:
        value, unit = self._heights[column]
        return self.read(
            labels.spelt(value), _LENGTH, place, (self._top, column), unit or self._units.get("z")
        )

    def _number(self, row: int, column: int, place: Place, unit: Unit | None) -> object:
        value = labels.spelt(self.sheet.rows[row].get(column))
        return self.read("" if is_blank(value) else value, _LENGTH, place, (row, column), unit)
