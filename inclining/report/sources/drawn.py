"""The one hull that the hydrostatics are integrated over, shown so that an expert can check it."""

from collections.abc import Sequence

from inclining.document.blocks import Block, Heading, Paragraph
from inclining.hydrostatics.hull_shape import hull_shape
from inclining.language.wording import Wording
from inclining.model.notice import Level, Notice
from inclining.model.result import Floating, Hull
from inclining.model.trial import Trial
from inclining.report.lines import tables
from inclining.report.lines.views import body_plan
from inclining.report.places import placed


def hull_account(
    trial: Trial,
    hull: Hull,
    surface: Floating | None,
    said: Sequence[Notice],
    wording: Wording,
    method: Sequence[Block] = (),
    with_offsets: bool = True,
) -> list[Block]:
    """Return the body plan and each given figure beside the hull's own.

    A recovered hull also gets her offsets, unless they are left for an annex, and `method`
    or else the usual account of how she was found.
    Notices that are `said` elsewhere are left out.
    """
    shape, vessel = hull_shape(trial, hull, surface), trial.vessel
    if isinstance(shape, Notice):
        return [Paragraph(wording("lines.no_hull", why=shape))]
    shown = [body_plan(shape, vessel, wording, surface), *tables.comparison(shape, vessel, wording)]
    if shape.kind == "taped" and shape.frames and with_offsets:
        shown += tables.exact_offsets(shape.frames, vessel, wording)
    if not shape.recovered:
        return shown
    how = wording(f"lines.source.{'from_offsets' if hull.method == 'offsets' else 'from_points'}")
    known = [(notice.key, notice.place) for notice in said]
    # `extent` says in its own words what the plain notes say: where the hull stops.
    fresh = (n for n in shape.notices if n.level is not Level.NOTE and (n.key, n.place) not in known)
    offsets = tables.exact_offsets(shape.frames, vessel, wording) if shape.frames else []
    return [
        Heading(wording("lines.source.heading"), 2),
        Paragraph(wording("lines.recovered")),
        *(method or [Paragraph(how)]),
        *tables.extent(shape, wording),
        *(Paragraph(placed(wording, notice, trial.origin.cells), "item") for notice in fresh),
        *shown,
        *(
            offsets
            if with_offsets
            else [Paragraph(wording("protocol.annex.see.offsets"), "small")] * bool(offsets)
        ),
    ]


def recovered_offsets(trial: Trial, hull: Hull, surface: Floating | None, wording: Wording) -> list[Block]:
    """Return the table of offsets of a recovered or taped hull, from which her elements can be repeated."""
    shape = hull_shape(trial, hull, surface)
    if isinstance(shape, Notice) or not (shape.kind in ("recovered", "taped") and shape.frames):
        return []
    return list(tables.exact_offsets(shape.frames, trial.vessel, wording))
