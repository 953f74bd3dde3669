"""Offsets brought to the deck: the taped one, their own, or the one that the depth implies."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.measured.grid import OffsetsGrid
from inclining.hydrostatics.measured.sections.lofting import with_top
from inclining.hydrostatics.measured.sections.outlines import SectionOutline
from inclining.hydrostatics.recovery.family.posterior import Posterior, signs
from inclining.hydrostatics.shape.agreement import breadth_figures
from inclining.hydrostatics.shape.deck import AT_DECK, bellied, deck_line, sheer
from inclining.hydrostatics.shape.watertight import body_of, cut_notices, frames_to_deck
from inclining.model.notice import Place, assumption, blunder, note
from inclining.model.result import Floating
from inclining.model.shape import HullShape, Watertight
from inclining.model.trial import Trial

OFFSETS: Place = ("hydrostatics", "offsets")
DRAWN = (33, 16)  # the most stations, and points of each, in a hull drawn from the uncertainty
USUAL_DRAUGHT = 0.6  # of the hull's height, where no waterline was surveyed
ABOVE_DECK = 1.03
NUMBERED = 1.6  # of the depth: waterlines 0, 1, 2 and so on that rise higher are numbers, not heights


def shape_to_deck(
    trial: Trial,
    posterior: Posterior,
    given: Frames,
    grid: OffsetsGrid | None,
    outlines: Sequence[SectionOutline],
    surface: Floating | None,
) -> HullShape:
    """Return the shape of the frames `given`, which were read from a `grid` or else from `outlines`."""
    vessel, heights = trial.vessel, sheer(trial)
    deck, remarks = deck_line(trial, surface)
    notices, short = list(remarks), None
    top = float(np.interp(vessel.midships, given.x, given.z[:, -1]))
    depth = vessel.depth or (float(heights(np.array(vessel.midships))) if heights else None)
    # Sections end at the deck edge, and a table shows the deck by its own column or by zeros above it.
    shown = grid is None or top != grid.z[-1] or not np.isnan(grid.column("deck")).all()
    reaches = top >= AT_DECK * depth if depth and (grid is None or not shown) else shown
    taped = None if reaches and shown else deck
    decked = given
    if taped is not None:
        height, width = taped.edge(given.x)
        decked = given.up_to(height, width * given.y.any(axis=1))
        notices.append(assumption("shapes.offsets_to_taped_deck", OFFSETS))
    elif (
        heights and depth and not shown and top > ABOVE_DECK * depth and not trial.hull.watertight_above_deck
    ):
        decked = given.up_to(heights(given.x))
        notices.append(assumption("shapes.offsets_cut_at_deck", OFFSETS, top=top, depth=depth))
        if grid and top > NUMBERED * depth and np.array_equal(grid.z, grid.z[0] + np.arange(len(grid.z))):
            notices.append(blunder("shapes.waterlines_numbered", OFFSETS, top=top, depth=depth))
    elif not reaches:
        notices.append(note("shapes.stops_below_deck", OFFSETS, top=top))
        short = notices[0]  # a deck that was taped and set aside is the reason, before its being absent
    elif not shown:
        notices.append(assumption("shapes.top_is_deck", OFFSETS, top=top))
    frames = frames_to_deck(trial, decked, taped=taped is not None)
    cambered = with_top(frames, outlines, whole=bool(trial.hull.watertight_above_deck))
    body = replace(body_of(trial, frames, deck), triangles=cambered.triangles(vessel.midships))
    outside = with_top(decked, outlines, whole=True).triangles(vessel.midships)
    figures = breadth_figures(trial, frames, surface) if surface else ()
    figures += tuple(deck.figures(trial, frames)) if deck else ()

    @cache
    def draws() -> tuple[Watertight, ...]:
        drawn = []
        for each, sign in zip(
            posterior.draws(surface or Floating(USUAL_DRAUGHT * top), vessel), signs()[:, -1], strict=True
        ):
            if frames is not given:
                each = each.up_to(frames.z[:, -1], frames.y[:, -1] if taped else None)
            each = each.thinned(*DRAWN)
            if taped:  # between the table's top and the taped deck the side is unknown
                halved = each.up_to(np.minimum((top + each.z[:, -1]) / 2, each.z[:, -1]))
                each = bellied(
                    halved.up_to(each.z[:, -1], each.y[:, -1]), np.full_like(each.x, top), vessel.B, sign
                )
            drawn.append(body_of(trial, each, deck))
        return tuple(drawn)

    notices += cut_notices(trial, outside, body)
    exact = posterior.hull.family.features <= 1 and not posterior.hull.family.stretches.any() and not taped
    return HullShape(
        "offsets", body, outside, frames, short, figures, tuple(notices), tuple if exact else draws
    )
