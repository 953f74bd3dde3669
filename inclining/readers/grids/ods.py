"""The cells of an ods file (OpenDocument 1.3, part 3, section 9).

Empty rows and cells are stored as repeats, a million at a time, and are counted, never unfolded.
"""

import datetime
import re
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.readers.grids.archive import Archive
from inclining.readers.grids.cells import ErrorValue, Grid, NoStoredValue, Position, Value, check_cell_count

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_MANIFEST = "META-INF/manifest.xml"
_DURATION = re.compile(r"(\d+)H(\d+)M")
_MAX_SPACES = 100  # in one run; the file gives a count, which costs it nothing


def is_ods(archive: Archive) -> bool:
    """Tell whether the archive is an OpenDocument spreadsheet."""
    return "mimetype" in archive and b"opendocument.spreadsheet" in archive.read("mimetype")


def ods_sheets(archive: Archive) -> Iterator[Grid]:
    """Yield the sheets in their order."""
    if _MANIFEST in archive and b"encryption-data" in archive.read(_MANIFEST):
        raise InputError([note("workbook.password")])
    cells: dict[Position, Value] = {}
    merged: list[tuple[Position, Position]] = []
    top = 0
    for element in archive.elements("content.xml"):
        if element.tag == "table-row":
            rows = range(top, top + _count(element, "number-rows-repeated"))
            _read_row(element, rows, cells, merged)
            top = rows.stop
            element.clear()
        elif element.tag == "table":
            yield Grid(element.get(_TABLE + "name", ""), cells, tuple(merged))
            cells, merged, top = {}, [], 0


def _read_row(
    row: Element, rows: range, cells: dict[Position, Value], merged: list[tuple[Position, Position]]
) -> None:
    left = 0
    for cell in row:
        columns = range(left, left + _count(cell, "number-columns-repeated"))
        height, width = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
        if height * width > 1:
            merged.append(((rows.start, left), (rows.start + height - 1, left + width - 1)))
        value = _value(cell)
        if not isinstance(value, str) or value.strip():
            check_cell_count(len(cells) + len(rows) * len(columns))
            cells.update(dict.fromkeys(product(rows, columns), value))
        left = columns.stop


def _count(element: Element, attribute: str) -> int:
    return max(1, int(element.get(_TABLE + attribute, 1)))


def _value(cell: Element) -> Value:
    paragraphs = cell.findall("p")  # a comment's paragraphs lie deeper
    shown = "\n".join(map(_text, paragraphs))
    is_formula = _TABLE + "formula" in cell.attrib
    # Apache OpenOffice does not mark an error: it stores zero and shows the error's name.
    if cell.get(_CALC + "value-type") == "error" or (is_formula and re.match(r"#[^#]|Err:\d", shown)):
        return ErrorValue(shown)
    match cell.get(_OFFICE + "value-type"):
        case "float" | "percentage" | "currency" if _OFFICE + "value" in cell.attrib:
            return float(cell.attrib[_OFFICE + "value"])
        case "boolean":
            return cell.get(_OFFICE + "boolean-value") == "true"
        case "date":
            return _date(cell.attrib[_OFFICE + "date-value"])
        case "time" if clock := _DURATION.search(cell.attrib[_OFFICE + "time-value"]):
            return datetime.time(int(clock[1]) % 24, int(clock[2]) % 60)
    text = cell.get(_OFFICE + "string-value", shown)
    return NoStoredValue() if is_formula and not paragraphs and not text else text


def _date(stored: str) -> Value:
    try:
        return datetime.date.fromisoformat(stored[:10])
    except ValueError:  # beyond the calendar, as a large number in a date format is
        return ErrorValue("#####")


def _text(element: Element) -> str:
    match element.tag:
        case "s":
            return " " * min(int(element.get(_TEXT + "c", 1)), _MAX_SPACES)
        case "tab":
            return "\t"
        case "line-break":
            return "\n"
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
