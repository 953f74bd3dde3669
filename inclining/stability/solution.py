"""A trial worked through on one source of hydrostatics, from the waterline to the lightship."""

import math
from collections.abc import Sequence
from dataclasses import replace

from inclining.language.errors import InputError
from inclining.model.notice import note, warning
from inclining.model.result import (
    Buoyancy,
    Condition,
    Elements,
    Floating,
    HBasis,
    Heel,
    Hull,
    Levers,
    ShapedHull,
    Solution,
    Waterline,
)
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Load, Trial, Vessel
from inclining.stability.centre_of_gravity import (
    as_inclined,
    centre_of_gravity,
    free_surface_moment,
    height_for,
    with_late_weights,
)
from inclining.stability.heel import find_heel
from inclining.stability.levers import find_levers
from inclining.stability.lightship import lightship, lightship_items, z_g_afloat

_SINKAGE_STEPS = 3  # of Newton's method, from a first guess that is already within a millimetre


def water_density(trial: Trial) -> float:
    """Return the density at the trial, in t/m³."""
    if trial.conditions is None:
        raise InputError([note("trial.no_conditions", ("conditions",))])
    return trial.conditions.water_density


def solve(
    trial: Trial, waterline: Waterline, hull: Hull, rules: RuleSet, *, reduce_h: bool = False
) -> Solution:
    """Return the conditions as inclined and light. With `reduce_h`, h − ε is carried forward."""
    if not trial.experiment.steps:
        return _lightweight_survey(trial, waterline, hull)
    density = water_density(trial)
    surveyed = hull.at(waterline.surface)
    late = [weight for weight in trial.experiment.weights if weight.after_survey]
    displacement = density * surveyed.volume + sum(weight.mass for weight in late)
    surface, elements = _sunk(hull, waterline.surface, surveyed, late, trial.vessel, density)
    trim_angle = math.atan(surface.trim / trial.vessel.L)
    tank_moments = tuple(map(free_surface_moment, trial.loads.tanks))
    free_surface = math.fsum(tank_moments)

    tan_list = math.tan(waterline.list_angle)
    heel = find_heel(trial.experiment, displacement, tan_list, rules)
    if late:  # they have changed the list, by an amount that needs h
        tan_list += heel.line.slope * sum(weight.mass * weight.y for weight in late)
        heel = find_heel(trial.experiment, displacement, tan_list, rules)
    levers, notices = None, []
    if isinstance(hull, ShapedHull):
        try:
            levers = find_levers(
                hull,
                surface,
                elements,
                heel,
                displacement=displacement,
                trim_angle=trim_angle,
                tan_list=tan_list,
                free_surface=free_surface,
            )
        except InputError as error:  # the lines end below the heeled waterline; the plain method still holds
            notices.append(warning("shapes.levers_not_found", error.faults[0].place, why=error.faults[0]))
    h, basis = _adopted(heel, levers, elements, rules, reduce_h)

    if late:
        z_g = centre_of_gravity(elements, h, trim_angle)[1] - free_surface / displacement
        angles = (waterline.trim_angle, waterline.list_angle)
        inclined = with_late_weights(surveyed, displacement, z_g, angles, free_surface, late)
    else:
        inclined = as_inclined(elements, displacement, h, trim_angle, waterline.list_angle, free_surface)
    items = lightship_items(trial.experiment.weights, trial.loads)
    return Solution(
        hull=hull,
        surveyed=surveyed,
        surface=surface,
        trim_angle=trim_angle,
        elements=elements,
        heel=heel,
        levers=levers,
        h=h,
        h_basis=basis,
        tank_moments=tank_moments,
        inclined=inclined,
        items=items,
        lightship=lightship(inclined, items),
        notices=tuple(notices),
        buoyancy=Buoyancy(
            surface.draught,
            surface.trim,
            elements.volume,
            elements.x_c,
            elements.z_c,
            elements.r,
            elements.z_m,
        ),
    )


def _adopted(
    heel: Heel, levers: Levers | None, elements: Elements, rules: RuleSet, reduce_h: bool
) -> tuple[float, HBasis]:
    by_levers = (
        levers is not None
        and rules.levers_beyond is not None
        and abs(levers.z_g - levers.z_g_plain) > rules.levers_beyond * elements.z_m
    )
    reduced = heel.h - (heel.error or 0.0)
    # A reduction is a safety margin, so it never displaces a lower h from the levers.
    if levers is not None and by_levers and not (reduce_h and reduced < levers.h):
        return levers.h, "levers"
    return (reduced, "reduced") if reduce_h and heel.error else (heel.h, "measured")


def _sunk(
    hull: Hull, surface: Floating, elements: Elements, late: Sequence[Load], vessel: Vessel, density: float
) -> tuple[Floating, Elements]:
    """Return the waterline and elements once the weights `late` are aboard.

    The ship trims about her centre of flotation by Σm(x − x_f)·L / (D·R), and sinks until she carries them.
    """
    if not late:
        return surface, elements
    volume = elements.volume + sum(weight.mass for weight in late) / density
    trimming = sum(weight.mass * (weight.x - elements.x_f) for weight in late)
    trim = trimming * vessel.L / (density * elements.volume * elements.r_long)
    lift = trim * (elements.x_f - vessel.midships) / vessel.L
    surface = Floating(surface.draught - lift, surface.trim + trim, surface.sag)
    for _ in range(_SINKAGE_STEPS):
        surface = replace(
            surface, draught=surface.draught + (volume - elements.volume) / elements.waterplane_area
        )
        elements = hull.at(surface)
    return surface, elements


def _lightweight_survey(trial: Trial, waterline: Waterline, hull: Hull) -> Solution:
    """Find D and x_g from the waterline alone. The approved z_g, if given, serves the trim term and y_g."""
    elements = hull.at(waterline.surface)
    displacement = water_density(trial) * elements.volume
    aboard = [weight for weight in trial.experiment.weights if not weight.after_survey]
    items = lightship_items(aboard, trial.loads)
    tank_moments = tuple(map(free_surface_moment, trial.loads.tanks))
    z_g = z_g_afloat(trial.approved, displacement, items)
    h, inclined = None, Condition(displacement, elements.x_c, None, None)
    if z_g is not None:
        free_surface = math.fsum(tank_moments)
        h = height_for(elements, z_g + free_surface / displacement, waterline.trim_angle)
        afloat = as_inclined(
            elements, displacement, h, waterline.trim_angle, waterline.list_angle, free_surface
        )
        inclined = replace(afloat, z_g=None)
    return Solution(
        hull=hull,
        surveyed=elements,
        surface=waterline.surface,
        trim_angle=waterline.trim_angle,
        elements=elements,
        heel=None,
        levers=None,
        h=h,
        h_basis="unknown" if h is None else "approved",
        tank_moments=tank_moments,
        inclined=inclined,
        items=items,
        lightship=lightship(inclined, items),
    )
