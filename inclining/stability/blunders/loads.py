"""Weights and loads that a ship could have, but that look like a slip in filling in the file."""

from collections.abc import Iterator

import numpy as np

from inclining.model.notice import Notice, warning
from inclining.model.result import Solution
from inclining.model.trial import Experiment, Trial
from inclining.stability.readings import weight_moments

# Our own thresholds.
_HEAVY = 0.02  # of the lightship
_LEAST_KILOGRAMS = 5.0  # nobody lists a lighter load
_AT_CENTRELINE = 0.1  # of a weight's first distance from it
_NOTABLE_FREE_SURFACE = 0.03  # of z_m


def load_doubts(trial: Trial, solution: Solution) -> Iterator[Notice]:
    """Yield a warning for each, whatever the rule set limits."""
    experiment, light = trial.experiment, solution.lightship.displacement
    for table in ("surplus", "missing"):
        for index, load in enumerate(getattr(trial.loads, table)):
            place = ("loads", table, index, "mass")
            said = any(notice.place == place for notice in trial.origin.notices)
            if load.mass > max(_HEAVY * light, _LEAST_KILOGRAMS) and not said:
                values = {"name": load.name, "mass": load.mass, "tonnes": load.mass / 1000}
                yield warning("blunder.heavy_load", place, share=load.mass / light, **values)
    if solution.heel is None:
        if experiment.instruments:
            yield warning("blunder.instruments_without_steps", ("experiment", "instruments"))
        return
    for index, weight in enumerate(experiment.weights):
        if weight.kind != "water" and weight.z < solution.surface.draught:
            place = ("experiment", "weights", index, "z")
            yield warning("blunder.weight_below_waterline", place, name=weight.name, z=weight.z)
            break  # the others have the same cause
    if _stop_at_centreline(experiment):
        yield warning("blunder.weights_stop_at_centreline", ("experiment", "steps"))
    # This correction lowers G, so a moment in kg·m errs on the unsafe side.
    correction = solution.free_surface / solution.inclined.displacement
    if correction > _NOTABLE_FREE_SURFACE * solution.elements.z_m:
        moment = max(solution.tank_moments)
        tank = ("loads", "tanks", solution.tank_moments.index(moment))
        yield warning("blunder.large_free_surface", tank, correction=correction, moment=moment)


def _stop_at_centreline(experiment: Experiment) -> bool:
    """Say whether each weight that moves gets just as far as y = 0, as it does if its new y is its travel."""
    travels = weight_moments(experiment) / [weight.mass for weight in experiment.weights]
    farthest = travels[abs(travels).argmax(axis=0), np.arange(travels.shape[1])]
    return all(
        abs(weight.y + travel) < _AT_CENTRELINE * abs(weight.y)
        for weight, travel in zip(experiment.weights, farthest, strict=True)
        if travel
    )
