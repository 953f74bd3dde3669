"""Series, their tags and their legend as marks."""

import math
from collections.abc import Callable, Sequence

from inclining.document import charts
from inclining.document.blocks import Series
from inclining.document.charts import Point
from inclining.document.picture.marks import GAP, SIZE, Dot, Mark, Measure, Path, Words, WrappedText
from inclining.document.picture.placing import Box, Room
from inclining.document.printing import MUTED, plain
from inclining.language.text import Span

_TAG_SIZE = 6.5
_PAPER = "#FFFFFF"
_KEY = 20.0  # the width of a sample in the legend
_HEAD = 5.0, 1.5  # an arrowhead's length and half-width
_SHADED = ("band", "area")
_OUTLINES = {
    "square": ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    "triangle": ((-1.1, -0.8), (1.1, -0.8), (0.0, 1.2)),
    "diamond": ((-1.2, 0.0), (0.0, -1.2), (1.2, 0.0), (0.0, 1.2)),
}
_CORNERS, _SIDES = ((-1, 1), (1, 1), (-1, -1), (1, -1)), ((0, 1), (0, -1), (1, 0), (-1, 0))
# Best first. Beyond the nearest ring a tag is tied to its point by a line.
_WAYS = [(*way, GAP + 1.5) for way in _CORNERS + _SIDES]
_WAYS += [(*way, gap) for gap in (12.0, 20.0, 28.0) for way in _SIDES + _CORNERS]


def traced(
    series: Sequence[Series], at: Callable[[Point], Point], frame: Box, measure: Measure
) -> list[Mark]:
    """Return the series and their tags. `at` gives a point's place on the paper, and tags keep to `frame`."""
    marks: list[Mark] = []
    lines: list[list[Point]] = []
    taken: list[Box] = []
    # Shading lies under lines, and lines under points.
    for one in sorted(series, key=lambda one: (one.style not in _SHADED, bool(charts.marker(one)))):
        points = [at(point) for point in charts.points(one)]
        marks += _shape(one, points)
        if charts.marker(one):
            taken += [(x - 2, y - 2, x + 2, y + 2) for x, y in points]
        elif one.style not in charts.WORDS_ONLY:
            lines.append(points)
    tagged = sorted((one for one in series if one.tags), key=lambda one: one.style != "text")
    if tagged:
        room = Room(frame, lines, taken)
        marks += [mark for one in tagged for mark in _tags(one, at, room, measure)]
    return marks


def _tags(series: Series, at: Callable[[Point], Point], room: Room, measure: Measure) -> list[Mark]:
    fixed = series.style in ("text", "inset")
    tags = dict(zip(charts.points(series), series.tags, strict=False)) if fixed else charts.tagged(series, at)
    ways = [(0, 0, 0.0)] if fixed else _WAYS
    marks: list[Mark] = []
    for point, tag in tags.items():
        span, (x, y) = Span(plain(tag)), at(point)
        size = measure(span, _TAG_SIZE), _TAG_SIZE
        if series.style == "inset" and not room.is_free((x, y), size):
            continue
        way, (left, bottom, right, top) = room.place((x, y), size, ways)
        if series.style == "inset":
            marks.append(Path([(left, bottom), (right, bottom), (right, top), (left, top)], fill=_PAPER))
        if ways[way][2] > ways[0][2]:
            marks.append(Path([(x, y), (min(max(x, left), right), min(max(y, bottom), top))], MUTED, 0.3))
        marks.append(Words((span,), ((left + right) / 2, bottom + 1), "middle", _TAG_SIZE))
    return marks


def _shape(series: Series, points: Sequence[Point]) -> list[Mark]:
    colour, style = charts.colour(series), series.style
    if shape := charts.marker(series):
        radius = 3.6 if style == "highlight" else 2.1
        return [mark for point in points for mark in _marker(shape, point, radius, colour)]
    if len(points) < 2 or style in charts.WORDS_ONLY:
        return []
    fill = colour if style in _SHADED else None
    line = Path(points, None if style == "band" else colour, *charts.pen(series), fill, charts.BAND_OPACITY)
    ends = {"arrow": [points[-2:]], "dimension": [points[-2:], points[1::-1]]}.get(style, [])
    return [line, *(_head(tail, tip, colour) for tail, tip in ends if tail != tip)]


def _marker(shape: str, centre: Point, radius: float, colour: str) -> list[Mark]:
    x, y = centre
    if shape == "circle":
        return [Dot(centre, radius, colour)]
    if shape == "x":
        arm = 1.3 * radius
        return [Path([(x - arm, y - up), (x + arm, y + up)], colour) for up in (arm, -arm)]
    return [Path([(x + dx * radius, y + dy * radius) for dx, dy in _OUTLINES[shape]], fill=colour)]


def _head(tail: Point, tip: Point, colour: str) -> Path:
    length = math.dist(tail, tip)
    dx, dy = (tip[0] - tail[0]) / length, (tip[1] - tail[1]) / length
    back, half = (size * min(1.0, length / (2 * _HEAD[0])) for size in _HEAD)
    barbs = [(tip[0] - back * dx - side * dy, tip[1] - back * dy + side * dx) for side in (half, -half)]
    return Path([tip, *barbs], fill=colour)


class Legend:
    """Samples and their labels in as many lines as they need, below and to the right of the origin."""

    def __init__(self, series: Sequence[Series], width: float, measure: Measure) -> None:
        self.marks: list[Mark] = []
        x = depth = self.width = self.height = 0.0
        for one in (one for one in series if one.label):
            label = WrappedText(one.label, width - _KEY, measure)
            if x + _KEY + label.width > width:
                x, depth = 0.0, self.height
            end, y = x + _KEY - GAP, -depth - 2 - 0.65 * SIZE
            if one.style in _SHADED:
                sample = [(x, y - 3), (end, y - 3), (end, y + 3), (x, y + 3), (x, y - 3)]
            else:
                sample = [((x + end) / 2, y)] if charts.marker(one) else [(x, y), (end, y)]
            self.marks += [*_shape(one, sample), *label.hung((x + _KEY, -depth - 2), "start")]
            self.height = max(self.height, depth + label.height + 2)
            self.width = max(self.width, x + _KEY + label.width)
            x += _KEY + label.width + 3 * GAP
