"""Checks across the fields of a trial: units, positions, names, and whether anything is missing.

What no vessel can have is a fault (a plain note); what is only unlikely is a warning or a blunder.
Every threshold is our own. Blunders that show only after the calculation belong to `stability`.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from inclining.model.notice import Level, Notice, Place, blunder, note
from inclining.model.partial import has_free_origin, is_partial
from inclining.model.trial import Trial, Vessel
from inclining.readers.origins import zero_faults
from inclining.readers.raw import RawTrial
from inclining.readers.sanity.conversion import conversion_faults
from inclining.readers.sanity.experiment import STEPS, experiment_form, experiment_sizes, too_few_readings
from inclining.readers.sanity.hull import CENTRE_REACH, hull_faults
from inclining.readers.sanity.loading import loading_faults
from inclining.readers.sanity.loads import load_faults
from inclining.readers.sanity.needs import missing_values
from inclining.readers.sanity.scale import VesselSize, bad_density, or_nan, remedy, too_large
from inclining.readers.sanity.spaces import space_faults
from inclining.readers.sanity.survey import survey_draught, survey_faults, too_few_stations

Purpose = Literal["process", "recover", "plan", "assess", "predict", "convert"]

_LARGEST = {"length": 500.0, "breadth": 130.0, "depth": 60.0}  # m, of any vessel built
_MOST_SLENDER = 50.0  # L/B
_BROADEST = 1.5  # B/L; a pontoon may be square
_DEEPEST = 3.0  # H/B
_THICK_KEEL = 0.1  # of B; five times this is refused
_THICKEST_KEEL = 0.5  # m
_WATER = (0.95, 1.25)  # t/m³, from boiling fresh water to the Dead Sea
_USUAL_WATER = (0.99, 1.045)
_SPOIL_THE_TRACK = ("unknown_weight", "duplicate_name", "named_twice")
_NEED_THE_TRACK = ("weight_leaves", "weight_beyond_side", "no_shifts")
_WORST_ACCURACY = {
    "draught": (0.1, "length"),
    "breadth": (0.45, "length"),
    "density": (0.05, "density"),
    "mass": (0.15, "fraction"),
    "distance": (0.45, "length"),
    "reference": (0.1, "length"),
}


def check(trial: Trial, purpose: Purpose, raw: RawTrial) -> None:
    """Add to `raw` what is wrong or doubtful in a trial, or in the draft of one, for this purpose."""
    if purpose not in ("convert", "predict"):
        raw.refuse(missing_values(trial, raw, with_loads=purpose != "recover"))
    if purpose != "convert" and _LARGEST["length"] >= or_nan(trial.vessel.length):
        for fault in zero_faults(raw.zeros, trial.vessel.L, trial.vessel.midships):
            raw.faults.append(fault)
            raw.excused.add(("vessel", "midships"))  # it has said what to do about that
    # A table or a row with a misspelt or unreadable part may only seem to lack something.
    unread = [place for place in raw.refused if "readings" not in place[:-1]]
    spoilt = {place[:-1] for place in unread}
    found = [notice for notice in _findings(trial, purpose) if notice.place not in spoilt]
    # With one move unread, or credited to no known weight, nobody can tell where the weights stand.
    if any(place[:2] == STEPS and place[-1] != "readings" for place in unread) or any(
        notice.id in _SPOIL_THE_TRACK for notice in found
    ):
        found = [notice for notice in found if notice.id not in _NEED_THE_TRACK]
    raw.refuse(notice for notice in found if notice.level is Level.NOTE)
    raw.notices += (notice for notice in found if notice.level is not Level.NOTE)


def _findings(trial: Trial, purpose: Purpose) -> Iterator[Notice]:
    if purpose not in ("recover", "predict"):
        yield from experiment_form(trial.experiment)
    if purpose == "convert":
        return
    faults, scale = _vessel(trial.vessel)
    yield from faults
    if purpose == "predict":
        yield from (*_conditions_on_paper(trial, scale), *conversion_faults(trial, scale))
        return
    if has_free_origin(trial):
        loads = [
            *trial.experiment.weights,
            *(load for _, rows in trial.loads.tables.items() for load in rows),
        ]
        xs = [or_nan(load.x) for load in loads]
        midships = _forgotten_midships(trial, scale, purpose) or scale.other_midships(xs)
        scale = replace(scale, midships=midships or 0.0)
    elif (midships := _forgotten_midships(trial, scale, purpose)) is not None:
        yield note(
            "sanity.midships",
            ("vessel", "midships"),
            stated=scale.file_x(scale.midships),
            likely=scale.file_x(midships),
        )
        scale = replace(scale, midships=midships)
    yield from _water(trial.hydrostatics.water_density, ("hydrostatics", "water_density"))
    for name, (limit, quantity) in _WORST_ACCURACY.items():
        yield from too_large(getattr(trial.accuracy, name), limit, ("accuracy", name), quantity, "accuracy")
    yield from hull_faults(trial, scale)
    if purpose == "recover":
        return
    if trial.conditions:
        yield from _water(trial.conditions.water_density, ("conditions", "water_density"))
    yield from survey_faults(trial.survey, scale)
    given = trial.hydrostatics.at_waterline
    displacement = scale.box(survey_draught(trial.survey, scale))
    if given and not any(weight.after_survey for weight in trial.experiment.weights):
        displacement = given.displacement
    yield from experiment_sizes(trial.experiment, scale, displacement)
    yield from load_faults(trial.loads, scale, displacement)
    yield from _conditions_on_paper(trial, scale)
    yield from conversion_faults(trial, scale)
    yield from space_faults(trial, scale, with_loading=purpose == "assess")
    if purpose == "assess":
        yield from loading_faults(trial, scale)
        for index, loading in enumerate(trial.loading):
            yield from _water(loading.water_density, ("loading", index, "water_density"))
    # Loading conditions may stand on an approved lightship, in a file with no trial.
    if purpose == "process" or (purpose == "assess" and (trial.experiment.steps or not trial.approved)):
        if not is_partial(trial):
            if trial.conditions is None or trial.conditions.water_density is None:
                yield note("sanity.no_conditions", ("conditions", "water_density"))
            yield from too_few_stations(trial.survey)
        yield from too_few_readings(trial.experiment)


def _vessel(vessel: Vessel) -> tuple[list[Notice], VesselSize]:
    """Return the faults of the main dimensions, and the scale with each refused one unknown."""
    sizes = {name: or_nan(getattr(vessel, name)) for name in _LARGEST}
    faults = []
    for name, limit in _LARGEST.items():
        if sizes[name] > limit:
            advice = remedy(sizes[name], "length", limit, limit / 200)
            faults.append(note("sanity.dimension", ("vessel", name), value=sizes[name], remedy=advice))
            sizes[name] = math.nan
    length, breadth = sizes["length"], sizes["breadth"]
    if breadth > _BROADEST * length or length > _MOST_SLENDER * breadth:
        faults.append(note("sanity.proportions", ("vessel", "breadth"), length=length, breadth=breadth))
        sizes["length"] = sizes["breadth"] = breadth = math.nan
    if deep := list(too_large(sizes["depth"], _DEEPEST * breadth, ("vessel", "depth"))):
        sizes["depth"] = math.nan
    keel, place = vessel.keel_thickness, ("vessel", "keel_thickness")
    if keel > _THICK_KEEL * breadth or keel > _THICKEST_KEEL:
        say = note if keel > 5 * _THICK_KEEL * breadth else blunder
        faults.append(say("sanity.keel", place, value=keel, remedy=remedy(keel, "length", breadth)))
    return faults + deep, VesselSize(midships=vessel.midships, way=-1 if vessel.file_runs_aft else 1, **sizes)


def _forgotten_midships(trial: Trial, scale: VesselSize, purpose: Purpose) -> float | None:
    """Return where midships must be if the hull's figures and the survey agree on other axes."""
    hull, survey = trial.hydrostatics, trial.survey
    centres = [row.x_c for row in (*hull.points, hull.at_waterline) if row and row.x_c is not None]
    stations = [row.x for row in hull.offsets.stations or hull.offsets.sections] if hull.offsets else []
    votes = {scale.other_midships(centres, CENTRE_REACH)} if centres else set()
    votes |= {scale.other_midships(stations)} if stations else set()
    if purpose != "recover" and (survey.freeboards or survey.draughts):
        xs = [row.x for row in survey.freeboards] + [row.x for row in survey.draughts]
        votes.add(scale.other_midships(xs))
    return votes.pop() if len(votes) == 1 else None


def _water(density: float | None, place: Place) -> Iterator[Notice]:
    if faults := list(bad_density(density, *_WATER, place)):
        yield from faults
    elif density is not None and (density < _USUAL_WATER[0] or density > _USUAL_WATER[1]):
        yield blunder("sanity.unusual_water", place, value=density)


def _conditions_on_paper(trial: Trial, scale: VesselSize) -> Iterator[Notice]:
    """Check the approved, the worst and the expected condition."""
    heaviest, tallest = scale.box(scale.height), 2 * scale.height
    if approved := trial.approved:
        yield from too_large(approved.displacement, heaviest, ("approved", "displacement"), "mass")
        if not scale.reaches([x_g := or_nan(approved.x_g)], scale.midships, CENTRE_REACH):
            yield note(
                "sanity.centre_far",
                ("approved", "x_g"),
                value=scale.file_x(x_g),
                midships=scale.file_x(scale.midships),
            )
        yield from too_large(approved.y_g, scale.breadth / 2, ("approved", "y_g"))
        yield from too_large(approved.z_g, scale.height, ("approved", "z_g"))
    if worst := trial.worst_condition:
        yield from too_large(worst.displacement, heaviest, ("worst_condition", "displacement"), "mass")
        yield from too_large(worst.h, 2 * tallest, ("worst_condition", "h"))
        yield from too_large(worst.max_lever, scale.breadth, ("worst_condition", "max_lever"))
    if plan := trial.plan:
        for name in ("draught", "trim", "z_g", "travel"):
            yield from too_large(getattr(plan, name), scale.height, ("plan", name))
