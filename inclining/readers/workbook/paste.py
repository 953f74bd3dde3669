"""A block of cells pasted from a spreadsheet, to the rows of one of a trial's tables."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.notice import Place, note
from inclining.model.trial import value_in
from inclining.readers.grids.cells import Grid, address
from inclining.readers.notation.written import as_written
from inclining.readers.raw import Findings
from inclining.readers.tables.csv import split_cells
from inclining.readers.tables.flat import SECTIONS, nested_sections
from inclining.readers.tables.headers import TableSheet, find_header
from inclining.readers.tables.offsets import OFFSETS, read_offsets
from inclining.readers.tables.reader import Manner, SheetReader
from inclining.readers.tables.remarks import is_figure
from inclining.readers.tables.rows import read_table
from inclining.readers.tables.unread import unknown_header
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.numbers import comma_in
from inclining.readers.values.schema import fields_of
from inclining.readers.workbook.layout import STEPS, entries, row_model, shape_at
from inclining.readers.workbook.steps import instrument_names, read_steps
from inclining.readers.workbook.steps_header import StepsHeader


@dataclass
class Pasted(Findings):
    """`value` is a list of rows as TOML holds them, or for the offsets their table."""

    value: Any = field(default_factory=list)


def read_pasted(text: str, place: Place, data: Mapping[str, Any], columns: Sequence[str] = ()) -> Pasted:
    """Read tab-separated text as the table at `place` in the raw trial `data`. Never raises.

    `columns` are the fields of a block that has no header, by default in the blank workbook's order; among
    those of the steps, "reading 0" is the first instrument's. A cell that cannot be read keeps its text.
    """
    found, keys = Pasted(), tuple(part for part in place if isinstance(part, str))
    try:
        grid = Grid("", split_cells(text, "\t")[0])
    except InputError as error:
        grid = Grid("", {})
        found.faults += (replace(fault, place=place) for fault in error.faults)
    pasted = grid
    manner = Manner(None, comma_in(grid.cells.values()), FileUnits.of(data), is_fragment=True)
    if keys[0] == "loading" and keys[1:]:
        manner = replace(manner, condition=str(value_in(data, (*place[:2], "name")) or ""))
    if keys == OFFSETS:
        found.value = read_offsets(grid, found, manner) or {}
    elif keys == STEPS:
        names = instrument_names(data)
        if StepsHeader(TableSheet(grid), names, is_fragment=True).row is None:
            usual = ["weight", "moves", *(f"reading {n}" for n in range(len(names)))]
            grid = _headed(grid, [_step_header(name) for name in columns or usual], place, found)
        found.value = read_steps(grid, data, found, manner, Wording("ru"))
    else:
        model = row_model(keys) if keys == SECTIONS else shape_at(keys).item.model
        if not _has_header(grid, model, manner.answers(place)):
            usual = [
                entry.keys[-1] for entry in entries(keys, Wording("en")) if entry.keys[-1] in fields_of(model)
            ]
            grid = _headed(grid, list("xyz") if keys == SECTIONS else columns or usual, place, found)
            if not grid.cells:
                reader = SheetReader(TableSheet(pasted), place, found, manner)
                found.unknown += unknown_header(reader, model)
        table = read_table(grid, model, place, manner)
        found.value = nested_sections(table.rows, table) if keys == SECTIONS else table.rows
        found.absorb(table)
    _keep_unread(grid, place, found)
    found.value = _as_written(found.value, place, manner.units) or found.value
    return found


def _has_header(grid: Grid, model: type[Any], answers: Mapping[str, str]) -> bool:
    sheet, header = find_header(grid, model, fewest=1, answers=answers)
    # One word is a header only at the top: further down, «Груз» is the name of a load.
    return header is not None and (
        len(header.columns) > 1 or (header.row == min(sheet.rows) and not sheet.turned)
    )


def _step_header(name: str) -> str:
    kind, _, index = name.partition(" ")
    return f"{kind} {int(index) + 1}" if index.isdecimal() else name


def _headed(grid: Grid, names: Sequence[str], place: Place, found: Findings) -> Grid:
    """Put a header above the first row; but if that row is one itself, and unknown, guess no order."""
    first, *others = grid.rows().values() or [{}]
    figures = {column for cells in others for column, value in cells.items() if is_figure(value)}
    if not any(map(is_figure, first.values())) and any(len(str(first.get(c, ""))) > 1 for c in figures):
        found.faults.append(note("tables.pasted_header", place))
        return Grid("", {})
    return Grid("", {**{(-1, column): name for column, name in enumerate(names)}, **grid.cells})


def _keep_unread(grid: Grid, place: Place, found: Pasted) -> None:
    texts = {address(*at): text for at, text in grid.cells.items()}
    for fault in found.faults:
        *path, last = fault.place[len(place) :] or ("",)
        holder, cell = value_in(found.value, tuple(path)), found.cells.get(fault.place)
        if path and cell and cell.address in texts and isinstance(holder, dict | list):
            with suppress(IndexError, TypeError):
                holder[last] = texts[cell.address]  # type: ignore[index]


def _as_written(value: Any, place: Place, units: FileUnits) -> Any:
    for part in reversed(place):
        value = {part: value} if isinstance(part, str) else [value]
    return value_in(as_written(value, units), tuple(part if isinstance(part, str) else 0 for part in place))
