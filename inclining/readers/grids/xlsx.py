"""The cells of an xlsx file (ECMA-376, part 1, section 18).

Read here because the libraries either build a dense range, gigabytes for one cell at XFD1048576, or
show an error and an uncalculated formula as an empty cell.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from inclining.readers.grids import formats
from inclining.readers.grids.archive import Archive
from inclining.readers.grids.cells import (
    ErrorValue,
    Grid,
    NoStoredValue,
    Position,
    Value,
    from_iso,
    from_serial,
)
from inclining.readers.grids.looks import LOWEST_ROW, NARROWEST_COLUMN, Canvas, Look, Runs

_USUAL_BOOK = "xl/workbook.xml"
_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]{1,7})")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_TRUE = ("1", "true")
_WHITE, _BLACK = "FFFFFF", "000000"
_KNOWN_COLOURS = {
    "theme0": _WHITE,
    "indexed1": _WHITE,
    "indexed9": _WHITE,
    "theme1": _BLACK,
    "indexed8": _BLACK,
}

# Formatted but empty rows and cells, which may run to millions. One is dropped only if what follows
# states its own address, so nothing can shift.
_EMPTY_CELL = rb"<c [^<>]*+(?:(?<=/)>|></c>)"
_EMPTY_ROW = rb"<row [^<>]*+(?:(?<=/)>|>(?:%b)*+</row>)" % _EMPTY_CELL
_EMPTY = re.compile(rb"%b(?=<row r=)|%b(?=<c r=|</row>)" % (_EMPTY_ROW, _EMPTY_CELL))


@dataclass(frozen=True)
class _Book:
    """What the cells of every sheet refer to."""

    strings: list[Runs]
    looks: dict[int, Look]
    since_1904: bool
    uncalculated: bool  # saved by a library, which may store zero for every formula


def book_part(archive: Archive) -> str | None:
    """Return the part that lists the sheets, or None if the archive is no Excel workbook."""
    if _USUAL_BOOK in archive:
        return _USUAL_BOOK
    part = _links(archive, "").get("officeDocument", "") if "_rels/.rels" in archive else ""
    return part if part in archive and re.search(rb"<(?:\w+:)?workbook\b", archive.read(part)) else None


def xlsx_sheets(archive: Archive, part: str) -> Iterator[Grid]:
    """Yield the worksheets in their order."""
    links = _links(archive, part)
    elements = list(archive.elements(part))
    flags = {name for element in elements for name, value in element.items() if value in _TRUE}
    book = _Book(
        _strings(archive, links["sharedStrings"]) if links.get("sharedStrings", "") in archive else [],
        _looks(archive, links["styles"]) if links.get("styles", "") in archive else {},
        "date1904" in flags,
        "fullCalcOnLoad" in flags,
    )
    for sheet in (element for element in elements if element.tag == "sheet"):
        # An old module of macros is listed as a sheet, with no part.
        if link := next(value for name, value in sheet.items() if name.endswith("}id")):
            canvas = _canvas(archive.elements(links[f"#{link}"], _EMPTY), book)
            yield canvas.grid(sheet.attrib["name"], sheet.get("state") in ("hidden", "veryHidden"))


def _links(archive: Archive, part: str) -> dict[str, str]:
    """Return the parts that one refers to, by their kind and by "#" and their id."""
    folder, name = posixpath.split(part)
    links = {}
    for link in archive.elements(posixpath.join(folder, "_rels", f"{name}.rels")):
        if link.tag == "Relationship":
            path = posixpath.join("/", folder, link.attrib["Target"].replace("\\", "/"))
            target = posixpath.normpath(path).lstrip("/")
            target = target if target in archive else unquote(target)
            links[f"#{link.get('Id')}"] = links[link.get("Type", "").rpartition("/")[2]] = target
    return links


def _strings(archive: Archive, part: str) -> list[Runs]:
    strings = []
    for element in archive.elements(part):
        if element.tag == "si":
            strings.append(_runs(element))
            element.clear()
    return strings


def _runs(string: Element) -> Runs:
    return [
        (
            _ESCAPE.sub(lambda code: chr(int(code[1], 16)), run.findtext("t") or ""),
            None if (font := run.find("rPr")) is None else _is_struck(font),
        )
        for run in (string, *string.iterfind("r"))
    ]


def _is_struck(font: Element) -> bool:
    return any(strike.get("val", "1") in _TRUE for strike in font.iterfind("strike"))


def _looks(archive: Archive, part: str) -> dict[int, Look]:
    *_, root = archive.elements(part)
    codes = formats.BUILT_IN | {
        _index(custom, "numFmtId"): custom.get("formatCode", "") for custom in root.iterfind("numFmts/numFmt")
    }
    fonts, fills, borders = (dict(enumerate(root.iterfind(f"{n}s/{n}"))) for n in ("font", "fill", "border"))
    looks, absent = {}, Element("")
    for index, style in enumerate(root.iterfind("cellXfs/xf")):
        font, fill = fonts.get(_index(style, "fontId"), absent), fills.get(_index(style, "fillId"), absent)
        border = borders.get(_index(style, "borderId"), absent)
        paper = _colour(fill.find("patternFill[@patternType='solid']/fgColor"), _WHITE)
        looks[index] = Look(
            codes.get(_index(style, "numFmtId"), ""),
            _is_struck(font),
            any(border.get(way) in _TRUE for way in ("diagonalUp", "diagonalDown"))
            and border.find("diagonal[@style]") is not None,
            _colour(font.find("color"), "") == paper,
        )
    return looks


def _index(element: Element, name: str) -> int:
    """Some programs write an attribute that they do not use, and leave it empty."""
    return int(element.get(name, "").strip() or 0)


def _colour(colour: Element | None, default: str) -> str:
    if colour is None:
        return default
    name = "".join(key + value for key, value in sorted(colour.items()) if value != "0" or key != "tint")
    return colour.get("rgb", "")[-6:].upper() or _KNOWN_COLOURS.get(name, name)


def _canvas(elements: Iterator[Element], book: _Book) -> Canvas:
    canvas, row, plain = Canvas(), -1, Look()
    for element in elements:
        if element.tag == "row":
            row, column = (_index(element, "r") or row + 2) - 1, -1
            for cell in element.iterfind("c"):
                row, column = _position(cell.attrib["r"]) if cell.get("r") else (row, column + 1)
                look = book.looks.get(_index(cell, "s"), plain)
                canvas.put((row, column), _value(cell, look, book), look)
            if _is_hidden(element, "ht", LOWEST_ROW):
                canvas.hidden_rows.add(row)
            element.clear()
        elif element.tag == "col" and _is_hidden(element, "width", NARROWEST_COLUMN):
            canvas.hidden_columns.append(range(_index(element, "min") - 1, _index(element, "max")))
        elif element.tag == "mergeCell":
            first, _, last = element.attrib["ref"].partition(":")
            canvas.merged.append((_position(first), _position(last or first)))
    return canvas


def _is_hidden(line: Element, size: str, least: float) -> bool:
    return line.get("hidden") in _TRUE or float(line.get(size) or least) < least


def _position(name: str) -> Position:
    if not (match := _ADDRESS.fullmatch(name.upper())):
        raise ValueError(f"no such cell: {name}")
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def _value(cell: Element, look: Look, book: _Book) -> Value | Runs:
    kind, stored = cell.get("t", "n"), cell.findtext("v")
    if kind == "inlineStr":
        return [run for string in cell.iterfind("is") for run in _runs(string)]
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
            return stored in _TRUE
        case "d":
            return from_iso(stored)
    return from_serial(float(stored), book.since_1904) if formats.is_date(look.format) else float(stored)
