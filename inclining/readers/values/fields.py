"""One raw value to what its field holds."""

import datetime
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.notice import Place, note
from inclining.model.trial import MISSED
from inclining.readers.grids.cells import ErrorValue, NoStoredValue
from inclining.readers.values.marks import ENDS, SIDES, has_fraction, side_named, split_frame
from inclining.readers.values.numbers import Comma, is_blank, read_number, was_number
from inclining.readers.values.schema import Kind, Spelling, ValueForm
from inclining.readers.values.text import excerpt, fold
from inclining.readers.values.units import MILLIMETRE, Unit, names_a_ton, parse_unit
from inclining.readers.values.words import read_date, read_flag, read_text, read_time

_CHOICE_NAMES = {
    "pendulum": "весок|отвес|маятник|plumb line",
    "u-tube": "шланговый уровень|шланговый ватерпас|ватерпас|U-образная трубка|водяной уровень|water tube",
    "inclinometer": "инклинометр|инклинограф|кренометр|clinometer",
    "solid": "твёрдый|твёрдый груз|груз|балласт",
    "people": "люди",
    "water": "вода",
    "passenger": "пассажирское|пассажирский|пассажирское судно",
    "tanker": "танкер|наливное|наливное судно",
    "catamaran": "катамаран",
    "other": "другое|прочее|иное",
    "tangent": "тангенс|tan|tg|tan θ|tg θ",
    "forward": "нос|вперёд|к носу|fwd|fore|bow",
    "aft": "корма|назад|к корме|stern",
    "changes": "изменения|разности|change|increments",
    "positions": "отсчёты|position",
    "round": "круглая|скруглённая",
    "chine": "острая|острые скулы|sharp",
    "plain": "обычное",
    "stepped": "реданное",
    "tunnelled": "тоннельное|tunneled",
}

_SIGNS: Mapping[object, str] = {Spelling.SIDED: SIDES, Spelling.TRIM: ENDS, Spelling.ALONG: ENDS}
_FIGURE = r"[-−+]?\d+(?:[.,]\d+)?"
_SEVERAL = re.compile(rf"{_FIGURE}(?:(?: ?(?:[-–—/\\|…]|\.{{2,3}}) ?|,? ){_FIGURE})+(?: ?[^\W\d]+)?")
_THOUSANDS = re.compile(r"[-−+]?[1-9] \d{3}(?:[.,]\d+)?(?: ?[^\W\d]+)?")  # no scale is ten metres long
_WIDEST_SWING = 50  # mm
_LONGEST_SERIES = 5  # minutes, of rolls timed together


def read_value(
    value: object,
    shape: ValueForm,
    place: Place,
    written: Unit | None = None,
    comma: Comma = Comma.UNKNOWN,
    bare: Unit | None = None,
) -> object:
    """Return a TOML value or a cell in its field's type and unit, or raise `InputError`.

    `written` is the unit that the cell's header names, `comma` what its table shows a comma to mean, and
    `bare` the file's unit for a number that has no other. What this returns may be read again.
    """
    if isinstance(value, ErrorValue):
        raise InputError([note("input.sheet_error", place, value=excerpt(value.text))])
    if isinstance(value, NoStoredValue):
        raise InputError([note("input.formula_without_value", place)])
    number = partial(read_number, place=place, unit=shape.unit, written=written, comma=comma, bare=bare)
    match shape.kind:
        case Kind.NUMBER if shape.spelling is Spelling.SAMPLES and (samples := _parted(value)):
            return [number(sample) for sample in samples]
        case Kind.NUMBER if (
            shape.spelling is Spelling.ALONG and isinstance(value, str) and split_frame(value)
        ):
            return value  # only the whole trial tells where its frames stand
        case Kind.NUMBER if shape.unit and shape.unit.quantity == "time" and (clock := _stopwatch(value)):
            return clock
        case Kind.NUMBER:
            return number(value, signs=_SIGNS.get(shape.spelling, ""))
        case Kind.INTEGER:
            return _integer(read_number(value, place, comma=comma), place)
        case Kind.READING:
            in_mm = (written or bare or shape.unit) == MILLIMETRE
            if isinstance(value, Mapping):
                return {
                    side: _reading(leg, place, number, in_mm) for side, leg in _legs(value, place).items()
                }
            return _reading(value, place, partial(number, signs=SIDES, or_angle=True), in_mm)
        case Kind.TEXT if shape.spelling is Spelling.LINES and isinstance(value, list | tuple):
            return read_text("\n".join(read_text(line, place) for line in value), place)
        case Kind.TEXT:
            return read_time(value, place) if shape.spelling is Spelling.TIME else read_text(value, place)
        case Kind.DATE:
            return read_date(value, place)
        case Kind.FLAG:
            return read_flag(value, place)
        case Kind.CHOICE:
            return _choice(value, shape.choices, place)
        case Kind.LIST | Kind.MAPPING if shape.is_listing:
            item = partial(read_value, shape=shape.item, place=place, written=written, comma=comma, bare=bare)
            items = listed(value, shape, place)
            return {k: item(v) for k, v in items.items()} if isinstance(items, dict) else [*map(item, items)]
        case _:
            return value


def listed(value: object, shape: ValueForm, place: Place) -> list[object] | dict[str, object]:
    """Return the items that one cell holds: ``-12; -6; 4``, or by name ``Fuel = 98; Water = 50``."""
    parts = [part.strip() for part in re.split(r"[;\n]", value)] if isinstance(value, str) else [value]
    if shape.kind is Kind.LIST:
        return [part for part in parts if part != ""]
    pairs = [re.fullmatch(r"(.+)[=:](.+)", str(part)) for part in parts if part != ""]
    named: dict[str, object] = {pair[1].strip(): pair[2].strip() for pair in pairs if pair}
    if len(named) != len(pairs):
        raise InputError([note("input.not_named_values", place, value=excerpt(value))])
    return named


def _integer(number: float, place: Place) -> int:
    if not number.is_integer():
        raise InputError([note("input.not_whole", place, value=number)])
    return int(number)


def _stopwatch(value: object) -> float | None:
    """Return the seconds of "0:57" or "1:02.5". A spreadsheet stores a typed 0:57 as 57 minutes."""
    if isinstance(value, datetime.time) and not value.second:
        is_clear = value.hour or value.minute > _LONGEST_SERIES  # 0:01 may have been typed as 0:01:00
        return float(60 * value.hour + value.minute) if is_clear else None
    found = re.fullmatch(r"(?:00?:)?(\d\d?):([0-5]\d(?:[.,]\d+)?)", str(value).strip())
    return 60 * int(found[1]) + float(found[2].replace(",", ".")) if found else None


def _parted(value: object) -> Sequence[object] | None:
    """Return the items of a list or of a text with semicolons, or None for a single value."""
    if isinstance(value, str) and ";" in value:
        return value.strip("; ").split(";")
    return value if isinstance(value, list | tuple) else None


def _reading(value: object, place: Place, number: Callable[[object], float], in_mm: bool) -> object:
    extremes = _parted(value)
    if isinstance(value, str) and in_mm and _is_comma_swing(value):
        raise InputError([note("input.several_readings", place, value=excerpt(value))])
    for part in (value,) if extremes is None else extremes:
        if isinstance(part, str) and _holds_several(part):
            raise InputError([note("input.several_readings", place, value=excerpt(part))])
    if extremes is None:
        return MISSED if is_blank(value) else number(value)
    return tuple(map(number, extremes)) or MISSED


def _legs(given: Mapping[object, object], place: Place) -> dict[str, object]:
    legs = {side_named(excerpt(key)): value for key, value in given.items()}
    if len(given) != 2 or legs.keys() != {"port", "starboard"}:
        raise InputError([note("input.not_two_legs", place, keys=tuple(map(excerpt, list(given)[:4])))])
    return {side: legs[side] for side in ("port", "starboard")}


def _holds_several(text: str) -> bool:
    """A slash is not taken to part a swing: it may as well part the two levels of a U-tube."""
    text = excerpt(text)
    return bool(_SEVERAL.fullmatch(text)) and not (
        _THOUSANDS.fullmatch(text) or was_number(text) or has_fraction(text)
    )


def _is_comma_swing(text: str) -> bool:
    """Nobody reads thousandths of a millimetre, least of all ones that repeat the whole part: "330,342"."""
    found = re.fullmatch(r"([1-9]\d\d),([1-9]\d\d)", text.strip())
    return bool(found and abs(int(found[1]) - int(found[2])) <= _WIDEST_SWING)


def _choice(value: object, choices: tuple[object, ...], place: Place) -> object:
    text, key = excerpt(value), _choice_key(value)
    if "LT" in choices and names_a_ton(text):
        raise InputError([note("input.ambiguous_ton", place, value=text)])
    if (spelt := unit.symbol if (unit := parse_unit(text)) else side_named(text)) in choices:
        return spelt
    for names in (_own_names, _listed_names):  # the second reads two wording files
        for choice in choices:
            if key in map(_choice_key, filter(None, names(str(choice)))):
                return choice
    return value  # the model may know other spellings, and refuses the rest


def _own_names(choice: str) -> list[str]:
    return [choice, *_CHOICE_NAMES.get(choice, "").split("|")]


def _listed_names(choice: str) -> list[str]:
    """Return a choice as the blank workbook's drop-down lists spell it."""
    return [Wording(lang).topic("fields").get(f"choice.{choice}", "") for lang in LANGUAGES]


def _choice_key(value: object) -> str:
    return re.sub(r"[-_]|\.0$", "", fold(excerpt(value)))
