"""What is taken for granted where a file's `[units]` might be meant either way."""

from collections.abc import Iterator, Mapping
from typing import Any

from inclining.model.notice import Notice, Place, assumption, note, warning
from inclining.model.trial import value_in
from inclining.readers.notation.written import leaves
from inclining.readers.raw import RawTrial
from inclining.readers.values.file_units import symbol_of
from inclining.readers.values.numbers import WrittenNumber
from inclining.readers.values.schema import Kind

_SPOKEN_OF = ("mass_per_cm", "moment_per_cm")


def unit_assumptions(values: Mapping[str, Any], raw: RawTrial) -> Iterator[Notice]:
    """Yield one notice for each kind of bare number whose unit the file does not put beyond doubt."""
    units = raw.units
    if (units.length, units.mass) == ("m", "t"):
        return
    found: dict[object, Notice] = {}
    for place, shape, value in leaves(values):
        is_bare = isinstance(value, float) and not (isinstance(value, WrittenNumber) and value.unit)
        if not (is_bare and value and shape.unit and (bare := units.bare(shape.unit))):
            continue
        if shape.kind is Kind.READING:
            is_unsaid = units.of_reading(place[:5]) == bare and value_in(values, ("units", "reading")) is None
            if is_unsaid and units.length not in ("m", "mm"):
                say = warning if units.is_imperial else assumption
                key = note("input.key", key="reading")
                found.setdefault("readings", say("notation.readings_in_mm", place[:5], key=key))
        elif bare != shape.unit and (file := raw.cell_of(place).file):
            found.setdefault((file, bare), _taken_in("linked_unit", place, symbol_of(bare)))
        elif bare.quantity in _SPOKEN_OF or (bare.quantity == "speed" and units.is_imperial):
            found.setdefault(bare, _taken_in("bare_unit", place, symbol_of(bare)))
    yield from found.values()


def _taken_in(key: str, place: Place, unit: object) -> Notice:
    return assumption(f"notation.{key}", place, unit=unit)
