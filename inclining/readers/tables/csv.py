"""A CSV file to a grid of text, whichever encoding and separator it was saved with."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from inclining.language.errors import InputError
from inclining.model.base import Model
from inclining.model.notice import Notice, note
from inclining.readers import limits
from inclining.readers.grids.cells import Grid, Position, Value
from inclining.readers.tables.columns import match_header
from inclining.readers.tables.headers import find_header
from inclining.readers.values.numbers import Comma, is_number
from inclining.readers.values.text import decode, excerpt
from inclining.readers.values.units import parse_unit

_SEPARATORS = ";\t|,"  # in a tie the comma loses, since it may be a decimal one
_DECLARED = re.compile(r'"?sep=([;\t|,])"?[;,\t]*\n', re.I)  # Excel's own first line
_SAMPLED_ROWS = 200
_SAMPLED_TEXT = 100_000  # characters


@dataclass(frozen=True)
class CsvTable:
    """A file's cells, what its separator implies of a comma in a number, and what was assumed."""

    grid: Grid
    comma: Comma
    notices: list[Notice]
    widths: Mapping[int, int]  # of each row, empty cells included; kept only where commas part the columns

    def check_alignment(self, model: type[Model], answers: Mapping[str, str]) -> None:
        """Refuse what shifts the columns of a comma-separated file: a decimal comma, or one in a header."""
        sheet, header = find_header(self.grid, model, answers=answers) if self.widths else (None, None)
        if sheet is None or header is None or sheet.turned:
            return
        own_row = sheet.rows.get(header.row, {})
        has_names = any(
            match_header([str(text)], model) and not parse_unit(str(text)) for text in own_row.values()
        )
        is_of_units = not has_names and any(len(lines) > 1 for lines in header.lines.values())
        for column, lines in () if is_of_units else header.lines.items():
            before = header.columns.get(column - 1)
            if (
                before
                and not before.unit
                and column not in header.columns
                and parse_unit(lines[-1] if lines else "")
            ):
                raise InputError([note("tables.header_split", unit=excerpt(lines[-1]))])
        columns = self.widths[header.row]
        body = {
            row: cells
            for row, cells in sheet.rows.items()
            if row > header.row and any(map(is_number, cells.values()))
        }
        # Some programs end every row but the header with a separator.
        spare = all(self.widths[row] == columns + 1 for row in body)
        for row, cells in body.items():
            if max(cells) >= columns or self.widths[row] > columns + spare:
                count = self.widths[row]
                raise InputError(
                    [note("tables.row_wider_than_header", row=row + 1, count=count, columns=columns)]
                )


def read_csv(data: bytes) -> CsvTable:
    """Return the cells of a CSV file, all as text. Raises `InputError` if they cannot be told apart."""
    text, notices = decode(data)
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], declared[1]
    elif _is_spaced(text):
        text, separator = re.sub(r"(?<=\S) +", "\t", re.sub(r"(?m)^[-=_ ]+$", "", text)), "\t"
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _numbers_parted_by(candidate, text))
    cells, widths = split_cells(text, separator)
    return CsvTable(Grid("", cells), Comma.DECIMAL if separator == ";" else Comma.UNKNOWN, notices, widths)


def split_cells(text: str, separator: str) -> tuple[dict[Position, Value], dict[int, int]]:
    """Return the filled cells of a text and, if commas part them, the width of each row."""
    cells: dict[Position, Value] = {}
    widths = {}
    for row, values in enumerate(_rows(text, separator)):
        if not any(values):
            continue
        filled = {(row, column): value.strip() for column, value in enumerate(values) if value.strip()}
        cells |= filled
        if len(filled) > limits.COLUMNS or len(cells) > limits.CELLS:
            raise InputError([note("tables.too_many_cells", cells=limits.CELLS, columns=limits.COLUMNS)])
        if any(_swallows_rows(value, separator) for value in filled.values()):
            raise InputError([note("tables.stray_quote", row=row + 1)])
        if separator == ",":
            widths[row] = len(values)
    return cells, widths


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    try:
        yield from reader
    except csv.Error as error:  # a cell of over 128 kB
        raise InputError([note("input.text_too_long", limit=limits.TEXT_LENGTH)]) from error


def _is_spaced(text: str) -> bool:
    """Say whether spaces alone part the columns. A header's words could shift them, so each has one."""
    rows = [line.split() for line in text.splitlines() if line.strip("-=_ ")]
    if re.search(r"[;\t|]|, ", text) or len(rows) < 2 or len(rows[0]) < 2:
        return False
    body = rows[2:] if rows[2:] and any(map(parse_unit, rows[1])) else rows[1:]  # under a row of units
    return len(set(map(len, rows))) == 1 and all(is_number(word) for row in body for word in row)


def _numbers_parted_by(separator: str, text: str) -> tuple[int, int]:
    """Return how many numbers a separator gives; and, should none give any, how many rows it parts."""
    try:
        rows = list(islice(filter(any, _rows(text[:_SAMPLED_TEXT], separator)), _SAMPLED_ROWS))
    except InputError:
        return 0, 0
    parted = [row[: limits.COLUMNS] for row in rows if len(row) > 1]
    numbers = sum(is_number(value) for row in parted for value in row)
    return numbers, 0 if numbers else len(parted)


def _swallows_rows(value: str, separator: str) -> bool:
    return "\n" in value and sum(map(is_number, value.split(separator)[:20])) > 1
