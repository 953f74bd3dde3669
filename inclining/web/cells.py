"""What is typed in a field, to and from the value in the file.

Nothing is refused here. A plain number or date is stored as one, and anything else as the text it is:
the readers then take it (``29 ft 6 in``) or name its fault, as they would for the commands.
"""

import datetime
import re
from typing import Any

from inclining.language.errors import InputError
from inclining.model.notice import Place
from inclining.model.record import Record
from inclining.model.trial import MISSED
from inclining.readers.values.schema import Kind, ValueForm, fields_of
from inclining.readers.values.words import read_date
from inclining.web.store.text import Typed

LEGS = ("port", "starboard")
_NUMBER = re.compile(r"([-+]?)0*(\d{1,15})(?:([.,])(\d{0,15}))?", re.ASCII)
# "1,250" is thousands to an English reader, and the reading "330,342" may be a swing. The readers will ask.
_THOUSANDS, _SWING = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}"), re.compile(r"[1-9]\d\d,[1-9]\d\d")
_LINK = {
    "file": ValueForm(Kind.TEXT),
    "sheet": ValueForm(Kind.TEXT),
    "midships": ValueForm(Kind.NUMBER),
}


def shape_of(place: Place) -> ValueForm:
    """Return the shape of the value at a place of a trial file. Raises `KeyError` for an unknown one."""
    shape = ValueForm(Kind.TABLE, model=Record)
    for part in place:
        if shape.kind is Kind.MAPPING or (shape.kind is Kind.LIST and isinstance(part, int)):
            shape = shape.item
        elif shape.kind is Kind.TABLE and part in fields_of(shape.model):
            shape = fields_of(shape.model)[str(part)]
        else:
            shape = _LINK[str(part)]  # a table may be a link to a file
    return shape


def stored(text: str, shape: ValueForm, lang: str, *, has_legs: bool = False) -> Any:
    """Return the value to save for a field's text, or None if it is empty."""
    text = text.encode(errors="replace").decode().strip()
    if not text:
        return MISSED if shape.kind is Kind.READING else None
    match shape.kind:
        case Kind.LIST:
            text = text.replace("\t", ";")  # a row of cells pasted into one field
            mark = "/" if shape.item.kind is Kind.NUMBER and ";" not in text else ";"
            return [_or_gap(stored(part, shape.item, lang)) for part in text.strip(mark).split(mark)]
        case Kind.READING if has_legs and text.count("/") == 1:
            return dict(zip(LEGS, (stored(leg, shape, lang) for leg in text.split("/")), strict=True))
        case Kind.NUMBER | Kind.READING if ";" in text:
            return [_number(part.strip(), shape, lang) for part in text.strip("; ").split(";")]
        case Kind.NUMBER | Kind.INTEGER | Kind.READING:
            return _number(text, shape, lang)
        case Kind.FLAG:
            return {"true": True, "false": False}.get(text, text)
        case Kind.DATE:
            try:
                return read_date(text, ())
            except InputError:
                return text
        case _:
            return text


def shown(value: object, lang: str) -> str:
    """Return a value as it would be typed."""
    match value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case float():
            text = value.text.replace("_", "") if isinstance(value, Typed) else repr(value).removesuffix(".0")
            return text.replace(".", ",") if lang == "ru" else text
        case datetime.date():
            return f"{value:%d.%m.%Y}" if lang == "ru" else f"{value:%Y-%m-%d}"
        case dict() if set(value) == set(LEGS):
            return " / ".join(shown(value[leg], lang) for leg in LEGS)
        case dict():
            return "; ".join(f"{name} = {shown(item, lang)}" for name, item in value.items())
        case list():
            return "; ".join(
                " / ".join(shown(one, lang) for one in item) if isinstance(item, list) else shown(item, lang)
                for item in value
            )
        case _:
            return "" if value == MISSED else str(value)


def _or_gap(value: object) -> object:
    """TOML has no empty value for a gap in a list."""
    return "" if value is None else value


def _number(text: str, shape: ValueForm, lang: str) -> object:
    found = _NUMBER.fullmatch(text.replace("−", "-"))
    in_doubt = _THOUSANDS if lang == "en" else _SWING if shape.kind is Kind.READING else None
    if not found or (in_doubt and in_doubt.fullmatch(text)):
        return text
    whole = found[1].strip("+") + found[2]
    return Typed(f"{whole}.{found[4]}") if found[4] else int(whole)
