"""The protocol's hydrostatics from a full table, offsets or a mesh."""

from collections.abc import Callable
from functools import partial

from inclining.document.blocks import Block, Heading, Paragraph
from inclining.hydrostatics.shape.source import ShapeSource
from inclining.hydrostatics.table.hull import HydrostaticTable
from inclining.language.wording import Wording
from inclining.model.result import Floating, Result
from inclining.report.sources import offsets as shapes_hull
from inclining.report.sources import table as shapes_table
from inclining.report.sources.drawn import hull_account
from inclining.report.sources.waterlines import named_waterlines


def from_table(hull: HydrostaticTable, result: Result, wording: Wording) -> list[Block]:
    """Return the rows that were used, and how they are read at each waterline."""
    trial = result.trial
    source = shapes_table.source(trial, hull, named_waterlines(result).values(), wording)
    return source + _at_waterlines(result, partial(shapes_table.reading, trial, hull), wording)


def from_shape(hull: ShapeSource, result: Result, wording: Wording) -> list[Block]:
    """Return the offsets or the mesh, and their integration up to each waterline."""
    trial, surveyed = result.trial, named_waterlines(result)["as_surveyed"]
    return [
        *shapes_hull.source(trial, hull, wording),
        *hull_account(
            trial, result.solution.hull or hull, surveyed, result.notices, wording, with_offsets=False
        ),
        Paragraph(wording("shapes.report.integration")),
        *_at_waterlines(result, partial(shapes_hull.integration, trial, hull), wording),
    ]


def _at_waterlines(
    result: Result, read: Callable[[Floating, Wording], list[Block]], wording: Wording
) -> list[Block]:
    vessel, section = result.trial.vessel, list[Block]()
    if vessel.midships:
        section.append(Paragraph(wording("shapes.report.midships", midships=vessel.file_x(vessel.midships))))
    for name, surface in named_waterlines(result).items():
        section += [Heading(wording(f"shapes.report.{name}"), 2), *read(surface, wording)]
    return section
