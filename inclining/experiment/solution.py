"""A trial worked through on one source of hydrostatics, from the waterline to the lightship."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from inclining.experiment.centre_of_gravity import (
    Centres,
    as_inclined,
    centre_of_gravity,
    free_surface_moment,
    height_for,
    known,
    with_late_weights,
)
from inclining.experiment.conversion import lightship_on_paper
from inclining.experiment.heel.height import find_heel
from inclining.experiment.heel.levers import find_levers
from inclining.experiment.lightship import lightship, lightship_items, z_g_afloat
from inclining.experiment.waterline import find_list, list_tangent
from inclining.hydrostatics.floating import float_load
from inclining.hydrostatics.given import Given
from inclining.language.errors import InputError
from inclining.model.notice import Notice, note, warning
from inclining.model.result import (
    Buoyancy,
    Condition,
    Elements,
    Floating,
    HBasis,
    Heel,
    Hull,
    LeverCorrection,
    Lightship,
    Solution,
    Waterline,
)
from inclining.model.rule_set import RuleSet
from inclining.model.trial import Load, Trial, Vessel


@dataclass(frozen=True, eq=False)
class FirstPosition:
    """The ship in her first position, before anything is known of her stability. See `Solution`."""

    displacement: float
    buoyancy: Buoyancy
    trim_angle: float
    hull: Hull | None = None
    surveyed: Elements | None = None
    surface: Floating | None = None
    elements: Elements | None = None


def water_density(trial: Trial) -> float:
    """Return the density at the trial, in t/m³."""
    if trial.conditions is None or trial.conditions.water_density is None:
        raise InputError([note("trial.no_conditions", ("conditions",))])
    return trial.conditions.water_density


def float_ship(trial: Trial, waterline: Waterline | None, source: Hull | Given) -> FirstPosition:
    """Return the displacement and buoyancy with every inclining weight aboard. A hull needs a waterline."""
    late, length = _late_weights(trial), trial.vessel.length
    added = sum(weight.mass for weight in late)
    if isinstance(source, Given):
        trim = source.buoyancy.trim
        # Without r the height of G above B is not known, and the formulas go without ψ.
        angle = math.atan(trim / length) if trim and length and source.buoyancy.r is not None else 0.0
        return FirstPosition(source.displacement + added, source.buoyancy, angle)
    if waterline is None:
        raise InputError([note("trial.too_few_stations", ("survey",))])
    density, surveyed = water_density(trial), source.at(waterline.surface)
    surface, hull = _sunk(source, waterline.surface, surveyed, late, trial.vessel, density)
    buoyancy = Buoyancy(surface.draught, surface.trim, hull.volume, hull.x_c, hull.z_c, hull.r, hull.z_m)
    angle = math.atan(surface.trim / trial.vessel.L)
    return FirstPosition(density * surveyed.volume + added, buoyancy, angle, source, surveyed, surface, hull)


def solve(
    trial: Trial, waterline: Waterline | None, source: Hull | Given, rules: RuleSet, *, reduce_h: bool = False
) -> Solution:
    """Return the conditions as inclined and light. With `reduce_h`, h − ε is carried forward.

    Without shifts this is a lightweight survey, where the approved z_g serves the trim term and y_g.
    """
    ship, experiment, listing = float_ship(trial, waterline, source), trial.experiment, find_list(trial)
    displacement, centres, late = ship.displacement, Centres.of(ship.buoyancy), _late_weights(trial)
    aboard = [weight for weight in experiment.weights if experiment.steps or not weight.after_survey]
    items = lightship_items(aboard, trial.loads)
    tank_moments = tuple(map(free_surface_moment, trial.loads.tanks))
    free_surface = math.fsum(tank_moments)
    lowering = free_surface / displacement
    # A surveyed hull is taken as upright, with an allowance; without one the list is simply unknown.
    list_angle = listing.angle if listing else 0.0 if ship.hull else math.nan
    tan_list = list_tangent(listing)

    heel = levers = h = None
    basis: HBasis = "unknown"
    notices: tuple[Notice, ...] = ()
    correction = reduction = 0.0
    if experiment.steps:
        heel = find_heel(experiment, displacement, tan_list, rules)
        if late:  # they have changed the list, by an amount that needs h
            tan_list += heel.line.slope * sum(weight.mass * (weight.y or 0.0) for weight in late)
            heel = find_heel(experiment, displacement, tan_list, rules)
        levers, notices = _levers(ship, heel, rules, tan_list, free_surface)
        if levers and rules.levers_beyond is not None:
            matters = abs(levers.z_g - levers.z_g_plain) > rules.levers_beyond * (centres.z_c + centres.r)
            correction = levers.correction if matters else 0.0
        # The bend of the plot is a part of ε, so the lower h is taken, and not both.
        if reduce_h and heel.error and -heel.error < correction:
            correction, reduction = 0.0, heel.error
        h = heel.h + correction - reduction
        basis = "reduced" if reduction else "levers" if correction else "measured"
    elif (z_g := z_g_afloat(lightship_on_paper(trial), displacement, items)) is not None:
        h = known(height_for(centres, z_g + lowering, ship.trim_angle))
        basis = "unknown" if h is None else "approved"

    if h is None:
        inclined = Condition(displacement, ship.buoyancy.x_c, None, None)
    elif late:
        z_g = centre_of_gravity(centres, h, ship.trim_angle)[1] - lowering
        angles = (waterline.trim_angle if waterline and ship.hull else ship.trim_angle, list_angle)
        inclined = with_late_weights(ship.surveyed or centres, displacement, z_g, angles, free_surface, late)
    else:
        inclined = as_inclined(centres, displacement, h, ship.trim_angle, list_angle, free_surface)
    if heel is None:
        inclined = replace(inclined, z_g=None)
    light = lightship(inclined, items)
    return Solution(
        hull=ship.hull,
        surveyed=ship.surveyed,
        surface=ship.surface,
        trim_angle=ship.trim_angle,
        elements=ship.elements,
        heel=heel,
        levers=levers,
        h=h,
        h_basis=basis,
        tank_moments=tank_moments,
        inclined=inclined,
        items=items,
        # Whatever made the moments was aboard, and cannot be taken off unless it is listed.
        lightship=Lightship(None, None, None, None) if heel and not aboard else light,
        notices=notices,
        buoyancy=ship.buoyancy,
        form_correction=correction,
        reduction=reduction,
        listing=listing,
        tan_list=tan_list,
    )


def _late_weights(trial: Trial) -> list[Load]:
    experiment = trial.experiment
    return [weight for weight in experiment.weights if weight.after_survey and experiment.steps]


def _levers(
    ship: FirstPosition, heel: Heel, rules: RuleSet, tan_list: float, free_surface: float
) -> tuple[LeverCorrection | None, tuple[Notice, ...]]:
    if not (ship.hull and ship.surface and ship.elements):
        return None, ()
    try:
        levers = find_levers(
            ship.hull,
            ship.surface,
            ship.elements,
            heel,
            by_line=rules.adopt == "line",
            displacement=ship.displacement,
            trim_angle=ship.trim_angle,
            tan_list=tan_list,
            free_surface=free_surface,
        )
    except InputError as error:  # the lines end below the heeled waterline; the plain method still holds
        return None, (warning("shapes.levers_not_found", error.faults[0].place, why=error.faults[0]),)
    return levers, ()


def _sunk(
    hull: Hull, surface: Floating, elements: Elements, late: Sequence[Load], vessel: Vessel, density: float
) -> tuple[Floating, Elements]:
    """Return the waterline and elements once the weights `late` are aboard.

    The ship trims about her centre of flotation by Σm(x − x_f)·L / (D·R), and sinks until she carries them.
    """
    if not late:
        return surface, elements
    volume = elements.volume + sum(weight.mass for weight in late) / density
    trimming = sum(weight.mass * (weight.x - elements.x_f) for weight in late if weight.x is not None)
    trim = trimming * vessel.L / (density * elements.volume * elements.r_long)
    lift = trim * (elements.x_f - vessel.midships) / vessel.L
    sinkage = (volume - elements.volume) / elements.waterplane_area
    start = Floating(surface.draught - lift + sinkage, surface.trim + trim, surface.sag)
    return float_load(hull, vessel, start, volume) or (start, hull.at(start))
