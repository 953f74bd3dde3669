"""What a trial gives the stability booklet besides the lightship: how she floats light, and how she rolls."""

import math

from inclining.experiment.centre_of_gravity import height_for
from inclining.experiment.solution import water_density
from inclining.language.errors import InputError
from inclining.model.result import Elements, Floating, Hull, LightAfloat, Rolling, Solution
from inclining.model.trial import Trial, Vessel

_STEPS = 12  # of Newton's method
_SETTLED = 2e-4  # of the draught


def float_lightship(trial: Trial, solution: Solution) -> LightAfloat | None:
    """Return the lightship's waterline and h, or None if the hydrostatics do not reach it."""
    hull, light, vessel = solution.hull, solution.lightship, trial.vessel
    if not (hull and solution.surface and light.displacement and light.x_g is not None):
        return None
    volume = light.displacement / water_density(trial)
    if afloat := float_load(hull, vessel, solution.surface, volume, light.x_g, light.z_g, solution.elements):
        surface, found = afloat
        angle = math.atan(surface.trim / vessel.L)
        return LightAfloat(surface, None if light.z_g is None else height_for(found, light.z_g, angle))
    return None


def float_load(
    hull: Hull,
    vessel: Vessel,
    start: Floating,
    volume: float,
    x_g: float,
    z_g: float | None,
    found: Elements | None = None,
) -> tuple[Floating, Elements] | None:
    """Return the upright, straight-keeled waterline of a load; None if the hydrostatics do not reach it.

    From `start`, the trial's waterline, she sinks until she displaces `volume`, and turns about the centre
    of flotation until B is under G. `found` is the elements at `start`, if they are at hand.
    """
    surface = start
    for _ in range(_STEPS):
        try:
            found = found or hull.at(surface)
        except InputError:
            return None
        arm = (found.x_f - vessel.midships) / vessel.L
        # The published curves are blind to trim, so its change since the trial is allowed for here.
        unseen = surface.trim - start.trim if hull.method == "power-law" else 0.0
        sinkage = (volume - found.volume) / found.waterplane_area - unseen * arm
        x_c = found.x_c + found.r_long * unseen / vessel.L + float(found.layer(surface.draught)[1]) * sinkage
        rise = 0.0 if z_g is None else z_g - found.z_c
        trim = ((x_g - x_c) * vessel.L + rise * surface.trim) / (found.r_long - rise)
        if not surface.sag and max(abs(sinkage), abs(trim)) < _SETTLED * surface.draught:
            return surface, found
        surface, found = Floating(surface.draught + sinkage - trim * arm, surface.trim + trim), None
        if not (0 < surface.draught < vessel.L and abs(surface.trim) < vessel.L):
            return None
    return None


def find_rolling(trial: Trial, solution: Solution) -> Rolling | None:
    """Return the period τ and C = τ·√h / B (Maritime Register, part IV, appendix 1, 2.1.16)."""
    series, breadth, heel = trial.roll.series, trial.vessel.breadth, solution.heel
    if not series:
        return None
    period = math.fsum(one.seconds for one in series) / math.fsum(one.rolls for one in series)
    coefficient = period * math.sqrt(heel.h) / breadth if heel and heel.h > 0 and breadth else None
    return Rolling(tuple(one.seconds / one.rolls for one in series), period, coefficient)
