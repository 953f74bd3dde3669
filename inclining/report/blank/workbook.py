"""A trial as a workbook to fill in: a guide, a form for single values and a sheet for each table."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, product, zip_longest
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from inclining.language.wording import Wording
from inclining.readers.values.schema import Kind, Shape
from inclining.readers.workbook.layout import (
    FORMS,
    GUIDE,
    OFFSETS,
    STEPS,
    TABLES,
    Keys,
    describe,
    entries,
    instrument_header,
    sheet_name,
    step_words,
    value_at,
)
from inclining.report.blank.cells import Page, make_styles
from inclining.report.blank.fields import ALWAYS_NEEDED, default_of
from inclining.report.blank.sketch import axes_sketch

# The order of the work, with one colour for the tabs of each stage.
_TABS = {
    "#7F7F7F": (GUIDE,),
    "#1F3F66": ("vessel", "conditions"),
    "#2E8B8B": ("points", "offsets"),
    "#3C8DDE": ("freeboards", "draughts", "breadths"),
    "#D9822B": ("weights", "instruments", "steps"),
    "#5B9A45": ("surplus", "missing", "tanks", "relocated"),
    "#B0B0B0": ("more", "particulars", "files"),
}
_HINT_ROW, _HEADER_ROW, _FIRST_ROW = 2, 4, 5
_ROWS, _SPARE_ROWS = 15, 3  # ruled in a table: at least, and below what is filled in
_LISTED_ROWS = 500  # that get drop-down lists
_INSTRUMENTS, _WATERLINES, _STATIONS = 3, 10, 21  # that a blank has room for
_A4 = 9
# The format lets these be left out, but a usual trial has them, so they are marked as required.
_USUAL = {
    ("points", "draught"), ("points", "displacement"), ("instruments", "length"),
    *product(("freeboards", "draughts"), ("port", "starboard")),
}  # fmt: skip
_NUMBER = Shape(Kind.NUMBER)


@dataclass(frozen=True)
class _Column:
    label: str
    hint: str
    required: bool = False
    style: str = "number"
    width: float = 17
    shape: Shape = _NUMBER


def trial_workbook(values: Mapping[str, Any], wording: Wording) -> bytes:
    """Return an xlsx file that holds `values`, which are under the keys of the TOML format."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        workbook.set_tab_ratio(88)
        styles = make_styles(workbook, wording.lang)
        for colour, sheets in _TABS.items():
            for sheet in sheets:
                page = Page(workbook.add_worksheet(sheet_name(sheet, wording)), styles, wording)
                _set_up(page.sheet, colour, is_wide=sheet in TABLES)
                _fill(page, sheet, values)
    return file.getvalue()


def _set_up(sheet: Any, colour: str, is_wide: bool) -> None:
    sheet.set_tab_color(colour)
    sheet.hide_gridlines(2)
    sheet.set_default_row(19)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.set_paper(_A4)
    sheet.set_margins(0.5, 0.5, 0.6, 0.6)
    sheet.fit_to_pages(1, 0)
    if is_wide:
        sheet.set_landscape()


def _fill(page: Page, sheet: str, values: Mapping[str, Any]) -> None:
    if sheet == GUIDE:
        _guide(page)
    elif sheet in FORMS:
        _form(page, FORMS[sheet], values)
    elif TABLES[sheet] == OFFSETS:
        _offsets(page, value_at(values, OFFSETS) or {})
    elif TABLES[sheet] == STEPS:
        _steps(page, values.get("experiment", {}))
    else:
        _rows(page, TABLES[sheet], value_at(values, TABLES[sheet]) or ())


def _guide(page: Page) -> None:
    words = page.wording.topic("blank")
    page.set_widths([24, 92])
    page.say(0, 0, words["guide.title"], "title")
    row = 1
    for key in (key for key in words if key.startswith("guide.how.")):
        page.say(row, 0, words[key], "prose", span=2)
        row += 1
    page.say(row, 0, words["guide.axes"], "heading")
    page.sheet.set_row(row, 26)
    page.sheet.set_row(row + 1, 250)
    image = {"image_data": io.BytesIO(axes_sketch(page.wording.lang)), "description": words["guide.signs"]}
    page.sheet.insert_image(row + 1, 0, "axes.png", image | {"y_offset": 4})
    page.say(row + 2, 0, words["guide.signs"], "prose", span=2)
    row += 3
    page.say(row, 0, words["guide.sheet"], "header")
    page.say(row, 1, words["guide.when"], "header")
    for sheet in (sheet for sheets in _TABS.values() for sheet in sheets if sheet != GUIDE):
        row, name = row + 1, sheet_name(sheet, page.wording)
        page.sheet.write_url(row, 0, f"internal:{quote_sheetname(name)}!A1", page.styles["link"], name)
        page.say(row, 1, words[f"guide.sheets.{sheet}"], "label")
    page.sheet.fit_to_pages(1, 1)


def _form(page: Page, sections: Sequence[Keys], values: Mapping[str, Any]) -> None:
    page.set_widths([44, 36, 62])
    row = 0
    for section in sections:
        title, lead = describe(section, page.wording)
        page.say(row, 0, title, "title")
        page.say(row + 1, 0, lead, "lead", span=3)
        for column, role in enumerate(("label", "value", "hint")):
            page.say(row + 2, column, page.wording.phrase(f"workbook.form.{role}"), "header")
        row += 3
        for entry in entries(section, page.wording):
            required = entry.shape.required and section in ALWAYS_NEEDED
            hint = [page.wording.phrase("blank.required")] * required + [entry.hint]
            if (default := default_of(entry)) is not None:
                hint.append(str(page.wording("blank.if_empty", value=default)))
            style = "text" if entry.shape.kind is Kind.TEXT else "form_number"
            page.say(row, 0, entry.label, "required_label" if required else "label")
            page.put_field(row, 1, value_at(values, entry.keys), entry.shape, style)
            page.offer_choices(range(row, row + 1), 1, entry.shape)
            page.say(row, 2, " ".join(hint), "hint")
            row += 1
        row += 1
    page.sheet.set_selection(3, 1, 3, 1)


def _rows(page: Page, keys: Keys, rows: Sequence[Mapping[str, Any]]) -> None:
    fields, columns = entries(keys, page.wording), []
    for entry in fields:
        hint, kind = entry.hint, entry.shape.kind
        if (default := default_of(entry)) is not None:
            shown = default if kind is Kind.NUMBER else page.choice(default)
            hint += f" {page.wording('blank.if_empty', value=shown)}"
        style, width = {Kind.TEXT: ("text", 36), Kind.NUMBER: ("number", 19)}.get(kind, ("centred", 20))
        required = entry.shape.required or entry.keys[-2:] in _USUAL
        columns.append(_Column(entry.label, hint, required, style, width, entry.shape))
    _table(page, keys, columns, [[row.get(entry.keys[-1]) for entry in fields] for row in rows])


def _steps(page: Page, experiment: Mapping[str, Any]) -> None:
    wording, steps = page.wording, experiment.get("steps", ())
    instruments = experiment.get("instruments") or [{"name": n + 1} for n in range(_INSTRUMENTS)]

    def of_instruments(stem: str, field: str, required: bool, style: str) -> list[_Column]:
        labels = (
            instrument_header(stem, wording, i["name"], i.get("kind") == "inclinometer") for i in instruments
        )
        return [_Column(label, _steps_hint(field, wording), required, style, 21) for label in labels]

    columns = [
        _Column(*step_words("number", wording), style="centred", width=11),
        _Column(*step_words("weight", wording), required=True, style="text", width=22),
        _Column(*step_words("moves", wording), required=True),
        *of_instruments("reading", "readings", True, "number"),
        _Column(*step_words("rises", wording)),
        _Column(*step_words("set_aside", wording), style="text", width=24),
        *of_instruments("reason", "set_aside_readings", False, "text"),
    ]
    rows: list[list[object]] = []
    for number, step in enumerate(steps, 1):
        moves, rises = step.get("moves", {}), step.get("rises", {})
        readings = [reading for reading, _ in zip_longest(step["readings"], instruments)][: len(instruments)]
        reasons = [step.get("set_aside_readings", {}).get(each["name"]) for each in instruments]
        set_aside = step.get("set_aside")
        for name in moves | rises or [None]:
            rows.append([number, name, moves.get(name), *readings, rises.get(name), set_aside, *reasons])
            readings, reasons, set_aside = [None] * len(readings), [None] * len(reasons), None
    _table(page, STEPS, columns, rows or [[number] for number in range(1, _ROWS - _SPARE_ROWS + 1)])
    names = xl_range_abs(_FIRST_ROW, 0, _FIRST_ROW + max(_ROWS, len(experiment.get("weights", ()))) - 1, 0)
    source = f"={quote_sheetname(sheet_name('weights', wording))}!{names}"
    # The list only helps: a cell may name several weights.
    rule = {"validate": "list", "source": source, "show_error": False}
    page.sheet.data_validation(_FIRST_ROW, 1, _FIRST_ROW + _LISTED_ROWS, 1, rule)


def _steps_hint(field: str, wording: Wording) -> str:
    hint = step_words(field, wording)[1]
    return f"{hint} {wording.phrase('blank.readings')}" if field == "readings" else hint


def _offsets(page: Page, offsets: Mapping[str, Any]) -> None:
    heights, stations = offsets.get("waterlines", ()), offsets.get("stations", ())
    count = max([len(heights), _WATERLINES, *(len(station["half_breadths"]) for station in stations)])
    page.set_widths([18.0] + [10.0] * count, typed_in=True)
    _title(page, OFFSETS, min(count, _WATERLINES) + 1)
    label, hint = describe((*OFFSETS, "stations", "x"), page.wording)
    page.say(_HINT_ROW, 0, hint, "column_hint")
    page.say(_HINT_ROW, 1, page.wording.phrase("blank.offsets"), "column_hint", span=_WATERLINES)
    page.say(
        _HEADER_ROW, 1, describe((*OFFSETS, "waterlines"), page.wording)[0], "required_header", span=count
    )
    page.sheet.merge_range(_HEADER_ROW, 0, _FIRST_ROW, 0, label, page.styles["required_header"])
    for column, height in zip_longest(range(1, count + 1), heights):
        page.put(_FIRST_ROW, column, height, "height")
    rows = [(station["x"], *station["half_breadths"]) for station in stations]
    for row, cells in enumerate(rows + [()] * max(_SPARE_ROWS, _STATIONS - len(rows))):
        for column, value in zip_longest(range(count + 1), cells):
            page.put(_FIRST_ROW + 1 + row, column, value, "number")
    page.sheet.freeze_panes(_FIRST_ROW + 1, 1)


def _table(page: Page, keys: Keys, columns: Sequence[_Column], rows: Sequence[Sequence[object]]) -> None:
    widths = [column.width for column in columns]
    page.set_widths(widths + [_Column.width] * (4 - len(widths)), typed_in=True)
    _title(page, keys, min(max(len(widths), 4), 6))
    ruled = range(_FIRST_ROW, _FIRST_ROW + max(len(rows) + _SPARE_ROWS, _ROWS))
    for hint, alike in groupby(range(len(columns)), lambda index: columns[index].hint):
        first, *others = alike
        page.say(_HINT_ROW, first, hint, "column_hint", span=1 + len(others))
    for index, column in enumerate(columns):
        page.say(_HEADER_ROW, index, column.label, "required_header" if column.required else "header")
        page.offer_choices(range(_FIRST_ROW, ruled.stop + _LISTED_ROWS), index, column.shape)
        values = (row[index] if index < len(row) else None for row in rows)
        for row, value in zip_longest(ruled, values):
            page.put_field(row, index, value, column.shape, column.style)
    page.sheet.freeze_panes(_FIRST_ROW, 0)
    page.sheet.repeat_rows(_HEADER_ROW)
    page.sheet.set_selection(_FIRST_ROW, 0, _FIRST_ROW, 0)


def _title(page: Page, keys: Keys, span: int) -> None:
    title, lead = describe(keys, page.wording)
    page.say(0, 0, title, "title")
    page.say(1, 0, lead, "lead", span=span)
    page.sheet.set_row(_HEADER_ROW - 1, 3)  # empty, so that the hints are not read as part of the header
