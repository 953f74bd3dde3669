"""Native Word charts, each with its data in an embedded workbook, so that "Edit Data" works.

Every switch is written out, since versions of Word differ on what an absent one means.
"""

import math
import textwrap
from collections.abc import Sequence
from html import escape

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls
from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from inclining.document import charts
from inclining.document.blocks import Chart, Series
from inclining.document.charts import Axis, Point
from inclining.document.docx.shapes import fill, inline, line
from inclining.document.docx.text import FONT, LOCALES
from inclining.document.picture.placing import Room
from inclining.document.printing import GRID, INK, MUTED, TEXT_WIDTH, plain, spans
from inclining.document.xlsx.cells import OutputBook
from inclining.language.text import Text

_SIZE = 8.5
_CHART = "http://schemas.openxmlformats.org/drawingml/2006/chart"
_SHEET = "Data"
_ABOVE, _BELOW, _LEFT, _RIGHT = 28.0, 38.0, 52.0, 14.0  # points around the plot, for titles and numbers
_TITLE_LINE = 12.0
_LEGEND_LINE, _KEY = 13.0, 55.0  # the height of a legend's line, and the width of a sample in it
# Word takes the decimal mark from Windows; LibreOffice, from this prefix to the number format.
_NUMBER_LOCALES = {"ru": "[$-419]", "en": "[$-809]"}
_PLOT = (180.0, 125.0)  # points: a half-width chart, which is the most crowded
_TAG_GAP, _TAG_LETTER, _TAG_HEIGHT = 8.0, 4.8, 7.5  # points: from a marker's centre to its tag, and the type
_SIDES = {
    "t": (0, 1),
    "r": (1, 0),
    "l": (-1, 0),
    "b": (0, -1),
}  # by Office's names, best first; it has no corners
_NO_LINE = "<a:ln><a:noFill/></a:ln>"
_NO_LABELS = "".join(f'<c:show{what} val="0"/>' for what in ("CatName", "SerName", "Percent", "BubbleSize"))


def chart_row(owner: Part, row: Sequence[Chart], columns: int, first: int, lang: str) -> str:
    """Add charts to the document's package, numbered from `first`, and return the runs that show them."""
    row = [charts.brief(chart) for chart in row]
    width = TEXT_WIDTH / columns - 1
    plot = charts.plot_height(row, columns)
    above = _ABOVE + _TITLE_LINE * max(_title_lines(chart, width) - 1 for chart in row)
    height = above + plot + _BELOW + _LEGEND_LINE * max(_legend_lines(chart, width) for chart in row)
    # Left to themselves, the programs shrink the plot to make room, and level no two frames.
    shares = {"x": _LEFT / width, "y": above / height, "w": 1 - (_LEFT + _RIGHT) / width, "h": plot / height}
    frame = "".join(f'<c:{name} val="{share:.4f}"/>' for name, share in shares.items())
    return "".join(
        inline(_CHART, _add(owner, chart, number, frame, lang), number, plain(chart.title), width, height)
        for number, chart in enumerate(row, first)
    )


def _title_lines(chart: Chart, width: float) -> int:
    """Return the lines of a title, which wraps at four fifths of the chart's width, in a wide bold font."""
    letters = int(0.8 * width / (0.72 * (_SIZE + 1)))
    return max(1, len(textwrap.wrap(str(chart.title), letters)))


def _legend_lines(chart: Chart, width: float) -> int:
    """Return the lines of a legend whose entries are all as wide as its widest."""
    lengths = [len(str(series.label)) for series in chart.series if series.label]
    abreast = int(width // (_KEY + max(lengths, default=0) * _SIZE * 0.6))
    return math.ceil(len(lengths) / max(abreast, 1))


def _add(owner: Part, chart: Chart, number: int, frame: str, lang: str) -> str:
    drawn = [series for series in chart.series if charts.points(series)]
    data = Part(PackURI(f"/word/embeddings/chart{number}.xlsx"), CONTENT_TYPE.SML_SHEET, _data(chart, drawn))
    markup = _chart_space(chart, drawn, frame, lang).encode()
    part = Part(PackURI(f"/word/charts/chart{number}.xml"), CONTENT_TYPE.DML_CHART, markup)
    part.load_rel(RELATIONSHIP_TYPE.PACKAGE, data, "rId1")
    return f'<c:chart r:id="{owner.relate_to(part, RELATIONSHIP_TYPE.CHART)}" {nsdecls("c", "r")}/>'


def _data(chart: Chart, drawn: Sequence[Series]) -> bytes:
    """Return a workbook with two columns a series, x and y, under their names."""
    book = OutputBook()
    sheet = book.sheet(_SHEET)
    for index, series in enumerate(drawn):
        sheet.text(0, 2 * index, plain(chart.x_label), {})
        sheet.text(0, 2 * index + 1, plain(series.label or chart.y_label), {})
        for row, point in enumerate(charts.points(series), 1):
            sheet.native.write_row(row, 2 * index, point)
    return book.close()


def _chart_space(chart: Chart, drawn: Sequence[Series], frame: str, lang: str) -> str:
    x, y = charts.axes(chart)
    # LibreOffice loses a series that is shorter than a later one, so all span the same rows.
    rows = max((len(charts.points(one)) for one in drawn), default=0)
    series = "".join(
        _series(one, index, plain(one.label or chart.y_label), rows, _tags(one, drawn, x, y))
        for index, one in enumerate(drawn)
    )
    return (
        f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<c:chartSpace {nsdecls("c", "a", "r")}>'
        f'<c:lang val="{LOCALES[lang]}"/><c:roundedCorners val="0"/>'
        f'<c:chart>{_title(chart.title, bold=True)}<c:autoTitleDeleted val="{not chart.title:d}"/>'
        '<c:plotArea><c:layout><c:manualLayout><c:layoutTarget val="inner"/><c:xMode val="edge"/>'
        f'<c:yMode val="edge"/>{frame}</c:manualLayout></c:layout>'
        '<c:scatterChart><c:scatterStyle val="lineMarker"/><c:varyColors val="0"/>'
        f'{series}<c:axId val="1"/><c:axId val="2"/></c:scatterChart>'
        f"{_axis(x, chart.x_label, lang, upright=False)}{_axis(y, chart.y_label, lang, upright=True)}"
        f"<c:spPr><a:noFill/>{line(MUTED, 0.5)}</c:spPr></c:plotArea>{_legend(drawn)}"
        f'<c:plotVisOnly val="1"/><c:dispBlanksAs val="gap"/></c:chart><c:spPr><a:noFill/>{_NO_LINE}</c:spPr>'
        f'<c:txPr><a:bodyPr/><a:p><a:pPr><a:defRPr sz="{_SIZE * 100:.0f}">{fill(INK)}'
        f'<a:latin typeface="{FONT}"/></a:defRPr></a:pPr></a:p></c:txPr>'
        '<c:externalData r:id="rId1"><c:autoUpdate val="0"/></c:externalData></c:chartSpace>'
    )


def _series(series: Series, index: int, name: str, rows: int, tags: str) -> str:
    points = charts.points(series)
    label = (
        f"<c:strRef><c:f>{_SHEET}!{xl_rowcol_to_cell(0, 2 * index + 1, True, True)}</c:f><c:strCache>"
        f'<c:ptCount val="1"/><c:pt idx="0"><c:v>{escape(name)}</c:v></c:pt></c:strCache></c:strRef>'
    )
    x, y = (_numbers([point[axis] for point in points], 2 * index + axis, rows) for axis in (0, 1))
    return (
        f'<c:ser><c:idx val="{index}"/><c:order val="{index}"/><c:tx>{label}</c:tx>{_look(series)}'
        f'{tags}<c:xVal>{x}</c:xVal><c:yVal>{y}</c:yVal><c:smooth val="0"/></c:ser>'
    )


def _numbers(values: Sequence[float], column: int, rows: int) -> str:
    cached = "".join(f'<c:pt idx="{n}"><c:v>{float(value)!r}</c:v></c:pt>' for n, value in enumerate(values))
    return (
        f"<c:numRef><c:f>{_SHEET}!{xl_range_abs(1, column, rows, column)}</c:f><c:numCache>"
        f'<c:formatCode>General</c:formatCode><c:ptCount val="{rows}"/>{cached}'
        "</c:numCache></c:numRef>"
    )


def _look(series: Series) -> str:
    colour, shape = charts.colour(series), charts.marker(series)
    if shape:
        inside = "<a:noFill/>" if shape == "x" else fill(colour)
        return (
            f'<c:spPr>{_NO_LINE}</c:spPr><c:marker><c:symbol val="{shape}"/>'
            f'<c:size val="{8 if series.style == "highlight" else 5}"/>'
            f"<c:spPr>{inside}{line(colour, 0.75)}</c:spPr></c:marker>"
        )
    # A scatter chart cannot shade an area, so a band is shown by its dotted outline.
    width, dashes = (0.6, (1.0, 1.0)) if series.style == "band" else charts.pen(series)
    stroke = _NO_LINE if series.style in charts.WORDS_ONLY else line(colour, 1.25 * width, dashes)
    return f'<c:spPr>{stroke}</c:spPr><c:marker><c:symbol val="none"/></c:marker>'


def _tags(series: Series, drawn: Sequence[Series], x: Axis, y: Axis) -> str:
    def at(point: Point) -> Point:
        return x.share(point[0]) * _PLOT[0], y.share(point[1]) * _PLOT[1]

    if not (tags := charts.tagged(series, at)):
        return ""
    room = Room(
        (0, 0, *_PLOT), [list(map(at, charts.points(one))) for one in drawn if not charts.marker(one)]
    )
    ways = [(*way, _TAG_GAP) for way in _SIDES.values()]
    sides = {
        point: list(_SIDES)[room.place(at(point), (_TAG_LETTER * len(tag), _TAG_HEIGHT), ways)[0]]
        for point, tag in tags.items()
    }
    labels = "".join(
        f'<c:dLbl><c:idx val="{index}"/>{_rich(tags.pop(point), _SIZE - 1)}'
        f'<c:dLblPos val="{sides[point]}"/><c:showLegendKey val="0"/><c:showVal val="1"/>'
        f"{_NO_LABELS}</c:dLbl>"
        for index, point in enumerate(charts.points(series))
        if point in tags
    )
    return f'<c:dLbls>{labels}<c:showLegendKey val="0"/><c:showVal val="0"/>{_NO_LABELS}</c:dLbls>'


def _axis(axis: Axis, label: Text | str, lang: str, upright: bool) -> str:
    own, other, side = (2, 1, "l") if upright else (1, 2, "b")
    return (
        f'<c:valAx><c:axId val="{own}"/><c:scaling><c:orientation val="minMax"/>'
        f'<c:max val="{axis.high:.12g}"/><c:min val="{axis.low:.12g}"/></c:scaling>'
        f'<c:delete val="0"/><c:axPos val="{side}"/>'
        f"<c:majorGridlines><c:spPr>{line(GRID, 0.5)}</c:spPr></c:majorGridlines>"
        f"{_title(label, upright=upright)}"
        f'<c:numFmt formatCode="{_NUMBER_LOCALES[lang]}{0:.{axis.digits}f}" sourceLinked="0"/>'
        '<c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="low"/>'
        f'<c:spPr>{line(MUTED, 0.5)}</c:spPr><c:crossAx val="{other}"/><c:crosses val="min"/>'
        f'<c:crossBetween val="midCat"/><c:majorUnit val="{axis.step:.12g}"/></c:valAx>'
    )


def _legend(drawn: Sequence[Series]) -> str:
    if not any(series.label for series in drawn):
        return ""
    hidden = "".join(
        f'<c:legendEntry><c:idx val="{index}"/><c:delete val="1"/></c:legendEntry>'
        for index, series in enumerate(drawn)
        if not series.label
    )
    return f'<c:legend><c:legendPos val="b"/>{hidden}<c:overlay val="0"/></c:legend>'


def _title(text: Text | str, bold: bool = False, upright: bool = False) -> str:
    if not text:
        return ""
    return f'<c:title>{_rich(text, _SIZE + bold, bold, upright)}<c:overlay val="0"/></c:title>'


def _rich(text: Text | str, size: float, bold: bool = False, upright: bool = False) -> str:
    runs = "".join(
        f'<a:r><a:rPr sz="{size * 100:.0f}" b="{bold or span.bold:d}" i="{span.italic:d}" '
        f'baseline="{-25000 if span.sub else 30000 * span.sup}"/><a:t>{escape(plain(span.text))}</a:t></a:r>'
        for span in spans(text)
    )
    body = '<a:bodyPr rot="-5400000" vert="horz"/>' if upright else "<a:bodyPr/>"
    return f"<c:tx><c:rich>{body}<a:p>{runs}</a:p></c:rich></c:tx>"
