"""How sure the product D·h is: from the scatter of the readings, and from the weights and their travel.

The rule's ε treats the shifts as independent, though neighbours share a reading. Here each position's
error is carried through to h with the weight that it really has.
"""

import math
from dataclasses import dataclass
from statistics import fmean, variance

import numpy as np

from inclining.experiment.heel.readings import bare_moments, tangent, weight_moments
from inclining.experiment.statistics import centred
from inclining.model.result import Array, Heel
from inclining.model.trial import Trial

# The standard uncertainty of a reading, if there are too few to show their scatter: our own allowance.
ASSUMED_MM = 1.0
ASSUMED_DEGREES = 0.02
# Instruments are held to differ in scale only beyond this many standard errors of their mean.
_CHANCE_DISAGREEMENT = 2.0


@dataclass(frozen=True, eq=False)
class HeelError:
    """Standard uncertainties of D·h, as fractions of it."""

    readings: float
    freedom: int  # of `readings`; zero if that is assumed
    masses: Array  # signed, from each weight's mass
    travel: float  # and from the moments that are given as such


def scatter_freedom(heel: Heel) -> int:
    """Return the degrees of freedom left about the straight line."""
    runs = [place.run for place in heel.positions if place.tangent is not None]
    return len(runs) - len(set(runs)) - 1


def heel_error(trial: Trial, heel: Heel, by_line: bool) -> HeelError:
    """Return the errors of h found by least squares (`by_line`) or as the mean over the shifts."""
    usable = [n for n, place in enumerate(heel.positions) if place.tangent is not None]
    runs = [heel.positions[n].run for n in usable]
    spread = centred([heel.positions[n].heeling_moment for n in usable], runs)
    # The fraction by which h changes for 1 t·m of error in each position's moment.
    influence = spread / (spread @ spread) if by_line else _shift_influence(heel)[usable]

    moments = weight_moments(trial.experiment)
    by_mass = trial.accuracy.mass * moments[usable]
    # A moment given as such is as good as a mass, and one error of scale may be common to all of them.
    of_scale = trial.accuracy.mass * bare_moments(trial.experiment)
    by_travel = np.column_stack([_travel_errors(trial), of_scale])[usable]
    freedom = scatter_freedom(heel)
    if freedom:
        misfit = _off_line(np.array([heel.positions[n].tangent for n in usable]), spread, runs)
        # The weights' own errors scatter the points too, and must not be counted twice.
        explained = sum(_off_line(column, spread, runs) for column in (*by_mass.T, *by_travel.T))
        position = max(misfit / heel.line.slope**2 - explained, 0.0) / freedom
    else:
        position = (_assumed_tangent_error(trial) / heel.line.slope) ** 2
    readings = position * float(influence @ influence)
    readings += max(_disagreement(heel) - _CHANCE_DISAGREEMENT**2 * readings, 0.0)
    return HeelError(
        readings=max(math.sqrt(readings), 0.0 if by_line else _bias_of_mean(heel)),
        freedom=freedom,
        masses=influence @ by_mass,
        travel=float(np.linalg.norm(influence @ by_travel)),
    )


def _shift_influence(heel: Heel) -> Array:
    influence = np.zeros(len(heel.positions))
    counted = heel.counted
    for shift in counted:
        influence[shift.end] += 1 / (len(counted) * shift.moment)
        influence[shift.start] -= 1 / (len(counted) * shift.moment)
    return influence


def _bias_of_mean(heel: Heel) -> float:
    """Return how far the mean of h_i exceeds their harmonic mean, as a fraction of it.

    A shift whose heel is read too small adds more to the mean than one read too large takes off. First order
    misses this, and in a sound trial it is nothing; with small shifts on a coarse scale it is the main error.
    """
    heights = [shift.h for shift in heel.counted if shift.h]
    product = fmean(heights) * fmean(1 / h for h in heights)
    return 1 - 1 / product if min(heights) * max(heights) > 0 else 1.0


def _travel_errors(trial: Trial) -> Array:
    """Return a column a step: the error in moment that its moves leave in it and in every later step."""
    masses = {weight.name: weight.mass for weight in trial.experiment.weights}
    moved = [math.hypot(*(masses[name] for name in step.moves)) for step in trial.experiment.steps]
    errors: Array = np.tri(len(moved)) * moved * trial.accuracy.distance
    return errors


def _off_line(values: Array, spread: Array, runs: list[int]) -> float:
    """Return the sum of squares of `values` about their own straight line in the moment."""
    deviations = centred(values, runs)
    return max(float(deviations @ deviations - (spread @ deviations) ** 2 / (spread @ spread)), 0.0)


def _assumed_tangent_error(trial: Trial) -> float:
    errors = [
        tangent(instrument, ASSUMED_MM)
        if instrument.kind in ("pendulum", "u-tube")
        else math.tan(math.radians(ASSUMED_DEGREES))
        for instrument in trial.experiment.instruments
    ]
    return math.hypot(*errors) / len(errors)


def _disagreement(heel: Heel) -> float:
    """Return the variance of the mean that the instruments' slopes show, as a fraction squared."""
    slopes = [one.line.slope / heel.line.slope for one in heel.instruments if one.line]
    return variance(slopes) / len(slopes) if len(slopes) > 1 else 0.0
