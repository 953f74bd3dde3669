"""A trial workbook to raw values: which sheet is which, and what each holds."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.marks import RESULTS_MARK
from inclining.model.notice import Cell, Level, Place, assumption, note, warning
from inclining.readers.grids.cells import Grid
from inclining.readers.grids.sheets import has_property, read_sheets
from inclining.readers.raw import Findings, RawTrial
from inclining.readers.tables.columns import header_key
from inclining.readers.tables.flat import SECTIONS, add_to_conditions, nested_sections
from inclining.readers.tables.offsets import read_offsets
from inclining.readers.tables.rows import read_table
from inclining.readers.values.file_units import symbol_of
from inclining.readers.values.marks import SIDES, split_side
from inclining.readers.values.numbers import Comma, WrittenNumber, comma_in, is_number
from inclining.readers.values.text import excerpt, nearest
from inclining.readers.values.units import MILLIMETRE
from inclining.readers.workbook.book import TrialBook
from inclining.readers.workbook.forms import read_forms
from inclining.readers.workbook.layout import (
    FORMS,
    GUIDE,
    OFFSETS,
    STAGES,
    STEPS,
    TABLES,
    Keys,
    describe,
    entries,
    row_model,
    sheet_name,
)
from inclining.readers.workbook.steps import read_steps

_OTHER_NAMES = {
    "vessel": "ship|главные размерения|данные судна",
    "points": "точки|гидростатическая таблица|гидростатические элементы|hydrostatic table",
    "offsets": "таблица ординат|полушироты",
    "freeboards": "freeboard|надводные борта",
    "draughts": "drafts|draught marks|draft marks|осадка|марки углубления",
    "breadths": "ширины|ширины ватерлинии|waterline breadths",
    "weights": "кренбалласт|балласт|кренящие грузы",
    "instruments": "pendulums|вески",
    "steps": "shifts|переносы",
    "surplus": "излишние|лишние грузы",
    "missing": "недостающие",
    "tanks": "жидкие грузы|танки",
    "relocated": "перемещаемые грузы",
}
_FIRST_RELEASED = {
    *(sheet for stage in ("vessel", "survey", "experiment", "loads") for sheet in STAGES[stage]),
    *("points", "offsets", "more", "particulars", "files"),
}
_FIRST_TO_FILL = ("points", "freeboards", "steps", "surplus")  # where a fault of a whole section points
_MISSPELT = 0.75  # likeness at which a sheet's name is taken for a misspelling
_TITLE_CELLS = 3  # from the top of a sheet, among which its title may stand


def is_trial_workbook(data: bytes, name: str) -> bool:
    """Tell a trial workbook from a bare table of points. Raises `InputError` if it is no workbook at all."""
    sheets = {_sheet_named(grid.name) for grid in read_sheets(data, name)} - {None, GUIDE}
    # A book of hull documents may well have sheets called "Hydrostatics", "Offsets" and "Tanks".
    return "vessel" in sheets or len(sheets & _FIRST_RELEASED - {"points", "offsets"}) > 2


def read_workbook(data: bytes, name: str) -> RawTrial:
    """Return the values of an xlsx, xls or ods trial, and their cells. `name` is for messages."""
    grids = [grid.without_strays() for grid in read_sheets(data, name) if grid.cells]
    sheets: dict[str, Grid] = {}
    others = []
    for grid in grids:
        sheet = _sheet_named(grid.name)
        if sheet is None or sheet in sheets:
            others.append(grid)
        else:
            sheets[sheet] = grid
    sheets.pop(GUIDE, None)
    if has_property(data, RESULTS_MARK):  # an output may replace it, so it must never hold a trial
        raise InputError([note("workbook.holds_results")], name)
    if not sheets:
        raise InputError([note("workbook.not_a_trial")], name)

    book = TrialBook(sheets, Wording(_language(sheets)), _comma(sheets))
    read_forms(book)
    for sheet in sorted(TABLES, key=lambda sheet: sheet != "columns"):  # which says how to read the rest
        if sheet in sheets:
            _read_table(book, sheet)
    _spare_others(book)
    _check_units(book)
    for grid in others:
        _account_for(grid, book)
    if "vessel" not in sheets and "vessel" not in book.raw.data:
        book.raw.refuse([note("workbook.sheet_absent", ("vessel",), name=book.tab("vessel"))])
        book.raw.cells.setdefault(("vessel",), Cell(sheet=book.tab("vessel")))
    book.raw.data.setdefault("hydrostatics", {})
    return book.raw


def _read_table(book: TrialBook, sheet: str) -> None:
    grid, keys, found = book.sheets[sheet], TABLES[sheet], Findings()
    value: Any
    if keys == STEPS:
        value = read_steps(grid, book.raw.data, found, book.manner, book.wording)
    elif keys == OFFSETS:
        value = read_offsets(grid, found, book.manner)
    else:
        found = table = read_table(
            _without_hints(grid, keys, book.wording), row_model(keys), keys, book.manner
        )
        value = nested_sections(table.rows, table) if keys == SECTIONS else table.rows
    if keys[0] == "loading" and keys[1:]:
        conditions = book.get(keys[:1]) or []
        are_listed = ("loading", 0, "name") in book.raw.cells
        add_to_conditions(conditions, keys, value, found, are_listed)
        keys, value = keys[:1], conditions
    elif keys == OFFSETS and "file" not in (on_form := book.get(keys) or {}):
        value = value and value | on_form
    elif book.get(keys) is not None:
        if value or found.faults:
            book.raw.cells[(f"[{grid.name}]",)] = Cell(sheet=grid.name)
            linked = note("workbook.linked_and_filled", keys, sheet=grid.name)
            twice = note("workbook.sheet_repeated", (f"[{grid.name}]",), first=book.tab("offsets"))
            book.raw.faults.append(twice if keys[:-1] == OFFSETS else linked)
        return
    book.raw.absorb(found)
    book.raw.cells.setdefault(keys, Cell(sheet=grid.name))
    if sheet in _FIRST_TO_FILL:
        book.raw.cells[keys[:1]] = Cell(sheet=grid.name)
    if value:
        book.put(keys, value)


def _spare_others(book: TrialBook) -> None:
    """A sheet of the user's own may have a name that the blank has gained since: it is no fault."""
    added = {book.tab(sheet) for sheet in book.sheets if sheet not in _FIRST_RELEASED}
    for fault in list(book.raw.faults):
        if fault.id in ("no_header", "no_fields") and book.raw.cell_of(fault.place).sheet in added:
            book.raw.faults.remove(fault)
            book.raw.notices.append(replace(fault, level=Level.WARNING))


def _check_units(book: TrialBook) -> None:
    """Refuse the blank's metres and tonnes in a header, if other units are chosen: either may be meant."""
    units, told = book.manner.units, set()
    for place, figure in _figures(book.raw.data, ()):
        written, sheet = figure.unit, book.raw.cell_of(place).sheet
        is_usual = written == MILLIMETRE if "readings" in place else written and written.size == 1
        is_of_header = is_number(split_side(str(figure.source), SIDES)[0])
        if (
            written
            and is_usual
            and is_of_header
            and (bare := units.bare(written)) != written
            and sheet not in told
        ):
            told.add(sheet)
            names = {"header": symbol_of(written), "chosen": symbol_of(bare or written)}
            book.raw.faults.append(note("workbook.units_disagree", place, sheet=book.tab("units"), **names))


def _figures(value: object, place: Place) -> Iterator[tuple[Place, WrittenNumber]]:
    if isinstance(value, WrittenNumber):
        yield place, value
    elif isinstance(value, dict | list | tuple):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _figures(item, (*place, key))


def _without_hints(grid: Grid, keys: Keys, wording: Wording) -> Grid:
    """Drop the blank's own sentences, which are slow to try as headers and may have been moved among rows."""
    hints = (describe(keys, wording)[1], *(entry.hint for entry in entries(keys, wording)))
    cells = {at: v for at, v in grid.cells.items() if not (isinstance(v, str) and v.startswith(hints))}
    return replace(grid, cells=cells)


def _account_for(grid: Grid, book: TrialBook) -> None:
    """Say that a sheet is not read, or refuse it if it is probably meant to be."""
    same = _sheet_named(grid.name)
    meant = same or _resembled(grid)
    holds_numbers = any(map(is_number, grid.cells.values()))
    if meant == GUIDE:
        return
    place = (f"[{grid.name}]",)
    book.raw.cells[place] = Cell(sheet=excerpt(grid.name))
    if meant is None or (meant in book.sheets and not holds_numbers):
        book.raw.notices.append(assumption("workbook.sheet_ignored", place))
    elif same:
        book.raw.faults.append(note("workbook.sheet_repeated", place, first=book.tab(same)))
    elif meant in book.sheets and _is_filled(meant, book):
        book.raw.notices.append(warning("workbook.sheet_copy_ignored", place, used=book.tab(meant)))
    elif meant not in _FIRST_RELEASED:
        book.raw.notices.append(warning("workbook.sheet_misspelt", place, meant=book.tab(meant)))
    elif holds_numbers or meant in FORMS or meant == "instruments":
        book.raw.faults.append(note("workbook.sheet_misspelt", place, meant=book.tab(meant)))
        book.raw.excused.update(FORMS.get(meant) or (TABLES[meant],))


def _is_filled(sheet: str, book: TrialBook) -> bool:
    if sheet.startswith("loading_"):
        return any(TABLES[sheet][-1] in condition for condition in book.get(("loading",)) or ())
    return any(book.get(keys) for keys in FORMS.get(sheet) or (TABLES[sheet],))


def _resembled(grid: Grid) -> str | None:
    """Return the sheet that an unknown one may stand for, by its name or by the title on it."""
    names, key = _names(), _key(grid.name)
    titles = (grid.cells[position] for position in sorted(grid.cells)[:_TITLE_CELLS])
    candidates = (
        nearest(key, names, _MISSPELT),
        *sorted((name for name in names if key.startswith(name)), key=len, reverse=True),
        *(_key(title) for title in titles if isinstance(title, str) and _key(title) in _titles()),
    )
    return next((names[name] for name in candidates if name), None)


def _sheet_named(name: str) -> str | None:
    return _names().get(_key(name))


def _key(name: str) -> str:
    """People number their sheets: "3. Осадки"."""
    return header_key(re.sub(r"^[\d\W]+", "", name[:100]))


@cache
def _titles() -> Mapping[str, str]:
    """Return the sheets by the titles that the blank gives them."""
    firsts = {**TABLES, **{sheet: sections[0] for sheet, sections in FORMS.items()}}
    released_last = sorted(firsts.items(), key=lambda pair: pair[0] in _FIRST_RELEASED)
    return {
        _key(describe(keys, Wording(lang))[0]): sheet for sheet, keys in released_last for lang in LANGUAGES
    }


@cache
def _names() -> Mapping[str, str]:
    return {**_titles(), **{_key(name): sheet for sheet, name in _spellings()}}


def _spellings() -> Iterator[tuple[str, str]]:
    for sheet in (GUIDE, *FORMS, *TABLES):
        tabs = [sheet_name(sheet, Wording(lang)) for lang in LANGUAGES]
        others = filter(None, _OTHER_NAMES.get(sheet, "").split("|"))
        yield from ((sheet, name) for name in (sheet, *tabs, *others))


def _language(sheets: Mapping[str, Grid]) -> str:
    """Return the language of the workbook's own labels, in which a message must quote them."""
    russian = sum(bool(re.search("[А-я]{3}", grid.name)) for grid in sheets.values())
    return "ru" if 2 * russian >= len(sheets) else "en"


def _comma(sheets: Mapping[str, Grid]) -> Comma:
    """One person fills a workbook, so "0,607" on one sheet shows what "5,520" means on another."""
    texts = (value for grid in sheets.values() for value in grid.cells.values() if isinstance(value, str))
    lists = (text.strip("; ").split(";") for text in texts if "," in text)
    return comma_in(part for parts in lists if all(map(is_number, parts)) for part in parts)
