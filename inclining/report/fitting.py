"""Tables and charts at the craft's scale: a small craft's masses in kilograms, her lengths to finer digits.

A section writes metres and tonnes. The unit with which a heading ends, as in "Mass, t", governs the
figures of its column, row or axis, and heading and figures change together or not at all.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from inclining.document.blocks import Block, Chart, Charts, Content, Figure, Table
from inclining.language.scale import Scale
from inclining.language.text import Text
from inclining.language.wording import Wording


def fitted(blocks: Iterable[Block], wording: Wording) -> list[Block]:
    """Return the blocks at the scale of `wording`. A ship's are unchanged."""
    return [_block(block, wording.scale) if wording.scale.small else block for block in blocks]


def _block(block: Block, scale: Scale) -> Block:
    if isinstance(block, Charts):
        charts = (_chart(one, scale) if isinstance(one, Chart) else one for one in block.charts)
        return replace(block, charts=tuple(charts))
    return _table(block, scale) if isinstance(block, Table) else block


def _unit(heading: Content) -> str:
    return heading.unit if isinstance(heading, Text) else ""


def with_unit(heading: Text, unit: str) -> Text:
    """Return a heading with another unit in place of the one that it ends with. It is not fitted again."""
    *spans, last = heading.spans
    return Text((*spans, replace(last, text=last.text.removesuffix(heading.unit) + unit)))


def _respelt(heading: Text | str, scale: Scale) -> Text | str:
    return (
        with_unit(heading, scale.spelt(heading.unit))
        if isinstance(heading, Text) and heading.unit
        else heading
    )


def _table(table: Table, scale: Scale) -> Table:
    header, grid = list(table.header), [list(row.cells) for row in table.rows]
    bare = [n for n in range(1, max(map(len, grid), default=0)) if n >= len(header) or not _unit(header[n])]

    def fit(heading: Text | str, places: Sequence[tuple[list[Content], int]]) -> Text | str:
        places = [(cells, n) for cells, n in places if n < len(cells)]
        found = _figures([cells[n] for cells, n in places], _unit(heading), scale)
        for (cells, n), cell in zip(places, found, strict=False):
            cells[n] = cell
        return _respelt(heading, scale) if found else heading

    header = [fit(heading, [(cells, n) for cells in grid]) for n, heading in enumerate(header)]
    for cells in grid:
        if cells and isinstance(cells[0], Text):
            cells[0] = fit(cells[0], [(cells, n) for n in bare])
    rows = (replace(row, cells=tuple(cells)) for row, cells in zip(table.rows, grid, strict=True))
    return replace(table, header=tuple(header), rows=tuple(rows))


def _figures(cells: Sequence[Content], unit: str, scale: Scale) -> list[Content]:
    """Return the cells at scale, or nothing if there is no figure or one of them is already in words."""
    figures = [cell for cell in cells if isinstance(cell, Figure)]
    if not figures or any(isinstance(c, Text | str) and any(map(str.isdigit, str(c))) for c in cells):
        return []
    # Masses and volumes come with the craft's digits, and a figure as typed gains nothing from more.
    exact = all(math.isclose(round(figure.value, figure.digits), figure.value) for figure in figures)
    shift = scale.shift(unit)
    more = (0 if exact or shift or unit[-1:] == "³" else scale.finer(unit)) - shift
    return [
        replace(cell, value=cell.value * 10**shift, digits=max(0, cell.digits + more))
        if isinstance(cell, Figure)
        else cell
        for cell in cells
    ]


def _chart(chart: Chart, scale: Scale) -> Chart:
    def times(values: tuple[float, ...], label: Text | str) -> tuple[float, ...]:
        return tuple(value * 10 ** scale.shift(_unit(label)) for value in values)

    across, up = chart.x_label, chart.y_label
    series = tuple(
        replace(one, x=times(one.x, across), y=times(one.y, up), upper=times(one.upper, up))
        for one in chart.series
    )
    return replace(chart, x_label=_respelt(across, scale), y_label=_respelt(up, scale), series=series)
