"""One value, as a person typed it, to a number.

Each function raises `InputError` with one fault at `place` for what it cannot read beyond doubt.
"""

import datetime
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from inclining.language.errors import InputError
from inclining.model.notice import Place, note
from inclining.readers import limits
from inclining.readers.values.marks import SIDES, split_parts, split_side
from inclining.readers.values.text import excerpt, fold, tidy
from inclining.readers.values.units import DEGREE, INCH, Unit, names_a_ton, parse_unit
from inclining.readers.values.words import MONTH_NUMBERS

_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒―", "-") | {"’": "'"})
_BLANKS = {fold(text) for text in ("", "-", "--", "---", "nan", "n/a", "н/д")}
_NUMBER = re.compile(r"'?([-+]?) ?([\d.,](?:[\d.,' ]*[\d.,])?)(?:[eEеЕ]([-+]?\d{1,3}))? ?(\D.*)?", re.ASCII)
_LONGEST_NUMBER = 60  # characters, with its unit
_CENTRELINE = {fold(text) for text in ("CL", "C/L", "ДП", "в ДП", "0 CL", "0 ДП")}
_EXACT = 1e-9
_PLAIN = re.compile(r"\d+[.,]?\d*|[.,]\d+")
_SIMPLE = re.compile(r"-?[0-9]{1,9}(?:[.,][0-9]{1,2})?")
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # a fraction, or thousands
_DECIMAL_POINT = re.compile(r"\s*-?(?:\d+\.(?:\d\d?|\d{4,})|(?:0|\d{4,})\.\d+)\s*")
# Digits grouped beyond doubt, by the separator of the groups.
_GROUPED = {
    " ": re.compile(r"[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d*)?"),
    "'": re.compile(r"[1-9]\d{0,2}(?:'\d{3})+(?:[.,]\d*)?"),
    ",": re.compile(r"[1-9]\d{0,2}(?:(?:,\d{3})+\.\d*|(?:,\d{3}){2,})"),
    ".": re.compile(r"[1-9]\d{0,2}(?:(?:\.\d{3})+,\d*|(?:\.\d{3}){2,})"),
}
_MONTH = "(?:" + "|".join(MONTH_NUMBERS) + ")"
# What Excel makes of "1.5" or "12.3" typed on a Russian system, as it then writes it to CSV.
_DATE_FOR_NUMBER = re.compile(
    rf"\d\d?[-. ]{_MONTH}\w*\.?|{_MONTH}\w*[-. ]\d\d|\d\d?[./]\d\d?[./]\d\d(?:\d\d)?|\d{{4}}-\d\d-\d\d", re.I
)
_SHEET_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]?|#{3,}|Err:\d+")


class Comma(Enum):
    """What a comma means in the numbers of a table, so far as the table itself shows."""

    UNKNOWN = auto()
    DECIMAL = auto()
    THOUSANDS = auto()


class WrittenNumber(float):
    """A number in its field's unit that remembers how it was written."""

    source: str | float  # as it stood in the file
    number: float  # in the unit that it was written in
    unit: Unit | None  # its own or its header's; None if it is bare
    side: int  # +1 or −1 if a side letter gave its sign
    text: str  # a spelling that says it all, if it has a unit of its own or a side letter
    comma: Comma


def along_file(x: float, runs_aft: bool) -> float:
    """Return an x in the axes of its file. One with a word, as "12 aft", was read as positive forward."""
    return 0.0 - x if runs_aft and isinstance(x, WrittenNumber) and x.side else float(x)


def comma_in(values: Iterable[object], default: Comma = Comma.UNKNOWN) -> Comma:
    """Return the meaning of a comma among these values: ``0,607`` shows one, ``2,376.9`` the other."""
    shown = set()
    for value in values:
        if isinstance(value, str) and default is not Comma.UNKNOWN and _DECIMAL_POINT.fullmatch(value):
            default = Comma.UNKNOWN
        if isinstance(value, str) and "," in value and (parts := _split(value)):
            if parts[4] and not parse_unit(parts[4]):
                continue  # words that only begin with a number
            if _GROUPED[","].fullmatch(parts[2]):
                shown.add(Comma.THOUSANDS)
            elif not _TWO_READINGS.fullmatch(parts[2]) and _ungrouped(parts[2]):
                shown.add(Comma.DECIMAL)
    return default if not shown else shown.pop() if len(shown) == 1 else Comma.UNKNOWN


def is_blank(value: object) -> bool:
    """Say whether a value stands for "nothing here": None, spaces, a dash, or the text NaN."""
    if not isinstance(value, str):
        return value is None
    return not value[-1:].isdigit() and fold(value).translate(_DASHES) in _BLANKS


def is_number(value: object) -> bool:
    """Say whether a value is a number or is written like one."""
    if isinstance(value, str):
        parts = _split(value)
        return bool(parts and _ungrouped(parts[2]) and not parts[4])
    return isinstance(value, int | float) and not isinstance(value, bool)


def was_number(text: str) -> bool:
    """Say whether a text is what a spreadsheet leaves of a number: a date, an error or a formula."""
    return _why_not_a_number(text) not in ("input.not_a_number", "input.empty_value")


def read_number(
    value: object,
    place: Place,
    unit: Unit | None = None,
    written: Unit | None = None,
    comma: Comma = Comma.UNKNOWN,
    *,
    bare: Unit | None = None,
    signs: str = "",
    or_angle: bool = False,
) -> float:
    """Return a finite number in `unit`: a `WrittenNumber`, unless it is just what was typed.

    It is in the unit that it carries, or else in that `written` in its header, or else in the file's `bare`
    one. A word of `signs`, `SIDES` or `ENDS`, may give its sign. With `or_angle` it may be an angle, which
    is left in degrees. Text may have a decimal comma, spaces between thousands and any kind of minus.
    """
    if isinstance(value, WrittenNumber):
        if value.unit:
            return value
        comma = value.comma
        value = value.text or value.source  # only now is the file's own unit known
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        raise InputError([note("input.date_for_number", place, value=_shown(value))])
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError([note("input.not_a_number", place, value=excerpt(value))])
    number, own, side, text = value, None, 0, ""
    if isinstance(number, str) and _SIMPLE.fullmatch(number):  # as most cells of a long table are
        number = float(number.replace(",", "."))
    elif isinstance(number, str):
        quantities = {each.quantity for each in (unit, written, DEGREE if or_angle else None) if each}
        number, own, side, text = _Text(number, place, quantities, written or bare, comma).read(unit, signs)
    if isinstance(number, float) and not math.isfinite(number):
        raise InputError([note("input.not_finite", place, value=str(number))])
    given = own or written or bare
    if abs(number) > limits.LARGEST / (min(float(given.size), 1.0) if given else 1):
        raise InputError([note("input.number_too_large", place, limit=limits.LARGEST)])
    number = float(number) if abs(number) >= limits.SMALLEST else 0.0
    if not isinstance(value, str) and written is None and given in (None, unit):
        return number
    target = DEGREE if given and given.quantity == "angle" else unit
    figure = WrittenNumber(given.convert(number, target) if given and target else number)
    figure.source, figure.number, figure.unit, figure.comma = value, number, own or written, comma
    figure.text, figure.side = text, side
    if written and text and not own:
        word = (("P", "S") if signs == SIDES else ("aft", "fwd"))[side > 0]
        figure.text = f"{abs(number)!r} {written.symbol} {word}"
    return figure


def _split(text: str) -> re.Match[str] | None:
    """Match a number's sign, digits, exponent and unit."""
    if len(text := tidy(text)) > _LONGEST_NUMBER:
        return None
    if text.isascii():
        return _NUMBER.fullmatch(text)
    # Composing would turn "10²" into 102, so only digits of full width are made plain.
    plain = "".join(unicodedata.normalize("NFKC", c) if c >= "\uff00" else c for c in text)
    return _NUMBER.fullmatch(plain.translate(_DASHES))


def _ungrouped(digits: str) -> str | None:
    """Return the digits with a decimal point and nothing else, taking a lone comma for that point."""
    if _PLAIN.fullmatch(digits):
        return digits.replace(",", ".")
    separator = next((mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(digits)), None)
    return digits.replace(separator, "").replace(",", ".") if separator else None


@dataclass(frozen=True)
class _Text:
    """A number typed as text. It may carry a unit of one of the `quantities`; else it is in `given`."""

    text: str
    place: Place
    quantities: set[str]
    given: Unit | None
    comma: Comma

    def read(self, unit: Unit | None, signs: str) -> tuple[float, Unit | None, int, str]:
        """Return the number, its own unit, its side, and the text to keep if it has either."""
        text = tidy(self.text)
        if len(text) > _LONGEST_NUMBER:
            raise self._fault(_why_not_a_number(text))
        if signs == SIDES and fold(text) in _CENTRELINE:
            return 0.0, None, 0, ""
        rest, side = split_side(text.translate(_DASHES), signs) if signs else (text, 0)
        if parts := _split(rest):
            own = parse_unit(parts[4]) if parts[4] else None
            digits = _ungrouped(parts[2]) if own or not parts[4] else None
        if parts and digits:
            digits, plain = self._beyond_doubt(parts, digits, own or self.given or unit)
            number, text = float(f"{parts[1]}{digits}e{parts[3] or 0}"), text.replace(parts[2], plain)
        else:
            number, own = self._in_parts(rest.translate(_DASHES), unit == DEGREE)
        if own and own.quantity not in self.quantities:
            raise self._fault("input.not_a_number")
        if side and number and rest.startswith("-" if side > 0 else "+"):
            raise self._fault("input.sign_against_side")
        return (side * abs(number) if side else number), own, side, text if own or side else ""

    def _beyond_doubt(self, parts: re.Match[str], digits: str, unit: Unit | None) -> tuple[str, str]:
        """Settle ``1,234``. Return its digits, and a spelling that would need no settling."""
        if not _TWO_READINGS.fullmatch(parts[2]) or parts[3] or (unit and not unit.runs_to_thousands):
            return digits, parts[2]
        whole = digits.replace(".", "")
        if "," in parts[2] and self.comma is Comma.THOUSANDS:
            return whole, whole
        if ("," in parts[2]) != (self.comma is Comma.DECIMAL):
            sign = parts[1]
            raise self._fault("input.ambiguous_number", whole=sign + whole, fraction=f"{sign}{parts[2]}0")
        return digits, digits

    def _in_parts(self, text: str, is_angle: bool) -> tuple[float, Unit | None]:
        """Return feet and inches, or degrees and minutes, in the least of the units."""
        parts = split_parts(text[1:] if text.startswith(("-", "+")) else text, is_angle)
        if not parts or (parts[0][1] is None and self.given not in (None, INCH)):
            raise self._fault(_why_not_a_number(self.text))
        total, unit = parts[0]
        for number, smaller in parts[1:]:
            ratio = float(unit.size / smaller.size) if unit and smaller else 0.0
            if (count := round(ratio)) < 2 or number >= count or abs(ratio - count) > _EXACT:
                raise self._fault("input.parts_overlap")
            total, unit = total * count + number, smaller
        return float(-total if text.startswith("-") else total), unit

    def _fault(self, key: str, **values: object) -> InputError:
        return InputError([note(key, self.place, value=excerpt(self.text), **values)])


def _why_not_a_number(text: str) -> str:
    if _SHEET_ERROR.fullmatch(text := tidy(text)):
        return "input.sheet_error"
    if _DATE_FOR_NUMBER.fullmatch(text):
        return "input.date_for_number"
    if text.startswith("="):
        return "input.formula_as_text"
    if names_a_ton(text) and any(map(str.isdigit, text)):
        return "input.ambiguous_ton"
    return "input.not_a_number" if text else "input.empty_value"


def _shown(value: datetime.date | datetime.time | datetime.timedelta) -> object:
    return value if isinstance(value, datetime.date) else str(value)
