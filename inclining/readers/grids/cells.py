"""A spreadsheet file as sheets of filled cells, whatever its format.

Only filled cells are kept, so a stray one far away costs nothing. An error such as #REF! and a
formula with no stored value stay distinct from an empty cell, so that a reader can refuse them.
"""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from inclining.model.notice import InputError, note
from inclining.readers import limits

MAX_SHEETS = 500

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # xls, and any Excel file under a password
_ENCRYPTED_STREAM = "EncryptedPackage".encode("utf-16-le")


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
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_sheets(data: bytes, name: str) -> list[Grid]:
    """Return the sheets of an xlsx, xls or ods file. `name` is for messages; the content tells the format."""
    try:
        return _within_limits(_sheets(data))
    except InputError as error:
        raise InputError(error.faults, name) from error
    except Exception as error:  # zipfile, zlib, expat and xlrd each fail in many ways on damaged bytes
        raise InputError([note("workbook.damaged")], name) from error


def has_property(data: bytes, name: str) -> bool:
    """Tell whether a workbook is an xlsx with a custom document property of this name."""
    from inclining.readers.grids.archive import Archive

    try:
        return any(element.get("name") == name for element in Archive(data).elements("docProps/custom.xml"))
    except Exception:  # another format, no such part, or a damaged one
        return False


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


def _sheets(data: bytes) -> Iterable[Grid]:
    if data.startswith(_COMPOUND_FILE):
        if _ENCRYPTED_STREAM in data:
            raise InputError([note("workbook.password")])
        from inclining.readers.grids.xls import xls_sheets

        return xls_sheets(data)
    if not data.startswith(_ZIP):
        raise InputError([note("workbook.not_a_workbook")])

    from inclining.readers.grids.archive import Archive
    from inclining.readers.grids.ods import is_ods, ods_sheets
    from inclining.readers.grids.xlsx import is_xlsx, xlsx_sheets

    archive = Archive(data)
    if is_xlsx(archive):
        return xlsx_sheets(archive)
    if is_ods(archive):
        return ods_sheets(archive)
    raise InputError([note("workbook.not_a_workbook")])


def _within_limits(sheets: Iterable[Grid]) -> list[Grid]:
    grids, count = [], 0
    for grid in sheets:
        grids.append(grid)
        count += len(grid.cells)
        check_cell_count(count)
        if len(grids) > MAX_SHEETS:
            raise InputError([note("workbook.too_many_sheets", limit=MAX_SHEETS)])
    return grids
