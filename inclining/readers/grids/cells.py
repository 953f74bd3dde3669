"""A sheet as its filled cells, whatever the file's format.

Only filled cells are kept, so a stray one far away costs nothing. An error such as #REF! and a
formula with no stored value stay distinct from an empty cell, so that a reader can refuse them.
"""

import datetime
import math
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.readers import limits

ZIP = b"PK\x03\x04"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # xls, and any Excel file under a password
_FAR = 50  # empty rows or columns: more than a screen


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


class Trick(StrEnum):
    """A way in which a sheet shows one thing and stores another."""

    HIDDEN_SHEET = auto()
    HIDDEN_ROW = auto()  # by hand, by a filter, in a closed group, or too low to read
    HIDDEN_COLUMN = auto()
    UNSEEN = auto()  # by its format or its colour
    STRUCK = auto()
    PART_STRUCK = auto()  # the cell holds what is left
    COVERED = auto()  # by a merge; the cell is absent
    OTHER_SIGN = auto()
    STRAY = auto()  # far from all else; the cell is absent


@dataclass(frozen=True)
class CellQuirk:
    """A cell's trick, and the side of it that is not in the grid."""

    trick: Trick
    other: Value = ""


@dataclass(frozen=True)
class Grid:
    """One sheet. Blank cells are absent, and a merged range has its value in its first cell alone."""

    name: str
    cells: Mapping[Position, Value]
    merged: tuple[tuple[Position, Position], ...] = ()  # the first and the last cell of each range
    marks: Mapping[Position, CellQuirk] = field(default_factory=dict)

    def rows(self) -> dict[int, dict[int, Value]]:
        """Return the filled cells by row and then by column, both in order."""
        rows: dict[int, dict[int, Value]] = {}
        for row, column in sorted(self.cells):
            rows.setdefault(row, {})[column] = self.cells[row, column]
        return rows

    def without_strays(self) -> "Grid":
        """Return the sheet less each cell that is alone in its row or column, and far from the others."""
        rows, columns = (_lonely(Counter(at[axis] for at in self.cells)) for axis in (0, 1))
        strays = {at: CellQuirk(Trick.STRAY) for at in self.cells if at[0] in rows or at[1] in columns}
        cells = {at: value for at, value in self.cells.items() if at not in strays}
        return replace(self, cells=cells, marks={**self.marks, **strays}) if strays else self


def _lonely(counts: Mapping[int, int]) -> set[int]:
    lines = sorted(counts)
    gaps = zip([0, *lines], lines, [*lines[1:], math.inf], strict=False)
    return {at for before, at, after in gaps if counts[at] == 1 and min(at - before, after - at) > _FAR}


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


def from_iso(text: str) -> Value:
    """Return the date or the time of day that a file spells as in ISO 8601, or as a duration."""
    try:
        if clock := re.match(r"(?:1899-12-3[01])?T?(\d\d?):(\d\d)|-?P(?:\d+D)?T(?:(\d+)H)?(?:(\d+)M)?", text):
            return datetime.time(int(clock[1] or clock[3] or 0) % 24, int(clock[2] or clock[4] or 0) % 60)
        return datetime.date.fromisoformat(text[:10])
    except ValueError:  # beyond the calendar, as a large number in a date format is
        return ErrorValue("#####")


def from_serial(days: float, since_1904: bool) -> Value:
    """Return the date or the time of day that Excel shows for a number in a date format."""
    epoch = datetime.datetime(1904, 1, 1) if since_1904 else datetime.datetime(1899, 12, 30)
    try:
        moment = epoch + datetime.timedelta(days=days)
    except (OverflowError, ValueError):
        return ErrorValue("#####")
    return moment.time() if 0 <= days < 1 else moment.date()
