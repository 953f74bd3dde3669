"""The steps of the day: which sections of the file each holds, and which of their keys are usual."""

from collections.abc import Mapping

from inclining.model.notice import Place
from inclining.model.record import Record
from inclining.model.trial import value_in
from inclining.readers.processing import SOURCES as KINDS
from inclining.readers.values.schema import fields_of
from inclining.web.names import STEPS
from inclining.web.screens.where import Where
from inclining.web.store.opening import SOURCE_KEYS
from inclining.web.store.text import Data, is_empty, rows_at

Keys = tuple[str, ...]

# For each step, its open sections and its folded ones.
_SECTIONS = {
    "vessel": ("vessel", "particulars units accuracy columns"),
    "hydrostatics": ("hydrostatics", "hull"),
    "conversion": ("approved conversion", ""),
    "plan": ("plan", ""),
    "waterline": ("survey conditions", ""),
    "shifts": ("experiment", "roll"),
    "loads": ("loads", ""),
    "result": ("", "approved worst_condition processing"),
    "inside": ("damage", ""),
    "stability": ("loading", "service booklet"),
}
ORDER = tuple(_SECTIONS)
OPTIONAL = ("conversion", "plan", "loads", "inside", "stability")
INSIDE = "inside"
INSIDE_KEYS = ("bulkheads", "spaces", "houses", "openings", "windage")
"""The keys of ``[hull]`` that have a step of their own."""
SOURCES = {
    "handbook": "source water_density points",
    "table": "source water_density points cross_curves",
    "shape": "source offsets",
    "mesh": "source mesh",
    "pontoon": "pontoon",
    "given": "at_waterline",
    "all": " ".join(("source", "water_density", *KINDS, "cross_curves")),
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
    ("hydrostatics", "mesh"): "file scale up along x_shift z_shift",
    ("approved",): "displacement x_g y_g z_g source sister",
    ("conversion",): "removed added",
    **dict.fromkeys([("conversion", "removed"), ("conversion", "added")], "name mass x y z group"),
    ("particulars",): "river_class passengers crew speed",
    ("service",): "voyage navigation_area crowding",
    ("hull", "spaces"): "name x_from x_to y_from y_to z_from z_to density",
    ("hull", "openings"): "name x y z closure",
    ("plan",): "draught z_g h",
    ("survey",): "freeboards draughts breadths",
    ("survey", "freeboards"): "x deck_height port starboard",
    ("survey", "draughts"): "x port starboard",
    ("experiment",): "weights instruments",
    ("experiment", "weights"): "name mass x y z",
    ("experiment", "instruments"): "name kind length",
    ("experiment", "steps"): "moves readings",
    ("loads",): "surplus missing fill tanks",
    ("loads", "tanks"): "name mass x y z free_surface_moment",
    ("loading",): "name people fill loads tanks",
    ("loading", "people"): "name count x y z crew",
    ("loading", "loads"): "name mass x y z vary",
    ("loading", "tanks"): "name mass x y z free_surface_moment",
}


def sections(step: str) -> tuple[list[str], list[str]]:
    """Return a step's open and folded sections. One that no step names is folded into the first."""
    opened, folded = (names.split() for names in _SECTIONS[step])
    if step == ORDER[0]:
        named = " ".join(" ".join(pair) for pair in _SECTIONS.values()).split()
        folded += [name for name in fields_of(Record) if name not in (*named, "format")]
    return opened, folded


def is_begun(data: Data, step: str) -> bool:
    places = [(name,) for name in sections(step)[0]]
    inside = [("hull", key) for key in INSIDE_KEYS if step == INSIDE]
    taped = [("hull", key) for key in ("points", "slip_points") if step == "hydrostatics"]
    return any(not is_empty(value_in(data, place)) for place in (*places, *inside, *taped))


def step_of(place: Place) -> str:
    """Return the step on which a place can be corrected."""
    if place[:2] == ("processing", "source"):
        return "hydrostatics"
    if place[:1] == ("hull",) and set(place[1:2]) & {*INSIDE_KEYS}:
        return INSIDE
    holding = (step for step, pair in _SECTIONS.items() if place and place[0] in " ".join(pair).split())
    return next(holding, ORDER[0])


def screen_of(place: Place, here: Where) -> Where:
    """Return the screen that has a field for a place: the one in sight, if it does."""
    step, part, at = step_of(place), "", None
    if place[:1] == ("loading",) and place[1:]:
        at = int(place[1])
    elif step == "shifts":
        part = "readings" if place[:2] == STEPS else "rig"
    folded = {*sections(here.step)[1]} - {"processing"} if here.step in ORDER and not part else set()
    folded |= {"particulars"} if here.step == "stability" else set()
    is_shared = (place[0] in folded and step != INSIDE) or (
        place == ("processing", "rules") and (here.step in ("conversion", "plan") or here.part == "rig")
    )
    if is_shared or (step == here.step and part in ("", here.part) and at in (None, here.at)):
        return here
    return Where(here.lang, here.trial, step, part, at)


def source_of(data: Data, stated: str | None, preferred: str | None) -> str:
    """Return which of `SOURCES` is used: the one `stated` in the file, or else what the file holds.

    `preferred` is what the surveyor last chose, which decides only between two forms of the same data.
    """
    kinds = (
        [stated] if stated else [key for key in KINDS if not is_empty(value_in(data, ("hydrostatics", key)))]
    )
    if len(kinds) > 1 or (preferred == "all" and not stated):
        return "all"
    fitting = [source for source, key in SOURCE_KEYS.items() if key in kinds or not kinds]
    if preferred in fitting:
        return str(preferred)
    points = value_in(data, ("hydrostatics", "points"))
    is_long = len(rows_at(data, ("hydrostatics", "points"))) > _LONGEST_HANDBOOK
    return (
        "table"
        if "table" in fitting and (is_long or (points and not isinstance(points, list)))
        else fitting[0]
    )


def usual_keys(source: str, kind: object) -> Mapping[Keys, str]:
    """Return the keys that are not folded away, for this source of hydrostatics and kind of vessel."""
    usual = {**_USUAL, ("hydrostatics",): SOURCES[source]}
    if kind == "crane":
        usual["loading",] += " hook"
        usual["service",] = "navigation_area lifting_waters crane_heel wave_height"
    elif kind == "tug":
        usual["service",] = "navigation_area towing"
    elif kind == "berth":
        usual["service",] = "wind_region crowding"
    if source == "table":
        usual["hydrostatics", "points"] = "trim draught displacement x_c z_c z_m"
    if source not in ("handbook", "all"):
        usual["survey",] = "freeboards draughts"
    if source == "given":
        usual["vessel",] = "name kind"
    return usual
