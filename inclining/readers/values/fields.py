"""One raw value to what its field holds."""

import re

from inclining.language.errors import InputError
from inclining.language.phrasebook import LANGUAGES
from inclining.language.wording import Wording
from inclining.model.notice import Place, note
from inclining.model.trial import MISSED
from inclining.readers.grids.cells import ErrorValue, NoStoredValue
from inclining.readers.values.numbers import (
    Comma,
    is_blank,
    read_date,
    read_flag,
    read_number,
    read_text,
    was_number,
)
from inclining.readers.values.schema import Kind, Shape
from inclining.readers.values.text import excerpt, fold
from inclining.readers.values.units import MILLIMETRE, Unit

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
    "round": "круглая|скруглённая",
    "chine": "острая|острые скулы|sharp",
    "plain": "обычное",
    "stepped": "реданное",
    "tunnelled": "тоннельное|tunneled",
}

_FIGURE = r"[-−+]?\d+(?:[.,]\d+)?"
_SEVERAL = re.compile(rf"{_FIGURE}(?:(?: ?(?:[-–—/\\|…]|\.{{2,3}}) ?|,? ){_FIGURE})+(?: ?[^\W\d]+)?")
_THOUSANDS = re.compile(r"[-−+]?[1-9] \d{3}(?:[.,]\d+)?(?: ?[^\W\d]+)?")  # no scale is ten metres long
_WIDEST_SWING = 50  # mm


def read_value(
    value: object, shape: Shape, place: Place, written: Unit | None = None, comma: Comma = Comma.UNKNOWN
) -> object:
    """Return a TOML value or a cell in its field's type and unit, or raise `InputError`.

    `written` is the unit that the cell's header names, and `comma` what its table shows a comma to mean.
    """
    if isinstance(value, ErrorValue):
        raise InputError([note("input.sheet_error", place, value=excerpt(value.text))])
    if isinstance(value, NoStoredValue):
        raise InputError([note("input.formula_without_value", place)])
    match shape.kind:
        case Kind.NUMBER:
            return read_number(value, place, shape.unit, written, comma)
        case Kind.INTEGER:
            return _integer(read_number(value, place, comma=comma), place)
        case Kind.READING:
            return _reading(value, place, shape.unit, written, comma)
        case Kind.TEXT:
            return read_text(value, place)
        case Kind.DATE:
            return read_date(value, place)
        case Kind.FLAG:
            return read_flag(value, place)
        case Kind.CHOICE:
            return _choice(value, shape.choices)
        case _:
            return value


def _integer(number: float, place: Place) -> int:
    if not number.is_integer():
        raise InputError([note("input.not_whole", place, value=number)])
    return int(number)


def _reading(value: object, place: Place, unit: Unit | None, written: Unit | None, comma: Comma) -> object:
    if isinstance(value, str) and ";" in value:
        value = value.strip("; ").split(";")
    elif isinstance(value, str) and _is_comma_swing(value) and (written or unit) == MILLIMETRE:
        raise InputError([note("input.several_readings", place, value=excerpt(value))])
    for part in value if isinstance(value, list | tuple) else (value,):
        if isinstance(part, str) and _holds_several(part):
            raise InputError([note("input.several_readings", place, value=excerpt(part))])
    if not isinstance(value, list | tuple):
        return MISSED if is_blank(value) else read_number(value, place, unit, written, comma)
    if not value:
        return MISSED
    return tuple(read_number(extreme, place, unit, written, comma) for extreme in value)


def _holds_several(text: str) -> bool:
    """A slash is not taken to part a swing: it may as well part the two levels of a U-tube."""
    text = excerpt(text)
    return bool(_SEVERAL.fullmatch(text)) and not _THOUSANDS.fullmatch(text) and not was_number(text)


def _is_comma_swing(text: str) -> bool:
    """Nobody reads thousandths of a millimetre, least of all ones that repeat the whole part: "330,342"."""
    found = re.fullmatch(r"([1-9]\d\d),([1-9]\d\d)", text.strip())
    return bool(found and abs(int(found[1]) - int(found[2])) <= _WIDEST_SWING)


def _choice(value: object, choices: tuple[object, ...]) -> object:
    key = _choice_key(value)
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
