"""What a chart looks like in any format: its size, colours, axes and points."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeVar

from inclining.document.blocks import Chart, Drawing, Series
from inclining.document.printing import shortened

# Told apart by colour-blind readers; the markers differ too, for black-and-white print.
_PALETTE = ("#1F4E79", "#C0392B", "#2E7D4F", "#B9770E", "#6C3483", "#555555", "#000000", "#A6A6A6")
_MARKERS = {
    "points": ("circle", "square", "triangle", "diamond"),
    "highlight": ("diamond", "diamond", "triangle", "square"),
    "crosses": ("x",),
}
_DASHES = {"dashed": (4.0, 2.5), "chain": (8.0, 2.0, 1.0, 2.0)}
_WEIGHTS = {"thin": 0.3, "fine": 0.6, "chain": 0.4, "dimension": 0.5, "arrow": 0.7, "area": 0.7, "bold": 1.4}
WORDS_ONLY = ("labels", "text", "inset")
_PLOT_HEIGHTS = {1: 150.0, 2: 125.0}  # of the framed area, in points, by charts in a row
BAND_OPACITY = 0.18
_MOST_STEPS = 7  # between ticks: more would crowd a half-width chart
_LEAST_STEP = 14.0  # points between ticks in a low frame
_MARGIN = 0.03  # of the data's range, so that no point lies on the frame
_CLOSE = 3.0  # points: about the size of a marker
_LONGEST, _LONGEST_TAG = 90, 32  # characters
_FLAT = 1e-6  # a range below this share of the values is rounding noise, not worth magnifying

Point = tuple[float, float]
_Captioned = TypeVar("_Captioned", bound=Chart | Drawing)


@dataclass(frozen=True)
class Axis:
    """A scale whose ends and ticks are round numbers."""

    low: float
    high: float
    step: float

    @property
    def ticks(self) -> list[float]:
        return [
            self.low + index * self.step for index in range(round((self.high - self.low) / self.step) + 1)
        ]

    @property
    def digits(self) -> int:
        """The decimals that tell one tick from the next."""
        return max(0, -math.floor(math.log10(self.step) + 1e-9))

    def share(self, value: float) -> float:
        """Return where `value` lies, from 0 at the low end to 1 at the high."""
        return (value - self.low) / (self.high - self.low)


def brief(chart: _Captioned) -> _Captioned:
    """Return the chart with its words cut to what can stand around a plot. Tables hold names in full."""
    title, x_label, y_label = (
        shortened(text, _LONGEST) for text in (chart.title, chart.x_label, chart.y_label)
    )
    series = tuple(replace(one, label=shortened(one.label, _LONGEST)) for one in chart.series)
    return replace(chart, title=title, x_label=x_label, y_label=y_label, series=series)


def plot_height(row: Iterable[Chart], columns: int) -> float:
    """Return the height in points that the frames of charts side by side share."""
    return max(chart.height or _PLOT_HEIGHTS[columns] for chart in row)


def axes(chart: Chart) -> tuple[Axis, Axis]:
    """Return the horizontal and vertical axes that hold every series."""
    drawn = [point for series in chart.series for point in points(series)]
    upright = min(_MOST_STEPS, max(2, int(chart.height / _LEAST_STEP))) if chart.height else _MOST_STEPS
    return axis(x for x, _ in drawn), axis((y for _, y in drawn), upright)


def points(series: Series) -> list[Point]:
    """Return the finite points to draw: for steps, with their corners; for a band, its closed outline."""
    path = list(zip(series.x, series.y, strict=True))
    if series.style == "band":
        path += reversed(list(zip(series.x, series.upper, strict=True)))
    path = [point for point in path if _finite(point)]
    if series.style == "area":
        return path + path[:1]
    if series.style == "steps":
        corners = [(x, y) for (_, y), (x, _) in pairwise(path)]
        return path[:1] + [point for pair in zip(corners, path[1:], strict=True) for point in pair]
    return path


def tagged(series: Series, at: Callable[[Point], Point]) -> dict[Point, str]:
    """Return the tags by point. Those of points too close to tell apart are joined at the first of them.

    `at` gives a point's place on the paper.
    """
    tags: dict[Point, list[str]] = {}
    first_in_square: dict[tuple[int, int], Point] = {}
    for x, y, tag in zip(series.x, series.y, series.tags, strict=False):
        if tag and _finite((x, y)):
            column, row = (round(place / _CLOSE) for place in at((x, y)))
            around = (first_in_square.get((column + i, row + j)) for i in (0, -1, 1) for j in (0, -1, 1))
            point = next(filter(None, around), None) or first_in_square.setdefault((column, row), (x, y))
            tags.setdefault(point, []).append(tag)
    return {point: str(shortened(", ".join(names), _LONGEST_TAG)) for point, names in tags.items()}


def colour(series: Series) -> str:
    return _PALETTE[series.colour % len(_PALETTE)]


def pen(series: Series) -> tuple[float, tuple[float, ...]]:
    """Return the width of the series' line, and its dashes and gaps, in points."""
    return _WEIGHTS.get(series.style, 1.0), _DASHES.get(series.style, ())


def marker(series: Series) -> str | None:
    """Return the shape of the series' points, by its name in Office charts; None for lines and bands."""
    shapes = _MARKERS.get(series.style)
    return shapes[series.colour % len(shapes)] if shapes else None


def _finite(point: Point) -> bool:
    return math.isfinite(point[0]) and math.isfinite(point[1])


def axis(values: Iterable[float], most: int = _MOST_STEPS) -> Axis:
    """Return the scale that holds the values in about `most` steps or fewer."""
    ordered = sorted(values) or [0.0]
    low, high = ordered[0], ordered[-1]
    size = max(abs(low), abs(high))
    if high - low > _FLAT * max(size, _FLAT):
        margin = _MARGIN * (high - low)
        low, high = low and low - margin, high + margin  # a scale from zero starts at zero
    else:
        margin = _MARGIN * size if size > _FLAT else 1.0
        low, high = low - margin, high + margin
    decade = 10.0 ** math.floor(math.log10((high - low) / most))
    steps = (factor * decade for factor in (1, 2, 5, 10, 20))
    step = next(step for step in steps if math.ceil(high / step) - math.floor(low / step) <= most + 1)
    return Axis(math.floor(low / step) * step, math.ceil(high / step) * step, step)
