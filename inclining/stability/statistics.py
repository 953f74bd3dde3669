"""The two pieces of statistics that the calculations share."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from inclining.model.result import Array

_HALVINGS = 55  # of a right angle, to the precision of a float


@cache
def student(confidence: float, freedom: int) -> float:
    """Return Student's t for a two-sided confidence, such as 0.98, and one or more degrees of freedom.

    Importing scipy.special for this alone would add a quarter to the time of a whole trial.
    """
    low, high = 0.0, math.pi / 2
    for _ in range(_HALVINGS):
        angle = (low + high) / 2
        low, high = (angle, high) if _within(angle, freedom) < confidence else (low, angle)
    return math.sqrt(freedom) * math.tan((low + high) / 2)


def _within(angle: float, freedom: int) -> float:
    """Return the chance that |t| is under √freedom·tan(angle), by the finite series for whole degrees."""
    odd = freedom % 2
    powers = np.arange(odd + 2, freedom - 1, 2)
    series = 1 + float(np.cumprod((powers - 1) / powers * math.cos(angle) ** 2).sum())
    if not odd:
        return math.sin(angle) * series
    return (2 * angle + (math.sin(2 * angle) * series if freedom > 1 else 0.0)) / math.pi


def centred(values: Sequence[float] | Array, runs: Sequence[int]) -> Array:
    """Return each value less the mean of those in the same run."""
    _, run, counts = np.unique(runs, return_inverse=True, return_counts=True)
    deviations: Array = np.asarray(values, dtype=float) - (np.bincount(run, values) / counts)[run]
    return deviations
