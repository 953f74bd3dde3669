"""What stands about a figure's digits: a side letter, and parts such as 29' 6 1/2" or 2°17′30″."""

import re
import unicodedata
from decimal import Decimal

from inclining.readers.values.units import DEGREE, FOOT, INCH, Unit, known_unit, parse_unit

_STARBOARD = (
    r"s|sb|stb|stbd|starboard|right|п[./]? ?б|пр[./]? ?б|пр|п|прав|правый|правом|вправо|направо|справа"
)
_PORT = r"p|р|ps|port|left|л[./]? ?б|л|лев|левый|левом|влево|налево|слева"  # a Cyrillic р is typed for p
SIDES = rf"\(?(?:(?:to|на) )?(?:(?P<plus>{_STARBOARD})|{_PORT})\.?(?: (?:side|борту?))?\)?"
"""The words for a side. Starboard is positive."""
ENDS = (
    r"\(?(?:(?:by the|by|на|в|к) )?(?:(?P<plus>f|fwd|forward|fore|bow|head|н|носу?)|"
    r"a|а|aft|stern|к|корм[ауе]?)\.?(?: (?:от миделя|of (?:a?midships?)))?\)?"
)
"""The words for an end of the vessel, towards which an x runs or by which she trims. The bow is positive."""

_CENTRE = re.compile(r"c/?l|c|(?:в )?дп", re.I)
_FRAME_WORD = r"(?:шп(?:ангоут\w?)?|fr(?:ame)?)\.?"
_FRAME_NUMBER = r"(?P<number>[-−]?\d{1,4}(?:[.,]\d+|½)?)"
_FRAME_OFFSET = r",? ?(?P<offset>[-−+] ?[\d.,].*|(?<= )\d.*[^\W\d])?"
_FRAMES = (
    re.compile(rf"(?:{_FRAME_WORD} ?[№#]?|#) ?{_FRAME_NUMBER}{_FRAME_OFFSET}", re.I),
    re.compile(rf"{_FRAME_NUMBER}(?:-?й)? ?{_FRAME_WORD}{_FRAME_OFFSET}", re.I),
)

_QUOTES = str.maketrans(dict.fromkeys("′’‘´`", "'") | dict.fromkeys("″”“", '"') | {"º": "°", "˚": "°"})
_FRACTION = r"(?:(\d+)[ -])?(\d+)/(2|4|8|16|32|64)(?!\d)"
_PART = re.compile(rf"({_FRACTION}|\d+(?:[.,]\d+)?)([^\d/]*)", re.ASCII)
_MINUTE, _SECOND = known_unit("min"), Unit("angle", 1 / Decimal(3600))
_NEXT = {FOOT: INCH, DEGREE: _MINUTE, _MINUTE: _SECOND}  # of a last part with no mark: 29' 6


def split_side(text: str, words: str) -> tuple[str, int]:
    """Return a figure without one of the `words` before or after it, and the sign that it gives, or 0."""
    found = re.fullmatch(rf"(?P<rest>.*?[\d¼-¾⅛-⅞].*?),? ?(?<![^\W\d_º¼-¾⅛-⅞]){words}", text, re.I)
    found = found or re.fullmatch(rf"{words}[:=]? ?(?P<rest>[-+]? ?[.,]?\d.*)", text, re.I)
    return (found["rest"], 1 if found["plus"] else -1) if found else (text, 0)


def side_named(word: str) -> str | None:
    """Return "starboard" or "port" for a word such as «ПрБ», or None."""
    found = re.fullmatch(SIDES, word.strip(), re.I)
    return ("starboard" if found["plus"] else "port") if found else None


def sign_named(word: str, words: str) -> int | None:
    """Return the sign that one of the `words` gives when it stands alone, 0 for the centreline, or None."""
    if found := re.fullmatch(words, word.strip()[:30], re.I):
        return 1 if found["plus"] else -1
    return 0 if words == SIDES and _CENTRE.fullmatch(word.strip()) else None


def split_frame(text: str) -> tuple[float, str] | None:
    """Return the number of the frame that a text names, and the distance from it as written; or None."""
    text = " ".join(text[:100].split())
    if found := _FRAMES[0].fullmatch(text) or _FRAMES[1].fullmatch(text):
        number = found["number"].replace("−", "-").replace(",", ".").replace("½", ".5")
        return float(number), found["offset"] or ""
    return None


def has_fraction(text: str) -> bool:
    """Say whether a text holds what may be a fraction of an inch."""
    return any(int(top) < int(bottom) for _, top, bottom in re.findall(_FRACTION, text))


def split_parts(text: str, is_angle: bool) -> list[tuple[Decimal, Unit | None]]:
    """Return the parts of an unsigned figure with their units, or nothing if it is no such figure.

    The marks ′ and ″ are feet and inches, unless it `is_angle` or has degrees. Only an inch has fractions,
    and a fraction that stands alone is the one part that may have no unit.
    """
    text = "".join(map(_spelt_out, text.translate(_QUOTES))).replace("''", '"')
    text = " ".join(text.split())
    found = list(_PART.finditer(text))
    if "".join(part[0] for part in found) != text:
        return []
    parts: list[tuple[Decimal, Unit | None]] = []
    for part in found:
        before = parts[-1][1] if parts else None
        is_angle = is_angle or before == DEGREE
        mark, is_last = part[5].strip(" -"), part is found[-1]
        marks = {"'": _MINUTE, '"': _SECOND} if is_angle else {"'": FOOT, '"': INCH}
        unit = marks.get(mark) or parse_unit(mark) or (_NEXT.get(before) if before and not mark else None)
        if part[3]:
            is_sound = has_fraction(part[1]) and (unit == INCH or (len(found) == 1 and not mark))
            number = int(part[2] or 0) + Decimal(part[3]) / int(part[4])
        else:
            is_sound = unit is not None and (is_last or part[1].isdecimal())
            number = Decimal(part[1].replace(",", "."))
        if not is_sound or not (mark or is_last) or (before and unit and unit.quantity != before.quantity):
            return []
        parts.append((number, unit))
    return parts


def _spelt_out(character: str) -> str:
    if unicodedata.decomposition(character).startswith("<fraction>"):
        return " " + unicodedata.normalize("NFKC", character).replace("⁄", "/")
    return character
