"""Cross curves as a booklet prints them: displacements down and heels across, or turned."""

import re
from itertools import pairwise

from inclining.model.cross_curves import CrossCurvePoint
from inclining.model.notice import Place, note
from inclining.readers.grids.cells import Grid, Value
from inclining.readers.raw import RawTrial
from inclining.readers.tables.headers import TableSheet
from inclining.readers.tables.reader import Manner, SheetReader
from inclining.readers.values.numbers import is_blank, is_number
from inclining.readers.values.schema import fields_of
from inclining.readers.values.text import excerpt
from inclining.readers.values.units import parse_unit

_HEEL = re.compile(
    r"(?:\D*[=\s(])?(?:kn|lф|l)?_?(\d{1,2}(?:[.,]\d+)?)\s*(?:°|º|град\.?|deg)?\)?(?:,\s*[mм])?", re.I
)
_ACROSS_HEELS = re.compile(r"\W*(θ|φ|крен|угол крена|heel|angle)[^\\/]*$", re.I)
_COLUMNS = {  # in the order in which a header is tried
    "deck_angle": r"палуб|deck",
    "flooding_angle": r"залив|flood",
    "draught": r"осадк|draught|draft|^[tт]\b|^d,\s*[mм]$",
    "volume": r"объ[её]м|volume|^[v∇]\b|[mм][3³]",
    "displacement": r"водоизм|displ|^[dδ∆]\b|масса",
    "number": r"^(№|no\b|n\b|#)",
}
_FEWEST_HEELS = 3


def wide_rows(grid: Grid, place: Place, raw: RawTrial, manner: Manner) -> list[dict[str, object]] | None:
    """Return a row for each figure of KN, or None if the sheet has no header of heels."""
    for turned in (False, True):
        sheet = TableSheet(grid, manner.file, turned)
        for top, cells in sheet.rows.items():
            heels = {column: heel for column, value in cells.items() if (heel := _heel(value)) is not None}
            words = [str(value) for column, value in cells.items() if column not in heels]
            is_rising = len(heels) >= _FEWEST_HEELS and all(a < b for a, b in pairwise(heels.values()))
            if is_rising and not any(map(is_number, words)) and _opens_heels(words, turned):
                return _read(SheetReader(sheet, place, raw, manner), top, heels, raw)
            if sum(map(is_number, cells.values())) >= _FEWEST_HEELS:
                break
    return None


def _heel(value: Value) -> float | None:
    found = _HEEL.fullmatch(f"{value:g}" if isinstance(value, float) else str(value).strip())
    return heel if found and (heel := float(found[1].replace(",", "."))) <= 90 else None


def _opens_heels(words: list[str], turned: bool) -> bool:
    """A corner that names only the heel heads a column of heels; one that names more fields, a long table."""
    is_long = any(re.search(r"\bkn\b|плечо", word, re.I) for word in words[1:])
    return not is_long and (turned or not (words and _ACROSS_HEELS.match(words[0])))


def _read(reader: SheetReader, top: int, heels: dict[int, float], raw: RawTrial) -> list[dict[str, object]]:
    sheet, shapes = reader.sheet, fields_of(CrossCurvePoint)
    body = {row: cells for row, cells in sheet.rows.items() if row > top}
    body = {row: cells for row, cells in body.items() if any(is_number(cells.get(n, "")) for n in heels)}
    others = sorted({column for cells in body.values() for column in cells} - heels.keys())
    headers = {
        n: str(sheet.rows[top].get(n) or sheet.rows.get(top - 1, {}).get(n, "")).strip() for n in others
    }
    named = {
        n: next((k for k, words in _COLUMNS.items() if re.search(words, h, re.I)), "")
        for n, h in headers.items()
    }
    if others and not {"displacement", "volume"} & set(named.values()) and not named[others[0]]:
        named[others[0]] = "displacement"
    for column in (n for n, name in named.items() if not name):
        reader.refuse(note("stability.table_column", header=excerpt(headers[column])), top, column)
    if "displacement" in named.values():
        named = {n: name for n, name in named.items() if name != "volume"}
    rows: list[dict[str, object]] = []
    for row, cells in body.items():
        for column in (n for n in heels if not is_blank(cells.get(n, ""))):
            here = (*reader.place, len(rows))
            raw.cells[here] = sheet.cell(row, column)
            point = {
                "heel": heels[column],
                "kn": reader.read(cells[column], shapes["kn"], (*here, "kn"), (row, column), None),
            }
            for n, name in named.items():
                key = "displacement" if name == "volume" else name
                if key in shapes and not is_blank(cells.get(n, "")):
                    unit, own = parse_unit(headers[n].rpartition(",")[2]), shapes[key].unit
                    unit = unit if unit and own and unit.quantity == own.quantity else None
                    value = reader.read(cells[n], shapes[key], (*here, key), (row, n), unit)
                    point[key] = _as_mass(value, raw) if name == "volume" else value
            rows.append({key: value for key, value in point.items() if value is not None})
    reader.disclose()
    return rows


def _as_mass(volume: object, raw: RawTrial) -> object:
    """The table's displacements are in the water of the hydrostatics."""
    density = raw.data["hydrostatics"].setdefault("water_density", 1.0)
    return volume * density if isinstance(volume, float) and isinstance(density, int | float) else None
