"""The cells of an ods file (OpenDocument 1.3, part 3, section 9).

Empty rows and cells are stored as repeats, a million at a time, and are counted, never unfolded.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.readers.grids.archive import Archive
from inclining.readers.grids.cells import ErrorValue, Grid, NoStoredValue, Value, check_cell_count, from_iso
from inclining.readers.grids.looks import LOWEST_ROW, NARROWEST_COLUMN, Canvas, Look, Runs

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_MANIFEST = "META-INF/manifest.xml"
_MAX_SPACES = 100  # in one run; the file gives a count, which costs it nothing
_POINTS = {"pt": 1.0, "pc": 12.0, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4, "px": 0.75}
_CHARACTER = 5.5  # points

Styles = dict[str | None, dict[str, str]]
"""The properties of each style by its name, those of its parents included."""


def is_ods(archive: Archive) -> bool:
    """Tell whether the archive is an OpenDocument spreadsheet."""
    return "mimetype" in archive and b"opendocument.spreadsheet" in archive.read("mimetype")


def ods_sheets(archive: Archive) -> Iterator[Grid]:
    """Yield the sheets in their order."""
    if _MANIFEST in archive and b"encryption-data" in archive.read(_MANIFEST):
        raise InputError([note("workbook.password")])
    styles: Styles = {}
    sheet = _Sheet(styles)
    for part in ("styles.xml", "content.xml") if "styles.xml" in archive else ("content.xml",):
        for element in archive.elements(part):
            if element.tag == "style":
                own = {key.rpartition("}")[2]: value for child in element for key, value in child.items()}
                inherited = styles.get(element.get(_STYLE + "parent-style-name"), {})
                styles[element.get(_STYLE + "name", "")] = inherited | own
            elif element.tag == "table-column":
                sheet.add_columns(element)
            elif element.tag == "table-row":
                sheet.add_rows(element)
                element.clear()
            elif element.tag == "table":
                is_hidden = styles.get(element.get(_TABLE + "style-name"), {}).get("display") == "false"
                yield sheet.canvas.grid(element.get(_TABLE + "name", ""), is_hidden)
                sheet = _Sheet(styles)


class _Sheet:
    def __init__(self, styles: Styles) -> None:
        self.canvas, self._styles, self._top = Canvas(), styles, 0
        self._edges = [0]  # of the runs of columns
        self._defaults: list[str | None] = []  # the style of the cells in each run

    def add_columns(self, column: Element) -> None:
        self._edges.append(self._edges[-1] + _count(column, "number-columns-repeated"))
        self._defaults.append(column.get(_TABLE + "default-cell-style-name"))
        if self._is_hidden(column, "column-width", NARROWEST_COLUMN * _CHARACTER):
            self.canvas.hidden_columns.append(range(*self._edges[-2:]))

    def add_rows(self, row: Element) -> None:
        rows = range(self._top, self._top + _count(row, "number-rows-repeated"))
        self._top, left, before = rows.stop, 0, len(self.canvas.cells)
        for cell in row:
            columns = range(left, left + _count(cell, "number-columns-repeated"))
            height, width = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
            if height * width > 1:
                self.canvas.merged.append(((rows.start, left), (rows.start + height - 1, left + width - 1)))
            left = columns.stop
            # A comment's paragraphs lie deeper.
            lines = [[*self._runs(paragraph, None), ("\n", False)] for paragraph in cell.findall("p")]
            runs = [run for line in lines for run in line][:-1]
            shown = "".join(text for text, _ in runs)
            value = _value(cell, shown, bool(lines))
            if isinstance(value, str) and not value.strip():
                continue
            check_cell_count(len(self.canvas.cells) + len(rows) * len(columns))
            own = cell.get(_TABLE + "style-name") or row.get(_TABLE + "default-cell-style-name")
            for at in product(rows, columns):
                look = self._look(own, at[1], cell.get(_OFFICE + "value-type") == "percentage")
                self.canvas.put(at, runs if value == shown else value, look, shown if lines else None)
        if len(self.canvas.cells) > before and self._is_hidden(row, "row-height", LOWEST_ROW):
            self.canvas.hidden_rows.update(rows)

    def _look(self, name: str | None, column: int, is_per_cent: bool) -> Look:
        if name is None and column < self._edges[-1]:
            name = self._defaults[bisect_right(self._edges, column) - 1]
        style = self._styles.get(name, {})
        paper = style.get("background-color", "transparent").replace("transparent", "#ffffff")
        return Look(
            "0%" * is_per_cent,
            bool(_is_struck(style)),
            any(style.get(way, "none") != "none" for way in ("diagonal-bl-tr", "diagonal-tl-br")),
            style.get("color", "").lower() == paper.lower() and style.get("use-window-font-color") != "true",
        )

    def _is_hidden(self, line: Element, size: str, least: float) -> bool:
        length = self._styles.get(line.get(_TABLE + "style-name"), {}).get(size, "")
        is_small = length[-2:] in _POINTS and float(length[:-2]) * _POINTS[length[-2:]] < least
        return is_small or line.get(_TABLE + "visibility") in ("collapse", "filter")

    def _runs(self, element: Element, struck: bool | None) -> Runs:
        match element.tag:
            case "s":
                return [(" " * min(int(element.get(_TEXT + "c", 1)), _MAX_SPACES), struck)]
            case "tab" | "line-break":
                return [("\t" if element.tag == "tab" else "\n", struck)]
        own = _is_struck(self._styles.get(element.get(_TEXT + "style-name"), {}))
        struck = struck if own is None else own
        runs = [(element.text or "", struck)]
        for child in element:
            runs += [*self._runs(child, struck), (child.tail or "", struck)]
        return runs


def _is_struck(style: dict[str, str]) -> bool | None:
    line = style.get("text-line-through-style", style.get("text-line-through-type"))
    return None if line is None else line != "none"


def _count(element: Element, attribute: str) -> int:
    return max(1, int(element.get(_TABLE + attribute) or 1))


def _value(cell: Element, shown: str, has_text: bool) -> Value:
    is_formula = _TABLE + "formula" in cell.attrib
    # Apache OpenOffice does not mark an error: it stores zero and shows the error's name.
    if cell.get(_CALC + "value-type") == "error" or (is_formula and re.match(r"#[^#]|Err:\d", shown)):
        return ErrorValue(shown)
    match kind := cell.get(_OFFICE + "value-type"):
        case "float" | "percentage" | "currency" if _OFFICE + "value" in cell.attrib:
            return float(cell.attrib[_OFFICE + "value"])
        case "boolean":
            return cell.get(_OFFICE + "boolean-value") == "true"
        case "date" | "time":
            return from_iso(cell.get(f"{_OFFICE}{kind}-value", shown))
    text = cell.get(_OFFICE + "string-value", shown)
    return NoStoredValue() if is_formula and not has_text and not text else text
