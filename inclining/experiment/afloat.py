"""What a trial gives the stability booklet besides the lightship: how she floats light, and how she rolls."""

import math

from inclining.experiment.centre_of_gravity import height_for
from inclining.experiment.solution import water_density
from inclining.hydrostatics.floating import float_load
from inclining.model.result import LightAfloat, Rolling, Solution
from inclining.model.trial import Trial


def float_lightship(trial: Trial, solution: Solution) -> LightAfloat | None:
    """Return the lightship's waterline and h, or None if the hydrostatics do not reach it."""
    hull, light, vessel = solution.hull, solution.lightship, trial.vessel
    if not (hull and solution.surface and light.displacement and light.x_g is not None):
        return None
    volume = light.displacement / water_density(trial)
    if afloat := float_load(hull, vessel, solution.surface, volume, light.x_g, light.z_g):
        surface, found = afloat
        angle = math.atan(surface.trim / vessel.L)
        return LightAfloat(surface, None if light.z_g is None else height_for(found, light.z_g, angle))
    return None


def find_rolling(trial: Trial, solution: Solution) -> Rolling | None:
    """Return the period τ and C = τ·√h / B (Maritime Register, part IV, appendix 1, 2.1.16)."""
    series, breadth, heel = trial.roll.series, trial.vessel.breadth, solution.heel
    if not series:
        return None
    period = math.fsum(one.seconds for one in series) / math.fsum(one.rolls for one in series)
    coefficient = period * math.sqrt(heel.h) / breadth if heel and heel.h > 0 and breadth else None
    return Rolling(tuple(one.seconds / one.rolls for one in series), period, coefficient)
