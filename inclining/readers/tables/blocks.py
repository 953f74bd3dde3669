"""Several tables under one header: hydrostatics for several trims, or the loads of several conditions."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise

from inclining.language.errors import InputError
from inclining.readers.grids.cells import Grid
from inclining.readers.origins import split_way
from inclining.readers.tables.totals import LoadRow, names_lightship
from inclining.readers.values.marks import ENDS
from inclining.readers.values.numbers import Comma, WrittenNumber, read_number
from inclining.readers.values.text import excerpt, tidy
from inclining.readers.values.units import METRE, Unit

_TRIM = re.compile(r"\b(?:trim|дифф(?:ерент[аеу]?|ерентом|\.)?)(?![^\W\d_])[ _:=]*(?P<rest>.*\d.*)", re.I)
_LEVEL = re.compile(r"\b(?:even|level) (?:keel|trim)|ровн\w+ кил|без дифферента", re.I)
_END_APART = re.compile(
    r"\s*[(,]\s*((?:(?:by|the|на|в) )*(?:stern|aft|bow|head|fwd|forward|корму|нос))\s*(?:\)|$)", re.I
)
_BARE_TRIM = re.compile(r"0|[-−+]\d[.,]?\d*|\d[.,]\d+")  # as the name of a sheet
_MOST_CELLS, _LONGEST = 4, 120  # of a row that states a trim, and its characters

_CONDITION = re.compile(
    r"\b(?:случай|вариант|состояние нагрузки|отход\w?|приход\w?|(?:начал|конц|конец|середин)\w* рейса|"
    r"condition|case|departure|arrival)\b",
    re.I,
)
_LISTS = {
    "surplus": re.compile(r"излишн|лишн|surplus|to deduct", re.I),
    "missing": re.compile(r"недостающ|missing|to add|to complete", re.I),
    "removed": re.compile(r"снима|демонт|remov", re.I),
    "added": re.compile(r"устанавлива|добавля|added|install", re.I),
}
_SAME_PLACE = (0.5, 0.5, 1.0)  # m: a tank's centre moves as it empties, but by less than a deck's height


def stated_trim(values: Iterable[object], bare: Unit | None) -> tuple[float, bool] | None:
    """Return the trim in metres that a heading states, positive by the bow, and whether it names its sign.

    Raises `InputError` if it states one that cannot be read.
    """
    texts = [tidy(str(value)) for value in values]
    if len(texts) > _MOST_CELLS or len(text := " ".join(texts)) > _LONGEST:
        return None
    text, way = split_way(text)
    if not (found := _TRIM.search(text)):
        return (0.0, True) if _LEVEL.search(text) else None
    rest = re.split(r"[;(]|, ", _END_APART.sub(r" \1", found["rest"].replace("_", " ")))[0].strip()
    comma = Comma.DECIMAL if "," in rest else Comma.UNKNOWN
    trim = read_number(rest, (), METRE, comma=comma, bare=bare, signs=ENDS)
    has_word = isinstance(trim, WrittenNumber) and bool(trim.side)
    return 0.0 + trim * (1 if has_word else way or 1), has_word or bool(way) or not trim


def trim_of_sheet(grid: Grid, bare: Unit | None) -> tuple[float, bool] | None:
    """Return the same for the name of a sheet, which may be the figure alone."""
    is_bare = _BARE_TRIM.fullmatch(re.split(r"[ mм]", grid.name.strip())[0])
    with suppress(InputError):
        return stated_trim([f"trim {grid.name}" if is_bare else grid.name], bare)
    return None


def other_list(headings: Mapping[int, str], rows: Sequence[int], table: str) -> int | None:
    """Return the row of a heading that begins another condition, or a list that counts the other way."""
    for row, text in headings.items():
        if not rows or not rows[0] < row < rows[-1]:
            continue
        if table not in _LISTS:
            if _CONDITION.search(text):
                return row
        elif not _LISTS[table].search(text) and any(pattern.search(text) for pattern in _LISTS.values()):
            return row
    return None


def repeated_block(loads: Mapping[int, tuple[object, LoadRow]]) -> int | None:
    """Return the row at which, after a gap or a total, the loads are listed anew. They are by name."""
    rows = list(loads)
    lightships = [row for row in rows if names_lightship(excerpt(loads[row][0]))]
    if len(lightships) > 1:
        return lightships[1]
    starts = [0, *(n for n in range(1, len(rows)) if rows[n] > rows[n - 1] + 1), len(rows)]
    seen: dict[object, LoadRow] = {}
    for start, end in pairwise(starts):
        block = [loads[row] for row in rows[start:end]]
        again = sum(name in seen and _is_near(seen[name], line) for name, line in block)
        if again > 1 and 2 * again >= len(block):
            return rows[start]
        seen |= block
    return None


def _is_near(one: LoadRow, other: LoadRow) -> bool:
    return not any(abs(a - b) > gap for a, b, gap in zip(one.centre, other.centre, _SAME_PLACE, strict=True))
