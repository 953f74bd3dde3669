"""Words among the rows of a table that are plainly no data: signatures, subheadings and "none"."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress

from inclining.language.errors import InputError
from inclining.readers.values.marks import ENDS, SIDES, split_frame
from inclining.readers.values.numbers import Comma, is_blank, is_number, read_number
from inclining.readers.values.units import METRE

_LONGEST = 200  # characters that are looked at
_LONGEST_FIGURE = 30
_DENIAL = re.compile(
    r"0(?:[.,]0+)?|нет|нету|не|ложь|отсутству[ею]т|не (?:было|име[ею]тся|требуется|исключ\w+)|зачт[её]но?|"
    r"(?:грузов|замечаний) нет|нет (?:грузов|замечаний)|норма|ок|"
    r"no|n|none|nil|false|ok|not (?:applicable|set aside)"
)
_SIGNED = re.compile(
    r"\b(?:(?:состави|провери|выполни|утверди|измери|замери|записа|заполни|сня|произв[её])л[аи]?|утверждаю|"
    r"согласовано|подпис[ьи]|исполнитель|signed|signature|"
    r"(?:prepared|checked|measured|approved|compiled|witnessed|recorded|read) by)\b|^(?:дата|date)\b|_{3}",
    re.I,
)
_PERSON = re.compile(r"[A-ZА-ЯЁ][a-zа-яё]+ (?:[A-ZА-ЯЁ]\. ?){1,2}|(?:[A-ZА-ЯЁ]\. ?){1,2}[A-ZА-ЯЁ][a-zа-яё]+")
_DATE = re.compile(r"\d\d?[./]\d\d?[./]\d\d(?:\d\d)?(?: ?г\.?)?|\d{4}-\d\d-\d\d")
_PART = re.compile(
    r"палуб[аые]|трюм[ые]?|отделени[еи]|надстройк[аеи]|рубк[ае]|отсек[еи]?|корпусе?|помещени[еяи]|ярусе?|"
    r"салоне?|корм[ае]|носу?|баке|юте?|борту?|мо|decks?|holds?|room|superstructure|wheelhouse|hull|side"
)
_WHICH = re.compile(
    r"(?:главн|верхн|нижн|средн|шлюпочн|тентов|прогулочн|солнечн|машинн|румпельн|рулев|ходов|носов|кормов|"
    r"грузов|жил|лев|прав|перв|втор)(?:[аяоеыи][яейм]|ых)|в|на|main|upper|lower|boat|sun|engine|cargo|fore|aft|"
    r"port|starboard|in|on|the|no"
)


def is_denial(value: object) -> bool:
    """Say whether a value answers "no" or "none": «нет», a dash, 0 or FALSE."""
    return is_blank(value) or bool(_DENIAL.fullmatch(" ".join(_text(value).lower().split()).rstrip(".!")))


def is_figure(value: object) -> bool:
    """Say whether a value is a length, an angle or a bare number in any notation: 29' 6", «4,2 ПрБ»."""
    if is_number(value):
        return True
    if not isinstance(value, str) or len(value) > _LONGEST_FIGURE or not re.search(r"\d", value):
        return False
    if split_frame(value):
        return True
    for signs in (SIDES, ENDS):
        with suppress(InputError):
            read_number(value, (), METRE, comma=Comma.DECIMAL, signs=signs, or_angle=True)
            return True
    return False


def is_date(value: object) -> bool:
    """Say whether a value is a date, or a whole date as text."""
    return isinstance(value, datetime.date) or bool(_DATE.fullmatch(_text(value)))


def is_remark(values: Sequence[object], for_numbers: Sequence[object]) -> bool:
    """Say whether a row is a signature, a caption or a denial. `for_numbers` stand where numbers belong."""
    texts = [_text(value) for value in values if isinstance(value, str) and not is_number(value)]
    if not texts or not all(is_date(value) or _is_words(value) for value in for_numbers):
        return False
    # A surname alone may be a person aboard; in place of a mass it is a signature.
    if _SIGNED.search(texts[0]) or any(_PERSON.search(_text(value)) for value in for_numbers):
        return True
    return all(map(is_denial, texts)) or (texts[0].endswith(":") and all(map(_is_words, for_numbers)))


def names_a_place(text: str) -> bool:
    """Say whether a text names only a part of the vessel, as «Главная палуба» does and «Трап» does not."""
    words = re.findall(r"[^\W\d_]+", _text(text).lower())
    others = [word for word in words if not _PART.fullmatch(word)]
    return len(others) < len(words) and all(map(_WHICH.fullmatch, others))


def _is_words(value: object) -> bool:
    """A spoilt formula, or a number with a word after it, was meant for data."""
    return isinstance(value, str) and not re.match(r"[-−+]?\d|[#=]", _text(value))


def _text(value: object) -> str:
    return str(value)[:_LONGEST].strip()
