"""Offsets or a mesh in the protocol: what was given, and the integrals part by part along the ship."""

import math
from collections.abc import Sequence

import numpy as np

from inclining.document.blocks import Block, Chart, Charts, Figure, Heading, Paragraph, Series, Table
from inclining.hydrostatics.shape.hull import Compartment, Shape
from inclining.hydrostatics.shape.mesh import MeshHull
from inclining.hydrostatics.shape.offsets import MOST_DRAWN_STATIONS, Grid, OffsetsHull
from inclining.language.text import Text
from inclining.language.wording import Wording
from inclining.model.result import Floating
from inclining.model.trial import Trial
from inclining.report.formula import Quantity, Term, formula, given
from inclining.report.parts import mass_digits, row, typed_digits

PARTS = 10  # of L, in the table
DRAWN_PARTS = 60  # of L, in the curves
MOST_WATERLINES = 25  # a larger table of offsets is known by its file's checksum instead
MOST_FRAMES = 21  # in the body plan
COLUMNS = ("aft", "fore", "part_volume", "moment_x", "moment_z", "part_area", "inertia")


def source(trial: Trial, hull: Shape, wording: Wording) -> list[Block]:
    """Return what the hull's surface is made from, and how it is integrated."""
    section: list[Block] = [Heading(wording("shapes.report.hull_heading"), 2)]
    if isinstance(hull, MeshHull) and (mesh := trial.hydrostatics.mesh):
        section.append(Paragraph(wording("shapes.report.mesh", facets=hull.facets, **mesh.model_dump())))
    elif isinstance(hull, OffsetsHull):
        section += _offsets(hull, trial.vessel.midships, wording)
    return [*section, Paragraph(wording("shapes.report.integration"))]


def integration(trial: Trial, hull: Shape, surface: Floating, wording: Wording) -> list[Block]:
    """Return the immersed hull in parts, the elements from their sums, and its curves."""
    parts, elements = hull.compartments(surface, PARTS), hull.at(surface)
    sums = [part.integrals for part in parts]
    stretch = math.hypot(1, surface.trim / trial.vessel.L)  # from the plan to the trimmed waterplane
    y_f = sum(part.area_y for part in sums) / sum(part.area for part in sums)
    figures = np.array(
        [
            [p.volume, p.volume_x, p.volume_z, p.area, p.area_yy - 2 * y_f * p.area_y + y_f**2 * p.area]
            for p in sums
        ]
    ) * [1, 1, 1, stretch, stretch]
    totals, digits = figures.sum(axis=0).tolist(), mass_digits(elements.volume)
    rows = [
        row(Figure(part.aft, 2), Figure(part.fore, 2), *(Figure(value, digits) for value in line))
        for part, line in zip(parts, figures.tolist(), strict=True)
    ]
    rows.append(row("Σ", "", *(Figure(value, digits) for value in totals), style="total"))
    volume, moment_x, moment_z, _, inertia = (
        Quantity(name, total, digits)
        for name, total in zip(("V", "M_x", "M_z", "S", "I_x"), totals, strict=True)
    )
    x_c: Term = moment_x / volume
    if trial.vessel.midships:
        x_c = given("x_m", trial.vessel.midships) + x_c
    header = tuple(wording(f"shapes.column.{name}") for name in COLUMNS)
    return [
        Paragraph(
            wording("shapes.report.surface", draught=surface.draught, trim=surface.trim, sag=surface.sag)
        ),
        Table(header, tuple(rows), wording("shapes.report.parts")),
        formula(wording, Quantity("x_c", elements.x_c), x_c, "m"),
        formula(wording, Quantity("z_c", elements.z_c), moment_z / volume, "m"),
        formula(wording, Quantity("r", elements.r), inertia / volume, "m"),
        _curves(hull.compartments(surface, DRAWN_PARTS), wording),
    ]


def _offsets(hull: OffsetsHull, midships: float, wording: Wording) -> list[Block]:
    grid = hull.grid
    xs, zs = (grid.x + midships).tolist(), grid.z.tolist()
    extent = {
        "stations": len(xs),
        "aft": xs[0],
        "fore": xs[-1],
        "waterlines": len(zs),
        "low": zs[0],
        "top": zs[-1],
    }
    between = wording("shapes.report.faired" if hull.faired else "shapes.report.polygons")
    section: list[Block] = [Paragraph(wording("shapes.report.offsets", **extent) + " " + between)]
    if len(xs) <= MOST_DRAWN_STATIONS and len(zs) <= MOST_WATERLINES:
        of_x, of_y, of_z = (typed_digits(values, 2) for values in (xs, grid.y.ravel().tolist(), zs))
        header = (wording("shapes.column.x"), *(Text.of(wording.number(z, f".{of_z}f")) for z in zs))
        rows = (
            row(Figure(x, of_x), *(Figure(y, of_y) for y in line))
            for x, line in zip(xs, grid.y.tolist(), strict=True)
        )
        section.append(Table(header, tuple(rows), wording("shapes.report.half_breadths")))
    return [*section, _body_plan(grid, hull.faired, wording)]


def _body_plan(grid: Grid, faired: bool, wording: Wording) -> Charts:
    """Return the frames as they are integrated, so that a wrong offset shows as a kink."""
    shown = np.unique(np.linspace(0, len(grid.x) - 1, MOST_FRAMES).round().astype(int))
    surface = grid.faired() if faired else grid
    series = []
    for x in grid.x[shown]:
        y = surface.y[np.abs(surface.x - x).argmin()]
        if (wide := np.flatnonzero(y)).size:
            drawn = slice(max(wide[0] - 1, 0), wide[-1] + 1)
            side, heights = y[drawn] * (1 if x >= 0 else -1), surface.z[drawn]
            series.append(
                Series((0.0, *side.tolist()), (float(heights[0]), *heights.tolist()), colour=int(x < 0))
            )
    labels = (wording(f"shapes.chart.{name}") for name in ("y", "z"))
    return Charts((Chart("", next(labels), next(labels), tuple(series)),), wording("shapes.chart.body_plan"))


def _curves(parts: Sequence[Compartment], wording: Wording) -> Charts:
    edges = (parts[0].aft, *(part.fore for part in parts))
    charts = []
    for name, total in (("areas", "volume"), ("waterline", "area")):
        means = [getattr(part.integrals, total) / (part.fore - part.aft) for part in parts]
        series = Series((edges[0], *edges, edges[-1]), (0.0, *means, means[-1], 0.0), "steps")
        labels = wording("shapes.column.x"), wording(f"shapes.chart.{name}_axis")
        charts.append(Chart(wording(f"shapes.chart.{name}"), *labels, (series,)))
    return Charts(tuple(charts), wording("shapes.chart.immersed"), 2)
