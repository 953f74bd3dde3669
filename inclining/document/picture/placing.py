"""Finding a place for a label where it covers no other, crosses no line and stays in the frame."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from inclining.document.charts import Point

Box = tuple[float, float, float, float]  # left, bottom, right, top
Way = tuple[int, int, float]  # from a point to its label: the signs of x and y, and the gap

# What each fault costs. A label goes far from its point to avoid another, but not to avoid a line.
_COVERS, _OUTSIDE, _CROSSED, _A_POINT_AWAY = 100.0, 50.0, 4.0, 1.0


class Room:
    """A frame with lines and markers in it, which fills with labels."""

    def __init__(self, frame: Box, lines: Iterable[Sequence[Point]], taken: Iterable[Box] = ()) -> None:
        self._frame = np.array(frame).reshape(2, 2)
        ends = np.array([pair for line in lines for pair in pairwise(line)]).reshape(-1, 2, 2)
        self._middles, self._halves = ends.mean(axis=1), (ends[:, 1] - ends[:, 0]) / 2
        self._taken = np.array(list(taken)).reshape(-1, 4)

    def is_free(self, point: Point, size: Point) -> bool:
        """Tell whether a label centred on `point` would cover none."""
        half = np.array(size) / 2
        return not self._covered(point - half[None], point + half[None]).any()

    def _covered(self, lows: NDArray[np.float64], highs: NDArray[np.float64]) -> NDArray[np.int64]:
        taken, margin = self._taken, (1, 0)
        meets = (lows[:, None] < taken[:, 2:] + margin) & (highs[:, None] > taken[:, :2] - margin)
        return np.asarray(meets.all(axis=2).sum(axis=1))

    def place(self, point: Point, size: Point, ways: Sequence[Way]) -> tuple[int, Box]:
        """Take the best of `ways` for a label of `size`, the first among equals. Return its index and box."""
        half, signs, gaps = np.array(size) / 2, np.array(ways)[:, :2], np.array(ways)[:, 2]
        centres = point + signs * (half + gaps[:, None])
        lows, highs = centres - half, centres + half
        outside = (lows < self._frame[0]) | (highs > self._frame[1])
        near = (abs(self._middles - point) <= abs(self._halves) + 2 * half + gaps.max()).all(axis=1)
        apart, halves = self._middles[near] - centres[:, None], self._halves[near]
        # A segment misses a box only if an axis, or its own normal, separates the two.
        along = (abs(apart) <= abs(halves) + half).all(axis=2)
        across = abs(apart[..., 0] * halves[:, 1] - apart[..., 1] * halves[:, 0]) <= abs(halves) @ half[::-1]
        costs = _COVERS * self._covered(lows, highs) + _OUTSIDE * outside.any(axis=1)
        best = int(np.argmin(costs + _CROSSED * (along & across).any(axis=1) + _A_POINT_AWAY * gaps))
        corner = np.maximum(np.minimum(lows[best], self._frame[1] - size), self._frame[0])
        left, bottom, right, top = map(float, (*corner, *(corner + size)))
        self._taken = np.vstack([self._taken, (left, bottom, right, top)])
        return best, (left, bottom, right, top)
