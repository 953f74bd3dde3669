"""Reading stability criteria: a set that is shipped, by name, or a surveyor's own file, in either form."""

import os
from typing import get_args

from inclining.language.errors import InputError
from inclining.model.criteria import Criteria
from inclining.model.loading import ShippedCriteria
from inclining.readers.criteria.faults import contradictions
from inclining.readers.raw import RawTrial
from inclining.readers.rules import Shelf
from inclining.readers.validation import validate
from inclining.readers.values.schema import Kind, ValueForm, fields_of

SHIPPED: tuple[str, ...] = get_args(ShippedCriteria)


def read_criteria(name_or_path: str | os.PathLike[str]) -> Criteria:
    """Return the criteria of that name, or those in that file. Raises `InputError` with every fault."""
    return Shelf("criteria", SHIPPED, build_criteria).read(name_or_path)


def build_criteria(raw: RawTrial) -> Criteria:
    """Return the criteria that `raw.data` describes. They are unusable if `raw.faults` is then not empty."""
    if "limits" in raw.data:
        from inclining.readers.criteria import first_form, migration

        first = validate(first_form.FirstForm, raw)
        raw.refuse(first_form.contradictions(first))
        if raw.faults:
            raise InputError(raw.faults, cells=raw.cells)
        raw.data = migration.migrated(first)
    raw.data = _in_full(raw.data, ValueForm(Kind.TABLE, model=Criteria))  # type: ignore[assignment]
    criteria = validate(Criteria, raw)
    if not raw.faults:
        raw.refuse(contradictions(criteria))
    return criteria


def _in_full(value: object, shape: ValueForm) -> object:
    """Spell out the short ways to write: one item for a list of one, one text for both languages."""
    if shape.kind is Kind.LIST:
        return [_in_full(item, shape.item) for item in (value if isinstance(value, list) else [value])]
    if shape.kind is Kind.MAPPING and isinstance(value, dict):
        return {key: _in_full(item, shape.item) for key, item in value.items()}
    if shape.kind is not Kind.TABLE:
        return value
    fields = fields_of(shape.model)
    if isinstance(value, str) and "ru" in fields:
        return {"ru": value, "en": value}
    if isinstance(value, dict):
        return {key: _in_full(item, fields[key]) if key in fields else item for key, item in value.items()}
    return value
