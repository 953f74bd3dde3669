"""A column of side letters on the sheet of shifts, beside travels, moments or readings that have no sign."""

import re
from collections.abc import Mapping

from inclining.readers.grids.cells import Value
from inclining.readers.values.marks import SIDES, sign_named
from inclining.readers.values.numbers import Comma, is_blank, is_number
from inclining.readers.workbook.steps_header import StepsHeader

_FROM = re.compile(r"откуда|\bс борта|\bfrom\b", re.I)  # the side that a weight leaves


def join_sides(
    body: Mapping[int, dict[int, Value]], header: StepsHeader, signed: set[int], comma: Comma
) -> None:
    """Move each letter into the cell beside it, after its figure. `signed` are the columns that take one."""
    for column in sorted({column for cells in body.values() for column in cells}):
        own = header.columns.get(column)
        at = next((near for near in (column - 1, column + 1) if near in signed), None)
        if at is None or (own and (own.role or _FROM.search(own.text))):
            continue
        letters = {row: str(cells[column]) for row, cells in body.items() if not is_blank(cells.get(column))}
        figures = {row: cells[at] for row, cells in body.items() if is_number(cells.get(at))}
        has_signs = any(str(figure).startswith(("-", "−")) for figure in figures.values())
        if has_signs or not letters or any(sign_named(letter, SIDES) is None for letter in letters.values()):
            continue
        signed = signed - {at}
        for row, letter in letters.items():
            del body[row][column]
            if (figure := figures.get(row)) is not None and sign_named(letter, SIDES):
                is_respelt = comma is Comma.DECIMAL and not isinstance(figure, str)
                body[row][at] = f"{str(figure).replace('.', ',') if is_respelt else figure} {letter}"
