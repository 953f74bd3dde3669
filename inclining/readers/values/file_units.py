"""What a file's bare numbers are in: its `[units]`, the direction of its x, and its own headers."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.base import Model
from inclining.model.notice import Notice, Place, note
from inclining.model.record import OwnHeader, RecordInstrument, RecordVessel, Units
from inclining.model.trial import value_in
from inclining.readers import limits
from inclining.readers.values.fields import read_value
from inclining.readers.values.numbers import is_blank
from inclining.readers.values.schema import fields_of
from inclining.readers.values.units import DEGREE, MILLIMETRE, Unit, known_unit, parse_unit

_READ_IN = {"inclinometer": DEGREE, "tangent": None}


@dataclass(frozen=True)
class FileUnits:
    """The symbols of `Units`, and the kind of each instrument, which decides what its readings are in."""

    length: str = "m"
    mass: str = "t"
    reading: str = "mm"
    runs_aft: bool = False
    kinds: tuple[str, ...] = ()
    headers: tuple[
        tuple[str, str, str], ...
    ] = ()  # the header, the meaning and the table of each `OwnHeader`

    @staticmethod
    def of(data: Mapping[str, Any]) -> "FileUnits":
        """Return the units of a trial's raw values. What is unreadable is left for validation to refuse."""
        rows = value_in(data, ("experiment", "instruments"))
        instruments = rows[: limits.INSTRUMENTS] if isinstance(rows, list | tuple) else ()
        length, mass, reading = (chosen(data.get("units"), Units, name) for name in fields_of(Units))
        runs_aft = chosen(data.get("vessel"), RecordVessel, "x_positive") == "aft"
        kinds = tuple(chosen(row, RecordInstrument, "kind") for row in instruments)
        own = data["columns"][: limits.COLUMNS] if isinstance(data.get("columns"), list | tuple) else ()
        texts = ([str(value_in(row, (name,)) or "") for name in fields_of(OwnHeader)] for row in own)
        return FileUnits(
            length, mass, reading, runs_aft, kinds, tuple((a, b, c) for a, b, c in texts if a and b)
        )

    @property
    def is_imperial(self) -> bool:
        return self.length in ("ft", "in")

    @property
    def is_foreign(self) -> bool:
        """Whether a length or a mass changes its digits on becoming metric."""
        return self.is_imperial or self.mass not in ("t", "kg", "g")

    def bare(self, unit: Unit | None) -> Unit | None:
        """Return what a bare number is in, for a field that a trial holds in `unit`."""
        length, mass, per = self.length, self.mass, "in" if self.is_imperial else "cm"
        symbols = {
            "length": self.reading if unit == MILLIMETRE else length,
            "area": f"{length}²",
            "volume": f"{length}³",
            "mass": mass,
            "moment": f"{mass}·{length}",
            "mass_per_cm": f"{mass}/{per}",
            "moment_per_cm": f"{mass}·{length}/{per}",
        }
        return known_unit(symbols[unit.quantity]) if unit and unit.quantity in symbols else unit

    def of_reading(self, place: Place) -> Unit | None:
        """Return the unit in which a trial holds the reading at a place: None for a tangent."""
        index = place[-1]
        kind = self.kinds[index] if isinstance(index, int) and index < len(self.kinds) else ""
        return _READ_IN.get(kind, MILLIMETRE)

    def reword(self, text: str, unit: Unit | None, wording: Wording) -> str:
        """Return a field's label or hint with this file's unit at its end, and this file's x."""
        name, comma, last = text.rpartition(", ")
        if unit and (bare := self.bare(unit)) and bare != unit and parse_unit(last) == unit:
            text = name + comma + unit_name(bare, wording)
        if self.runs_aft:
            text = re.sub(
                re.escape(wording.phrase("notation.forward")),
                lambda _: wording.phrase("notation.aft"),
                text,
                flags=re.I,
            )
        return text


def unit_name(unit: Unit, wording: Wording) -> str:
    """Return a unit's symbol in a language, as `parse_unit` reads it back."""
    return str(wording("notation.symbol", name=symbol_of(unit), mark="", rest=""))


def symbol_of(unit: Unit) -> Notice | str:
    """Return a unit's symbol as a phrase for a message, each length and mass in the reader's language."""
    return _symbol(unit.symbol)


def _symbol(text: str) -> Notice | str:
    found = re.match("[A-Za-z]+", text)
    if not found or not any(found[0] in shape.choices for shape in fields_of(Units).values()):
        return text
    mark, rest = text[found.end() :][:1], text[found.end() + 1 :]
    return note("notation.symbol", name=note(f"fields.choice.{found[0]}"), mark=mark, rest=_symbol(rest))


def chosen(section: object, model: type[Model], name: str) -> str:
    """Return the choice that a raw section makes for a field, or else its default."""
    shape, value = fields_of(model)[name], value_in(section, (name,))
    with suppress(InputError):
        if not is_blank(value) and (choice := read_value(value, shape, ())) in shape.choices:
            return str(choice)
    return str(model.model_fields[name].default)
