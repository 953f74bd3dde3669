"""The cells of an xlsx file (ECMA-376, part 1, section 18).

Read here because the libraries either build a dense range, gigabytes for one cell at XFD1048576, or
show an error and an uncalculated formula as an empty cell.
"""

import datetime
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from inclining.readers.grids.archive import Archive
from inclining.readers.grids.cells import (
    ErrorValue,
    Grid,
    NoStoredValue,
    Position,
    Value,
    check_cell_count,
    from_serial,
)

_BOOK = "xl/workbook.xml"
_BUILT_IN_DATE_FORMATS = frozenset([*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)])
_NOT_FORMAT_CODES = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]', re.IGNORECASE)
_ADDRESS = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")

# Formatted but empty rows and cells, which may run to millions. One is dropped only if what follows
# states its own address, so nothing can shift.
_EMPTY_CELL = rb"<c [^<>]*+(?:(?<=/)>|></c>)"
_EMPTY_ROW = rb"<row [^<>]*+(?:(?<=/)>|>(?:%b)*+</row>)" % _EMPTY_CELL
_EMPTY = re.compile(rb"%b(?=<row r=)|%b(?=<c r=|</row>)" % (_EMPTY_ROW, _EMPTY_CELL))


@dataclass(frozen=True)
class _Book:
    """What the cells of every sheet refer to."""

    strings: list[str]
    date_styles: frozenset[int]
    since_1904: bool
    uncalculated: bool  # saved by a library, which may store zero for every formula


def is_xlsx(archive: Archive) -> bool:
    """Tell whether the archive is an Excel workbook."""
    return _BOOK in archive


def xlsx_sheets(archive: Archive) -> Iterator[Grid]:
    """Yield the worksheets in their order."""
    links = [link for link in archive.elements("xl/_rels/workbook.xml.rels") if link.tag == "Relationship"]
    by_id = {link.get("Id"): _target(link) for link in links}
    by_kind = {link.get("Type", "").rpartition("/")[2]: _target(link) for link in links}
    elements = list(archive.elements(_BOOK))
    flags = {name for element in elements for name, value in element.items() if value in ("1", "true")}
    book = _Book(
        _strings(archive, by_kind["sharedStrings"]) if by_kind.get("sharedStrings", "") in archive else [],
        _date_styles(archive, by_kind["styles"]) if by_kind.get("styles", "") in archive else frozenset(),
        "date1904" in flags,
        "fullCalcOnLoad" in flags,
    )
    for sheet in (element for element in elements if element.tag == "sheet"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        yield _grid(sheet.attrib["name"], archive.elements(by_id[link], _EMPTY), book)


def _target(link: Element) -> str:
    return posixpath.normpath(posixpath.join("/xl", link.attrib["Target"])).lstrip("/")


def _strings(archive: Archive, part: str) -> list[str]:
    strings = []
    for element in archive.elements(part):
        if element.tag == "si":
            strings.append(_text(element))
            element.clear()
    return strings


def _text(string: Element) -> str:
    runs = [*string.iterfind("t"), *string.iterfind("r/t")]
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), "".join(run.text or "" for run in runs))


def _date_styles(archive: Archive, part: str) -> frozenset[int]:
    *_, root = archive.elements(part)
    is_date = dict.fromkeys(_BUILT_IN_DATE_FORMATS, True)
    for custom in root.iterfind("numFmts/numFmt"):
        codes = _NOT_FORMAT_CODES.sub("", custom.get("formatCode", "")).lower()
        is_date[int(custom.attrib["numFmtId"])] = any(letter in codes for letter in "dmyhs")
    styles = enumerate(root.iterfind("cellXfs/xf"))
    return frozenset(index for index, style in styles if is_date.get(int(style.get("numFmtId", 0))))


def _grid(name: str, elements: Iterator[Element], book: _Book) -> Grid:
    cells: dict[Position, Value] = {}
    merged, row = [], -1
    for element in elements:
        if element.tag == "row":
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element.iterfind("c"):
                row, column = _position(cell.attrib["r"]) if "r" in cell.attrib else (row, column + 1)
                value = _value(cell, book)
                if not isinstance(value, str) or value.strip():
                    cells[row, column] = value
            check_cell_count(len(cells))
            element.clear()
        elif element.tag == "mergeCell":
            first, _, last = element.attrib["ref"].partition(":")
            merged.append((_position(first), _position(last or first)))
    return Grid(name, cells, tuple(merged))


def _position(name: str) -> Position:
    if not (match := _ADDRESS.fullmatch(name)):
        raise ValueError(f"no such cell: {name}")
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def _value(cell: Element, book: _Book) -> Value:
    kind, stored = cell.get("t", "n"), cell.findtext("v")
    if kind == "inlineStr":
        return "".join(map(_text, cell.iterfind("is")))
    if kind == "str" and stored is not None:
        return stored
    if cell.find("f") is not None and (not stored or (book.uncalculated and stored == "0")):
        return NoStoredValue()
    if not stored:
        return ""
    match kind:
        case "s":
            return book.strings[int(stored)]
        case "e":
            return ErrorValue(stored)
        case "b":
            return stored in ("1", "true")
        case "d":
            return datetime.date.fromisoformat(stored[:10])
    if int(cell.get("s", 0)) in book.date_styles:
        return from_serial(float(stored), book.since_1904)
    return float(stored)
