"""Finding the header of a table among titles, merged cells and rows of units."""

import re
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import islice

from inclining.model.base import Model
from inclining.model.notice import Cell, Notice, assumption
from inclining.readers import limits
from inclining.readers.grids.cells import Grid, Value, address
from inclining.readers.tables.columns import ColumnMeaning, header_key, match_header, split_unit
from inclining.readers.values.numbers import is_blank, is_number
from inclining.readers.values.text import excerpt
from inclining.readers.values.units import parse_unit

_SEARCHED_CELLS = 2 * limits.COLUMNS  # of text, in the searched rows
_UNUSED = set(map(header_key, ("unused", "not used", "ignore", "не нужен", "не используется", "пропустить")))
_DEEPEST = 4  # rows of a header: group, name, symbol, unit
_FEWEST_NUMBERED = 3  # columns in a row "1 2 3 …" under a header; "1 2" may be data


class TableSheet:
    """A grid by rows, turned about its diagonal if its table runs across."""

    def __init__(self, grid: Grid, file: str | None = None, turned: bool = False) -> None:
        self.grid, self._file, self.turned = grid, file, turned
        if turned:
            cells = {(column, row): value for (row, column), value in grid.cells.items()}
            grid = Grid(grid.name, cells, tuple(((a[1], a[0]), (b[1], b[0])) for a, b in grid.merged))
        self.rows = grid.rows()
        self._across: dict[int, list[tuple[int, int]]] = {}  # by row: first and last column
        self._down: dict[int, list[tuple[int, int]]] = {}  # by column: first and last row
        for (top, left), (bottom, right) in sorted(grid.merged):
            if (top, left) in grid.cells and right > left:
                self._across.setdefault(top, []).append((left, right))
            if (top, left) in grid.cells and bottom > top:
                self._down.setdefault(left, []).append((top, bottom))

    def cell(self, row: int, column: int) -> Cell:
        """Return where a cell stands in the file."""
        name = address(column, row) if self.turned else address(row, column)
        return Cell(self._file, self.grid.name or None, name)

    def column_name(self, column: int) -> str:
        """Return the letter of a column, or the number of the row that serves as one."""
        return str(column + 1) if self.turned else address(0, column)[:-1]

    def is_merged_across(self, row: int) -> bool:
        return row in self._across

    def merged_across(self, row: int, column: int) -> Value | None:
        """Return the value of a range that begins to the left of this cell and covers it."""
        first = _covering(self._across.get(row, []), column)
        return None if first is None else self.rows[row][first]

    def merged_down(self, row: int, column: int) -> Value | None:
        """Return the value of a range that begins above this cell and covers it."""
        first = _covering(self._down.get(column, []), row)
        return None if first is None else self.rows[first][column]


def _covering(ranges: list[tuple[int, int]], index: int) -> int | None:
    at = bisect_right(ranges, index, key=lambda span: span[0]) - 1
    return ranges[at][0] if at >= 0 and index <= ranges[at][1] else None


@dataclass(frozen=True)
class Header:
    """What stands above a table's data. Columns are counted from zero."""

    row: int  # its last
    lines: Mapping[int, tuple[str, ...]]  # the text over each column, from the top
    columns: Mapping[int, ColumnMeaning]
    repeats: Mapping[int, int]  # a column that names a field again, and the column that named it first
    notices: list[Notice] = field(default_factory=list)
    answers: Mapping[int, str] = field(default_factory=dict)  # what the trial file says that a column is
    unused: frozenset[int] = frozenset()  # by the file's word, or as a lesser twin of another

    def column_of(self, name: str) -> int:
        """Return the column that holds a field, or -1."""
        return next((column for column, meaning in self.columns.items() if meaning.field == name), -1)

    def title(self, column: int) -> str:
        """Return a column's own heading, with its unit if that has a line to itself."""
        return _title(self.lines.get(column, ()))

    def said(self, column: int) -> tuple[str, ...]:
        """Return the lines over a column, or else what the trial file puts in their place."""
        return (self.answers[column],) if column in self.answers else self.lines.get(column, ())

    def meant(self, column: int) -> str:
        """Return the title of those lines."""
        return _title(self.said(column))

    def is_repeated_in(self, cells: Mapping[int, Value]) -> bool:
        """Say whether a row repeats a line of the header, as at the top of each printed page."""
        return len(cells) > 1 and all(value in self.lines.get(column, ()) for column, value in cells.items())


def _title(lines: tuple[str, ...]) -> str:
    return ", ".join(lines[-2:] if lines and parse_unit(lines[-1].strip("()[] ")) else lines[-1:])


def means_unused(answer: str) -> bool:
    """Say whether an answer about a column is that it is not needed."""
    return header_key(answer) in _UNUSED


def find_header(
    grid: Grid, model: type[Model], file: str | None = None, fewest: int = 2, answers: Mapping[str, str] = {}
) -> tuple[TableSheet, Header | None]:
    """Return the sheet, turned if need be, and the header on it that names most fields of `model`.

    `answers` are what the trial file says that its own headers mean, by their keys.
    """
    sheet = TableSheet(grid, file)
    if (header := _best_header(sheet, model, fewest, answers)) is None:
        turned = TableSheet(grid, file, turned=True)
        if across := _best_header(turned, model, 2, answers):
            return turned, across
    return sheet, header


def _best_header(
    sheet: TableSheet, model: type[Model], fewest: int, answers: Mapping[str, str]
) -> Header | None:
    best: Header | None = None
    above: list[int] = []
    searched = 0
    for row, cells in islice(sheet.rows.items(), limits.SEARCHED_ROWS):
        if 2 * sum(map(is_number, cells.values())) >= len(cells) or len(cells) > limits.COLUMNS:
            above = []
            continue
        if (searched := searched + len(cells)) > _SEARCHED_CELLS:
            break
        above = [*above, row][-_DEEPEST:] if above and above[-1] == row - 1 else [row]
        header = _header(sheet, above, model, answers)
        # A line of symbols or units right below belongs to the header; one farther down repeats it.
        margin = 0 if best and best.row == row - 1 and len(header.columns) > 1 else 1
        if len(header.columns) >= (len(best.columns) + margin if best else fewest):
            best = header
    if best is None:
        return None
    return replace(best, row=best.row + 1) if numbers_columns(sheet.rows.get(best.row + 1, {})) else best


def numbers_columns(cells: Mapping[int, Value]) -> bool:
    """Say whether a row only numbers the columns: 1, 2, 3 and so on."""
    numbers = [str(value).strip().removesuffix(".0") for value in cells.values()]
    return len(numbers) >= _FEWEST_NUMBERED and numbers == [str(n + 1) for n in range(len(numbers))]


def _header(sheet: TableSheet, rows: list[int], model: type[Model], answers: Mapping[str, str]) -> Header:
    lines = _lines(sheet, rows)
    answered = {c: means for c, texts in lines.items() if answers and (means := _answer(texts, answers))}
    unused = {column for column, means in answered.items() if means_unused(means)}
    said = {c: (answered[c],) if c in answered else texts for c, texts in lines.items() if c not in unused}
    matches = {column: found for column, texts in said.items() if (found := match_header(texts, model))}
    in_units = {
        column for column in matches if len(said[column]) > 1 and parse_unit(said[column][-1].strip("()[] "))
    }
    if any(matches[column].unit and not matches[column].weak for column in in_units):
        # In a row of units, the "m" under an unknown name is no symbol of a mass.
        matches = {c: found for c, found in matches.items() if not (c in in_units and found.weak)}
    unused |= _lesser_twins(matches, lines)
    matches = {column: found for column, found in matches.items() if column not in unused}
    first: dict[str, int] = {}
    repeats = {}
    for column in sorted(matches, key=lambda column: matches[column].weak):
        earlier = first.setdefault(matches[column].field, column)
        if earlier != column and matches[earlier].weak == matches[column].weak:
            repeats[column] = earlier
    columns = {column: matches[column] for column in sorted(first.values())}
    header = Header(rows[-1], lines, columns, repeats, [], answered, frozenset(unused))
    for column in answered.keys() - unused:
        texts = {"header": excerpt(header.title(column)), "means": excerpt(answered[column])}
        header.notices.append(assumption("tables.answer_used", **texts))
    # In a table typed in capitals, the only radius is the transverse one.
    radius = first.get("r_long")
    if radius is not None and not {"r", "z_m"} & set(first) and _is_bare_radius(said[radius], model):
        columns[radius] = replace(columns[radius], field="r")
        header.notices.append(assumption("tables.radius_taken_as_transverse"))
    return header


def _answer(lines: tuple[str, ...], answers: Mapping[str, str]) -> str | None:
    """Return what the file says of a header, in the header's unit unless the answer has its own."""
    name, unit = split_unit(title := _title(lines))
    means = answers.get(header_key(title)) or answers.get(header_key(name))
    unit = unit or (parse_unit(words[-1]) if len(words := re.split(r"[ _]", name)) > 1 else None)
    if means and unit and not (split_unit(means)[1] or means_unused(means)):
        return f"{means}, {unit.symbol}"
    return means


def _lesser_twins(matches: Mapping[int, ColumnMeaning], lines: Mapping[int, tuple[str, ...]]) -> set[int]:
    """Return the columns that programs print beside a better one for the same field.

    These are a displacement in other water, and S where it is the wetted surface.
    """

    def rank(column: int) -> int:
        is_s = (
            matches[column].field == "waterplane_area"
            and header_key(split_unit(_title(lines[column]))[0]) == "s"
        )
        return {None: int(is_s), 1.0: 2}.get(matches[column].density, 1)

    ranks = {column: rank(column) for column in matches if not matches[column].weak}
    return {
        column
        for column, own in ranks.items()
        if own and any(ranks[c] < own and matches[c].field == matches[column].field for c in ranks)
    }


def _is_bare_radius(lines: tuple[str, ...], model: type[Model]) -> bool:
    lowered = match_header([line.lower() for line in lines], model)
    return lowered is not None and lowered.field == "r"


def _lines(sheet: TableSheet, rows: list[int]) -> dict[int, tuple[str, ...]]:
    """Return the text over each column. A group's heading stands over every column of the group."""
    lines: dict[int, list[str]] = {column: [] for row in rows for column in sheet.rows[row]}
    for row in rows:
        cells = sheet.rows[row]
        lower = {column for below in rows if below > row for column in sheet.rows[below]}
        heading: Value | None = None
        for column in sorted(lines):
            # CSV keeps no merges: there a heading runs on over the empty cells that have a line below.
            runs_on = heading if column in lower and not sheet.is_merged_across(row) else None
            value = cells.get(column, sheet.merged_across(row, column) or runs_on)
            heading = value if column in lower else None
            if not is_blank(value):
                lines[column].append(str(value))
    return {column: tuple(texts) for column, texts in lines.items()}
