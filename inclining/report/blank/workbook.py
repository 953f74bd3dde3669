"""A trial as a workbook to fill in: a guide, a form for single values and a sheet for each table."""

import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, product, zip_longest
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from inclining.language.wording import Wording
from inclining.model.record import RecordStep
from inclining.model.trial import value_in
from inclining.readers.tables.flat import FLAT, SECTIONS, flattened
from inclining.readers.values.file_units import FileUnits, unit_name
from inclining.readers.values.schema import Kind, ValueForm, fields_of
from inclining.readers.values.units import METRE
from inclining.readers.workbook.layout import (
    FORMS,
    GUIDE,
    OFFSETS,
    STAGES,
    STEPS,
    TABLES,
    Entry,
    Keys,
    describe,
    entries,
    instrument_header,
    reading_unit,
    sheet_name,
    step_words,
)
from inclining.report.blank.cells import BlankSheet, make_styles
from inclining.report.blank.fields import default_of
from inclining.report.blank.guide import write_guide

_COLOURS = (
    "#1F3F66",
    "#2E8B8B",
    "#3C8DDE",
    "#D9822B",
    "#5B9A45",
    "#8A5FB0",
    "#B0B0B0",
)  # of each stage's tabs
_HINT_ROW, _HEADER_ROW, _FIRST_ROW = 2, 4, 5
_ROWS, _SPARE_ROWS = 15, 3  # ruled in a table: at least, and below what is filled in
_LISTED_ROWS = 500  # that get drop-down lists
_INSTRUMENTS, _WATERLINES, _STATIONS = 3, 10, 21  # that a blank has room for
_A4 = 9
# The format lets these be left out, but a usual trial has them, so they are marked as required.
_USUAL = {
    ("points", "draught"), ("points", "displacement"), ("instruments", "length"), ("sections", "x"),
    ("vessel", "length"), ("vessel", "breadth"), ("conditions", "water_density"),
    *product(("freeboards", "draughts", "freeboards_after", "draughts_after"), ("port", "starboard")),
    *product(("weights", "surplus", "missing", "tanks", "relocated"), "xyz"),
    *product(("relocated",), ("to_x", "to_y", "to_z")),
}  # fmt: skip
_SHIFTS = ("moves", "positions", "moment", "total_moment")  # the ways to tell one
_NUMBER = ValueForm(Kind.NUMBER)


@dataclass(frozen=True)
class _BlankColumn:
    label: str
    hint: str
    required: bool = False
    style: str = "number"
    width: float = 17
    shape: ValueForm = _NUMBER


def trial_workbook(values: Mapping[str, Any], wording: Wording) -> bytes:
    """Return an xlsx file that holds `values`, which are under the keys of the TOML format."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        workbook.set_tab_ratio(88)
        styles, units = make_styles(workbook, wording.lang), FileUnits.of(values)
        guide = BlankSheet(workbook.add_worksheet(sheet_name(GUIDE, wording)), styles, wording, units)
        _set_up(guide.sheet, "#7F7F7F", is_wide=False)
        write_guide(guide)
        for (stage, sheets), colour in zip(STAGES.items(), _COLOURS, strict=True):
            for sheet in sheets:
                page = BlankSheet(
                    workbook.add_worksheet(sheet_name(sheet, wording)), styles, wording, units, guide
                )
                page.mark = wording.topic("blank").get(f"guide.marks.{stage}", "")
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


def _fill(page: BlankSheet, sheet: str, values: Mapping[str, Any]) -> None:
    keys = TABLES.get(sheet, ())
    if sheet in FORMS:
        _form(page, FORMS[sheet], values)
    elif keys == OFFSETS:
        _offsets(page, value_in(values, OFFSETS) or {})
    elif keys == STEPS:
        _steps(page, values.get("experiment", {}))
    elif keys in FLAT:
        _rows(page, keys, flattened(keys, value_in(values, keys if keys == SECTIONS else keys[:1]) or ()))
        if keys != SECTIONS:
            _offer_names(page, 0, "loading", len(values.get("loading", ())))
    else:
        _rows(page, keys, value_in(values, keys) or ())


def _words(page: BlankSheet, entry: Entry) -> tuple[str, str]:
    """Return a field's label and hint in the file's units and axes, with what stands if it is empty."""
    label, hint = (page.reword(text, entry.shape.unit) for text in (entry.label, entry.hint))
    if entry.shape.is_listing:
        hint += f" {page.wording.phrase(f'blank.in_one_cell.{entry.shape.kind.name.lower()}')}"
    if (default := default_of(entry)) is not None and entry.keys[:-1] != SECTIONS:
        unit, bare = entry.shape.unit, page.units.bare(entry.shape.unit)
        shown = unit.convert(default, bare) if unit and bare and isinstance(default, float) else default
        is_chosen = entry.shape.kind in (Kind.CHOICE, Kind.FLAG)
        hint += f" {page.wording('blank.if_empty', value=page.choice(shown) if is_chosen else shown)}"
    return label, hint


def _form(page: BlankSheet, sections: Sequence[Keys], values: Mapping[str, Any]) -> None:
    page.set_widths([44, 36, 62])
    row = 0
    for section in sections:
        _title(page, section, row, 3)
        for column, role in enumerate(("label", "value", "hint")):
            page.say(row + 2, column, page.wording.phrase(f"workbook.form.{role}"), "header")
        row += 3
        for entry in entries(section, page.wording):
            label, hint = _words(page, entry)
            is_required = entry.shape.required and section == ("vessel",)
            need = "required" if is_required else "usual" if entry.keys in _USUAL else ""
            style = "text" if entry.shape.kind is Kind.TEXT else "form_number"
            page.say(row, 0, label, "required_label" if need else "label")
            page.put_field(row, 1, value_in(values, entry.keys), entry.shape, style)
            page.offer_choices(range(row, row + 1), 1, entry.shape)
            page.say(row, 2, f"{page.wording.phrase(f'blank.{need}')} {hint}" if need else hint, "hint")
            row += 1
        row += 1
    page.sheet.set_selection(3, 1, 3, 1)


def _rows(page: BlankSheet, keys: Keys, rows: Sequence[Mapping[str, Any]]) -> None:
    fields, columns = entries(keys, page.wording), []
    for entry in fields:
        kind, is_name = entry.shape.kind, entry.keys[-1] in ("name", "condition")
        looks = {Kind.TEXT: ("text", 36 if is_name else 22), Kind.NUMBER: ("number", 19)}
        looks |= dict.fromkeys((Kind.LIST, Kind.MAPPING), ("text", 44))
        is_usual = entry.keys[-2:] in _USUAL or entry.keys[-1] == "condition"
        required = entry.shape.required or is_usual
        columns.append(
            _BlankColumn(*_words(page, entry), required, *looks.get(kind, ("centred", 22)), entry.shape)
        )
    _table(page, keys, columns, [[row.get(entry.keys[-1]) for entry in fields] for row in rows])


def _steps(page: BlankSheet, experiment: Mapping[str, Any]) -> None:
    wording, steps = page.wording, experiment.get("steps", ())
    instruments = [each.get("name", "") for each in experiment.get("instruments", ())]
    used = [kind for kind in _SHIFTS if any(step.get(kind) not in (None, {}) for step in steps)] or ["moves"]

    usual, chosen = (
        f" {reading_unit(0, FileUnits(reading=name), wording)} " for name in ("mm", page.units.reading)
    )

    def own(kind: str, style: str = "number", width: float = 17) -> _BlankColumn:
        unit = shape.unit if (shape := fields_of(RecordStep).get(kind)) else None
        label, hint = step_words(kind, wording)
        is_needed = kind in used or (kind == "weight" and used[0] in _SHIFTS[:2])
        return _BlankColumn(page.reword(label, unit), hint, is_needed, style, width)

    def of_instrument(index: int, name: str | int, stem: str) -> _BlankColumn:
        label = instrument_header(stem, wording, name, reading_unit(index, page.units, wording))
        if stem == "reason":
            return _BlankColumn(label, step_words("set_aside_readings", wording)[1], False, "text", 21)
        label = label.replace(usual, chosen) if isinstance(name, int) else label
        hint = step_words("readings", wording)[1]
        return _BlankColumn(
            label, f"{hint} {wording.phrase('blank.readings')}", True, "number", max(21, 52 / len(named))
        )

    named = list(enumerate(instruments or range(1, _INSTRUMENTS + 1)))
    columns: dict[str | tuple[int, str], _BlankColumn] = {
        "number": own("number", "centred", 11),
        "weight": own("weight", "text", 22),
        **{kind: own(kind) for kind in used},
        **{(n, stem): of_instrument(n, name, stem) for n, name in named for stem in _stems(steps, n)},
        "rises": own("rises"),
        "set_aside": own("set_aside", "text", 24),
        **{(n, "reason"): of_instrument(n, name, "reason") for n, name in named},
    }
    columns |= {kind: own(kind) for kind in _SHIFTS if kind not in used}
    rows = [
        [row.get(key) for key in columns]
        for n, step in enumerate(steps, 1)
        for row in _step_rows(n, step, instruments)
    ]
    _table(page, STEPS, list(columns.values()), rows or [[n] for n in range(1, _ROWS - _SPARE_ROWS + 1)])
    _offer_names(page, 1, "weights", len(experiment.get("weights", ())))


def _stems(steps: Sequence[Mapping[str, Any]], index: int) -> list[str]:
    """Return the columns that an instrument's readings need: a U-tube's legs have one each."""
    readings = [value_in(step, ("readings", index)) for step in steps]
    legs = ["port", "starboard"] * any(isinstance(reading, Mapping) for reading in readings)
    return ["reading"] * (not legs or not all(isinstance(reading, Mapping) for reading in readings)) + legs


def _step_rows(
    number: int, step: Mapping[str, Any], instruments: Sequence[str]
) -> Iterator[dict[object, object]]:
    """Yield a row for each weight moved. What belongs to the whole step stands in the first."""
    whole: dict[object, object] = {key: step.get(key) for key in ("moment", "total_moment", "set_aside")}
    for n, name in enumerate(instruments):
        reading = value_in(step, ("readings", n))
        parts = reading if isinstance(reading, Mapping) else {"reading": reading}
        whole |= {(n, stem): part for stem, part in parts.items()}
        whole[n, "reason"] = value_in(step, ("set_aside_readings", name))
    travels = {kind: step.get(kind, {}) for kind in ("moves", "positions", "rises")}
    for weight in {name: None for by_name in travels.values() for name in by_name} or [None]:
        yield {
            "number": number,
            "weight": weight,
            **{kind: travels[kind].get(weight) for kind in travels},
            **whole,
        }
        whole = {}


def _offer_names(page: BlankSheet, column: int, sheet: str, count: int) -> None:
    """The list of the names on another sheet only helps: a cell may name several."""
    names = xl_range_abs(_FIRST_ROW, 0, _FIRST_ROW + max(_ROWS, count) - 1, 0)
    source = f"={quote_sheetname(sheet_name(sheet, page.wording))}!{names}"
    rule = {"validate": "list", "source": source, "show_error": False}
    page.sheet.data_validation(_FIRST_ROW, column, _FIRST_ROW + _LISTED_ROWS, column, rule)


def _offsets(page: BlankSheet, offsets: Mapping[str, Any]) -> None:
    heights, stations = offsets.get("waterlines", ()), offsets.get("stations", ())
    count = max([len(heights), _WATERLINES, *(len(station.get("half_breadths", ())) for station in stations)])
    x, *lines = entries((*OFFSETS, "stations"), page.wording)
    page.set_widths([18.0] + [10.0] * count + [15.0] * len(lines), typed_in=True)
    _title(page, OFFSETS, 0, min(count, _WATERLINES) + 1)
    page.sheet.set_row(_HEADER_ROW - 1, 3)
    unit = unit_name(page.units.bare(METRE) or METRE, page.wording)
    page.say(_HINT_ROW, 1, str(page.wording("blank.offsets", unit=unit)), "column_hint", span=count)
    label = page.reword(describe((*OFFSETS, "waterlines"), page.wording)[0], METRE)
    page.say(_HEADER_ROW, 1, label, "required_header", span=count)
    for column, entry in ((0, x), *enumerate(lines, count + 1)):
        label, hint = _words(page, entry)
        page.say(_HINT_ROW, column, hint, "column_hint")
        style = page.styles["header" if column else "required_header"]
        page.sheet.merge_range(_HEADER_ROW, column, _FIRST_ROW, column, label, style)
    for column, height in zip_longest(range(1, count + 1), heights):
        page.put(_FIRST_ROW, column, height, "height")
    spare: list[Mapping[str, Any]] = [{}] * max(_SPARE_ROWS, _STATIONS - len(stations))
    for row, station in enumerate([*stations, *spare], _FIRST_ROW + 1):
        halves = [half for _, half in zip_longest(range(count), station.get("half_breadths", ()))]
        for column, value in enumerate(
            [station.get("x"), *halves, *(station.get(e.keys[-1]) for e in lines)]
        ):
            page.put(row, column, value, "number")
    page.sheet.freeze_panes(_FIRST_ROW + 1, 1)


def _table(
    page: BlankSheet, keys: Keys, columns: Sequence[_BlankColumn], rows: Sequence[Sequence[object]]
) -> None:
    widths = [column.width for column in columns]
    page.set_widths(widths + [_BlankColumn.width] * (4 - len(widths)), typed_in=True)
    _title(page, keys, 0, min(max(len(widths), 4), 6))
    page.sheet.set_row(_HEADER_ROW - 1, 3)  # empty, so that the hints are not read as part of the header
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


def _title(page: BlankSheet, keys: Keys, row: int, span: int) -> None:
    title, lead = describe(keys, page.wording)
    more = page.wording.topic("blank").get(f"leads.{keys[-1]}", "")
    page.say(row, 0, title, "title")
    page.say(
        row + 1, 0, " ".join(filter(None, (page.reword(lead), more, "" if row else page.mark))), "lead", span
    )
