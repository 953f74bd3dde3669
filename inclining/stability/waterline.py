"""From freeboards and draught marks to the waterline: draught, trim, hog or sag, and list."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from inclining.language.errors import InputError
from inclining.model.notice import note
from inclining.model.result import Array, Floating, Mark, Waterline
from inclining.model.trial import Draught, Freeboard, Trial, Vessel

# Sag is fitted only if its error is under this many errors of one reading. Stations bunched at the ends
# would otherwise turn noise into a large deflection.
_SAG_ERROR_GAIN = 5.0
# The standard uncertainty, as a fraction of L, of a sag that was not measured: our own allowance.
UNMEASURED_SAG = 1 / 4000
# The same, in degrees, of a list that was not measured.
UNMEASURED_LIST = 0.25

Station = tuple[Mark, ...]
"""The readings of one row of the survey: one side, or port and then starboard."""


def fit_waterline(trial: Trial) -> Waterline:
    """Fit T(ξ) = T_mid + trim·ξ − 4·sag·ξ² to the readings by least squares; ξ = (x − midships) / L.

    The list comes from the two-sided station nearest midships, and is removed from every reading first.
    """
    vessel = trial.vessel
    marks = tuple(_marks(trial))
    if len({mark.x for mark in marks}) < 2:
        raise InputError([note("trial.too_few_stations", ("survey",))])
    pairs = [(station[0], station[1]) for station in stations(marks) if len(station) == 2]
    pair = min(pairs, key=lambda pair: abs(pair[0].x - vessel.midships), default=None)
    tan_list = (pair[1].draught - pair[0].draught) / (pair[1].y - pair[0].y) if pair else 0.0

    terms = surface_terms([mark.x for mark in marks], vessel)
    sag_measured = _shows_sag(terms)
    fitted = terms if sag_measured else terms[:, :2]
    upright = np.array([mark.draught - mark.y * tan_list for mark in marks])
    solver = np.linalg.pinv(fitted)
    coefficients = solver @ upright
    residuals = upright - fitted @ coefficients
    marks = tuple(replace(mark, residual=float(r)) for mark, r in zip(marks, residuals, strict=True))

    surface = Floating(*map(float, coefficients))
    if surface.draught <= 0:
        raise InputError([note("trial.no_draught", ("survey",), draught=surface.draught)])
    sigma = max(trial.accuracy.draught, _scatter(marks, fitted.shape[1]))
    covariance = np.zeros((4, 4))
    covariance[: len(solver), : len(solver)] = sigma**2 * solver @ solver.T
    if not sag_measured:
        # A real sag would have pulled the straight line towards it, and the rest of it is missed.
        missed = np.append(solver @ terms[:, 2], -1.0) * UNMEASURED_SAG * vessel.L
        covariance[:3, :3] += np.outer(missed, missed)
    covariance[3, 3] = (
        2 * (sigma / (pair[1].y - pair[0].y)) ** 2 if pair else math.radians(UNMEASURED_LIST) ** 2
    )
    by_place = {mark.place: mark for mark in marks}
    return Waterline(
        surface=surface,
        trim_angle=math.atan(surface.trim / vessel.L),
        list_angle=math.atan(tan_list),
        list_marks=(by_place[pair[0].place], by_place[pair[1].place]) if pair else None,
        sag_measured=sag_measured,
        marks=marks,
        covariance=covariance,
    )


def stations(marks: Sequence[Mark]) -> list[Station]:
    """Group readings by the row that they stand in."""
    rows = defaultdict(list)
    for mark in marks:
        rows[mark.place[:-1]].append(mark)
    return [tuple(row) for row in rows.values()]


def surface_terms(xs: Sequence[float], vessel: Vessel) -> Array:
    """Return, for each x, what a metre of draught, of trim and of sag adds to the draught there."""
    xi = (np.array(xs) - vessel.midships) / vessel.L
    return np.column_stack([np.ones_like(xi), xi, -4 * xi**2])


def _marks(trial: Trial) -> Iterator[Mark]:
    """Reduce each reading to a moulded draught: deck height less freeboard, or mark less keel."""
    survey, vessel = trial.survey, trial.vessel
    rows: list[tuple[str, int, Freeboard | Draught, float, float]]
    rows = [("freeboards", n, row, row.deck_height, -1.0) for n, row in enumerate(survey.freeboards)]
    rows += [("draughts", n, row, -vessel.keel_thickness, 1.0) for n, row in enumerate(survey.draughts)]
    for table, n, row, datum, sign in rows:
        half = (row.breadth or vessel.B) / 2
        for side, y, reading in (("port", -half, row.port), ("starboard", half, row.starboard)):
            if reading is not None:
                yield Mark(("survey", table, n, side), row.x, y, datum + sign * reading, 0.0)


def _shows_sag(terms: Array) -> bool:
    if np.linalg.matrix_rank(terms) < 3:
        return False
    return bool(np.linalg.norm(np.linalg.pinv(terms)[2]) < _SAG_ERROR_GAIN)


def _scatter(marks: Sequence[Mark], unknowns: int) -> float:
    """Return the error of one reading that the stations' misfit implies; zero if the fit is exact.

    Station means are used because the breadth at the ends, and so the effect of list, is seldom known.
    """
    rows = stations(marks)
    squares = sum(sum(mark.residual for mark in row) ** 2 / len(row) for row in rows)
    return math.sqrt(squares / (len(rows) - unknowns)) if len(rows) > unknowns else 0.0
