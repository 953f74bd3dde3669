"""Which sheet of a trial workbook holds what: shared by the reader and by the writer of the blank."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from inclining.language.wording import Wording
from inclining.model.record import Record
from inclining.readers.values.schema import Kind, Shape, fields_of
from inclining.readers.values.units import METRE

Keys = tuple[str, ...]
"""The path to a section, a table or a field of the trial."""

GUIDE = "guide"
OFFSETS = ("hydrostatics", "offsets")
STEPS = ("experiment", "steps")

TABLES: Mapping[str, Keys] = {
    "points": ("hydrostatics", "points"),
    "offsets": OFFSETS,
    "freeboards": ("survey", "freeboards"),
    "draughts": ("survey", "draughts"),
    "breadths": ("survey", "breadths"),
    "weights": ("experiment", "weights"),
    "instruments": ("experiment", "instruments"),
    "steps": STEPS,  # after the weights and instruments, which it names
    "surplus": ("loads", "surplus"),
    "missing": ("loads", "missing"),
    "tanks": ("loads", "tanks"),
    "relocated": ("loads", "relocated"),
}
"""The sheets that hold one table each."""

LINKS = ("link",)
"""Stands for a section of a form, though the trial has none such: the files that hold its long tables."""

FORMS: Mapping[str, tuple[Keys, ...]] = {
    "vessel": (("vessel",), ("hydrostatics",)),
    "conditions": (("conditions",),),
    "more": (("accuracy",), ("approved",), ("worst_condition",), ("plan",)),
    "particulars": (("particulars",),),
    "files": (("hydrostatics", "mesh"), LINKS),
}
"""The sheets that hold one quantity in a row, and the sections on each."""

_LINKED_SHEETS = ("points", "offsets", "surplus", "missing", "tanks", "relocated")
_LINK_FIELDS = {
    "file": Shape(Kind.TEXT),
    "sheet": Shape(Kind.TEXT, required=False),
    "midships": Shape(Kind.NUMBER, required=False, unit=METRE),
}


@dataclass(frozen=True)
class Entry:
    """A field that stands in one cell, with its words in one language."""

    keys: Keys
    shape: Shape
    label: str
    hint: str


def value_at(values: Mapping[str, Any], keys: Keys) -> Any:
    """Return what a trial's values hold at a place, or None."""
    found: Any = values
    for key in keys:
        found = found.get(key) if isinstance(found, Mapping) else None
    return found


def shape_at(keys: Keys) -> Shape:
    """Return the shape of a field. A list of rows is passed through, as if it were one row."""
    shape = Shape(Kind.TABLE, model=Record)
    for key in keys:
        shape = fields_of((shape.item if shape.kind is Kind.LIST else shape).model)[key]
    return shape


def describe(keys: Keys, wording: Wording) -> tuple[str, str]:
    """Return the label and the hint of a section, a table or a field."""
    if keys == LINKS:
        stem = "workbook.link"
    elif keys[0] == "particulars" and keys[1:]:
        stem = ".".join(keys)  # a topic of their own, which the estimates' options share
    else:
        stem = ".".join(("fields", *keys))
    return str(wording(f"{stem}.label")), str(wording(f"{stem}.hint"))


def sheet_name(sheet: str, wording: Wording) -> str:
    """Return the name on a sheet's tab."""
    return wording.phrase(f"workbook.sheet.{sheet}")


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
    whole = shape_at(section)
    fields = fields_of((whole.item if whole.kind is Kind.LIST else whole).model)
    # The wording lists the columns in the order in which people write them.
    order = {key: n for n, key in enumerate(wording.topic("fields"))}
    names = sorted(fields, key=lambda name: order.get(".".join((*section, name, "label")), 0))
    return [
        Entry((*section, name), fields[name], *describe((*section, name), wording))
        for name in names
        if fields[name].kind not in (Kind.TABLE, Kind.LIST, Kind.MAPPING)
    ]


def instrument_header(stem: str, wording: Wording, name: str | int, in_degrees: bool = False) -> str:
    """Return the header of an instrument's column of `stem`, "reading" or "reason", by name or by number."""
    if isinstance(name, int):
        return str(wording(f"workbook.steps.{stem}_numbered", number=name))
    unit = wording("workbook.steps.degrees" if in_degrees else "workbook.steps.millimetres")
    return str(wording(f"workbook.steps.{stem}_named", name=name, unit=unit))


def step_words(kind: str, wording: Wording) -> tuple[str, str]:
    """Return the label and the hint of a column of the steps: a field of theirs, "number" or "weight"."""
    if kind in ("number", "weight"):
        return wording.phrase(f"workbook.steps.{kind}.label"), wording.phrase(f"workbook.steps.{kind}.hint")
    return describe((*STEPS, kind), wording)
