"""Raw values to a model, finding every fault at once.

Where values are at fault, the model is still built, as a draft in which each of them is NaN or
empty text. No comparison with NaN is true, so checks across fields can run on the draft and stay
silent about what they cannot know.
"""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from inclining.language.errors import InputError
from inclining.language.wording import Wording
from inclining.model.base import Model
from inclining.model.notice import Notice, Place, assumption, note
from inclining.model.trial import Vessel, value_in
from inclining.readers import limits
from inclining.readers.raw import RawTrial
from inclining.readers.values.fields import listed, read_value
from inclining.readers.values.file_units import symbol_of
from inclining.readers.values.frames import FRAMES, FrameScale
from inclining.readers.values.numbers import WrittenNumber, along_file, is_blank
from inclining.readers.values.schema import Kind, Spelling, ValueForm, fields_of
from inclining.readers.values.text import excerpt, fold, nearest, tidy
from inclining.readers.values.units import METRE, known_unit

M = TypeVar("M", bound=Model)

_FAULTY = object()  # stands in for a value that could not be read
_MIDSHIPS = ("vessel", "midships")
_LIQUIDS = (0.3, 3.0)  # t/m³
_WATER = (0.99, 1.045)
_BOUNDS = {
    "greater_than": ("gt", "input.not_above"),
    "greater_than_equal": ("ge", "input.below"),
    "less_than": ("lt", "input.not_below"),
    "less_than_equal": ("le", "input.above"),
}
# Words that are not misspellings of a key, but other names for it.
_SYNONYMS = {
    "draft": "draught", "drafts": "draughts", "t": "draught", "d": "displacement", "v": "volume",
    "lcb": "x_c", "kb": "z_c", "vcb": "z_c", "bm": "r", "km": "z_m", "lcf": "x_f", "tpc": "tonnes_per_cm",
    "lcg": "x_g", "tcg": "y_g", "vcg": "z_g", "kg": "z_g", "gm": "h", "beam": "breadth", "width": "breadth",
    "lpp": "length", "weight": "mass", "type": "kind", "ship": "vessel", "pendulums": "instruments",
    "shifts": "steps", "fsm": "free_surface_moment", "density": "water_density",
}  # fmt: skip


def validate(model: type[M], raw: RawTrial) -> M:
    """Return the model that `raw.data` describes, or a draft of it if `raw.faults` is then not empty."""
    return build(model, read_values(model, raw), raw)


def read_values(model: type[Model], raw: RawTrial) -> dict[str, Any]:
    """Return `raw.data` with each value in its field's type and unit, for `build`."""
    reader = _Reader(raw)
    values = reader.table(raw.data, model, ())
    raw.refuse([*reader.faults, *reader.frames.faults])
    raw.excused |= reader.misspelt
    return values


def build(model: type[M], values: dict[str, Any], raw: RawTrial) -> M:
    """Return the model of what `read_values` gave, or a draft of it."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        details = error.errors(include_url=False)
    places = {detail["loc"] for detail in details}
    # Pydantic would call a list too short, or a misspelt key missing, on top of the real fault.
    raw.refuse(_translate(d, raw) for d in details if d["input"] is not _FAULTY and d["type"] != "missing")
    draft: M = _draft(values, ValueForm(Kind.TABLE, model=model), (), places)
    return draft


class _Reader:
    """Walks raw values beside the model, bringing each to its type."""

    def __init__(self, raw: RawTrial) -> None:
        self._raw, self._refused = raw, raw.refused
        self.misspelt: set[Place] = set()  # the keys that were meant
        self.faults: list[Notice] = []
        self.frames = FrameScale.of(raw.data, raw.units)

    def table(self, given: Mapping[str, Any], model: type[Model], place: Place) -> dict[str, Any]:
        fields = fields_of(model)
        values: dict[str, Any] = {}
        for key, value in given.items():
            if key not in fields:
                self._unknown(key, model, given, values, place)
            elif not _is_absent(value, fields[key]):
                values[key] = self._value(value, fields[key], (*place, key))
        for key, shape in fields.items():
            if key in values:
                continue
            if self._refused and (*place, key) in self._refused:
                values[key] = _FAULTY
            elif shape.required:
                wording = "input.missing_section" if shape.kind is Kind.TABLE else "input.missing_value"
                self.faults.append(note(wording, (*place, key), key=self._name(model, key, place)))
                values[key] = _FAULTY
        return values

    def _name(self, model: type[Model], key: str, place: Place) -> Notice | str:
        """Return what the user's file calls a field: a key in TOML, a header in a table."""
        if not _is_in_table(place, self._raw):
            return key
        from inclining.readers.tables.columns import usual_header

        return usual_header(model, key)

    def _unknown(
        self, key: str, model: type[Model], given: Mapping[str, Any], values: dict[str, Any], place: Place
    ) -> None:
        fields = fields_of(model)
        synonym = _SYNONYMS.get(key.lower(), "")
        meant = synonym if synonym in fields else None
        if meant is None and len(self.faults) < limits.FAULTS:  # the search is slow, and the rest go unlisted
            meant = nearest(key, fields)
        here = (*place, key if key == excerpt(key) else excerpt(key))
        if meant is None:
            self.faults.append(note("input.unknown_key", here, key=excerpt(key), known=tuple(fields)))
            return
        self.faults.append(note("input.misspelt_key", here, key=excerpt(key), meant=meant))
        if meant not in given:
            values[meant] = _FAULTY
            self.misspelt.add((*place, meant))

    def _value(self, value: object, shape: ValueForm, place: Place) -> object:
        try:
            return self._read(value, shape, place)
        except InputError as error:
            self.faults += error.faults
            return math.nan if shape.kind is Kind.READING else _FAULTY

    def _read(self, value: object, shape: ValueForm, place: Place) -> object:
        if shape.is_listing and not shape.count and isinstance(value, str) and not _is_of_step(place):
            value = listed(value, shape, place)
        if shape.kind is Kind.LIST:
            if not isinstance(value, list | tuple):
                raise InputError([note("input.not_a_list", place, value=excerpt(value))])
            if shape.count and len(value) != shape.count:
                raise InputError([note("input.not_a_point", place, value=excerpt(value))])
            if len(value) > limits.ROWS:
                raise InputError([note("input.too_many_rows", place, limit=limits.ROWS)])
            return [self._value(item, shape.item, (*place, n)) for n, item in enumerate(value)]
        if shape.kind not in (Kind.TABLE, Kind.MAPPING):
            if value is None and shape.kind is not Kind.READING:
                raise InputError([note("input.empty_value", place)])
            return self._single(value, shape, place)
        if not isinstance(value, Mapping):
            raise InputError([note("input.not_a_table", place, value=excerpt(value))])
        if shape.kind is Kind.TABLE:
            return self.table(value, shape.model, place)
        return {name: self._value(item, shape.item, (*place, name)) for name, item in value.items()}

    def _single(self, value: object, shape: ValueForm, place: Place) -> object:
        units = self._raw.units
        if shape.kind is Kind.READING:
            shape = replace(shape, unit=units.of_reading(place))
        found = read_value(value, shape, place, bare=units.bare(shape.unit))
        if shape.spelling is Spelling.ALONG:
            return self._along(found, place)
        if shape.unit and shape.unit.quantity == "density" and (units.length, units.mass) != ("m", "t"):
            # A density is in t/m³ whatever the file's units, unless only those make a liquid of it.
            first = found[0] if isinstance(found, list) else found
            assert isinstance(first, float)
            is_bare = not (isinstance(first, WrittenNumber) and first.unit)
            ranges = {f"{units.mass}/{units.length}³": _LIQUIDS}
            if place[-1] == "water_density":  # which varies so little that no two units can be confused
                usual = ("kg/m³", "lb/ft³", "ft³/LT") if units.is_foreign else ("kg/m³",)
                ranges = dict.fromkeys(usual, _WATER) | ranges
            for symbol, (low, high) in ranges.items() if is_bare and not _is_liquid(first) else ():
                if low < (other := known_unit(symbol)).convert(float(first), shape.unit) < high:
                    self._raw.notices.append(
                        assumption("notation.density_unit", place, unit=symbol_of(other))
                    )
                    return read_value(value, shape, place, other)
        return found

    def _along(self, x: object, place: Place) -> object:
        """Place a frame. "12 aft" is clear only where the origin is at midships."""
        if isinstance(x, str):
            if place[:2] == FRAMES:
                raise InputError([note("input.not_a_number", place, value=excerpt(x))])
            return self.frames.x_of(x, place, self._raw.notices)
        word = x.text if isinstance(x, WrittenNumber) and x.side and x and place != _MIDSHIPS else ""
        if word and (midships := stated_midships(self._raw)):
            raise InputError([note("notation.end_off_midships", place, value=word, midships=midships)])
        return x


def stated_midships(raw: RawTrial) -> float:
    """Return the x of midships in the file's axes, or 0 if it is absent or at fault."""
    with suppress(InputError):  # validation reports it
        x = read_value(
            value_in(raw.data, _MIDSHIPS), fields_of(Vessel)["midships"], (), bare=raw.units.bare(METRE)
        )
        if isinstance(x, str):
            return FrameScale.of(raw.data, raw.units).x_of(x, (), [])
        return along_file(x, raw.units.runs_aft) if isinstance(x, float) else 0.0
    return 0.0


def _is_of_step(place: Place) -> bool:
    return place[:2] == ("experiment", "steps")


def _is_liquid(density: float) -> bool:
    return _LIQUIDS[0] < density < _LIQUIDS[1]


def _is_absent(value: object, shape: ValueForm) -> bool:
    if shape.kind is Kind.TEXT and isinstance(value, str):
        return not tidy(value)
    # In a table of figures NaN marks an unused cell; typed for a key, it is more likely a failed sum.
    return is_blank(value) and fold(str(value)) != "nan"


def _is_in_table(place: Place, raw: RawTrial) -> bool:
    cell = raw.cell_of(place)
    return bool(cell.sheet or cell.address)


def _choice_name(choice: str) -> Notice | str:
    """Return a choice as the workbook's drop-down list spells it."""
    return note(f"fields.choice.{choice}") if f"choice.{choice}" in Wording("en").topic("fields") else choice


def _translate(detail: ErrorDetails, raw: RawTrial) -> Notice:
    place, value = detail["loc"], detail["input"]
    if detail["type"] in _BOUNDS:
        name, key = _BOUNDS[detail["type"]]
        return note(key, place, value=value, bound=detail["ctx"][name])
    if detail["type"] == "literal_error":
        choices = tuple(choice.strip("'") for choice in re.split(", | or ", detail["ctx"]["expected"]))
        names = tuple(map(_choice_name, choices)) if _is_in_table(place, raw) else choices
        return note("input.unknown_choice", place, value=excerpt(value), choices=names)
    if detail["type"] == "multiple_of":
        return note("input.not_whole", place, value=value)
    if detail["type"] in ("string_too_short", "too_short"):
        return note("input.empty_value", place)
    return note("input.invalid", place, value=excerpt(value), cause=detail["msg"])


def _draft(value: Any, shape: ValueForm, place: Place, faulty: set[Place]) -> Any:
    sound = value is not _FAULTY and place not in faulty
    match shape.kind:
        case Kind.TABLE:
            fields = fields_of(shape.model)
            given = value if value is not _FAULTY else {k: _FAULTY for k, s in fields.items() if s.required}
            return shape.model.model_construct(
                **{key: _draft(item, fields[key], (*place, key), faulty) for key, item in given.items()}
            )
        case Kind.LIST:
            items = enumerate(value if sound else [_FAULTY] * shape.count)
            return tuple(_draft(item, shape.item, (*place, n), faulty) for n, item in items)
        case Kind.MAPPING:
            pairs = value.items() if sound else ()
            return {name: _draft(item, shape.item, (*place, name), faulty) for name, item in pairs}
        case Kind.NUMBER | Kind.INTEGER | Kind.READING:
            return value if sound else math.nan
        case _:
            return value if sound else ""
