"""From the steps of the experiment to positions: the heeling moment and tan θ after each."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from statistics import fmean

import numpy as np

from inclining.model.result import Array, Position
from inclining.model.trial import Experiment, Instrument, RawReading


def swing_centre(reading: RawReading) -> float | None:
    """Return the reading, the centre of a swing's extremes, or None if it was missed.

    Three successive extremes give (a + 2b + c) / 4, which cancels steady damping; more give the mean of
    such triples. Values that do not go to and fro are simply averaged.
    """
    if isinstance(reading, str):
        return None
    if not isinstance(reading, tuple):
        return reading
    triples = list(zip(reading, reading[1:], reading[2:], strict=False))
    if triples and all((b - a) * (c - b) < 0 for a, b, c in triples):
        return fmean((a + 2 * b + c) / 4 for a, b, c in triples)
    return fmean(reading) if reading else None


def tangent(instrument: Instrument, deflection: float) -> float:
    """Return tan θ for a deflection: mm over the length, degrees for an inclinometer, or tan θ itself.

    A U-tube's reading is the difference of its two levels, and its length the span between them.
    """
    if instrument.kind == "tangent":
        return deflection
    if instrument.kind == "inclinometer" or instrument.length is None:
        return math.tan(math.radians(deflection))
    return deflection / 1000 / instrument.length


def deflection(instrument: Instrument, tan_heel: float) -> float:
    """Return the deflection for tan θ: the inverse of `tangent`."""
    if instrument.kind == "tangent":
        return tan_heel
    if instrument.kind == "inclinometer" or instrument.length is None:
        return math.degrees(math.atan(tan_heel))
    return tan_heel * 1000 * instrument.length


def weight_moments(experiment: Experiment) -> Array:
    """Return each weight's moment since the start, t·m, + to starboard: a row a step, a column a weight."""
    moves = [[step.moves.get(w.name, 0.0) * w.mass for w in experiment.weights] for step in experiment.steps]
    return np.cumsum(np.reshape(moves, (len(moves), len(experiment.weights))), axis=0)


def bare_moments(experiment: Experiment) -> Array:
    """Return, for each step, the moment since the start that is given as such, by no named weight."""
    return np.cumsum([step.moment or 0.0 for step in experiment.steps])


def positions(experiment: Experiment, tan_list: float) -> tuple[Position, ...]:
    """Reduce every step. `tan_list` is the heel in the first position, + to starboard.

    A weight that has risen heels the ship further by its rise × tan θ, so that term joins the moment and
    h stays that of the first position.
    """
    steps, instruments = experiment.steps, experiment.instruments
    masses = {weight.name: weight.mass for weight in experiment.weights}
    moments = (weight_moments(experiment).sum(axis=1) + bare_moments(experiment)).tolist()
    rises = accumulate(math.fsum(masses[name] * rise for name, rise in step.rises.items()) for step in steps)
    runs = accumulate(int(step.set_aside is not None) for step in steps)
    readings = [tuple(map(swing_centre, step.readings)) for step in steps]
    used = [
        tuple(
            value is not None and instrument.name not in step.set_aside_readings
            for value, instrument in zip(row, instruments, strict=True)
        )
        for row, step in zip(readings, steps, strict=True)
    ]
    zeros = [
        _zero(
            [
                (n, moments[n], value)
                for n, row in enumerate(readings)
                if (value := row[j]) is not None and used[n][j]
            ]
        )
        for j in range(len(instruments))
    ]
    result = []
    for moment, rise, run, row, counts in zip(moments, rises, runs, readings, used, strict=True):
        tangents = tuple(
            None if value is None else tangent(instrument, value - zero)
            for value, instrument, zero in zip(row, instruments, zeros, strict=True)
        )
        good = [value for value, count in zip(tangents, counts, strict=True) if count and value is not None]
        mean = fmean(good) if good else None
        heeling = moment + rise * (tan_list + (mean or 0.0))
        result.append(Position(moment, rise, heeling, row, tangents, counts, mean, run))
    return tuple(result)


def _zero(usable: Sequence[tuple[int, float, float]]) -> float:
    """Return an instrument's reading in the first position, from its usable (step, moment, reading).

    If that one is missing, the instrument's own straight line supplies it.
    """
    if not usable:
        return 0.0
    steps, moments, readings = zip(*usable, strict=True)
    if steps[0] == 0 or all(math.isclose(a, b) for a, b in pairwise(moments)):
        return float(readings[0])
    return float(np.polyfit(moments, readings, 1)[1])
