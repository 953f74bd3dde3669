"""A spreadsheet file to its sheets, whatever its format. Only the reader of that format is imported."""

from collections.abc import Iterable

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.readers.grids.cells import COMPOUND_FILE, ZIP, Grid, check_cell_count

MAX_SHEETS = 500

_ENCRYPTED_STREAM = "EncryptedPackage".encode("utf-16-le")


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


def _sheets(data: bytes) -> Iterable[Grid]:
    if data.startswith(COMPOUND_FILE):
        if _ENCRYPTED_STREAM in data:
            raise InputError([note("workbook.password")])
        from inclining.readers.grids.xls import xls_sheets

        return xls_sheets(data)
    if not data.startswith(ZIP):
        raise InputError([note("workbook.not_a_workbook")])

    from inclining.readers.grids.archive import Archive
    from inclining.readers.grids.ods import is_ods, ods_sheets
    from inclining.readers.grids.xlsx import book_part, xlsx_sheets

    archive = Archive(data)
    if part := book_part(archive):
        return xlsx_sheets(archive, part)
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
