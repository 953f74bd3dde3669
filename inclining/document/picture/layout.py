"""Charts and drawings set in rows, with their titles, scales and legends."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from inclining.document import charts
from inclining.document.blocks import Chart, Charts, Drawing
from inclining.document.charts import Axis, Point
from inclining.document.picture.marks import (
    GAP,
    SIZE,
    Mark,
    Measure,
    Path,
    Picture,
    Words,
    WrappedText,
    guess,
    moved,
)
from inclining.document.picture.series import Legend, traced
from inclining.document.printing import GRID, MUTED, plain, spans
from inclining.language.text import Span, Text
from inclining.language.wording import Wording

_RIGHT = 12.0  # room for half of the last tick's number
RULER = 22.0  # the width of a drawing's upright ruler
_TICK_SPACING = 45.0, 22.0  # the least, on a drawing's rulers
PAD = 13.0  # around a drawing, for tags


@dataclass(frozen=True)
class _Panel:
    """A chart or a drawing, less its title and legend. Heights count from the foot of its plot."""

    marks: list[Mark]
    left: float
    right: float
    below: float
    above: float


def pictures(block: Charts, wording: Wording, width: float, measure: Measure = guess) -> list[Picture]:
    """Return a picture for each row of the block. Frames stand level in a row, and in line in a column."""
    figures = [charts.brief(one) for one in block.charts]
    setter, count = _Setter(wording, width / block.columns, measure), block.columns
    rows = [figures[start : start + count] for start in range(0, len(figures), count)]
    framed = [[one for one in row if isinstance(one, Chart)] for row in rows]
    heights = [charts.plot_height(row, count) if row else 0.0 for row in framed]
    margins = (setter.margin(one, tall) for row, tall in zip(framed, heights, strict=True) for one in row)
    left = max(margins, default=0.0)
    result = []
    for row, tall in zip(rows, heights, strict=True):
        panels = [
            setter.chart(one, left, tall) if isinstance(one, Chart) else setter.drawing(one) for one in row
        ]
        result.append(setter.row(row, panels, width, block.caption))
    return result


@dataclass(frozen=True)
class _Setter:
    wording: Wording
    width: float  # of one panel
    measure: Measure

    def row(
        self, row: Sequence[Chart | Drawing], panels: Sequence[_Panel], width: float, caption: Text | str
    ) -> Picture:
        """Return panels side by side under their titles. A legend that they have in common is drawn once."""
        shared = len({tuple((s.label, s.style, s.colour) for s in one.series if s.label) for one in row}) == 1
        top, foot = max(panel.above for panel in panels), -max(panel.below for panel in panels)
        marks: list[Mark] = []
        high, low = top, foot
        for index, (figure, panel) in enumerate(zip(row, panels, strict=True)):
            inner = panel.right - panel.left
            title = WrappedText(Text.of(figure.title).styled(bold=True), inner, self.measure, SIZE + 1)
            legend = Legend(() if shared else figure.series, inner, self.measure)
            own = title.hung((panel.left + inner / 2, top + GAP + title.height))
            own += moved(legend.marks, panel.left, foot)
            marks += moved([*own, *panel.marks], (width - self.width * len(row)) / 2 + index * self.width, 0)
            high, low = max(high, top + GAP + 1 + title.height), min(low, foot - legend.height)
        legend = Legend(row[0].series if shared else (), width, self.measure)
        marks += moved(legend.marks, (width - legend.width) / 2, low)
        low -= legend.height + 1
        names = (one.title or caption or one.y_label for one in row)
        return Picture(width, high - low, tuple(moved(marks, 0, -low)), "; ".join(map(plain, names)))

    def margin(self, chart: Chart, height: float) -> float:
        """Return the room that a chart's upright axis needs."""
        _, y = charts.axes(chart)
        numbers = max(self.measure(self._number(tick, y)[0], SIZE) for tick in y.ticks)
        return self._upright(chart.y_label, height).height + numbers + 3 * GAP

    def chart(self, chart: Chart, left: float, height: float) -> _Panel:
        (x, y), right = charts.axes(chart), self.width - _RIGHT

        def at(point: Point) -> Point:
            return left + x.share(point[0]) * (right - left), y.share(point[1]) * height

        marks: list[Mark] = []
        widest = max(self.measure(self._number(tick, x)[0], SIZE) for tick in x.ticks) + GAP
        every = math.ceil(widest * (len(x.ticks) - 1) / max(right - left, 1))  # so that no numbers touch
        for tick in x.ticks:
            place = at((tick, 0))[0]
            marks.append(Path([(place, 0), (place, height)], GRID, 0.4))
            if round(tick / x.step) % every == 0:
                marks.append(self._x_number(tick, x, place))
        for tick in y.ticks:
            place = at((0, tick))[1]
            marks += [
                Path([(left, place), (right, place)], GRID, 0.4),
                self._y_number(tick, y, (left, place)),
            ]
        marks.append(Path([(left, 0), (right, 0), (right, height), (left, height), (left, 0)], MUTED, 0.4))
        label = WrappedText(chart.x_label, right - left, self.measure)
        marks += label.hung(((left + right) / 2, -SIZE - 2 * GAP))
        marks += self._upright(chart.y_label, height).hung((0, height / 2), upright=True)
        marks += traced(chart.series, at, (left, 0, right, height), self.measure)
        return _Panel(marks, left, right, SIZE + 2 * GAP + label.height, height)

    def drawing(self, drawing: Drawing) -> _Panel:
        xs, ys = zip(
            *[point for one in drawing.series for point in charts.points(one)] or [(0, 0)], strict=True
        )
        across, up = max(xs) - min(xs), (max(ys) - min(ys)) * drawing.stretch
        ruler = RULER if drawing.y_label else 0.0
        rooms = ((self.width - ruler - 2 * PAD, across), (drawing.height, up))
        scale = drawing.scale or min((room / size for room, size in rooms if size), default=1.0)
        middle, centre, bottom = (self.width + ruler) / 2, (max(xs) + min(xs)) / 2, min(ys)
        left, right = middle - scale * across / 2, middle + scale * across / 2

        def at(point: Point) -> Point:
            x = (point[0] - centre) * (-scale if drawing.mirrored else scale)
            return middle + x, PAD + (point[1] - bottom) * scale * drawing.stretch

        height, below = scale * up + 2 * PAD, 0.0
        frame = (left - PAD if ruler else 0.0, 0.0, self.width, height)
        marks = traced(drawing.series, at, frame, self.measure)
        if drawing.x_label:
            axis, ticks = _ruler(xs, scale * across / _TICK_SPACING[0])
            marks.append(Path([(left, 0), (right, 0)], MUTED, 0.4))
            for tick in ticks:
                x = at((tick, 0))[0]
                marks += [Path([(x, 0), (x, -2)], MUTED, 0.4), self._x_number(tick, axis, x)]
            label = WrappedText(drawing.x_label, self.width - ruler, self.measure)
            marks += label.hung((middle, -SIZE - 2 * GAP))
            below = SIZE + 2 * GAP + label.height
        if drawing.y_label:
            (axis, ticks), x = _ruler(ys, scale * up / _TICK_SPACING[1]), left - PAD
            marks.append(Path([(x, PAD), (x, height - PAD)], MUTED, 0.4))
            for tick in ticks:
                y = at((0, tick))[1]
                marks += [Path([(x, y), (x - 2, y)], MUTED, 0.4), self._y_number(tick, axis, (x, y))]
            # Level, since LibreOffice does not turn a text box in a group.
            marks.append(Words(tuple(spans(drawing.y_label)), (x - ruler + GAP, height - SIZE)))
        return _Panel(marks, ruler, self.width, below, height)

    def _upright(self, label: Text | str, height: float) -> WrappedText:
        return WrappedText(label, height + 2 * GAP, self.measure)

    def _number(self, tick: float, axis: Axis) -> tuple[Span]:
        return (Span(self.wording.number(tick, f".{axis.digits}f")),)

    def _x_number(self, tick: float, axis: Axis, x: float) -> Words:
        return Words(self._number(tick, axis), (x, -SIZE - GAP), "middle")

    def _y_number(self, tick: float, axis: Axis, at: Point) -> Words:
        return Words(self._number(tick, axis), (at[0] - GAP, at[1] - SIZE / 3), "end")


def _ruler(values: Sequence[float], steps: float) -> tuple[Axis, list[float]]:
    """Return a scale of about so many steps, and those of its ticks that lie among the values."""
    axis = charts.axis(values, max(2, math.ceil(steps) + 1))
    slack = axis.step * 1e-6
    return axis, [tick for tick in axis.ticks if min(values) - slack <= tick <= max(values) + slack]
