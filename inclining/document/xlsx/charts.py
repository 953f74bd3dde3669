"""Native Excel charts. Their words too stand in cells, since a chart takes a leading = for a formula."""

from typing import Any

from inclining.document import charts
from inclining.document.blocks import Chart, Series
from inclining.document.charts import Axis
from inclining.document.printing import GRID, plain
from inclining.document.xlsx.cells import OutputSheet

ROWS = 19  # that a chart covers
_SIZE = {"width": 760, "height": 360}  # pixels


class ChartData:
    """A sheet that holds the points of a workbook's charts, two columns a series."""

    def __init__(self, sheet: OutputSheet) -> None:
        self._sheet, self._column = sheet, 0

    def draw(self, chart: Chart, sheet: OutputSheet, row: int) -> None:
        """Put the chart on another sheet, from `row` down."""
        chart = charts.brief(chart)
        drawn = [one for one in chart.series if charts.points(one) and one.style not in charts.WORDS_ONLY]
        if not drawn:
            return
        native, (x, y) = sheet.book.native.add_chart({"type": "scatter"}), charts.axes(chart)
        title, across, up = (
            self._words(n, plain(t)) for n, t in enumerate((chart.title, chart.x_label, chart.y_label))
        )
        self._column += 1
        for one in drawn:
            native.add_series(self._series(one) | _look(one))
        native.set_title({"name": title, "name_font": {"size": 11}} if chart.title else {"none": True})
        native.set_x_axis(_axis(x, across))
        native.set_y_axis(_axis(y, up))
        unnamed = [index for index, one in enumerate(drawn) if not one.label]
        native.set_legend(
            {"position": "bottom", "delete_series": unnamed, "none": len(unnamed) == len(drawn)}
        )
        native.set_size(_SIZE)
        sheet.native.insert_chart(row, 0, native, {"description": plain(chart.title)})

    def _words(self, row: int, text: str) -> list[Any]:
        self._sheet.text(row, self._column, text or " ", {})
        return [self._sheet.native.name, row, self._column]

    def _series(self, series: Series) -> dict[str, Any]:
        points, name = charts.points(series), self._words(0, plain(series.label))
        for row, point in enumerate(points, 1):
            self._sheet.native.write_row(row, self._column, point)
        x, y = ([name[0], 1, column, len(points), column] for column in (self._column, self._column + 1))
        self._column += 2
        return {"name": name, "categories": x, "values": y}


def _look(series: Series) -> dict[str, Any]:
    colour, shape = charts.colour(series), charts.marker(series)
    if shape:
        fill = {"none": True} if shape == "x" else {"color": colour}
        return {"line": {"none": True}, "marker": {"type": shape, "fill": fill, "border": {"color": colour}}}
    width, dashes = charts.pen(series)
    dash = "square_dot" if series.style == "band" else "dash" if dashes else "solid"
    return {"line": {"color": colour, "width": 1.25 * width, "dash_type": dash}, "marker": {"type": "none"}}


def _axis(axis: Axis, name: list[Any]) -> dict[str, Any]:
    return {
        "name": name,
        "name_font": {"bold": False},
        "min": axis.low,
        "max": axis.high,
        "major_unit": axis.step,
        "num_format": f"{0:.{axis.digits}f}",
        "label_position": "low",
        "major_gridlines": {"visible": True, "line": {"color": GRID}},
    }
