"""Weights and loads that a ship could have, but that look like a slip in filling in the file."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from inclining.experiment.heel.readings import weight_moments
from inclining.model.notice import Notice, Place, warning
from inclining.model.result import Solution
from inclining.model.trial import Experiment, Load, Trial

# Our own thresholds.
_HEAVY = 0.02  # of the lightship
_LEAST_KILOGRAMS = 5.0  # nobody lists a lighter load
_VERY_HEAVY = 0.15  # of the displacement: so much is doubted even in an inclining weight, or in a boat,
_LEAST_TONNES = 0.5  # unless it is too light to be a number of kilograms
_AT_CENTRELINE = 0.1  # of a weight's first distance from it
_NOTABLE_FREE_SURFACE = 0.03  # of z_m


def load_warnings(trial: Trial, solution: Solution) -> Iterator[Notice]:
    """Yield a warning for each, whatever the rule set limits."""
    experiment, hull = trial.experiment, solution.buoyancy
    yield from _heavy(trial, solution)
    if solution.heel is None:
        if experiment.instruments:
            yield warning("blunder.instruments_without_steps", ("experiment", "instruments"))
        return
    for index, weight in enumerate(experiment.weights):
        if weight.kind != "water" and weight.z is not None and weight.z < (hull.draught or 0.0):
            place = ("experiment", "weights", index, "z")
            yield warning("blunder.weight_below_waterline", place, name=weight.name, z=weight.z)
            break  # the others have the same cause
    if _stop_at_centreline(experiment):
        yield warning("blunder.weights_stop_at_centreline", ("experiment", "steps"))
    # This correction lowers G, so a moment in kg·m errs on the unsafe side.
    correction = solution.free_surface / solution.inclined.displacement
    if correction > _NOTABLE_FREE_SURFACE * (hull.z_m or math.inf):
        moment = max(solution.tank_moments)
        tank = ("loads", "tanks", solution.tank_moments.index(moment))
        yield warning("blunder.large_free_surface", tank, correction=correction, moment=moment)


def _heavy(trial: Trial, solution: Solution) -> Iterator[Notice]:
    """Yield each mass that looks like kilograms written as tonnes."""
    afloat, light = solution.inclined.displacement, solution.lightship.displacement
    said = {notice.place for notice in trial.origin.notices}
    if trial.origin.as_written("units", "mass") not in (None, "t"):  # the file has thought of its units
        return
    tables: dict[Place, Sequence[Load]] = {("experiment", "weights"): trial.experiment.weights}
    tables |= {("loads", name): rows for name, rows in trial.loads.tables.items() if name != "tanks"}
    for table, rows in tables.items():
        for index, load in enumerate(rows):
            place, mass = (*table, index, "mass"), load.mass
            if place in said or not math.isclose(mass, round(mass, 2)):  # nobody lists kilograms to a gram
                continue
            if mass > max(_VERY_HEAVY * afloat, _LEAST_TONNES):
                yield warning("sanity.heavy", place, name=load.name, value=mass, fixed=mass / 1000)
            elif (
                light and table[1] in ("surplus", "missing") and mass > max(_HEAVY * light, _LEAST_KILOGRAMS)
            ):
                values = {"name": load.name, "mass": mass, "tonnes": mass / 1000}
                yield warning("blunder.heavy_load", place, share=mass / light, **values)


def _stop_at_centreline(experiment: Experiment) -> bool:
    """Say whether each weight that moves gets just as far as y = 0, as it does if its new y is its travel."""
    travels = weight_moments(experiment) / [weight.mass for weight in experiment.weights]
    farthest = travels[abs(travels).argmax(axis=0), np.arange(travels.shape[1])]
    moved = [(weight.y or 0.0, way) for weight, way in zip(experiment.weights, farthest, strict=True) if way]
    return bool(moved) and all(abs(y + travel) < _AT_CENTRELINE * abs(y) for y, travel in moved)
