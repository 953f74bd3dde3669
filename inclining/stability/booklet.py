"""What a trial gives the stability booklet besides the lightship: how she floats light, and how she rolls."""

import math

from inclining.language.errors import InputError
from inclining.model.result import Floating, LightAfloat, Rolling, Solution
from inclining.model.trial import Trial
from inclining.stability.centre_of_gravity import height_for
from inclining.stability.solution import water_density

_STEPS = 12  # of Newton's method
_SETTLED = 2e-4  # of the draught


def float_lightship(trial: Trial, solution: Solution) -> LightAfloat | None:
    """Return the lightship's waterline and h, or None if the hydrostatics do not reach it.

    She sinks until she displaces her mass, and turns about the centre of flotation until B is under G.
    """
    hull, light, vessel = solution.hull, solution.lightship, trial.vessel
    surface, found = solution.surface, solution.elements
    if not (hull and surface and found and light.displacement and light.x_g is not None):
        return None
    volume, inclined_trim = light.displacement / water_density(trial), surface.trim
    for _ in range(_STEPS):
        arm = (found.x_f - vessel.midships) / vessel.L
        # The published curves are blind to trim, so its change since the trial is allowed for here.
        unseen = surface.trim - inclined_trim if hull.method == "power-law" else 0.0
        sinkage = (volume - found.volume) / found.waterplane_area - unseen * arm
        x_c = found.x_c + found.r_long * unseen / vessel.L + found.layer(surface.draught)[1] * sinkage
        rise = 0.0 if light.z_g is None else light.z_g - found.z_c
        trim = ((light.x_g - x_c) * vessel.L + rise * surface.trim) / (found.r_long - rise)
        if not surface.sag and max(abs(sinkage), abs(trim)) < _SETTLED * surface.draught:
            angle = math.atan(surface.trim / vessel.L)
            return LightAfloat(surface, None if light.z_g is None else height_for(found, light.z_g, angle))
        surface = Floating(surface.draught + sinkage - trim * arm, surface.trim + trim)
        if not (0 < surface.draught < vessel.L and abs(surface.trim) < vessel.L):
            return None
        try:
            found = hull.at(surface)
        except InputError:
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
