"""The measured waterline: its moment of inertia I_x = ∫b³/12 dx, and whether it can be believed."""

import math
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from inclining.hydrostatics.shape.fairing import outline
from inclining.model.notice import Notice, Place, assumption, blunder, note, warning
from inclining.model.result import Array
from inclining.model.trial import Trial

BREADTHS: Place = ("survey", "breadths")
LEAST_STATIONS = 5
NODES, NODE_WEIGHTS = np.polynomial.legendre.leggauss(5)  # exact for the cube of a cubic
CHORD_SHARE = 0.25  # of the difference between the curve and its chords: the uncertainty of the curve
CORNER_SHARE = 0.4  # of what a corner between the last two stations of a blunt end would add
END_ERROR = 0.0015  # of its length: the standard error of where a waterline ends on a raked bottom
PARALLEL = 0.85  # an end may be blunt if the station next to it has over this share of the following breadth
# A waterline that stops short of a perpendicular by more than this share of L, while still wide,
# may have been measured only in part; beyond the second share it surely was.
END_MARGIN = 0.03
LONGEST_GAP = 0.15
NEGLIGIBLE_END = 0.003  # of I_x
# A waterline has no waist: a breadth this share of B below its neighbours on both sides is a slip.
DENT = 0.06
WIDEST = 1.25  # of B: more than any flare or sponson adds
# Breadths contradict the handbook beyond this many standard errors and this share of I_x.
CONTRADICTION = 4.0
LEAST_CONTRADICTION = 0.06


@dataclass(frozen=True, eq=False)
class Outline:
    """A waterline through the measured breadths, from aft forward."""

    x: Array
    breadths: Array
    parts: Array  # of I_x between neighbouring stations, m⁴
    figures: Array  # ln I_x, ln S, x_f and ln I_L
    covariance: Array

    @property
    def error(self) -> float:
        """The standard error of I_x, as a share of it."""
        return math.sqrt(self.covariance[0, 0])

    @property
    def inertia(self) -> float:
        return float(self.parts.sum())

    def curve(self, shares: Array) -> tuple[Array, Array]:
        """Return x and the breadth at the given shares of every interval."""
        x = self.x[:-1, None] + np.diff(self.x)[:, None] * shares
        return x.ravel(), outline(self.x, self.breadths)(x.ravel())


@dataclass(frozen=True, eq=False)
class TapedWaterline:
    """The measured waterline if it can be used, and what was found in it."""

    outline: Outline | None
    notices: tuple[Notice, ...]
    has_waist: bool = False  # which a step in the bottom would also make
    contradiction: float = 0.0  # the share by which its I_x differs from the handbook's, if that is too much


def measured_outline(trial: Trial, expected: float, error: float) -> TapedWaterline:
    """Trace the breadths. `expected` is the handbook's I_x, m⁴, and `error` its relative standard error."""
    stations = sorted({row.x for row in trial.survey.breadths})
    if len(stations) < LEAST_STATIONS:
        return TapedWaterline(
            None, (warning("sparse.too_few_breadths", BREADTHS, count=len(stations), least=LEAST_STATIONS),)
        )
    breadths = [fmean(row.breadth for row in trial.survey.breadths if row.x == x) for x in stations]
    slips, has_waist = _slips(trial, stations, breadths)
    if slips:
        return TapedWaterline(None, slips, has_waist)
    traced = trace(np.array(stations), np.array(breadths), trial.accuracy.breadth)
    notices: list[Notice] = []
    for end in (0, -1):
        gap, missing = _beyond_end(trial, traced, end)
        if gap < END_MARGIN * trial.vessel.L or missing < NEGLIGIBLE_END * traced.inertia:
            continue
        values = {"x": trial.vessel.file_x(stations[end]), "breadth": breadths[end], "gap": gap}
        if gap > LONGEST_GAP * trial.vessel.L or expected > traced.inertia + missing / 2:
            return TapedWaterline(None, (warning("sparse.breadths_incomplete", BREADTHS, **values),))
        notices.append(assumption("sparse.waterline_ends_square", BREADTHS, **values))
    limit = max(CONTRADICTION * math.hypot(error, traced.error), LEAST_CONTRADICTION)
    if not math.exp(-limit) < traced.inertia / expected < math.exp(limit):
        values = {"measured": traced.inertia, "expected": expected, "share": traced.inertia / expected - 1}
        found = blunder("sparse.breadths_contradict_handbook", BREADTHS, **values)
        return TapedWaterline(None, (found,), contradiction=values["share"])
    return TapedWaterline(traced, tuple(notices))


def trace(x: Array, breadths: Array, accuracy: float) -> Outline:
    """Integrate a smooth curve through the breadths, each of which has the standard error `accuracy`.

    The curve's own uncertainty is judged from others through the same points: straight chords, a curve
    through b², which is rounder at a blunt end, and one with square corners.
    """
    at, weights = x[:-1, None] + np.diff(x)[:, None] * (NODES + 1) / 2, np.diff(x)[:, None] * NODE_WEIGHTS / 2
    middle = (x[0] + x[-1]) / 2

    def terms(b: Array, places: Array) -> Array:
        arms = places - middle
        return np.array([b**3 / 12, b, b * arms, b * arms**2])

    def integrals(b: Array) -> Array:
        """Return ∫b³/12, ∫b, ∫b·x and ∫b·x² over each interval."""
        return np.asarray(np.sum(weights * terms(b, at), axis=-1).T)

    curve = outline(x, breadths)(at)
    parts, at_stations = integrals(curve), terms(breadths, x)
    squared = np.maximum(curve, np.maximum(breadths[:-1], breadths[1:])[:, None])
    corners = np.zeros_like(parts)
    for end in np.s_[:, ::-1]:
        gain = (integrals(squared) - parts)[end][0]
        corners[end][0] = gain * _corner(x[end], breadths[end], parts[end][0, 0]) / max(gain[0], 1e-12)
    hats = np.maximum(1 - np.abs(np.interp(at, x, np.arange(len(x))) - np.arange(len(x))[:, None, None]), 0)
    errors = np.vstack(
        [
            CORNER_SHARE * corners.sum(axis=0),
            END_ERROR * np.ptp(x) * at_stations[:, [0, -1]].T,
            _jumps(x, breadths)[:, None] * np.diff(at_stations).T,
            CHORD_SHARE * (parts - integrals(np.interp(at, x, breadths))),
            (parts - integrals(np.sqrt(outline(x, breadths**2)(at)))) / 2,
            [(integrals(curve + accuracy * hat) - parts).sum(axis=0) for hat in hats],
        ]
    )
    # Imaginary steps carry the errors through the formulas.
    cubes, area, first, second = (
        np.maximum(np.abs(total := parts.sum(axis=0)), 1e-12) * np.where(total < 0, -1, 1) + 1e-20j * errors
    ).T
    figures = np.array(
        [
            np.log(cubes),
            np.log(area),
            middle + first / area,
            np.log(second - first**2 / area + 1e-12),
        ]
    )
    return Outline(x, breadths, parts[:, 0], figures[:, 0].real, figures.imag @ figures.imag.T * 1e40)


def _jumps(x: Array, breadths: Array) -> Array:
    """Return the standard error of where in each interval its change of breadth takes place, m.

    An inner interval far steeper than both its neighbours holds a jump, as where a flat stern meets the
    water over a skeg, and that may lie anywhere in it.
    """
    slopes = np.abs(np.diff(breadths) / np.diff(x)) + 1e-9
    abrupt = np.maximum(1 - np.maximum(slopes[:-2], slopes[2:]) / slopes[1:-1], 0) ** 3
    return np.asarray(np.pad(abrupt, 1) * np.diff(x) / math.sqrt(12))


def _corner(x: Array, breadths: Array, part: float) -> float:
    """Return the I_x that the first interval would gain if the side ran straight on to its end.

    A fine end cannot hide such a corner, so the gain counts by how blunt the end is: by its own breadth,
    or by how little the side has begun to close at the next station.
    """
    if breadths[0] >= breadths[1]:
        return 0.0
    straight = max(breadths[1] + (breadths[2] - breadths[1]) * (x[0] - x[1]) / (x[2] - x[1]) / 2, 0.0)
    gain = min(straight, breadths[1]) ** 3 / 12 * abs(x[1] - x[0]) - part
    parallel = np.interp(breadths[1], [PARALLEL * breadths[2], breadths[2]], [0.0, 1.0])
    return float(max(gain, 0.0) * max(breadths[0] / breadths[1], parallel))


def _beyond_end(trial: Trial, traced: Outline, end: int) -> tuple[float, float]:
    """Return the distance from an end station to its perpendicular, and the I_x that may lie there."""
    outward = 1 if end else -1
    gap = trial.vessel.L / 2 - outward * float(traced.x[end] - trial.vessel.midships)
    return gap, gap * float(traced.breadths[end]) ** 3 / 24


def _slips(trial: Trial, stations: list[float], breadths: list[float]) -> tuple[tuple[Notice, ...], bool]:
    """Name the breadths that no waterline has: wider than the ship, or a waist between wider ones."""
    moulded = trial.vessel.B
    dent = DENT * moulded + CONTRADICTION * trial.accuracy.breadth
    capped = [min(breadth, moulded) for breadth in breadths]
    slips, has_waist = [], False
    for index, row in enumerate(trial.survey.breadths):
        at, place = stations.index(row.x), (*BREADTHS, index, "breadth")
        beside = min(capped[at - 1], capped[at + 1]) if 0 < at < len(stations) - 1 else 0.0
        if row.breadth > WIDEST * moulded:
            reason = note("sparse.wider_than_ship", moulded=moulded)
        elif row.breadth < beside - dent:
            has_waist = True
            reason = note("sparse.narrower_than_neighbours", aft=breadths[at - 1], fore=breadths[at + 1])
            if trial.hull.bottom == "stepped":
                slips.append(warning("sparse.step_at_waterline", place, breadth=row.breadth, reason=reason))
                continue
        else:
            continue
        slips.append(blunder("sparse.suspect_breadth", place, breadth=row.breadth, reason=reason))
    return tuple(slips), has_waist
