"""On which side of its point a tag stands in a Word chart, which offers no corners."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

import numpy as np

from inclining.document import charts
from inclining.document.blocks import Series
from inclining.document.charts import Axis, Point

_PLOT = np.array([180.0, 125.0])  # points: a half-width chart, which is the most crowded
_GAP, _LETTER, _HEIGHT = 8.0, 4.8, 7.5  # points: from the marker's centre to the tag, and the tag's type
_SIDES = {"t": (0, 1), "r": (1, 0), "l": (-1, 0), "b": (0, -1)}  # by Office's names, best first


def clear_sides(tags: Mapping[Point, str], drawn: Iterable[Series], x: Axis, y: Axis) -> dict[Point, str]:
    """Return for each tag the first side where no line crosses it and it stays in the frame."""

    def at(point: Point) -> Point:
        return x.share(point[0]), y.share(point[1])

    lines = (map(at, charts.points(one)) for one in drawn if not charts.marker(one))
    ends = np.array([pair for line in lines for pair in pairwise(line)]).reshape(-1, 2, 2) * _PLOT
    middles, halves = ends.mean(axis=1), (ends[:, 1] - ends[:, 0]) / 2

    def faults(point: Point, side: str) -> tuple[bool, bool]:
        box = np.array([_LETTER * len(tags[point]), _HEIGHT]) / 2
        centre = at(point) * _PLOT + _SIDES[side] * (box + _GAP)
        apart = middles - centre
        # A segment misses a box only if an axis, or its own normal, separates the two.
        along = (abs(apart) <= abs(halves) + box).all(axis=1)
        across = abs(apart[:, 0] * halves[:, 1] - apart[:, 1] * halves[:, 0]) <= abs(halves) @ box[::-1]
        return bool((along & across).any()), bool((centre < box).any() or (centre + box > _PLOT).any())

    return {point: min(_SIDES, key=lambda side: faults(point, side)) for point in tags}
