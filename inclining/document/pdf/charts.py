"""Charts for the PDF, drawn as vectors with real text: matplotlib would take longer than all the rest."""

from collections.abc import Sequence
from dataclasses import dataclass

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from inclining.document import charts
from inclining.document.blocks import Chart, Series
from inclining.document.charts import Axis, Point
from inclining.document.pdf.text import CENTRE, drawable, font, height, measure, paragraph
from inclining.document.printing import GRID, INK, MUTED, spans
from inclining.language.text import Span
from inclining.language.wording import Wording

_SIZE = 7.0
_TAG_SIZE = 6.5
_TALLEST = 600.0  # a row with a longer legend is drawn smaller, to fit a page
_GAP = 3.0
_RIGHT = 12.0  # room for half of the last tick's number
_KEY = 20.0  # the width of a sample in the legend
_OUTLINES = {
    "square": ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    "triangle": ((-1.1, -0.8), (1.1, -0.8), (0.0, 1.2)),
    "diamond": ((-1.2, 0.0), (0.0, -1.2), (1.2, 0.0), (0.0, 1.2)),
}

_Box = tuple[float, float, float, float]  # left, bottom, right, top


@dataclass(frozen=True)
class _Plot:
    """The framed area of a chart, and the scales across it."""

    x: Axis
    y: Axis
    box: _Box

    def at(self, point: Point) -> Point:
        left, bottom, right, top = self.box
        return left + self.x.share(point[0]) * (right - left), bottom + self.y.share(point[1]) * (
            top - bottom
        )


class ChartRow(Flowable):  # type: ignore[misc]
    """Charts side by side, with their frames level. A legend that they have in common is drawn once."""

    spaceBefore, spaceAfter = 6, 4

    def __init__(self, row: Sequence[Chart], columns: int, wording: Wording, width: float) -> None:
        super().__init__()
        row = [charts.brief(chart) for chart in row]
        legends = {tuple((s.label, s.style, s.colour) for s in chart.series if s.label) for chart in row}
        shared = len(legends) == 1
        self._legend = _Legend(row[0].series if shared else (), width)
        self._panels = [_Panel(chart, wording, width / columns, own_legend=not shared) for chart in row]
        self._below = max(panel.below for panel in self._panels) + self._legend.height
        self._plot_height = charts.PLOT_HEIGHTS[columns]
        self.width = width
        natural = self._below + self._plot_height + max(panel.above for panel in self._panels)
        self.height = min(natural, _TALLEST)
        self._scale = self.height / natural

    def wrap(self, width: float, room: float) -> tuple[float, float]:
        return self.width, self.height

    def draw(self) -> None:
        self.canv.scale(self._scale, self._scale)
        self._legend.draw(self.canv, (self.width - self._legend.width) / 2, self._legend.height)
        self.canv.translate((self.width - sum(panel.width for panel in self._panels)) / 2, self._below)
        for panel in self._panels:
            panel.draw(self.canv, self._plot_height)
            self.canv.translate(panel.width, 0)


class _Panel:
    """One chart. Heights count from the bottom of its frame."""

    def __init__(self, chart: Chart, wording: Wording, width: float, own_legend: bool) -> None:
        self.width, self._chart = width, chart
        self._axes = charts.axes(chart)
        self._ticks = [
            {tick: wording.number(tick, f".{axis.digits}f") for tick in axis.ticks} for axis in self._axes
        ]
        self._y_label = paragraph(chart.y_label, _SIZE, alignment=CENTRE)
        numbers = max(measure(Span(text), _SIZE) for text in self._ticks[1].values())
        self._left = height(self._y_label, min(charts.PLOT_HEIGHTS.values())) + numbers + 3 * _GAP
        inner = width - self._left - _RIGHT
        self._title = paragraph(chart.title, _SIZE + 1, bold=True, alignment=CENTRE)
        self._x_label = paragraph(chart.x_label, _SIZE, alignment=CENTRE)
        self._legend = _Legend(chart.series if own_legend else (), inner)
        self.above = height(self._title, inner) + _GAP + 1
        self._scale_depth = _SIZE + 2 * _GAP + height(self._x_label, inner)
        self.below = self._scale_depth + self._legend.height

    def draw(self, canvas: Canvas, frame: float) -> None:
        plot = _Plot(*self._axes, (self._left, 0, self.width - _RIGHT, frame))
        self._title.drawOn(canvas, self._left, frame + _GAP + 1)
        self._x_label.drawOn(canvas, self._left, -self._scale_depth)
        canvas.saveState()
        canvas.rotate(90)
        self._y_label.drawOn(canvas, (frame - self._y_label.width) / 2, -self._y_label.height)
        canvas.restoreState()
        self._draw_scales(canvas, plot)
        # Bands lie under lines, and lines under points.
        for series in sorted(self._chart.series, key=lambda s: (s.style != "band", bool(charts.marker(s)))):
            _draw_series(canvas, series, [plot.at(point) for point in charts.points(series)])
        _draw_tags(canvas, self._chart, plot)
        self._legend.draw(canvas, self._left, -self._scale_depth)

    def _draw_scales(self, canvas: Canvas, plot: _Plot) -> None:
        left, bottom, right, top = plot.box
        canvas.setFont(font(), _SIZE)
        canvas.setFillColor(INK)
        canvas.setLineWidth(0.4)
        canvas.setStrokeColor(GRID)
        for tick, text in self._ticks[0].items():
            x, _ = plot.at((tick, 0))
            canvas.line(x, bottom, x, top)
            canvas.drawCentredString(x, bottom - _SIZE - _GAP, text)
        for tick, text in self._ticks[1].items():
            _, y = plot.at((0, tick))
            canvas.line(left, y, right, y)
            canvas.drawRightString(left - _GAP, y - _SIZE / 3, text)
        canvas.setStrokeColor(MUTED)
        canvas.rect(left, bottom, right - left, top - bottom)


class _Legend:
    """Samples and their labels, in as many lines as they need."""

    def __init__(self, series: Sequence[Series], width: float) -> None:
        self._entries = []
        x = depth = self.width = self.height = 0.0
        for one in (one for one in series if one.label):
            length = min(sum(measure(span, _SIZE) for span in spans(one.label)) + 1, width - _KEY)
            if x + _KEY + length > width:
                x, depth = 0.0, self.height
            label = paragraph(one.label, _SIZE)
            self.height = max(self.height, depth + height(label, length) + 1)
            self._entries.append((one, label, x, depth + 2))
            self.width = max(self.width, x + _KEY + length)
            x += _KEY + length + 2 * _GAP

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        for series, label, x, depth in self._entries:
            start, end, y = left + x, left + x + _KEY - _GAP, top - depth - 0.65 * _SIZE
            if series.style == "band":
                sample = [(start, y - 3), (end, y - 3), (end, y + 3), (start, y + 3)]
            else:
                sample = [((start + end) / 2, y)] if charts.marker(series) else [(start, y), (end, y)]
            _draw_series(canvas, series, sample)
            label.drawOn(canvas, start + _KEY, top - depth - label.height)


def _draw_series(canvas: Canvas, series: Series, points: Sequence[Point]) -> None:
    canvas.saveState()
    canvas.setStrokeColor(charts.colour(series))
    canvas.setFillColor(charts.colour(series))
    canvas.setLineWidth(1.0)
    canvas.setLineJoin(1)
    if shape := charts.marker(series):
        for point in points:
            _draw_marker(canvas, shape, point, 3.6 if series.style == "highlight" else 2.1)
    elif series.style == "band":
        canvas.setFillAlpha(charts.BAND_OPACITY)
        _draw_path(canvas, points, filled=True)
    else:
        canvas.setDash([4, 2.5] if series.style == "dashed" else [])
        _draw_path(canvas, points, filled=False)
    canvas.restoreState()


def _draw_marker(canvas: Canvas, shape: str, centre: Point, radius: float) -> None:
    x, y = centre
    if shape == "circle":
        canvas.circle(x, y, radius, stroke=0, fill=1)
    elif shape == "x":
        arm = 1.3 * radius
        canvas.lines([(x - arm, y - arm, x + arm, y + arm), (x - arm, y + arm, x + arm, y - arm)])
    else:
        _draw_path(canvas, [(x + dx * radius, y + dy * radius) for dx, dy in _OUTLINES[shape]], filled=True)


def _draw_path(canvas: Canvas, points: Sequence[Point], filled: bool) -> None:
    if points:
        path = canvas.beginPath()
        path.moveTo(*points[0])
        for point in points[1:]:
            path.lineTo(*point)
        canvas.drawPath(path, stroke=not filled, fill=filled)


def _draw_tags(canvas: Canvas, chart: Chart, plot: _Plot) -> None:
    """Print each tag at the first corner of its point where it covers no other and stays in the frame."""
    taken: list[_Box] = []
    canvas.setFont(font(), _TAG_SIZE)
    canvas.setFillColor(INK)
    for series in chart.series:
        for point, tag in charts.tagged(series, plot.x, plot.y).items():
            x, y = plot.at(point)
            length = measure(Span(tag), _TAG_SIZE)
            corners = [
                (left, bottom, left + length, bottom + _TAG_SIZE)
                for bottom in (y + _GAP, y - _GAP - _TAG_SIZE, y + _GAP + _TAG_SIZE, y - _GAP - 2 * _TAG_SIZE)
                for left in (max(0.0, x - _GAP - length), x + _GAP)
            ]
            box = min(
                corners, key=lambda box: (not _inside(box, plot.box), any(_meet(box, b) for b in taken))
            )
            taken.append(box)
            canvas.drawString(box[0], box[1] + 1, drawable(tag, font()))


def _inside(box: _Box, frame: _Box) -> bool:
    return frame[0] <= box[0] and frame[1] <= box[1] and box[2] <= frame[2] and box[3] <= frame[3]


def _meet(one: _Box, other: _Box) -> bool:
    return one[0] < other[2] + 1 and other[0] < one[2] + 1 and one[1] < other[3] and other[1] < one[3]
