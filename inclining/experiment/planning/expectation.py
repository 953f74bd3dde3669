"""The ship as she will be on the day, from what the surveyor expects or else from what the file holds."""

import math
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from inclining.experiment.centre_of_gravity import centre_of_gravity, free_surface_moment, height_for
from inclining.experiment.conversion import lightship_on_paper, predict
from inclining.experiment.heel.height import find_heel
from inclining.experiment.lightship import lightship_items, moments, z_g_afloat
from inclining.experiment.planning import design as planning
from inclining.experiment.planning.design import ExpectedShip
from inclining.experiment.waterline import fit_waterline
from inclining.hydrostatics.floating import float_load
from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note
from inclining.model.result import Floating, Hull
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Expected, Load, Trial

FRESH_WATER = 1.0
ROUNDS = 4  # the ballast changes the ship that it is sized for, by about a tenth less each round
# Beyond these an option is a slip of units or of the hand. Degrees; metres; shares of L and of B.
HEEL_RANGE = (0.1, 15.0)
LEAST_H = 0.01
MOST_TRIM = 0.1
TRAVEL_RANGE = (0.05, 2.0)


def faults(trial: Trial, wanted: Expected) -> list[Notice]:
    """Return what is missing or impossible in the expected figures. The other functions need none to be."""
    return [*_missing(trial, wanted), *_out_of_range(trial, wanted)]


def known_surface(trial: Trial, wanted: Expected) -> Floating | None:
    """Return the waterline that is expected, or else surveyed; None if it is to be predicted."""
    if _is_predicted(trial, wanted):
        return None
    if wanted.draught:
        return Floating(wanted.draught, wanted.trim)
    surface = fit_waterline(trial).surface
    return replace(surface, trim=wanted.trim) if "trim" in wanted.model_fields_set else surface


def ballasted(
    trial: Trial, hull: Hull, rules: RuleSet, wanted: Expected, travel: float
) -> tuple[ExpectedShip, float]:
    """Return the ship with her ballast aboard, and the mass of that ballast."""
    mass, ship = 0.0, _expect(trial, hull, rules, wanted, 0.0)
    for _ in range(ROUNDS):
        heel = (
            math.radians(wanted.heel)
            if wanted.heel
            else planning.choose_heel(trial.vessel, ship.surface, rules)
        )
        mass, before = planning.ballast_mass(ship, rules, heel, travel), mass
        if mass == before:
            break
        ship = _expect(trial, hull, rules, wanted, mass)
    if mass >= ship.displacement:
        raise InputError([note("plan.ballast_outweighs_ship", mass=mass, displacement=ship.displacement)])
    return ship, mass


def assumptions(trial: Trial, wanted: Expected, ship: ExpectedShip, travel: float) -> Iterator[Notice]:
    """Yield whatever was taken from elsewhere in the file, or for granted."""
    if not (trial.conditions and trial.conditions.water_density):
        yield assumption("plan.fresh_water", density=FRESH_WATER)
    if _is_predicted(trial, wanted):
        yield assumption("conversion.plan.draught", draught=ship.surface.draught, trim=ship.surface.trim)
    elif wanted.draught is None:
        key = "plan.draught_as_surveyed" if _surveyed_with_ballast(trial) else "plan.draught_from_survey"
        yield assumption(key, draught=ship.surface.draught)
    elif "trim" not in wanted.model_fields_set:
        yield assumption("plan.level_keel")
    if wanted.z_g is None and wanted.h is None:
        if _was_inclined(trial, wanted):
            yield assumption("plan.h_from_experiment", h=ship.h)
        else:
            key = "conversion.plan.z_g" if trial.conversion else "plan.z_g_from_approved"
            yield assumption(key, z_g=ship.z_g, deck=_deck_height(trial, ship.surface))
    if wanted.travel is None:
        yield assumption("plan.usual_travel", travel=travel, share=travel / trial.vessel.B)
    if trial.vessel.depth is None:
        yield assumption("plan.depth_unknown")


def _expect(trial: Trial, hull: Hull, rules: RuleSet, wanted: Expected, ballast: float) -> ExpectedShip:
    density = (trial.conditions and trial.conditions.water_density) or FRESH_WATER
    surface = _surface(trial, hull, wanted, ballast, density)
    elements, angle = hull.at(surface), math.atan(surface.trim / trial.vessel.L)
    displacement = density * elements.volume
    correction = math.fsum(map(free_surface_moment, trial.loads.tanks)) / displacement
    z_g = wanted.z_g
    if z_g is None and wanted.h is None and not _was_inclined(trial, wanted):
        aboard = Load.model_construct(name="", mass=ballast, x=0.0, y=0.0, z=_deck_height(trial, surface))
        z_g = z_g_afloat(lightship_on_paper(trial), displacement, lightship_items([aboard], trial.loads))
    if z_g is None:
        h = wanted.h or find_heel(trial.experiment, displacement, 0.0, rules).h
        z_g = centre_of_gravity(elements, h, angle)[1] - correction
    else:
        h = height_for(elements, z_g + correction, angle)
    if h < LEAST_H or z_g <= 0:
        raise InputError(
            [note("plan.unstable" if h < LEAST_H else "plan.g_below_keel", h=h, z_g=z_g, z_m=elements.z_m)]
        )
    return ExpectedShip(surface, elements, density, h, z_g)


def _surface(trial: Trial, hull: Hull, wanted: Expected, ballast: float, density: float) -> Floating:
    """Return the expected waterline. A survey made before the ballast came aboard sinks under it."""
    if (surface := known_surface(trial, wanted)) is None:
        return _predicted_surface(trial, hull, wanted, ballast, density)
    if wanted.draught or _surveyed_with_ballast(trial):
        return surface
    return replace(surface, draught=surface.draught + ballast / density / hull.at(surface).waterplane_area)


def _is_predicted(trial: Trial, wanted: Expected) -> bool:
    return wanted.draught is None and not _has_survey(trial) and predict(trial) is not None


def _predicted_surface(
    trial: Trial, hull: Hull, wanted: Expected, ballast: float, density: float
) -> Floating:
    """Float the converted lightship with the file's loads, and the ballast over her centre of gravity."""
    vessel, light = trial.vessel, lightship_on_paper(trial)
    assert light is not None
    mass, about_x, _, _ = moments(lightship_items((), trial.loads))
    x_g = (
        None
        if light.x_g is None
        else (light.displacement * light.x_g - (about_x or 0.0)) / (light.displacement - mass)
    )
    volume = (light.displacement - mass + ballast) / density
    draughts = [point.draught for point in trial.hydrostatics.points if point.draught]
    start = Floating(median(draughts) if draughts else volume / (vessel.L * vessel.B), wanted.trim)
    free = None if "trim" in wanted.model_fields_set else x_g
    if (afloat := float_load(hull, vessel, start, volume, free, light.z_g)) is None:
        raise InputError([note("conversion.plan.not_afloat", ("conversion",), mass=volume * density)])
    return afloat[0]


def _was_inclined(trial: Trial, wanted: Expected) -> bool:
    """Say whether the file's own experiment gives h, which it does only at its own waterline."""
    return wanted.draught is None and bool(trial.experiment.steps)


def _has_survey(trial: Trial) -> bool:
    return len({row.x for row in trial.survey.freeboards} | {row.x for row in trial.survey.draughts}) > 1


def _surveyed_with_ballast(trial: Trial) -> bool:
    return any(not weight.after_survey for weight in trial.experiment.weights)


def _deck_height(trial: Trial, surface: Floating) -> float:
    return trial.vessel.depth or 2 * surface.draught


def _missing(trial: Trial, wanted: Expected) -> Iterator[Notice]:
    if wanted.draught is None and not _has_survey(trial) and not _is_predicted(trial, wanted):
        yield note("plan.no_draught")
    if wanted.z_g is not None and wanted.h is not None:
        yield note("plan.both_z_g_and_h", z_g=wanted.z_g, h=wanted.h)
    known = _was_inclined(trial, wanted) or (trial.approved and trial.approved.z_g is not None)
    if wanted.z_g is None and wanted.h is None and not known:
        yield note("plan.no_height")


def _out_of_range(trial: Trial, wanted: Expected) -> Iterator[Notice]:
    vessel = trial.vessel
    ranges = {
        "draught": (vessel.L / 1000, vessel.depth or vessel.L),
        "trim": (-MOST_TRIM * vessel.L, MOST_TRIM * vessel.L),
        "z_g": (0.0, vessel.L),
        "h": (LEAST_H, 100 * vessel.B),
        "heel": HEEL_RANGE,
        "travel": (TRAVEL_RANGE[0] * vessel.B, TRAVEL_RANGE[1] * vessel.B),
    }
    for key, (least, most) in ranges.items():
        value = getattr(wanted, key)
        if value is not None and not least <= value <= most:
            unit = note("plan.in_degrees" if key == "heel" else "plan.in_metres")
            option = key.replace("_", "-")
            yield note("plan.out_of_range", option=option, value=value, least=least, most=most, unit=unit)
