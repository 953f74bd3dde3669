"""A hull in figures: her offsets, and each given figure beside her own."""

import math
from collections.abc import Iterator, Sequence
from itertools import zip_longest

import numpy as np

from inclining.document.blocks import Block, Content, Figure, Paragraph, Table
from inclining.geometry.frames import Frames
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.notice import Place
from inclining.model.shape import GivenFigure, HullShape
from inclining.model.trial import Vessel
from inclining.report.lines import cuts
from inclining.report.lines.views import buttock_names, grid_of
from inclining.report.parts import LENGTH_DIGITS, figure, row, typed_digits

_MM_DIGITS = 3  # the decimals of a metre that millimetres save
_ABREAST = 16  # points of a section that fit across a page, in whole millimetres
_MOST_POINTS = 200
_MOST_FIGURES = 60  # of a longer handbook, only the worst of each kind is printed


def extent(shape: HullShape, wording: Wording) -> list[Paragraph]:
    """Say where the hull stops, if short of the deck."""
    if not shape.stops_short:
        return []
    key = "stops_short" if any(notice.id == "no_deck" for notice in shape.notices) else "given_short"
    return [Paragraph(wording(f"lines.{key}", top=float(shape.body.deck_edge[:, 2].min())))]


def points_list(frames: Frames, vessel: Vessel, wording: Wording) -> Table:
    """Return a row of x, y and z for each point, as a trial file's linked sections are read."""
    digits = typed_digits(frames.points.ravel().tolist(), LENGTH_DIGITS)
    rows = (
        row(*(Figure(round(value, digits), digits) for value in (vessel.file_x(x), y, z)))
        for x, y, z in frames.points.reshape(-1, 3).tolist()
    )
    return Table(tuple(wording(f"lines.column.{axis}") for axis in "xyz"), tuple(rows))


def exact_offsets(frames: Frames, vessel: Vessel, wording: Wording) -> list[Block]:
    """Return the very points that the hull is made of, and how to join them."""
    sections = list(zip(frames.x.tolist(), frames.points[..., 1:].tolist(), strict=True))
    return [Paragraph(wording("lines.joining")), *sections_tables(sections, vessel, wording)]


def sections_tables(
    sections: Sequence[tuple[float, Sequence[Sequence[float]]]], vessel: Vessel, wording: Wording
) -> list[Block]:
    """Return each x with its points (y, z) in two rows. Millimetres leave room for more of them."""
    along = typed_digits((x for x, _ in sections), LENGTH_DIGITS)
    values = (value for _, points in sections for point in points for value in point)
    digits = typed_digits(values, _MM_DIGITS) - _MM_DIGITS
    count, title = max(len(points) for _, points in sections), wording("lines.table.sections")
    tables: list[Block] = []
    for part in np.array_split(range(count), math.ceil(count / (_ABREAST - 3 * digits))):
        first, last = int(part[0]), int(part[-1]) + 1
        rows = (
            row(
                Figure(vessel.file_x(x), along),
                axis,
                *(
                    Figure(round(point[index] * 10**_MM_DIGITS, digits), digits)
                    for point in points[first:last]
                ),
            )
            for x, points in sections
            for index, axis in enumerate("yz")
            if points[first:]
        )
        header: tuple[Text | str, ...] = (
            wording("lines.column.x"),
            "",
            *map(str, range(first + 1, last + 1)),
        )
        tables.append(
            Table(header, tuple(rows), wording("output.continued", title=title) if first else title)
        )
    return tables


def plan_table(frames: Frames, vessel: Vessel, wording: Wording) -> list[Block]:
    """Return the customary table: half-breadths at the waterlines and heights at the buttocks."""
    grid, digits = grid_of(frames, vessel, wording), _finest(vessel)
    stations = dict.fromkeys(frames.x[[0, -1]].tolist(), "") | {x: str(n) for n, x in grid.stations.items()}
    sections = frames.at(np.array(sorted(stations, reverse=wording.lang == "ru")))
    columns = [
        *(
            (wording("lines.column.waterline", number=number, z=z), cuts.half_breadths(sections, z))
            for number, z in enumerate(grid.waterlines)
        ),
        (wording("lines.column.edge_y"), sections.y[:, -1]),
        (wording("lines.column.keel_z"), sections.z[:, 0]),
        *(
            (wording("lines.column.buttock", name=name, y=y), cuts.heights(sections, y))
            for name, y in buttock_names(grid).items()
        ),
        (wording("lines.column.edge_z"), sections.z[:, -1]),
    ]
    rows = (
        row(
            stations[x],
            Figure(vessel.file_x(x), digits),
            *(None if math.isnan(value) else Figure(value, digits) for value in values),
        )
        for x, *values in np.column_stack([sections.x, *(values for _, values in columns)]).tolist()
    )
    header = (wording("lines.column.station"), wording("lines.column.x"), *(name for name, _ in columns))
    return [Table(header, tuple(rows), wording("lines.table.plan"))]


def comparison(shape: HullShape, vessel: Vessel, wording: Wording) -> list[Block]:
    """Return a table for the handbook's figures, and one for each list of measurements."""
    lists: dict[Place, list[GivenFigure]] = {}
    for one in shape.figures:
        lists.setdefault(() if one.point else one.place[:2], []).append(one)
    return [
        (_handbook if figures[0].x is None else _points if figures[0].point else _measured)(
            figures, vessel, wording
        )
        for figures in lists.values()
    ]


def _points(figures: Sequence[GivenFigure], vessel: Vessel, wording: Wording) -> Table:
    """Return the points in two columns; of very many, those furthest from the hull."""
    furthest = set(sorted(figures, key=lambda one: -abs(one.given))[:_MOST_POINTS])
    cells = [
        [
            *(Figure(value, _finest(vessel)) for value in (vessel.file_x(one.x or 0.0), *(one.point or ()))),
            Figure(round(1000 * one.given), 0, signed=True),
        ]
        for one in figures
        if one in furthest
    ]
    half = math.ceil(len(cells) / 2)
    rows = (row(*left, *(right or [None] * 4)) for left, right in zip_longest(cells[:half], cells[half:]))
    header = (*(wording(f"lines.column.{axis}") for axis in "xyz"), wording("taped.report.off"))
    return Table(2 * header, tuple(rows), wording("taped.report.points"))


def _handbook(figures: Sequence[GivenFigure], vessel: Vessel, wording: Wording) -> Table:
    title = "handbook"
    if len(figures) > _MOST_FIGURES:
        by_miss = sorted(figures, key=lambda one: abs(one.given - one.own))
        figures, title = list({one.quantity: one for one in by_miss}.values()), "handbook_worst"
    rows = (
        row(
            wording(f"sparse.column.{one.quantity}"),
            str(int(one.place[2]) + 1),
            figure(one.draught),
            *_beside(one, min(typed_digits([one.given]), _finest(vessel) + 1), vessel, finer=1),
        )
        for one in figures
    )
    header = (wording(f"sparse.column.{name}") for name in ("quantity", "row", "fitted_draught", "handbook"))
    return Table((*header, *_own(wording)), tuple(rows), wording(f"lines.table.{title}"))


def _measured(figures: Sequence[GivenFigure], vessel: Vessel, wording: Wording) -> Table:
    names = list(dict.fromkeys(one.quantity for one in figures))
    digits = min(typed_digits((one.given for one in figures), LENGTH_DIGITS), _finest(vessel))
    stations: dict[float | None, dict[str, GivenFigure]] = {}
    for one in figures:
        stations.setdefault(one.x, {})[one.quantity] = one

    def cells(x: float | None) -> Iterator[Content]:
        yield None if x is None else Figure(vessel.file_x(x), digits)
        for name in names:
            yield from _beside(stations[x][name], digits, vessel) if name in stations[x] else [None] * 3

    header = (cell for name in names for cell in (wording(f"lines.quantity.{name}"), *_own(wording)))
    rows = tuple(row(*cells(x)) for x in stations)
    return Table((wording("lines.column.x"), *header), rows, wording("lines.table.measured"))


def _finest(vessel: Vessel) -> int:
    """Return the decimals of a length: millimetres, or their tenths on a model."""
    return LENGTH_DIGITS + (vessel.B < 1)


def _own(wording: Wording) -> tuple[Text, Text]:
    return wording("lines.column.own"), wording("lines.column.difference")


def _beside(one: GivenFigure, digits: int, vessel: Vessel, finer: int = 0) -> list[Content]:
    sign = vessel.file_x(1.0) if one.quantity in ("x_c", "x_f") else 1.0
    given, own = sign * one.given, sign * one.own
    return [
        Figure(given, digits),
        Figure(own, digits + finer),
        Figure(given - own, digits + finer, signed=True),
    ]
