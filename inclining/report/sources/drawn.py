"""The one hull that the hydrostatics are integrated over, shown so that an expert can check it."""

from collections.abc import Sequence

from inclining.document.blocks import Block, Heading, Paragraph
from inclining.hydrostatics.geometry import hull_shape
from inclining.language.wording import Wording
from inclining.model.notice import Notice
from inclining.model.result import Floating, Hull
from inclining.model.trial import Trial
from inclining.report.lines import tables
from inclining.report.lines.views import body_plan
from inclining.report.places import placed


def hull_account(
    trial: Trial, hull: Hull, surface: Floating | None, said: Sequence[Notice], wording: Wording
) -> list[Block]:
    """Return the body plan and each given figure beside the hull's own.

    A recovered hull also gets its method and its offsets. Notices that are `said` elsewhere are left out.
    """
    shape, vessel = hull_shape(trial, hull, surface), trial.vessel
    if isinstance(shape, Notice):
        return [Paragraph(wording("lines.no_hull", why=shape))]
    shown = [body_plan(shape, vessel, wording, surface), *tables.comparison(shape, vessel, wording)]
    if not shape.recovered:
        return shown
    method = "from_offsets" if hull.method == "offsets" else "from_points"
    fresh = (notice for notice in tables.worth_saying(shape.notices) if notice not in said)
    return [
        Heading(wording("lines.source.heading"), 2),
        Paragraph(wording("lines.recovered") + " " + wording(f"lines.source.{method}")),
        *tables.extent(shape, wording),
        *(Paragraph(placed(wording, notice, trial.origin.cells), "item") for notice in fresh),
        *shown,
        *(tables.exact_offsets(shape.frames, vessel, wording) if shape.frames else ()),
    ]
