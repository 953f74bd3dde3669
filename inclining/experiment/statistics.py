"""The two pieces of statistics that the calculations share."""

from collections.abc import Sequence

import numpy as np

from inclining.model.result import Array


def student(confidence: float, freedom: int) -> float:
    """Return Student's t for a two-sided confidence, such as 0.98, and one or more degrees of freedom."""
    from scipy.special import stdtrit  # most estimates, which import this module, never come here

    return float(stdtrit(freedom, (1 + confidence) / 2))


def centred(values: Sequence[float] | Array, runs: Sequence[int]) -> Array:
    """Return each value less the mean of those in the same run."""
    _, run, counts = np.unique(runs, return_inverse=True, return_counts=True)
    deviations: Array = np.asarray(values, dtype=float) - (np.bincount(run, values) / counts)[run]
    return deviations
