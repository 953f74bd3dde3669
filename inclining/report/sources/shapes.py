"""The protocol's hydrostatics from a full table, offsets or a mesh."""

from inclining.document.blocks import Block, Heading, Paragraph
from inclining.hydrostatics.shape.source import ShapeSource
from inclining.hydrostatics.table.hull import HydrostaticTable
from inclining.language.wording import Wording
from inclining.model.result import Result
from inclining.report.sources import offsets as shapes_hull
from inclining.report.sources import table as shapes_table
from inclining.report.sources.drawn import hull_account
from inclining.report.sources.waterlines import named_waterlines


def blocks(result: Result, wording: Wording) -> list[Block]:
    """Return the source and the way from it to V, x_c, z_c and r; nothing for handbook points."""
    trial, hull = result.trial, result.solution.hull and result.solution.hull.single
    waterlines = named_waterlines(result)
    if isinstance(hull, HydrostaticTable):
        section = shapes_table.source(trial, hull, waterlines.values(), wording)
    elif isinstance(hull, ShapeSource) and hull.method == "offsets":
        section = shapes_hull.source(trial, hull, wording)
        surveyed = waterlines["as_surveyed"]
        section += hull_account(trial, result.solution.hull or hull, surveyed, result.notices, wording)
        section.append(Paragraph(wording("shapes.report.integration")))
    else:
        return []
    if trial.vessel.midships:
        section.append(
            Paragraph(wording("shapes.report.midships", midships=trial.vessel.file_x(trial.vessel.midships)))
        )
    for name, surface in waterlines.items():
        section.append(Heading(wording(f"shapes.report.{name}"), 2))
        if isinstance(hull, HydrostaticTable):
            section += shapes_table.reading(trial, hull, surface, wording)
        else:
            section += shapes_hull.integration(trial, hull, surface, wording)
    return section
