"""What each field of a model holds, in the few terms that the readers need."""

import datetime
import types
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from typing import Annotated, Literal, Union, get_args, get_origin

from inclining.model.base import Model
from inclining.model.record import Record, RecordReading
from inclining.model.trial import Conditions, Offsets, RawReading, Station, Step
from inclining.readers.values.units import Unit, is_abscissa, unit_of


class Kind(Enum):
    NUMBER = auto()
    INTEGER = auto()
    TEXT = auto()
    DATE = auto()
    FLAG = auto()
    CHOICE = auto()
    READING = auto()  # a number, a list of swing extremes, or a dash
    TABLE = auto()  # a model
    LIST = auto()
    MAPPING = auto()  # by a user's own names
    OTHER = auto()  # left to pydantic


class Spelling(Enum):
    """A further way to write a value of its kind."""

    SIDED = auto()  # a side letter may give a number's sign
    TRIM = auto()  # so may "aft" or "by the bow"
    SAMPLES = auto()  # several numbers, to be averaged
    LINES = auto()  # a list of texts, one a line
    ALONG = auto()  # an x: "aft" or "forward" may give its sign, or a frame its place
    TIME = auto()  # a time of day for a text


@dataclass(frozen=True)
class ValueForm:
    """The form of one value."""

    kind: Kind
    required: bool = True
    unit: Unit | None = None
    choices: tuple[object, ...] = ()
    model: type[Model] = Model  # of a TABLE
    items: tuple["ValueForm", ...] = ()  # the one form of all items of a LIST or MAPPING
    count: int = 0  # of a LIST's items, if it is fixed
    spelling: Spelling | None = None

    @property
    def item(self) -> "ValueForm":
        return self.items[0]

    @property
    def is_listing(self) -> bool:
        """Whether it is a list or a mapping of plain values, which one cell holds parted by semicolons."""
        return bool(self.items) and self.item.kind in (Kind.NUMBER, Kind.INTEGER, Kind.TEXT, Kind.CHOICE)


_PLAIN = {float: Kind.NUMBER, int: Kind.INTEGER, str: Kind.TEXT, datetime.date: Kind.DATE, bool: Kind.FLAG}
_SPELLINGS = {
    **dict.fromkeys(("y", "to_y", "y_g", "y_from", "y_to"), Spelling.SIDED),
    **dict.fromkeys(("moves", "positions", "moment", "total_moment"), Spelling.SIDED),
    **dict.fromkeys(("documents", "commission", "observers"), Spelling.LINES),
    **dict.fromkeys(("start_time", "end_time"), Spelling.TIME),
    "trim": Spelling.TRIM,
}


@cache
def fields_of(model: type[Model]) -> Mapping[str, ValueForm]:
    """Return the shape of every field that a file may give, in the model's order."""
    return {
        name: _spelt(_shape(field.annotation, field.is_required(), unit_of(model, name)), model, name)
        for name, field in model.model_fields.items()
        if not field.exclude
    }


def cell_fields(model: type[Model]) -> list[str]:
    """Return the fields that stand in one cell each. The offsets and the steps have layouts of their own."""
    has_listings = not issubclass(model, Offsets | Station | Step)
    return [
        name
        for name, shape in fields_of(model).items()
        if (shape.is_listing and has_listings) or not (shape.items or shape.kind is Kind.TABLE)
    ]


def tables_of(model: type[Model] = Record) -> Iterator[tuple[tuple[str, ...], type[Model]]]:
    """Yield the keys that lead to each list of rows in a model, and the model of its rows."""
    for name, shape in fields_of(model).items():
        if shape.kind is Kind.TABLE:
            yield from (((name, *keys), row) for keys, row in tables_of(shape.model))
        elif shape.kind is Kind.LIST and shape.item.kind is Kind.TABLE:
            yield (name,), shape.item.model


def _spelt(shape: ValueForm, model: type[Model], name: str) -> ValueForm:
    if shape.items:
        return replace(shape, items=(_spelt(shape.item, model, name),))
    if shape.kind is Kind.NUMBER and shape.unit and is_abscissa(name):
        return replace(shape, spelling=Spelling.ALONG)
    is_sampled = (model, name) == (Conditions, "water_density")
    return replace(shape, spelling=Spelling.SAMPLES if is_sampled else _SPELLINGS.get(name))


def _shape(annotation: object, required: bool, unit: Unit | None) -> ValueForm:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if annotation in (RawReading, RecordReading):
        return ValueForm(Kind.READING, required, unit)
    if origin is Annotated:
        return _shape(arguments[0], required, unit)
    if origin in (Union, types.UnionType) and arguments[1:] == (types.NoneType,):
        return _shape(arguments[0], required, unit)
    if origin is Literal:
        return ValueForm(Kind.CHOICE, required, choices=arguments)
    if origin is tuple and arguments[1:] in ((...,), arguments[:1]):
        count = 0 if arguments[1] is ... else 2
        return ValueForm(Kind.LIST, required, unit, items=(_shape(arguments[0], True, unit),), count=count)
    if origin in (Mapping, dict):
        return ValueForm(Kind.MAPPING, required, unit, items=(_shape(arguments[1], True, unit),))
    if isinstance(annotation, type) and issubclass(annotation, Model):
        return ValueForm(Kind.TABLE, required, model=annotation)
    return ValueForm(
        next((kind for plain, kind in _PLAIN.items() if annotation is plain), Kind.OTHER), required, unit
    )
