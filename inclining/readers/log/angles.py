"""The angles of a log: their units, a column of sides that signs them, and one that names the device."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from inclining.model.result import Array
from inclining.readers.values.marks import SIDES, sign_named

AngleUnit = Literal["deg", "rad", "arcmin", "arcsec", "ddeg", "cdeg", "mdeg", "mrad", "mm/m", "percent"]

# The degrees in each unit, or the tangent in a slope's, and its spellings. A narrower one comes first.
_UNITS: dict[AngleUnit, tuple[float, str]] = {
    "ddeg": (0.1, r"decideg\w*"),
    "cdeg": (0.01, r"cdeg|centideg\w*"),
    "mdeg": (0.001, r"mdeg|millideg\w*|m°"),
    "arcmin": (1 / 60, r"arc ?min\w*|min|minutes|moa|мин|минуты|′"),
    "arcsec": (1 / 3600, r"arc ?sec\w*|угл\.? ?с(?:ек\w*)?|″"),
    "mrad": (math.degrees(0.001), r"mrad|millirad\w*|мрад"),
    "rad": (math.degrees(1), r"rad|radians?|рад|радианы"),
    "mm/m": (0.001, r"mm/m|мм/м|‰"),
    "percent": (0.01, r"%"),
    "deg": (1.0, r"[°º]|degs?|degrees?|град|градусы|градусов"),
}
ANGLE_UNITS: tuple[AngleUnit, ...] = ("deg", *(unit for unit in reversed(_UNITS) if unit != "deg"))
"""All, the commonest first. The phrase ``log.unit.NAME`` names each."""

_SLOPES = ("mm/m", "percent")
_SHARES: Mapping[int, AngleUnit] = {10: "ddeg", 100: "cdeg", 1000: "mdeg"}
_FACTOR = re.compile(r"0[.,](0*)1(?!\d)|(?:1/|[x×*] ?)(10+)(?!\d)")
_ANY_FACTOR = re.compile(r"\d[.,]\d|1/\d|[×*] ?\d|\d{2,} ?(?:°|deg|град|rad)|\de-?\d", re.I)
_ANGLE = re.compile(r"angle|roll|pitch|tilt|incl|heel|уг[ол]|крен|наклон|тангаж|дифферент|[θφ]", re.I)
_NO_ANGLE = re.compile(r"/\s*[sс]|°\s*[CСF]\b|deg\s*[CF]\b|temp|темп|rate|veloc|скорост|batt|заряд", re.I)
_DEVICE = re.compile(r"device|sensor|channel|address|\bid\b|датчик|прибор|устройств|канал|адрес", re.I)
_MOST_DEVICES = 8
_TAKE_TURNS = 0.3  # share of the records at which the name changes, if devices write to one file


@dataclass(frozen=True, eq=False)
class LogColumn:
    """A column as written, NaN where a number is missing. `unit` is None if the file does not say: ask."""

    name: str
    values: Array
    unit: AngleUnit | None
    is_angle: bool  # by its header


def in_degrees(values: Array, unit: AngleUnit) -> Array:
    """Return the angles of figures in this unit."""
    scaled = values * _UNITS[unit][0]
    return np.degrees(np.arctan(scaled)) if unit in _SLOPES else scaled


def unit_in(text: str) -> AngleUnit | None:
    """Return the unit of angle that a header names, with a factor such as "0.01 deg"; None if in doubt."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", text)
    named = (
        unit
        for unit, (_, spelt) in _UNITS.items()
        if re.search(rf"(?<![^\W\dº])(?:{spelt})(?![^\W\d])|(?=[°º%′″])(?:{spelt})", words, re.I)
    )
    unit = next(named, None)
    if unit == "deg" and (factor := _FACTOR.search(words)):
        return _SHARES.get(int(factor[2] or f"10{factor[1]}"))
    return None if _ANY_FACTOR.search(words) or (unit and _FACTOR.search(words)) else unit


def is_unit_alone(text: str) -> bool:
    """Say whether a text has no word but a unit of angle."""
    return any(
        re.fullmatch(rf"[\d.,/ ]*(?:угл\.? ?)?(?:{spelt})\.?", text, re.I) for _, spelt in _UNITS.values()
    )


def angle_column(name: str, values: Array, stated: str) -> LogColumn:
    """Return a column, in the unit of its header or else in the one `stated` for the whole log."""
    if _NO_ANGLE.search(name):
        return LogColumn(name, values, None, False)
    own = unit_in(name)
    is_angle = bool(_ANGLE.search(name) or own in ("deg", "rad", "mrad", "arcmin", "arcsec"))
    return LogColumn(name, values, own or (None if _ANY_FACTOR.search(name) else unit_in(stated)), is_angle)


def signs_in(cells: Sequence[str]) -> Array | None:
    """Return +1 for each starboard and −1 for each port of a column of sides, NaN where it is silent."""
    words = Counter(filter(None, cells))
    signs = {word: sign_named(word, SIDES) for word, _ in words.most_common(2 * _MOST_DEVICES)}
    if 10 * sum(words[word] for word, sign in signs.items() if sign is not None) <= 9 * words.total():
        return None
    return np.array(
        [math.nan if signs.get(cell) is None else signs[cell] or 1 for cell in cells], dtype=float
    )


def devices_in(name: str, cells: Sequence[str], is_numeric: bool) -> list[str]:
    """Return the devices that a column names, if it names several."""
    is_named = bool(_DEVICE.search(name.replace("_", " ")) and not _ANGLE.search(name) and not unit_in(name))
    if is_numeric and not (is_named and all(cell.isdecimal() for cell in cells[:100])):
        return []
    names = [word for word, count in Counter(filter(None, cells)).items() if count > 1]
    turns = sum(one != other for one, other in pairwise(cells))
    return names if 1 < len(names) <= _MOST_DEVICES and (is_named or turns > _TAKE_TURNS * len(cells)) else []
