"""A block of cells from a spreadsheet, laid over a table of the trial as a spreadsheet would lay it."""

import re
from collections.abc import Mapping, Sequence
from copy import deepcopy

from inclining.language.errors import InputError
from inclining.model.notice import Place, note
from inclining.model.trial import value_in
from inclining.readers.values.schema import Kind, ValueForm
from inclining.readers.workbook.paste import read_pasted
from inclining.web.cells import shape_of, stored
from inclining.web.edits import OFFSETS, Editor, HeaderQuestion, Question
from inclining.web.names import INSTRUMENTS, STEPS, WEIGHTS
from inclining.web.store.text import is_empty, name_of, rows_at

_STATIONS = (*OFFSETS, "stations")
_FIGURE = re.compile(r"\s*(?:[-−+]?\d|[-–—]?\s*$)")  # or a gap


def paste(editor: Editor, table: Place, first: int, columns: Sequence[Place], text: str, how: str) -> None:
    """Paste from the row `first`. `columns` are the places within a row, from the cell pasted into.

    `how` is "over", "replace" or "below". Without it, a table that would cover filled rows raises `Question`.
    """
    rows = rows_at(editor.data, table)
    if not how and len(text.strip().splitlines()) > 1 and _would_mix(editor, table, first, columns, text):
        ways = ("replace", "over") if table == _STATIONS else ("replace", "below", "over")
        raise Question(note("page.paste.question", count=len(rows)), *(f"paste.{way}" for way in ways))
    if how == "replace":
        rows.clear()
    _lay(editor, table, {"replace": 0, "below": len(rows)}.get(how, first), columns, text)
    if how == "replace" and not rows_at(editor.data, table):
        raise InputError(editor.notices)  # the old rows never go for nothing


def _would_mix(editor: Editor, table: Place, first: int, columns: Sequence[Place], text: str) -> bool:
    """Say whether a block would overwrite cells, or is a whole table that would join the rows there."""
    alone = Editor(deepcopy(editor.data), editor.wording)
    rows_at(alone.data, table).clear()
    _lay(alone, table, first, columns, text)
    old, new = rows_at(editor.data, table), rows_at(alone.data, table)
    has_header = len(text.strip().splitlines()) > sum(not is_empty(row) for row in new)
    if table == _STATIONS and has_header:  # offsets with their waterlines always begin at the top
        return bool(old and new)
    pairs = [
        (was, row) for was, row in zip(old, new, strict=False) if isinstance(row, dict) and not is_empty(row)
    ]
    if has_header and table != STEPS:
        return any(not is_empty(was) for was, _ in pairs)
    return any(not is_empty(value_in(was, cell)) for was, row in pairs for cell in _filled(row))


def _lay(editor: Editor, table: Place, first: int, columns: Sequence[Place], text: str) -> None:
    block = [line.split("\t") for line in text.rstrip("\r\n").splitlines()]
    if table == STEPS and block and (named := _named(block[0], editor)) and _is_bare(block[1:], table, named):
        block, columns = block[1:], named
    # These two have a column for each weight, instrument or waterline, which only the screen knows.
    if table in (STEPS, _STATIONS) and _is_bare(block, table, columns):
        for row, cells in enumerate(block, first):
            for column, cell in zip(columns, cells, strict=False):
                editor.type_in((*table, row, *column), cell)
        return
    table = OFFSETS if table == _STATIONS else table
    names = () if table == STEPS else [str(column[0]) for column in columns]
    pasted = read_pasted(text, table, editor.data, names)
    if pasted.unknown:
        raise HeaderQuestion(pasted.unknown[0])
    if isinstance(pasted.value, Mapping):
        values = {(key,): value for key, value in pasted.value.items()}
    else:
        keys = dict.fromkeys(key for row in pasted.value for key in _filled(row))
        values = {(n, *key): value_in(row, key) for n, row in enumerate(pasted.value, first) for key in keys}
    # The reader gives bare numbers, and 1,390 should still look like a freeboard read to a millimetre.
    spelt = (stored(cell, ValueForm(Kind.NUMBER), "ru") for cells in block for cell in cells)
    digits = {number: number for number in spelt if isinstance(number, int | float)}
    for place, value in values.items():
        if isinstance(value, float):
            editor.put((*table, *place), digits.get(value, value))
        elif isinstance(value, str) and shape_of((*table, *place)).kind is Kind.NUMBER:
            editor.type_in((*table, *place), value)  # the page's language may tell what its comma means
        else:
            editor.put((*table, *place), value)
    # A cell that kept its text shows its own fault.
    editor.notices += (
        one
        for one in pasted.faults
        if value_in(pasted.value, one.place[len(table) :]) is None or one.place == table
    )
    editor.notices += pasted.notices


def _named(header: list[str], editor: Editor) -> list[Place]:
    """Return the columns of a header that only names weights and instruments, as the screen does."""
    places: list[tuple[str, Place]] = [
        *((name, ("moves", name)) for name in map(name_of, rows_at(editor.data, WEIGHTS))),
        *((name_of(row), ("readings", n)) for n, row in enumerate(rows_at(editor.data, INSTRUMENTS))),
    ]
    found = [[place for name, place in places if name == cell.strip()] for cell in header]
    is_clear = all(len(one) == 1 for one in found) and not all(map(_FIGURE.match, header))
    return [one[0] for one in found] if is_clear else []


def _is_bare(block: list[list[str]], table: Place, columns: Sequence[Place]) -> bool:
    """Say whether a block fits the columns and has no header. That of offsets has no x in its corner."""
    if not block or max(map(len, block)) > len(columns) or (table == _STATIONS and not block[0][0].strip()):
        return False
    kinds = (shape_of((*table, 0, *column)).kind for column in columns)
    return all(_FIGURE.match(cell) or kind is Kind.TEXT for cell, kind in zip(block[0], kinds, strict=False))


def _filled(row: Mapping[str, object]) -> list[Place]:
    """Return the cells that a row gives. An instrument that the block leaves out keeps its readings."""
    readings = held if isinstance(held := row.get("readings"), list) else []
    own: list[Place] = [(key,) for key in row if key != "readings"]
    return own + [("readings", n) for n, reading in enumerate(readings) if not is_empty(reading)]
