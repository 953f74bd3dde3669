"""Curves through a row of offsets that round a bilge, yet leave flats and knuckles as they are."""

import math

import numpy as np

from inclining.model.result import Array

# The end interval has no neighbour beyond it, so its curvature is extrapolated. It may exceed that of
# the next node but one this many times, which follows a tight bilge and still leaves a chine straight.
END_GROWTH = 8.0


def fair(nodes: Array, values: Array, pieces: int) -> tuple[Array, Array]:
    """Return nodes and values, along the first axis, with about `pieces` intervals or the given ones.

    Each interval becomes a parabola with the harmonic mean of the curvatures at its two ends (van
    Leer's limiter), so it stays straight if either end is straight. It never leaves the range of its
    end values. Straight lines with knuckles at least two intervals apart, and parabolas, are exact.
    """
    parts = math.ceil(pieces / (len(nodes) - 1))
    widths, rises = np.diff(nodes)[:, None], np.diff(values, axis=0)
    bulges = np.clip(_curvatures(widths, rises) * widths**2 / 2, -np.abs(rises), np.abs(rises))
    t = (np.arange(parts) / parts)[None, :, None]
    inner = values[:-1, None] + t * rises[:, None] - t * (1 - t) * bulges[:, None]
    return (
        np.append((nodes[:-1, None] + t[..., 0] * widths).ravel(), nodes[-1]),
        np.vstack([inner.reshape(-1, values.shape[1]), values[-1]]),
    )


def _curvatures(widths: Array, rises: Array) -> Array:
    """Return the second derivative adopted in each interval."""
    at_nodes = 2 * np.diff(rises / widths, axis=0) / (widths[1:] + widths[:-1])
    if len(at_nodes) < 2:
        return np.zeros_like(rises)
    left, right = at_nodes[:-1], at_nodes[1:]
    inner = np.divide(2 * left * right, left + right, out=np.zeros_like(left), where=left * right > 0)
    return np.vstack([_at_end(at_nodes[0], at_nodes[1]), inner, _at_end(at_nodes[-1], at_nodes[-2])])


def _at_end(nearest: Array, next_in: Array) -> Array:
    size = np.clip(1.5 * np.abs(nearest) - 0.5 * np.abs(next_in), 0, END_GROWTH * np.abs(next_in))
    return np.where(nearest * next_in > 0, np.sign(nearest) * size, 0.0)
