"""Curves through a row of offsets that round a bilge, yet leave flats and knuckles as they are."""

import math
from collections.abc import Callable

import numpy as np

from inclining.model.result import Array

# The end interval has no neighbour beyond it, so its curvature is extrapolated. It may exceed that of
# the next node but one this many times, which follows a tight bilge and still leaves a chine straight.
END_GROWTH = 8.0
# The standard error of an interval's curvature: shares of the curvature adopted, of the difference
# between those at its two ends, and of the lesser of them where they are opposed, as around a step.
CURVE_ERROR, CHANGE_ERROR, STEP_ERROR = 0.12, 0.14, 3.0


def divided(nodes: Array, parts: int) -> Array:
    """Return the nodes with every interval divided into equal parts."""
    return np.interp(np.arange((len(nodes) - 1) * parts + 1) / parts, np.arange(len(nodes)), nodes)


def parts_for(nodes: Array, pieces: int) -> int:
    """Return the number of parts of an interval that makes at least `pieces` in all."""
    return math.ceil(pieces / (len(nodes) - 1))


def bulges(nodes: Array, values: Array) -> tuple[Array, Array]:
    """Return how far a fair curve stands above its chord in the middle of each interval, and the uncertainty.

    Each interval is a parabola with the harmonic mean of the curvatures at its two ends (van Leer's
    limiter), so it stays straight if either end is straight. It never leaves the range of its end values.
    Straight lines with knuckles at least two intervals apart, and parabolas, are exact. `values` run
    along their first axis.
    """
    widths, rises = _along(np.diff(nodes), values), np.diff(values, axis=0)
    at_nodes = 2 * np.diff(rises / widths, axis=0) / (widths[1:] + widths[:-1])
    if len(at_nodes) < 2:
        return np.zeros_like(rises), np.zeros_like(rises)
    left, right = at_nodes[:-1], at_nodes[1:]
    inner = np.divide(2 * left * right, left + right, out=np.zeros_like(left), where=left * right > 0)
    curvatures = np.concatenate([_at_end(left[:1], right[:1]), inner, _at_end(right[-1:], left[-1:])])
    changes = np.abs(left - right)
    steps = np.minimum(np.abs(left), np.abs(right)) * (left * right < 0)
    errors = CURVE_ERROR * np.abs(curvatures)
    errors += CHANGE_ERROR * np.concatenate([changes[:1], changes, changes[-1:]])
    errors[1:-1] += STEP_ERROR * steps
    room = np.abs(rises) / 4
    return np.clip(-curvatures * widths**2 / 8, -room, room), np.minimum(errors * widths**2 / 8, 1.6 * room)


def fair(nodes: Array, values: Array, at: Array) -> tuple[Array, Array]:
    """Return the curve of `bulges` and its standard error, at places within the nodes."""
    heights, errors = bulges(nodes, values)
    index = np.clip(np.searchsorted(nodes, at, side="right") - 1, 0, len(nodes) - 2)
    share = _along(np.clip((at - nodes[index]) / np.diff(nodes)[index], 0, 1), values)
    arch = 4 * share * (1 - share)
    return (1 - share) * values[index] + share * values[index + 1] + arch * heights[index], arch * errors[
        index
    ]


def outline(x: Array, y: Array) -> Callable[[Array], Array]:
    """Return `smooth` through breadths or heights, which are never negative."""
    return lambda at: np.maximum(smooth(x, y, at), 0.0)


def smooth(x: Array, y: Array, at: Array) -> Array:
    """Return a smooth curve through a few measurements along the ship, level beyond the ends.

    It is a piecewise cubic whose slopes are those of parabolas through three points, limited so that it
    does not overshoot (Hyman's filter). PCHIP's flatter slopes would leave I_x about 0.3 % short.
    """
    from scipy.interpolate import CubicHermiteSpline

    chords = np.diff(y, axis=0) / _along(np.diff(x), y)
    before, after = np.concatenate([chords[:1], chords]), np.concatenate([chords, chords[-1:]])
    steepest = 3 * np.minimum(np.abs(before), np.abs(after))
    low = np.where((before > 0) & (after > 0), 0, -steepest)
    high = np.where((before < 0) & (after < 0), 0, steepest)
    slopes = np.clip(np.gradient(y, x, axis=0, edge_order=2 if len(x) > 2 else 1), low, high)
    return np.asarray(CubicHermiteSpline(x, y, slopes)(np.clip(at, x[0], x[-1])))


def _along(row: Array, like: Array) -> Array:
    return row.reshape(-1, *[1] * (like.ndim - 1))


def _at_end(nearest: Array, next_in: Array) -> Array:
    size = np.clip(1.5 * np.abs(nearest) - 0.5 * np.abs(next_in), 0, END_GROWTH * np.abs(next_in))
    return np.where(nearest * next_in > 0, np.sign(nearest) * size, 0.0)
