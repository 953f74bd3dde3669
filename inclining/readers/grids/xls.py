"""The cells of an Excel 97–2003 file, through xlrd, which keeps errors distinct from empty cells."""

import io
from collections.abc import Iterator

import xlrd

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.readers.grids.cells import ErrorValue, Grid, Value, from_serial


def xls_sheets(data: bytes) -> Iterator[Grid]:
    """Yield the worksheets in their order."""
    try:
        # Merged ranges come only with the formatting. Ragged rows keep a stray cell cheap.
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True, on_demand=True
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise InputError([note("workbook.password")]) from error
        raise
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        cells = {
            (row, column): _value(sheet.cell_type(row, column), stored, bool(book.datemode))
            for row in range(sheet.nrows)
            for column, stored in enumerate(sheet.row_values(row))
            if not isinstance(stored, str) or stored.strip()
        }
        merged = (((top, left), (below - 1, beyond - 1)) for top, below, left, beyond in sheet.merged_cells)
        yield Grid(sheet.name, cells, tuple(merged))
        book.unload_sheet(index)


def _value(kind: int, stored: str | float, since_1904: bool) -> Value:
    if isinstance(stored, str):
        return stored
    match kind:
        case xlrd.XL_CELL_ERROR:
            return ErrorValue(xlrd.error_text_from_code.get(stored, "#N/A"))
        case xlrd.XL_CELL_BOOLEAN:
            return bool(stored)
        case xlrd.XL_CELL_DATE:
            return from_serial(stored, since_1904)
    return float(stored)
