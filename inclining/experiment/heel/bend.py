"""The bend of the plot of moment against heel, which tells a recovered hull how her waterplane changes."""

import math

import numpy as np

from inclining.experiment.heel.readings import positions
from inclining.experiment.statistics import centred, student
from inclining.model.shape import Bend
from inclining.model.trial import Experiment

_LEAST_SCATTER = 0.002  # of the largest moment: readings that agree better do so by chance
_HEELS = (0.003, 0.15)  # tan θ: a smaller heel shows no bend, and a larger one is a blunder


def find_bend(experiment: Experiment, tan_list: float, density: float) -> Bend | None:
    """Fit M = a + b·t + c·t·|t|, with t = tan θ from upright. None if the positions cannot show c.

    A symmetrical hull bends the plot alike to both sides. Wind, a mooring or a misreading does not, and so
    only adds to the scatter from which the error is judged.
    """
    places = [place for place in positions(experiment, tan_list) if place.tangent is not None]
    runs = [place.run for place in places]
    freedom = len(places) - len(set(runs)) - 2
    if freedom < 2:
        return None
    tangents = tan_list + np.array([place.tangent for place in places])
    reach, moments = float(np.abs(tangents).max()), centred([place.moment for place in places], runs)
    terms = np.column_stack([centred(term, runs) for term in (tangents, tangents * np.abs(tangents))])
    if (
        not _HEELS[0] < reach < _HEELS[1]
        or np.linalg.matrix_rank(terms) < 2
        or any(p.rise_moment for p in places)
    ):
        return None
    solver = np.linalg.pinv(terms)
    slope, bend = solver @ moments
    scatter = math.sqrt(np.sum((moments - terms @ (slope, bend)) ** 2) / freedom) * student(0.95, freedom) / 2
    error = max(scatter, _LEAST_SCATTER * np.abs(moments).max()) * float(np.linalg.norm(solver[1]))
    return Bend(reach, float(bend) * reach / 2 / density, error * reach / 2 / density) if slope > 0 else None
