"""Offsets or a mesh in the protocol: what was given, and the integrals part by part along the ship."""

import math
from collections.abc import Sequence

import numpy as np

from inclining.document.blocks import Block, Chart, Charts, Figure, Heading, Paragraph, Series, Table
from inclining.geometry.immersion import ONE, V
from inclining.hydrostatics.measured.mesh import MeshHull
from inclining.hydrostatics.measured.offsets import OffsetsHull
from inclining.hydrostatics.measured.sections.lofting import MOST_DRAWN_STATIONS
from inclining.hydrostatics.shape.source import LengthStrip, ShapeSource
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.result import Floating
from inclining.model.trial import Offsets, Trial, Vessel
from inclining.report.formula import Quantity, Term, formula, given
from inclining.report.lines.tables import sections_tables
from inclining.report.parts import figure, mass_digits, row, typed_digits

PARTS = 10  # of L, in the table
DRAWN_PARTS = 60  # of L, in the curves
MOST_WATERLINES = 25  # a larger table of offsets is known by its file's checksum instead
EDGES = ("keel", "keel_half_breadth", "chine", "chine_half_breadth", "deck", "deck_half_breadth")
COLUMNS = ("aft", "fore", "part_volume", "moment_x", "moment_z", "part_area", "inertia")


def source(trial: Trial, hull: ShapeSource, wording: Wording) -> list[Block]:
    """Return what the hull's surface is made from."""
    section: list[Block] = [Heading(wording("shapes.report.hull_heading"), 2)]
    if isinstance(hull, MeshHull) and (mesh := trial.hydrostatics.mesh):
        section.append(Paragraph(wording("shapes.report.mesh", facets=hull.facets, **mesh.model_dump())))
    elif hull.is_taped:
        section.append(Paragraph(wording("taped.report.about")))
    elif isinstance(hull, OffsetsHull) and (offsets := trial.offsets):
        about, tables = _given(offsets, trial.vessel, wording)
        faired = "lines.source.faired_along" if offsets.sections else "shapes.report.faired"
        section += [
            Paragraph(about + " " + wording(faired if hull.faired else "shapes.report.polygons")),
            *tables,
        ]
    return section


def integration(trial: Trial, hull: ShapeSource, surface: Floating, wording: Wording) -> list[Block]:
    """Return the immersed hull in parts, the elements from their sums, and its curves."""
    turn = trial.vessel.file_x
    elements, parts = hull.at(surface), hull.strips(surface, PARTS)
    cuts = [part.immersion for part in parts]
    stretch = math.hypot(1, surface.trim / trial.vessel.L)  # from the plan to the trimmed waterplane
    # Of the waterplane: its area, and its first and second moments about the centreline.
    area, first, second = np.array([cut.sums[[ONE, ONE, V], [ONE, V, V], 0] for cut in cuts]).T
    y_f = first.sum() / area.sum()
    volumes = np.array([(cut.volume[0], *cut.moments[::2, 0]) for cut in cuts])
    figures = np.column_stack([volumes, area, second - 2 * y_f * first + y_f**2 * area])
    figures *= [1, turn(1), 1, stretch, stretch]
    totals, digits = figures.sum(axis=0).tolist(), mass_digits(elements.volume)
    rows = [
        row(figure(turn(part.aft)), figure(turn(part.fore)), *(Figure(value, digits) for value in line))
        for part, line in zip(parts, figures.tolist(), strict=True)
    ]
    rows.append(row("Σ", "", *(Figure(value, digits) for value in totals), style="total"))
    volume, moment_x, moment_z, _, inertia = (
        Quantity(name, total, digits)
        for name, total in zip(("V", "M_x", "M_z", "S", "I_x"), totals, strict=True)
    )
    x_c: Term = moment_x / volume
    if trial.vessel.midships:
        x_c = given("x_m", turn(trial.vessel.midships)) + x_c
    header = tuple(wording(f"shapes.column.{name}") for name in COLUMNS)
    return [
        Paragraph(
            wording("shapes.report.surface", draught=surface.draught, trim=surface.trim, sag=surface.sag)
        ),
        Table(header, tuple(rows), wording("shapes.report.parts")),
        formula(wording, Quantity("x_c", turn(elements.x_c)), x_c, "m"),
        formula(wording, Quantity("z_c", elements.z_c), moment_z / volume, "m"),
        formula(wording, Quantity("r", elements.r), inertia / volume, "m"),
        _curves(hull.strips(surface, DRAWN_PARTS), trial.vessel, wording),
    ]


def _given(offsets: Offsets, vessel: Vessel, wording: Wording) -> tuple[Text, list[Block]]:
    """Return the extent of the offsets, and unless they are too many, the offsets themselves."""
    xs = [vessel.file_x(one.x) for one in offsets.sections or offsets.stations]
    extent = {"stations": len(xs), "aft": min(xs), "fore": max(xs)}
    if offsets.sections:
        count = max(len(section.points) for section in offsets.sections)
        lines = [(section.x, section.points) for section in offsets.sections]
        tables = sections_tables(lines, vessel, wording) if _printable(len(xs), count) else []
        return wording("lines.source.sections", **extent), tables
    zs = offsets.waterlines
    about = wording("shapes.report.offsets", **extent, waterlines=len(zs), low=min(zs), top=max(zs))
    if not _printable(len(xs), len(zs)):
        return about, []
    of_z = typed_digits(zs, 2)
    header = (wording("shapes.column.x"), *(Text.of(wording.number(z, f".{of_z}f")) for z in zs))
    rows = [(x, *station.half_breadths) for x, station in zip(xs, offsets.stations, strict=True)]
    tables = [_typed(header, rows, wording("shapes.report.half_breadths"))]
    if edges := [key for key in EDGES if any(getattr(one, key) is not None for one in offsets.stations)]:
        labels = (wording(f"fields.hydrostatics.offsets.stations.{key}.label") for key in edges)
        cells = [
            (x, *(getattr(one, key) for key in edges)) for x, one in zip(xs, offsets.stations, strict=True)
        ]
        tables.append(_typed((header[0], *labels), cells, wording("lines.source.edges")))
    if offsets.ends:
        ends = [(end.z, *(x and vessel.file_x(x) for x in (end.aft, end.fore))) for end in offsets.ends]
        labels = (wording(f"fields.hydrostatics.offsets.ends.{key}.label") for key in ("z", "aft", "fore"))
        tables.append(_typed(tuple(labels), ends, wording("fields.hydrostatics.offsets.ends.label")))
    return about, tables


def _printable(stations: int, points: int) -> bool:
    return stations <= MOST_DRAWN_STATIONS and points <= MOST_WATERLINES


def _typed(header: tuple[Text, ...], rows: Sequence[Sequence[float | None]], title: Text) -> Table:
    """Return a table of the user's figures, whose first column has decimals of its own."""
    first = typed_digits((line[0] for line in rows), 2)
    rest = typed_digits((value for line in rows for value in line[1:]), 2)
    cells = (row(figure(key, first), *(figure(value, rest) for value in values)) for key, *values in rows)
    return Table(header, tuple(cells), title)


def _curves(parts: Sequence[LengthStrip], vessel: Vessel, wording: Wording) -> Charts:
    """Return each part's mean, joined from middle to middle."""
    x = [parts[0].aft, *((part.aft + part.fore) / 2 for part in parts), parts[-1].fore]
    charts = []
    for name, total in (("areas", "volume"), ("waterline", "area")):
        means = [float(getattr(part.immersion, total)[0]) / (part.fore - part.aft) for part in parts]
        series = Series(tuple(map(vessel.file_x, x)), (0.0, *means, 0.0), "line")
        labels = wording("shapes.column.x"), wording(f"shapes.chart.{name}_axis")
        charts.append(Chart(wording(f"shapes.chart.{name}"), *labels, (series,)))
    return Charts(tuple(charts), wording("shapes.chart.immersed"), 2)
