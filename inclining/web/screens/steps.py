"""The steps of the day: which sections of the file each holds, and which of their keys are usual."""

from collections.abc import Mapping

from inclining.model.notice import Place
from inclining.model.record import Record
from inclining.model.trial import value_in
from inclining.readers.values.schema import fields_of
from inclining.web.edits import is_empty, rows_at
from inclining.web.store.text import Data

Keys = tuple[str, ...]

# For each step, its open sections and its folded ones.
_SECTIONS = {
    "vessel": ("vessel", "units accuracy particulars"),
    "hydrostatics": ("hydrostatics", "hull"),
    "plan": ("plan", ""),
    "waterline": ("survey conditions", ""),
    "shifts": ("experiment", "roll"),
    "loads": ("loads", ""),
    "result": ("", "approved worst_condition"),
    "stability": ("loading", "service"),
}
ORDER = tuple(_SECTIONS)
SOURCES = {
    "handbook": "source water_density points",
    "table": "source water_density points",
    "shape": "source offsets mesh",
    "given": "at_waterline",
}
"""What a surveyor may have on the hull, and the keys of ``[hydrostatics]`` that then apply."""

_LONGEST_HANDBOOK = 12  # rows
_USUAL: Mapping[Keys, str] = {
    ("vessel",): "name kind length breadth depth",
    ("conditions",): "water_density date place wind leader surveyor",
    ("hydrostatics", "points"): "draught displacement x_c z_c r",
    ("hydrostatics", "at_waterline"): "displacement z_m x_c",
    ("hydrostatics", "offsets"): "waterlines stations",
    ("hydrostatics", "offsets", "stations"): "x half_breadths",
    ("hydrostatics", "mesh"): "file scale x_shift z_shift",
    ("plan",): "draught z_g h",
    ("survey",): "freeboards draughts breadths",
    ("survey", "freeboards"): "x deck_height port starboard",
    ("survey", "draughts"): "x port starboard",
    ("experiment",): "weights instruments",
    ("experiment", "weights"): "name mass x y z",
    ("experiment", "instruments"): "name kind length",
    ("experiment", "steps"): "moves readings",
    ("loads",): "surplus missing tanks",
    ("loads", "tanks"): "name mass x y z free_surface_moment",
    ("loading",): "name loads tanks",
    ("loading", "loads"): "name mass x y z",
    ("loading", "tanks"): "name mass x y z free_surface_moment",
}


def sections(step: str) -> tuple[list[str], list[str]]:
    """Return a step's open and folded sections. One that no step names is folded into the first."""
    opened, folded = (names.split() for names in _SECTIONS[step])
    if step == ORDER[0]:
        named = " ".join(" ".join(pair) for pair in _SECTIONS.values()).split()
        folded += [name for name in fields_of(Record) if name not in (*named, "format")]
    return opened, folded


def step_of(place: Place) -> str:
    """Return the step on which a place can be corrected."""
    holding = (step for step, pair in _SECTIONS.items() if place and place[0] in " ".join(pair).split())
    return next(holding, ORDER[0])


def source_of(data: Data, chosen: str | None) -> str:
    """Return what the surveyor said that they have on the hull, or else what the file shows."""
    if chosen in SOURCES:
        return str(chosen)
    for source, name in (("shape", "offsets"), ("shape", "mesh"), ("given", "at_waterline")):
        if not is_empty(value_in(data, ("hydrostatics", name))):
            return source
    points = value_in(data, ("hydrostatics", "points"))
    is_long = len(rows_at(data, ("hydrostatics", "points"))) > _LONGEST_HANDBOOK
    return "table" if is_long or (points and not isinstance(points, list)) else "handbook"


def usual_keys(source: str) -> Mapping[Keys, str]:
    """Return the keys that are not folded away, for a surveyor with this source of hydrostatics."""
    usual = {**_USUAL, ("hydrostatics",): SOURCES[source]}
    if source == "table":
        usual["hydrostatics", "points"] = "trim draught displacement x_c z_c z_m"
    if source != "handbook":
        usual["survey",] = "freeboards draughts"
    if source == "given":
        usual["vessel",] = "name kind"
    return usual
