"""The cells of an Excel 97–2003 file, through xlrd, which keeps errors distinct from empty cells."""

import io
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.readers.grids.cells import ErrorValue, Grid, Value, from_serial
from inclining.readers.grids.looks import LOWEST_ROW, NARROWEST_COLUMN, Canvas, Look, Runs

_TWIPS, _WIDTH_STEPS = 20, 256  # in a point, and in a character
_SOLID, _WHITE = 1, (255, 255, 255)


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
    looks = [_look(book, style) for style in book.xf_list]
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        yield _canvas(book, sheet, looks).grid(sheet.name, bool(sheet.visibility))
        book.unload_sheet(index)


def _look(book: Any, style: Any) -> Look:
    font, fill, border = book.font_list[style.font_index], style.background, style.border
    paper = book.colour_map.get(fill.pattern_colour_index) if fill.fill_pattern == _SOLID else None
    code = book.format_map.get(style.format_key)
    return Look(
        (code and code.format_str) or "",
        bool(font.struck_out),
        bool(border.diag_line_style and (border.diag_up or border.diag_down)),
        book.colour_map.get(font.colour_index) == (paper or _WHITE),
    )


def _canvas(book: Any, sheet: Any, looks: list[Look]) -> Canvas:
    canvas = Canvas()
    for row in range(sheet.nrows):
        for column, stored in enumerate(sheet.row_values(row)):
            if stored != "":
                look = looks[sheet.cell_xf_index(row, column)]
                canvas.put((row, column), _value(book, sheet, row, column), look)
    canvas.merged += (((top, left), (low - 1, far - 1)) for top, low, left, far in sheet.merged_cells)
    for row, info in sheet.rowinfo_map.items():
        if info.hidden or (info.height < LOWEST_ROW * _TWIPS and not info.has_default_height):
            canvas.hidden_rows.add(row)
    for column, info in sheet.colinfo_map.items():
        if info.hidden or info.width < NARROWEST_COLUMN * _WIDTH_STEPS:
            canvas.hidden_columns.append(range(column, column + 1))
    return canvas


def _value(book: Any, sheet: Any, row: int, column: int) -> Value | Runs:
    stored = sheet.cell_value(row, column)
    if isinstance(stored, str):
        fonts = sheet.rich_text_runlist_map.get((row, column), [])
        struck = [None, *(bool(book.font_list[font].struck_out) for _, font in fonts)]
        spans = pairwise([0, *(start for start, _ in fonts), len(stored)])
        return [(stored[start:end], own) for (start, end), own in zip(spans, struck, strict=True)]
    match sheet.cell_type(row, column):
        case xlrd.XL_CELL_ERROR:
            return ErrorValue(xlrd.error_text_from_code.get(stored, "#N/A"))
        case xlrd.XL_CELL_BOOLEAN:
            return bool(stored)
        case xlrd.XL_CELL_DATE:
            return from_serial(stored, bool(book.datemode))
    return float(stored)
