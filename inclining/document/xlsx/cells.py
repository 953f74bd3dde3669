"""Workbooks, sheets and cells for Excel: text stays text, and the same contents give the same bytes."""

import datetime
import io
import math
import re
import textwrap
from typing import Any

import xlsxwriter

from inclining.document.printing import RULE, SHADE, plain, shortened, spans
from inclining.language.text import Span, Text
from inclining.language.wording import Wording

Look = dict[str, Any]
"""The properties of a cell's format, by XlsxWriter's names."""

TITLE: Look = {"bold": True, "font_size": 13}
CAPTION: Look = {"bold": True}
CELL: Look = {"border": 1, "border_color": RULE, "valign": "vcenter", "text_wrap": True}
HEADER: Look = CELL | {"bold": True, "align": "center", "bg_color": SHADE}

_FONT: Look = {"font_name": "Arial", "font_size": 10}
_NO_DATE = datetime.datetime(1980, 1, 1)  # the earliest that a zip archive can record
_LONGEST_TEXT = 32767  # characters in a cell
_LONGEST_NAME = 31  # of a sheet
_NOT_IN_NAME = re.compile(r"[\[\]:*?/\\'\s\U00010000-\U0010ffff]+")
_FURTHER_COLUMNS = 64
_A4 = 9
_LINE_HEIGHT = 1.3  # in font sizes
_TALLEST_ROW = 409.0  # points
_LETTER_WIDTH = 0.108  # in column widths for each point of the font's size: generous, for Cyrillic


class OutputBook:
    """A workbook in memory."""

    def __init__(self, title: str = "") -> None:
        self._file = io.BytesIO()
        self.native = xlsxwriter.Workbook(self._file, {"in_memory": True, "default_format_properties": _FONT})
        self.native.set_properties({"title": plain(title)[:255], "created": _NO_DATE})
        self._formats: dict[frozenset[tuple[str, Any]], Any] = {}
        self._names = {"history"}  # Excel keeps this one for itself

    def sheet(self, name: Text | str) -> "OutputSheet":
        """Add a sheet, under the nearest name that Excel allows and that is still free."""
        wanted = _NOT_IN_NAME.sub(" ", plain(name)).strip() or "1"
        free, number = str(shortened(wanted, _LONGEST_NAME)), 1
        while free.casefold() in self._names:
            number += 1
            free = f"{shortened(wanted, _LONGEST_NAME - len(str(number)) - 1)} {number}"
        self._names.add(free.casefold())
        return OutputSheet(self, self.native.add_worksheet(free))

    def format(self, look: Look) -> Any:
        key = frozenset(look.items())
        if key not in self._formats:
            self._formats[key] = self.native.add_format(look)
        return self._formats[key]

    def close(self) -> bytes:
        self.native.close()
        return self._file.getvalue()


class OutputSheet:
    """A worksheet. Rows and columns count from zero."""

    def __init__(self, book: OutputBook, native: Any) -> None:
        self.book, self.native = book, native
        self._widths: list[float] = []
        self._heights: dict[int, float] = {}

    def set_page(self, widths: list[float], wording: Wording) -> None:
        """Set the widths in characters, the last for any further column too; print one A4 page wide."""
        self._widths = widths
        for column, width in enumerate(widths):
            self.native.set_column(column, column, width)
        self.native.set_column(len(widths), len(widths) + _FURTHER_COLUMNS, widths[-1])
        self.native.hide_gridlines(2)
        self.native.set_paper(_A4)
        self.native.set_landscape()
        self.native.fit_to_pages(1, 0)
        self.native.set_footer(f"&L&A&R{wording('output.sheet', number='&P', count='&N')}")

    def text(self, row: int, column: int, text: Text | str, look: Look, columns: int = 1) -> None:
        """Write text that no spreadsheet takes for a formula, a number or a link, even once edited."""
        parts = spans(text)
        if look.get("text_wrap"):
            self._fit(row, parts, sum(self._widths[column : column + columns]) or self._widths[-1], look)
        words = "".join(span.text for span in parts)
        if words.startswith(("=", "+", "-", "@", "'")):
            look = look | {"quote_prefix": True}
        if sum(len(span.text) + 200 for span in parts) > _LONGEST_TEXT:  # the limit counts the markup too
            parts, words = [Span(words)], str(shortened(words, _LONGEST_TEXT - 1000))
        if len(parts) == 1 and words.startswith("<r>"):
            # XlsxWriter would copy this into the file as markup of its own; pieces it escapes.
            look, parts = look | _font(parts[0]), [Span("<"), Span(words[1:200]), Span(words[200:])]
        if len(parts) > 1:
            font = {key: value for key, value in look.items() if key == "bold" or key.startswith("font_")}
            runs = [(self.book.format(font | _font(span)), span.text) for span in parts if span.text]
            pieces = (piece for run in runs for piece in run)
            self.native.write_rich_string(row, column, *pieces, self.book.format(look))
        elif parts:
            self.native.write_string(row, column, words, self.book.format(look | _font(parts[0])))
        else:
            self.native.write_blank(row, column, None, self.book.format(look))

    def number(self, row: int, column: int, value: float, look: Look) -> None:
        if math.isfinite(value):
            self.native.write_number(row, column, value, self.book.format(look))
        else:
            self.text(row, column, str(value), look)

    def formula(self, row: int, column: int, formula: str, value: float | str, look: Look) -> None:
        """Write a formula with its value, for the readers that do not calculate."""
        self.native.write_formula(row, column, f"={formula}", self.book.format(look), value)

    def across(self, row: int, text: Text | str, look: Look) -> Look:
        """Write wrapped text across all the columns, and return the look that its cell has."""
        look = look | {"text_wrap": True, "valign": "top"}
        if len(self._widths) > 1:
            self.native.merge_range(row, 0, row, len(self._widths) - 1, "", self.book.format(look))
        self.text(row, 0, text, look, len(self._widths))
        return look

    def _fit(self, row: int, parts: list[Span], width: float, look: Look) -> None:
        """Make the row tall enough: Excel does not for merged cells, nor LibreOffice for any."""
        size = (_FONT | look)["font_size"]
        letters = max(1, int((width - 2 * look.get("indent", 0)) / (size * _LETTER_WIDTH)))
        lines = "".join(span.text for span in parts)[:_LONGEST_TEXT].split("\n")
        count = sum(len(textwrap.wrap(line, letters)) if len(line) > letters else 1 for line in lines)
        self._heights[row] = max(self._heights.get(row, 0.0), count * size * _LINE_HEIGHT + 3)
        self.native.set_row(row, min(_TALLEST_ROW, self._heights[row]))


def decimals(digits: int, signed: bool = False) -> Look:
    """Return the look of a number with so many decimals. Their mark is the reader's own."""
    code = f"{0:.{digits}f}"
    return {"num_format": f"+{code};-{code};{code}" if signed else code}


def _font(span: Span) -> Look:
    look: Look = {"bold": span.bold, "italic": span.italic, "font_strikeout": span.struck}
    look["font_script"] = 2 if span.sub else int(span.sup)
    return {key: value for key, value in look.items() if value}
