"""The record as its author wrote it: for the protocol's acts, for copies, and for messages."""

import datetime
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import reduce
from typing import Any

from inclining.model.notice import Notice, Place, note
from inclining.model.record import Record
from inclining.model.trial import value_in
from inclining.readers.values.file_units import FileUnits, symbol_of
from inclining.readers.values.numbers import WrittenNumber
from inclining.readers.values.schema import Kind, ValueForm, fields_of
from inclining.readers.values.text import excerpt
from inclining.readers.values.units import Unit

_WHOLE = ValueForm(Kind.TABLE, model=Record)
_SOURCES = {"moves": "positions", "moment": "total_moment"}
_DIGITS = 12  # that a spreadsheet keeps for certain


def as_written(values: Mapping[str, Any], units: FileUnits) -> dict[str, Any]:
    """Return a record's values as TOML holds them: bare numbers in the file's units, and text."""
    written: dict[str, Any] = _written(values, _WHOLE, (), units)
    return written


def _written(value: Any, shape: ValueForm, place: Place, units: FileUnits) -> Any:
    if shape.kind is Kind.READING and place[-2] == "readings":
        shape = replace(shape, unit=units.of_reading(place))
    if isinstance(value, WrittenNumber):
        return _spelt(value, units.bare(shape.unit), is_reading=shape.kind is Kind.READING)
    if isinstance(value, Mapping):
        pairs = (
            (key, _written(item, _within(shape, key), (*place, key), units)) for key, item in value.items()
        )
        return {key: item for key, item in pairs if item not in (None, {})}
    if isinstance(value, list | tuple):
        found = [_written(item, _within(shape, n), (*place, n), units) for n, item in enumerate(value)]
        return ["" if item is None else item for item in found]
    if isinstance(value, float):
        return None if math.isnan(value) else value
    return value if isinstance(value, str | int | datetime.date) else None  # else it could not be read


def _spelt(figure: WrittenNumber, bare: Unit | None, is_reading: bool) -> float | str:
    """A header's unit has no place in TOML. Where no digit is lost, the number is put into the file's."""
    if bare is None and not is_reading:  # the unit is that of the field's label, which TOML does not know
        return float(figure)
    if figure.text:
        return figure.text
    if figure.unit is None:
        return figure.source if "/" in str(figure.source) else figure.number  # a fraction of an inch
    if bare and bare.quantity == figure.unit.quantity:
        number = figure.unit.convert(figure.number, bare)
        if bare == figure.unit or (not is_reading and float(f"{number:.{_DIGITS}g}") == number):
            return number
    return f"{figure.number!r}".removesuffix(".0") + f" {figure.unit.symbol}"


def leaves(
    value: Any, shape: ValueForm = _WHOLE, place: Place = ()
) -> Iterator[tuple[Place, ValueForm, Any]]:
    """Yield the place, the shape and the value of each single value in a record."""
    if isinstance(value, Mapping | list | tuple):
        for key, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from leaves(item, _within(shape, key), (*place, key))
    else:
        yield place, shape, value


def quoted(fault: Notice, written: Mapping[str, Any], units: FileUnits) -> Notice:
    """Return a fault at the key that the file has, and with the file's figure if it speaks of another."""
    place = fault.place
    source = tuple(_SOURCES.get(str(part), part) if n == 3 else part for n, part in enumerate(place))
    if value_in(written, place) is None and value_in(written, source) is not None:
        fault, place = replace(fault, place=source), source
    figures = [value for value in fault.values.values() if isinstance(value, float)]
    if not figures:
        return fault
    if (figure := _figure_at(place, written, units, figures)) is None:
        is_metric = (units.length, units.mass) == ("m", "t")
        return fault if is_metric else note("notation.in_metric", place, message=fault)
    remedy = fault.values.get("remedy")
    if isinstance(remedy, Notice) and "fixed" in remedy.values:  # its figure would be read in the wrong unit
        fault = replace(fault, values={**fault.values, "remedy": note("sanity.check_value")})
    return note("notation.as_written", place, message=fault, value=figure)


def _figure_at(
    place: Place, written: Mapping[str, Any], units: FileUnits, said: list[float]
) -> Notice | str | None:
    """Return the number at a place as it was written, unless the trial holds just that."""
    if not isinstance(given := value_in(written, place), float | str) or given == "":
        return None
    shape = reduce(_within, place, _WHOLE)
    unit = units.of_reading(place[:5]) if shape.kind is Kind.READING else shape.unit
    if isinstance(given, str):
        return excerpt(given) if shape.kind in (Kind.NUMBER, Kind.READING) else None
    is_turned = shape.kind is Kind.READING and given not in said
    if (bare := units.bare(unit)) and (bare != unit or is_turned):
        return note("notation.figure", number=given, unit=symbol_of(bare))
    return None


def _within(shape: ValueForm, key: str | int) -> ValueForm:
    """Return the shape of a part. A swing's, a leg's or a sample's is that of the whole."""
    if shape.kind is Kind.TABLE:
        return fields_of(shape.model)[str(key)]
    return shape.item if shape.items else shape
