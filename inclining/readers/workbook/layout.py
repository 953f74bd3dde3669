"""Which sheet of a trial workbook holds what: shared by the reader and by the writer of the blank."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from inclining.language.wording import Wording
from inclining.model.base import Model
from inclining.model.record import Record
from inclining.readers.tables.columns import parts_of
from inclining.readers.tables.flat import FLAT, SECTIONS
from inclining.readers.values.file_units import FileUnits, unit_name
from inclining.readers.values.schema import Kind, ValueForm, cell_fields, fields_of
from inclining.readers.values.units import DEGREE, METRE, MILLIMETRE

Keys = tuple[str, ...]
"""The path to a section, a table or a field of the trial."""

GUIDE = "guide"
OFFSETS = ("hydrostatics", "offsets")
STEPS = ("experiment", "steps")

LINKS = ("link",)
"""Stands for a section of a form, though the trial has none such: the files that hold its long tables."""

_FORMS: Mapping[str, tuple[Keys, ...]] = {
    "vessel": (("vessel",), ("hydrostatics",)),
    "conditions": (("conditions",),),
    "at_waterline": (("hydrostatics", "at_waterline"),),
    "hull": (("hull",),),
    "service": (("service",),),
    "conversion": (("conversion",),),
    "units": (("units",), ("experiment",)),
    "more": (("accuracy",), ("approved",), ("worst_condition",), ("plan",)),
    "particulars": (("particulars",),),
    "files": (("hydrostatics", "mesh"), LINKS),
}
_FORM_OF_PARENT = {"hydrostatics": "hull", "hull": "hull", "service": "service"}
_STAGES = {
    "vessel": "vessel conditions",
    "hydrostatics": "points offsets at_waterline",
    "survey": "freeboards draughts breadths",
    "experiment": "weights instruments steps",
    "loads": "surplus missing tanks relocated",
    "stability": "conversion removed added hull deck houses spaces openings windage loading loading_loads "
    "loading_tanks loading_people loading_hook loading_moments damage service crowding",
    "rare": "units frames freeboards_after draughts_after series moorings sections ends keel hull_points "
    "slip_points more particulars files columns",
}


def shape_at(keys: Keys) -> ValueForm:
    """Return the shape of a field. A list of rows is passed through, as if it were one row."""
    shape = ValueForm(Kind.TABLE, model=Record)
    for key in keys:
        shape = fields_of((shape.item if shape.kind is Kind.LIST else shape).model)[key]
    return shape


def row_model(keys: Keys) -> type[Model]:
    """Return the model of a section, or of the rows that a table has on its sheet."""
    shape = shape_at(keys)
    return FLAT.get(keys) or (shape.item if shape.kind is Kind.LIST else shape).model


def _table_sheets() -> dict[str, Keys]:
    """A table's sheet goes by its last key, or by all of them if it is a condition's or that key is taken."""
    sheets: dict[str, Keys] = {"offsets": OFFSETS}
    for keys, _ in parts_of(Record):
        if shape_at(keys).kind is Kind.LIST and keys != (*OFFSETS, "stations"):
            is_own = keys[0] != "loading" and keys[-1] not in (*sheets, *_FORMS)
            sheets[keys[-1] if is_own else "_".join(keys)] = keys
    return sheets


def _form_sheets() -> dict[str, tuple[Keys, ...]]:
    """A section that `_FORMS` does not place joins the hull's sheet or the service's, or else "more"."""
    sections = [k for k, model in parts_of(Record) if shape_at(k).kind is Kind.TABLE and cell_fields(model)]
    forms = {sheet: [keys for keys in on if keys in (*sections, LINKS)] for sheet, on in _FORMS.items()}
    for keys in sections:
        if not any(keys in on for on in _FORMS.values()):
            forms[_FORM_OF_PARENT.get(keys[0], "more")].append(keys)
    return {sheet: tuple(on) for sheet, on in forms.items() if on}


TABLES: Mapping[str, Keys] = _table_sheets()
"""The sheets that hold one table each. Each comes after those whose rows it names or joins."""

FORMS: Mapping[str, tuple[Keys, ...]] = _form_sheets()
"""The sheets that hold one quantity in a row, and the sections on each."""

_LISTED = " ".join(_STAGES.values()).split()
STAGES: Mapping[str, list[str]] = {
    stage: [sheet for sheet in sheets.split() if sheet in TABLES or sheet in FORMS]
    + [sheet for sheet in TABLES if stage == "rare" and sheet not in _LISTED]
    for stage, sheets in _STAGES.items()
}
"""The sheets in the order of the work. A table that is new to the schema gets one at the end."""

_LINKED_SHEETS = ("points", "offsets", "surplus", "missing", "tanks", "relocated")
_LINK_FIELDS = {
    "file": ValueForm(Kind.TEXT),
    "sheet": ValueForm(Kind.TEXT, required=False),
    "midships": ValueForm(Kind.NUMBER, required=False, unit=METRE),
}


@dataclass(frozen=True)
class Entry:
    """A field that stands in one cell, with its words in one language."""

    keys: Keys
    shape: ValueForm
    label: str
    hint: str


def describe(keys: Keys, wording: Wording) -> tuple[str, str]:
    """Return the label and the hint of a section, a table or a field."""
    if keys == LINKS:
        stem = "workbook.link"
    elif keys[0] == "particulars" and keys[1:]:
        stem = ".".join(keys)  # a topic of their own, which the estimates' options share
    elif keys[:-1] in FLAT and keys[-1] not in fields_of(shape_at(keys[:-1]).item.model):
        stem = f"workbook.column.{keys[-1]}"
    else:
        stem = ".".join(("fields", *keys))
    return str(wording(f"{stem}.label")), str(wording(f"{stem}.hint"))


def sheet_name(sheet: str, wording: Wording) -> str:
    """Return the name on a sheet's tab."""
    own = wording.topic("workbook").get(f"sheet.{sheet}")
    return own or re.sub(r"[][:*?/\\]", " ", describe(TABLES[sheet], wording)[0])[:31].strip()


def entries(section: Keys, wording: Wording) -> list[Entry]:
    """Return the single values of a section, or the columns of a table."""
    if section == LINKS:
        return [
            Entry(
                (*TABLES[sheet], name),
                shape,
                str(wording(f"workbook.link.{name}.label", table=sheet_name(sheet, wording))),
                str(wording(f"workbook.link.{name}.hint")),
            )
            for sheet in _LINKED_SHEETS
            for name, shape in _LINK_FIELDS.items()
            if name != "midships" or TABLES[sheet][0] == "hydrostatics"
        ]
    model = row_model(section)
    # The wording lists the columns in the order in which people write them.
    order = {key: n for n, key in enumerate(wording.topic("fields"))}
    last = len(order) if section == SECTIONS else 0
    names = sorted(cell_fields(model), key=lambda name: order.get(".".join((*section, name, "label")), last))
    return [
        Entry((*section, name), fields_of(model)[name], *describe((*section, name), wording))
        for name in names
    ]


def instrument_header(stem: str, wording: Wording, name: str | int, unit: str = "") -> str:
    """Return the header of an instrument's column, by name or by number: its readings, a leg, or reasons."""
    if isinstance(name, int):
        return str(wording(f"workbook.steps.{stem}_numbered", number=name))
    return str(wording(f"workbook.steps.{stem}_named", name=name, unit=unit)).removesuffix(", ")


def reading_unit(index: int, units: FileUnits, wording: Wording) -> str:
    """Return what an instrument's readings are in, for its header."""
    unit = units.bare(units.of_reading((index,)))
    own = {None: "tangent", DEGREE: "degrees", MILLIMETRE: "millimetres"}.get(unit)
    return unit_name(unit, wording) if unit and not own else wording.phrase(f"workbook.steps.{own}")


def step_words(kind: str, wording: Wording) -> tuple[str, str]:
    """Return the label and the hint of a column of the steps: a field of theirs, "number" or "weight"."""
    if kind in ("number", "weight"):
        return wording.phrase(f"workbook.steps.{kind}.label"), wording.phrase(f"workbook.steps.{kind}.hint")
    return describe((*STEPS, kind), wording)
