"""A sheet as its filled cells, whatever the file's format.

Only filled cells are kept, so a stray one far away costs nothing. An error such as #REF! and a
formula with no stored value stay distinct from an empty cell, so that a reader can refuse them.
"""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.readers import limits

ZIP = b"PK\x03\x04"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # xls, and any Excel file under a password


@dataclass(frozen=True)
class ErrorValue:
    """What a failed formula shows."""

    text: str  # "#REF!"


@dataclass(frozen=True)
class NoStoredValue:
    """A formula that no spreadsheet program has calculated."""


Value = str | float | bool | datetime.date | datetime.time | ErrorValue | NoStoredValue
Position = tuple[int, int]
"""Row and column, from zero."""


@dataclass(frozen=True)
class Grid:
    """One sheet. Blank cells are absent, and a merged range has its value in its first cell alone."""

    name: str
    cells: Mapping[Position, Value]
    merged: tuple[tuple[Position, Position], ...] = ()  # the first and the last cell of each range

    def rows(self) -> dict[int, dict[int, Value]]:
        """Return the filled cells by row and then by column, both in order."""
        rows: dict[int, dict[int, Value]] = {}
        for row, column in sorted(self.cells):
            rows.setdefault(row, {})[column] = self.cells[row, column]
        return rows


def address(row: int, column: int) -> str:
    """Return a cell's name, such as ``C4``, from its row and column counted from zero."""
    letters, rest = "", column + 1
    while rest:
        rest, digit = divmod(rest - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return f"{letters}{row + 1}"


def is_spreadsheet(data: bytes) -> bool:
    """Tell by its first bytes whether a file is a workbook: the suffix may be wrong."""
    return data.startswith((ZIP, COMPOUND_FILE))


def check_cell_count(count: int) -> None:
    """Refuse more filled cells than any trial has."""
    if count > limits.CELLS:
        raise InputError([note("workbook.too_many_cells", limit=limits.CELLS)])


def from_serial(days: float, since_1904: bool) -> Value:
    """Return the date or the time of day that Excel shows for a number in a date format."""
    epoch = datetime.datetime(1904, 1, 1) if since_1904 else datetime.datetime(1899, 12, 30)
    try:
        moment = epoch + datetime.timedelta(days=days)
    except (OverflowError, ValueError):
        return ErrorValue("#####")
    return moment.time() if 0 <= days < 1 else moment.date()
