"""What the labels of a table of offsets say: of x, of waterlines, and of the keel, chine, deck and ends."""

import math
import re
from collections.abc import Mapping

from inclining.model.trial import Station
from inclining.readers.grids.cells import Grid, Value
from inclining.readers.tables.columns import match_header, split_unit
from inclining.readers.tables.remarks import is_figure
from inclining.readers.values.numbers import is_number, was_number
from inclining.readers.values.text import excerpt
from inclining.readers.values.units import MILLIMETRE, Unit

CORNER = re.compile(r"\s*[xх]\s*[\\/|]\s*z\b.*", re.I | re.S)
TURNED_CORNER = re.compile(r"\s*z\s*[\\/|]\s*[xх]\b.*", re.I | re.S)
_WATERLINE = re.compile(r"(?<![^\W\d])(?:[кг]?вл|[dl]?w\.?l\.?)(?![^\W\d])", re.I)
_BASE = re.compile(r"\s*(?:о[лп]|b\.?l\.?|base ?(?:line)?)\s*", re.I)
HALF_BREADTHS = re.compile(r"полушир|ординат|half|offset", re.I)
TITLE = re.compile(r"таблиц|чертеж|чертёж|table|^offsets\b", re.I)
HEIGHTS = re.compile(r"высот|аппликат|height|\bz\b", re.I)
_OF_WATERLINES = re.compile(r"ватерлин|waterline|\b(?:вл|wl)\b", re.I)
BUTTOCKS = re.compile(r"батокс|buttock", re.I)
LIKE_X = re.compile(r"^\s*[xх]\b|абсцисс|расстоян|отстоян|distance|position", re.I)
NUMBERED = re.compile(r"№|\bномер|\bno\b|\bnumber|#", re.I)
_LINES = {
    "keel": re.compile(r"\bкил[ьяе]|днищ|keel|bottom|rabbet", re.I),
    "chine": re.compile(r"скул|chine", re.I),
    "deck": re.compile(r"^(?!.*\b(?:дп|cl|cent\w+)\b).*(?:палуб|\bвп\b|\bборт|deck|sheer)", re.I | re.S),
}
_ENDS = {
    "aft": re.compile(r"(?:[xх] )?(?:корм[аы]|ахтерштев(?:ень|ня)|stern|aft)(?: [xх])?", re.I),
    "fore": re.compile(r"(?:[xх] )?(?:носа?|форштев(?:ень|ня)|stem|bow|fore)(?: [xх])?", re.I),
}
_EIGHTHS = re.compile(r"\s*(\d+)-(\d|0\d|1[01])-([0-7])([-+]?)\s*")  # a loftsman's feet, inches and eighths
_MOST_WATERLINES = 50  # "WL 500" is a height in millimetres, but "WL 1" only numbers one


def is_turned(grid: Grid) -> bool:
    """English tables have the stations across the top, and the names of the lines down the side."""
    texts = {at: text for at, text in grid.cells.items() if isinstance(text, str) and len(text) < 40}
    if any(map(TURNED_CORNER.fullmatch, texts.values())):
        return True
    named = [at for at, text in texts.items() if _WATERLINE.search(text) or line_named(text)]
    figures = min((column for (_, column), value in grid.cells.items() if is_number(value)), default=math.inf)
    rows = {row for row, column in named if column <= figures}  # a remark to the right is no label
    return len(rows) > max(2, len({column for _, column in named}))


def names_x(value: Value) -> bool:
    if not isinstance(value, str):
        return False
    column = match_header([value], Station)
    return bool(CORNER.fullmatch(value) or TURNED_CORNER.fullmatch(value) or (column and column.field == "x"))


def heights_in(cells: Mapping[int, Value], x_column: int) -> dict[int, tuple[Value, Unit | None]]:
    """Return the height in each cell of a row that holds one, and its unit if the label implies one."""
    heights: dict[int, tuple[Value, Unit | None]] = {}
    is_fractional = are_named_by_height(cells)
    for column, value in cells.items():
        if column > x_column and not isinstance(value, str):
            heights[column] = value, None
        elif column > x_column and isinstance(value, str):
            text = re.sub(r"^\s*z\s*=", "", _WATERLINE.sub("", value[:60]), flags=re.I).strip()
            if _BASE.fullmatch(value) or text == "0":
                heights[column] = 0.0, None
            elif _WATERLINE.search(value) and is_number(text):
                if text.isdecimal() and int(text) >= _MOST_WATERLINES:
                    heights[column] = text, MILLIMETRE
                elif is_fractional:
                    heights[column] = text, None
            elif is_figure(spelt(text)) or was_number(value):
                heights[column] = text, None
    return heights


def are_named_by_height(cells: Mapping[int, Value]) -> bool:
    """Say whether a waterline's name has a fraction, as «ВЛ 0,5». Whole figures alone only number them."""
    names = (text[:60] for text in map(str, cells.values()) if _WATERLINE.search(text))
    return any(re.fullmatch(r"\d\d?[.,]\d+", _WATERLINE.sub("", name).strip()) for name in names)


def numbers_waterlines(cells: Mapping[int, Value], x_column: int) -> bool:
    """Say whether a row only numbers the waterlines, as its label says or as 0, 1, 2 and so on suggest."""
    label = " ".join(excerpt(value) for column, value in cells.items() if column <= x_column)
    if HEIGHTS.search(label) or CORNER.fullmatch(label):
        return False
    figures = [str(value).removesuffix(".0") for value, _ in heights_in(cells, x_column).values()]
    is_counted = bool(figures) and any(
        figures == [str(n + first) for n in range(len(figures))] for first in (0, 1)
    )
    return (
        is_counted
        or are_named_by_height(cells)
        or bool(NUMBERED.search(label) and _OF_WATERLINES.search(label))
    )


def line_named(text: str) -> str | None:
    return next((line for line, pattern in _LINES.items() if pattern.search(text)), None)


def line_field(label: str, group: str) -> str | None:
    """Return the field of a line's column, if its label or its group tells a height from a half-breadth."""
    line = line_named(label)
    said = label if HALF_BREADTHS.search(label) or HEIGHTS.search(label) else group
    is_half, is_height = bool(HALF_BREADTHS.search(said)), names_heights(said)
    if line and is_half and not is_height:
        return f"{line}_half_breadth"
    return line if not is_half and (is_height or line == "keel") else None


def names_heights(heading: str) -> bool:
    return bool(HEIGHTS.search(heading)) and not _OF_WATERLINES.search(heading)


def end_named(cells: Mapping[int, Value]) -> str | None:
    label = split_unit(excerpt(cells[min(cells)]))[0]
    return next((end for end, pattern in _ENDS.items() if pattern.fullmatch(label)), None)


def spelt(value: Value | None) -> Value | None:
    if not (found := _EIGHTHS.fullmatch(value) if isinstance(value, str) else None):
        return value
    inches = int(found[2]) + int(found[3]) / 8 + {"+": 1, "-": -1, "": 0}[found[4]] / 16
    return f"{found[1]} ft {max(inches, 0):.4f} in"


def length_unit(*texts: str) -> Unit | None:
    """Return the unit that the last of these headings names."""
    units = [unit for text in texts if (unit := split_unit(f",{text}")[1]) and unit.quantity == "length"]
    return units[-1] if units else None
