"""The look of a trial workbook's cells, and how a value is put into one so that it comes back the same."""

import datetime
import math
import re
import textwrap
from collections.abc import Mapping
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from inclining.language.wording import Wording
from inclining.readers.values.file_units import FileUnits
from inclining.readers.values.schema import Kind, ValueForm
from inclining.readers.values.units import Unit

# In any other format Excel on a Russian system turns a typed "1.5" into the first of May, and "007" into 7.
_AS_TYPED = "@"
_DIGITS_KEPT = 15  # by Excel and LibreOffice
_LINE = 15  # points, of one line of text
_DARK, _RULE, _GREY = "#1F3F66", "#B7C2CF", "#55606E"
_BOX = {"border": 1, "border_color": _RULE, "valign": "vcenter"}
_INPUT = _BOX | {"num_format": _AS_TYPED, "bg_color": "#FFFDF0"}
_HEADER = _BOX | {"bold": True, "text_wrap": True, "align": "center"}
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 14, "font_color": _DARK, "valign": "vcenter"},
    "heading": {"bold": True, "font_size": 12, "font_color": _DARK, "valign": "bottom"},
    "prose": {"text_wrap": True, "valign": "vcenter"},
    "lead": {"text_wrap": True, "valign": "top", "font_color": _GREY},
    "column_hint": _BOX | {"text_wrap": True, "font_size": 9, "font_color": _GREY, "align": "center"},
    "header": _HEADER | {"bg_color": "#DDE6F1", "font_color": _DARK},
    "required_header": _HEADER | {"bg_color": _DARK, "font_color": "#FFFFFF"},
    "stage": _BOX | {"bold": True, "font_color": _DARK, "bg_color": "#EEF2F7"},
    "label": _BOX | {"text_wrap": True},
    "required_label": _BOX | {"text_wrap": True, "bold": True},
    "hint": _BOX | {"text_wrap": True, "font_size": 9, "font_color": _GREY},
    "link": _BOX | {"font_color": "#0B57D0", "underline": 1},
    "text": _INPUT | {"align": "left", "text_wrap": True},
    "number": _INPUT | {"align": "right"},
    "centred": _INPUT | {"align": "center"},
    "form_number": _INPUT | {"align": "left"},
    "height": _INPUT | {"align": "right", "bold": True, "bottom": 2, "bottom_color": _DARK},
    "unboxed": {"num_format": _AS_TYPED},
}


class BlankSheet:
    """One worksheet of XlsxWriter, with the styles of its workbook. Rows and columns count from zero."""

    def __init__(
        self,
        sheet: Any,
        styles: dict[str, Any],
        wording: Wording,
        units: FileUnits,
        guide: "BlankSheet | None" = None,
    ) -> None:
        self.sheet, self.styles, self.wording, self.units = sheet, styles, wording, units
        self.mark = ""  # what its lead says of the need for this sheet
        self._guide, self._lists = guide or self, 0
        self._widths: list[float] = []
        self._heights: dict[int, float] = {}

    def reword(self, text: str, unit: Unit | None = None) -> str:
        return self.units.reword(text, unit, self.wording)

    def set_widths(self, widths: list[float], typed_in: bool = False) -> None:
        """Set the columns' widths in characters. With `typed_in`, rows added below keep what is typed."""
        self._widths = widths
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width, self.styles["unboxed"] if typed_in else None)

    def say(self, row: int, column: int, text: str, style: str, span: int = 1) -> None:
        """Write words over `span` columns, and make the row high enough for them."""
        if span > 1:
            self.sheet.merge_range(row, column, row, column + span - 1, "", self.styles[style])
        # XlsxWriter would take "<r>…</r>" for its own markup; the reader drops the space again.
        self.sheet.write_string(row, column, text + " " * text.endswith("</r>"), self.styles[style])
        look = _STYLES[style]
        size = float(str(look.get("font_size", 11))) / 11
        room = sum(self._widths[column : column + span]) / size / (1.15 if look.get("bold") else 1.05)
        lines = _lines(text, room) if look.get("text_wrap") else 1
        self._heights[row] = max(self._heights.get(row, 0), _LINE * size * lines + 4)
        self.sheet.set_row(row, self._heights[row])

    def put(self, row: int, column: int, value: object, style: str) -> None:
        """Write a value of the trial, or an empty cell to be filled in."""
        if value is None:
            self.sheet.write_blank(row, column, None, self.styles[style])
        elif isinstance(value, datetime.date) and value.year > 1900:
            self.sheet.write_datetime(row, column, value, self.styles["date"])
        elif isinstance(value, int | float) and float(f"{value:.{_DIGITS_KEPT}g}") == value:
            self.sheet.write_number(row, column, value, self.styles[style])
        elif isinstance(value, float):
            self.say(row, column, self.number_text(value), style)
        elif isinstance(value, list | tuple):  # "250;" is a swing of one
            is_lone = len(value) == 1 and bool(re.match(r"[-+−]?\d", str(value[0])))
            self.say(row, column, "; ".join(map(self._text, value)) + ";" * is_lone, style)
        elif isinstance(value, Mapping):
            self.say(row, column, "; ".join(f"{k} = {self._text(v)}" for k, v in value.items()), style)
        else:
            self.say(row, column, str(value), style)

    def _text(self, part: str | float) -> str:
        return part if isinstance(part, str) else self.number_text(part)

    def put_field(self, row: int, column: int, value: object, shape: ValueForm, style: str) -> None:
        """Write a field's value as `put` does, a choice by its name in the workbook's language."""
        if value is not None and shape.kind in (Kind.CHOICE, Kind.FLAG):
            value = self.choice(value)
        self.put(row, column, value, "date" if shape.kind is Kind.DATE else style)

    def offer_choices(self, rows: range, column: int, shape: ValueForm) -> None:
        """Give cells the drop-down list of their field, if it has one."""
        if choices := (True, False) if shape.kind is Kind.FLAG else shape.choices:
            names = [self.choice(choice) for choice in choices]
            is_plain = not any("," in name for name in names)
            rule = {"validate": "list", "source": names if is_plain else self._guide.hold(names)}
            message = {"error_message": self.wording.phrase("blank.choose")}
            self.sheet.data_validation(rows[0], column, rows[-1], column, rule | message)

    def hold(self, names: list[str]) -> str:
        """Keep a list in a hidden column and return its range: a comma would part a name in a rule."""
        self._lists += 1
        column = len(self._widths) + self._lists
        self.sheet.write_column(0, column, names)
        self.sheet.set_column(column, column, options={"hidden": True})
        return f"={quote_sheetname(self.sheet.name)}!{xl_range_abs(0, column, len(names) - 1, column)}"

    def choice(self, value: object) -> str:
        """Return a choice as the drop-down list shows it."""
        key = str(value).lower() if isinstance(value, bool) else str(value)
        return self.wording.topic("fields").get(f"choice.{key}", key)

    def number_text(self, value: float) -> str:
        """Return every digit of a number, in a form that cannot be taken for marked-off thousands."""
        text = repr(float(value)).removesuffix(".0")
        text += "0" * (text[-4:-3] == "." and "e" not in text)
        return text.replace(".", ",") if self.wording.lang == "ru" else text


def make_styles(workbook: Any, lang: str) -> dict[str, Any]:
    """Return the formats of a workbook by name."""
    date = _INPUT | {"align": "left", "num_format": "dd\\.mm\\.yyyy" if lang == "ru" else "yyyy\\-mm\\-dd"}
    return {name: workbook.add_format(look) for name, look in (_STYLES | {"date": date}).items()}


def _lines(text: str, room: float) -> int:
    """Return the lines that wrapped text takes: a stored row keeps its height until it is edited."""
    return sum(len(textwrap.wrap(line, math.ceil(room))) or 1 for line in text.split("\n"))
