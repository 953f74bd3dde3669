"""One value that is no number, as a person typed it: a date, a time, a text, or a yes or no.

Each function raises `InputError` with one fault at `place` for what it cannot read beyond doubt.
"""

import datetime
import re

from inclining.language.errors import InputError
from inclining.model.notice import Place, note
from inclining.readers import limits
from inclining.readers.values.text import excerpt, fold, tidy

_MONTHS = (
    "янв jan", "фев feb", "мар mar", "апр apr", "мая май may", "июн jun",
    "июл jul", "авг aug", "сен sep", "окт oct", "ноя nov", "дек dec",
)  # fmt: skip
MONTH_NUMBERS = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}
_TIME = r"(?:[ T]\d\d?:\d\d(?::\d\d)?)?"
_ISO_DATE = re.compile(rf"(\d{{4}})[-./](\d\d?)[-./](\d\d?){_TIME}")
_DAY_FIRST = re.compile(
    rf"«?(\d\d?)»?([-./ ])(\d\d?|[^\W\d]+)\.?[-./ ](\d{{4}}|\d\d)(?: ?г\.?| года)?{_TIME}"
)
_YES = {fold(text) for text in ("yes", "y", "true", "да", "д", "истина", "1", "+")}
_NO = {fold(text) for text in ("no", "n", "false", "нет", "ложь", "0")}


def read_date(value: object, place: Place) -> datetime.date:
    """Return a date from a date cell, ``14.05.2026``, ``2026-05-14`` or ``14 мая 2026 г.``."""
    if isinstance(value, datetime.date):
        return value.date() if isinstance(value, datetime.datetime) else value
    text = tidy(value) if isinstance(value, str) else ""
    year = month = day = 0
    if found := _ISO_DATE.fullmatch(text):
        year, month, day = map(int, found.groups())
    elif found := _DAY_FIRST.fullmatch(text):
        day, year = int(found[1]), int(found[4]) + (2000 if len(found[4]) == 2 else 0)
        month = int(found[3]) if found[3].isdecimal() else MONTH_NUMBERS.get(found[3][:3].lower(), 0)
        # With slashes, an American system puts the month first.
        if found[2] == "/" and found[3].isdecimal() and day != month and day <= 12:
            if month <= 12:
                raise InputError([note("input.ambiguous_date", place, value=text)])
            day, month = month, day
    try:
        return datetime.date(year, month, day)
    except ValueError as error:
        raise InputError([note("input.not_a_date", place, value=excerpt(value))]) from error


def read_text(value: object, place: Place) -> str:
    """Return a name or a remark. A number serves for one: weight 1 is "1", not "1.0"."""
    if isinstance(value, datetime.date):
        return f"{value:%d.%m.%Y}"
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError([note("input.not_a_text", place, value=excerpt(value))])
    text = tidy(value) if isinstance(value, str) else repr(value).removesuffix(".0")
    if len(text) > limits.TEXT_LENGTH:
        raise InputError([note("input.text_too_long", place, limit=limits.TEXT_LENGTH)])
    return text


def read_time(value: object, place: Place) -> str:
    """Return a time of day as text, from a time cell or as it was typed."""
    if isinstance(value, datetime.timedelta) and value.days == 0:
        value = (datetime.datetime.min + value).time()
    if isinstance(value, datetime.datetime | datetime.time):
        return f"{value:%H:%M}"
    return f"{value:.2f}" if isinstance(value, float) else read_text(value, place)  # 9.30 is not 9.3


def read_flag(value: object, place: Place) -> bool:
    """Return True or False from a logical cell, or from yes or no in either language."""
    key = fold(str(value).removesuffix(".0"))
    if key not in _YES | _NO:
        raise InputError([note("input.not_yes_or_no", place, value=excerpt(value))])
    return key in _YES
