"""Ruled tables for the PDF.

Reportlab's own table measures all its remaining rows again on every page, which is quadratic, and
cannot line up decimal marks. Here each row is set once, and a page takes the rows that fit.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import zip_longest

from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Paragraph

from inclining.document.blocks import Figure, Row, Table
from inclining.document.columns import Layout, Medium, lay_out
from inclining.document.pdf.text import CENTRE, LEFT, font, height, measure, paragraph
from inclining.document.printing import GRID, INK, ROW_GROUNDS, ROW_INKS, RULE, WRITABLE_HEIGHT, cell_text
from inclining.language.text import Span
from inclining.language.wording import Wording

_SIZE = 8.0
_SMALLEST = 0.75  # six-point type
_PAD_X, _PAD_Y = 3.5, 2.3
_SLACK = 0.1  # or rounding would break a word that just fits
_TALLEST = 240.0  # a taller cell goes on in the next row, so that a title, a header and a row always fit
_WHOLE_HEIGHT = 170.0  # a table no taller than this is not divided between pages
_FEWEST_ROWS = 2  # on either side of a page break


@dataclass(frozen=True)
class _Number:
    span: Span
    indent: float  # from the right


@dataclass(frozen=True)
class _Line:
    """A row, set."""

    cells: tuple[Paragraph | _Number | None, ...]
    height: float
    ink: str = INK
    ground: str | None = None


@dataclass(frozen=True)
class _Head:
    """What stands above the rows on every page."""

    layout: Layout
    title: Paragraph | None
    continued: Paragraph | None
    header: tuple[_Line, ...]

    @property
    def title_height(self) -> float:
        return self.title.height + _PAD_Y + 1 if self.title else 0.0

    @property
    def height(self) -> float:
        return self.title_height + sum(line.height for line in self.header)


class RuledTable(Flowable):  # type: ignore[misc]
    """Rows under a title and a header, both of which repeat on each page."""

    spaceBefore, spaceAfter = 6, 8

    def __init__(self, head: _Head, lines: Sequence[_Line], reserve: float = 0.0) -> None:
        super().__init__()
        self._head, self._lines = head, lines
        self.reserve = reserve  # room to leave under the last row, for what must not stand alone
        self.width = head.layout.medium.width
        self.height = head.height + sum(line.height for line in lines)

    @property
    def divisible(self) -> bool:
        return bool(self.height > _WHOLE_HEIGHT and len(self._lines) > 1)

    @property
    def opening(self) -> float:
        """The least height with which the table can begin on a page."""
        if not self.divisible:
            return float(self.height + self.reserve)
        return self._head.height + sum(line.height for line in self._lines[: self._fewest])

    @property
    def _fewest(self) -> int:
        ends = (*self._lines[:_FEWEST_ROWS], *self._lines[-_FEWEST_ROWS:])
        low = all(line.height < _WHOLE_HEIGHT / _FEWEST_ROWS for line in ends)
        return _FEWEST_ROWS if low and len(self._lines) >= 2 * _FEWEST_ROWS else 1

    def wrap(self, width: float, room: float) -> tuple[float, float]:
        fits = self.height + self.reserve <= room or not self.divisible
        return self.width, self.height if fits else self.height + self.reserve

    def split(self, width: float, room: float) -> list["RuledTable"]:
        if not self.divisible or room < self.opening:
            return []
        count, used = self._fewest, self.opening
        while count < len(self._lines) - self._fewest and used + self._lines[count].height <= room:
            used += self._lines[count].height
            count += 1
        rest = RuledTable(replace(self._head, title=self._head.continued), self._lines[count:], self.reserve)
        return [RuledTable(self._head, self._lines[:count]), rest]

    def draw(self) -> None:
        canvas, head = self.canv, self._head
        if head.title:
            head.title.drawOn(canvas, 0, self.height - head.title.height)
        levels = [self.height - head.title_height]
        edges = [0.0]
        for column in head.layout.columns:
            edges.append(edges[-1] + column.width * head.layout.scale)
        for line in (*head.header, *self._lines):
            levels.append(levels[-1] - line.height)
            _draw_line(canvas, line, edges, levels[-1], head.layout.scale)
        canvas.setLineWidth(0.4)
        canvas.setStrokeColor(RULE if head.header else GRID)
        canvas.lines([(0, level, edges[-1], level) for level in levels])
        if head.header:
            canvas.lines([(edge, levels[0], edge, levels[-1]) for edge in edges])


def tables(table: Table, wording: Wording, width: float) -> list[RuledTable]:
    """Return the table as one flowable, or as several if its columns do not fit side by side."""
    medium = Medium(width, 2 * _PAD_X + _SLACK, partial(measure, size=_SIZE), _SMALLEST)
    return [
        RuledTable(
            _head(layout, wording), [line for row in layout.table.rows for line in _set(row, layout, wording)]
        )
        for layout in lay_out(table, wording, medium)
    ]


def _head(layout: Layout, wording: Wording) -> _Head:
    table, width = layout.table, layout.medium.width
    title = continued = None
    if table.title:
        title = _pieces(paragraph(table.title, _SIZE + 0.5), width)[0]
        continued = _pieces(paragraph(wording("output.continued", title=table.title), _SIZE + 0.5), width)[0]
    if not table.header:
        return _Head(layout, title, continued, ())
    return _Head(layout, title, continued, (next(_set(Row(table.header, "total"), layout, wording)),))


def _set(row: Row, layout: Layout, wording: Wording) -> Iterator[_Line]:
    ink, ground = ROW_INKS.get(row.style, INK), ROW_GROUNDS.get(row.style)
    size = _SIZE * layout.scale
    cells: list[Sequence[Paragraph | _Number]] = []
    for content, column in zip(row.cells, layout.columns, strict=True):
        text = cell_text(content, row, wording)
        if isinstance(content, Figure):
            cells.append([_Number(text.spans[0], layout.indent(column, text.spans[0]))])
        elif text:
            words = paragraph(text, size, alignment=CENTRE if column.centred else LEFT, textColor=ink)
            cells.append(_pieces(words, (column.width - 2 * _PAD_X) * layout.scale))
        else:
            cells.append([])
    for pieces in list(zip_longest(*cells)) or [(None,) * len(cells)]:
        tallest = max((piece.height for piece in pieces if isinstance(piece, Paragraph)), default=0.0)
        least = WRITABLE_HEIGHT if layout.table.writable else 0.0
        yield _Line(pieces, max(least, max(tallest, size * 1.32) + 2 * _PAD_Y), ink, ground)


def _pieces(words: Paragraph, width: float) -> list[Paragraph]:
    """Lay a paragraph out, in pieces no taller than `_TALLEST`."""
    pieces = []
    while height(words, width) > _TALLEST:
        first, words = words.split(width, _TALLEST)
        height(first, width)
        pieces.append(first)
    return [*pieces, words]


def _draw_line(canvas: Canvas, line: _Line, edges: Sequence[float], bottom: float, scale: float) -> None:
    if line.ground:
        canvas.setFillColor(line.ground)
        canvas.rect(0, bottom, edges[-1], line.height, stroke=0, fill=1)
    middle, size = bottom + line.height / 2, _SIZE * scale
    canvas.setFillColor(line.ink)
    for cell, left, right in zip(line.cells, edges, edges[1:], strict=False):
        if isinstance(cell, _Number):
            end = right - cell.indent
            canvas.setFont(font(cell.span.bold), size)
            canvas.drawRightString(end, middle - 0.34 * size, cell.span.text)
            if cell.span.struck:
                canvas.setStrokeColor(line.ink)
                canvas.setLineWidth(0.6)
                canvas.line(end - measure(cell.span, size) - 1, middle, end + 1, middle)
        elif cell is not None:
            cell.drawOn(canvas, left + _PAD_X * scale, middle - cell.height / 2)
