"""The one hull of a trial as geometry: what is drawn, exported and heeled."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from inclining.hydrostatics.agreement import breadth_figures, handbook_figures
from inclining.hydrostatics.offsets.hull import OFFSETS, OffsetsHull
from inclining.hydrostatics.offsets.with_handbook import AdjustedOffsets, adjusted
from inclining.hydrostatics.recovery.family.posterior import signs
from inclining.hydrostatics.recovery.hull_fit.expectation import ODD_BOTTOMS
from inclining.hydrostatics.recovery.hull_fit.form import CHINE
from inclining.hydrostatics.recovery.hull_fit.hull import HullFit
from inclining.hydrostatics.shape.deck import AT_DECK, bellied, deck_line, sheer
from inclining.hydrostatics.shape.mesh import MeshHull
from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.partial import has_hull
from inclining.model.result import Floating, Hull
from inclining.model.shape import Frames, GivenFigure, HullShape
from inclining.model.trial import Trial

DRAWN = (33, 16)  # the most stations, and points of each, in a hull drawn from the doubt
USUAL_DRAUGHT = 0.6  # of the hull's height, where no waterline was surveyed
ABOVE_DECK = 1.03


def hull_shape(trial: Trial, hull: Hull | None, surface: Floating | None) -> HullShape | Notice:
    """Return the hull's geometry, or else why there is none.

    `hull` is the source of the trial's hydrostatics, and `surface` the surveyed waterline, if any.
    """
    given = trial.hydrostatics
    if not has_hull(trial):
        return note("shapes.no_hull")
    try:
        if not isinstance(hull, MeshHull | OffsetsHull | HullFit):
            hull = MeshHull(trial) if given.mesh else _shape_for(trial, hull, surface)
    except InputError as error:
        return error.faults[0]
    if isinstance(hull, MeshHull):
        return _of_mesh(trial, hull)
    if isinstance(hull, OffsetsHull):
        return _of_offsets(trial, hull, surface)
    return note("shapes.not_recovered", why=hull.misfit) if hull.misfit else _of_fit(trial, hull)


def _shape_for(trial: Trial, source: Hull | None, surface: Floating | None) -> OffsetsHull | HullFit:
    """Return a hull for a source that has none. She is made to agree with a table, not with a power law."""
    tabled = source is not None and source.method == "table"
    if trial.hydrostatics.offsets:
        given = OffsetsHull(trial)
        return (adjusted(trial, given, surface) if tabled else None) or given
    fit = HullFit.of(trial, surface)
    return replace(fit, known=source.at(surface)) if source and tabled and surface else fit


def _of_fit(trial: Trial, hull: HullFit) -> HullShape:
    frames, vessel, form = hull.frames, trial.vessel, trial.hull
    figures, notices = handbook_figures(trial, hull.shape, hull.expected.rows), list(hull.deck_notices)
    if hull.surveyed:
        figures += breadth_figures(trial, frames, hull.surveyed)
    if hull.deck:
        figures += tuple(hull.deck.figures(trial, frames))
        notices.append(assumption("shapes.side_taken_fair"))
    else:
        notices.append(note("shapes.no_deck", top=float(frames.z.max())))
    if form.chine_height:
        own = float(np.interp(vessel.midships, frames.x, frames.z[:, CHINE]))
        figures += (
            GivenFigure(("hull", "chine_height"), "chine_height", form.chine_height, own, x=vessel.midships),
        )
    elif form.bilge is None:
        notices.append(assumption("shapes.drawn_with_chine" if hull.drawing.chine else "shapes.drawn_round"))
    if form.bottom in ODD_BOTTOMS:
        notices.append(warning("shapes.drawn_plain", ("hull", "bottom")))
    draws = cache(hull.draws)
    return HullShape(
        frames.triangles(),
        frames,
        True,
        hull.deck is not None,
        frames.deck_edge,
        figures,
        tuple(notices),
        draws,
    )


def _of_mesh(trial: Trial, hull: MeshHull) -> HullShape:
    triangles, edge = hull.closed(), hull.deck_edge()
    top = float(np.interp(trial.vessel.midships, edge[:, 0], edge[:, 2]))
    reaches = top >= AT_DECK * (trial.vessel.depth or 0.0)
    notices = [] if reaches else [note("shapes.stops_below_deck", ("hydrostatics", "mesh"), top=top)]
    if reaches and len(triangles) > hull.facets:
        notices.append(assumption("shapes.mesh_decked"))
    return HullShape(triangles, None, False, reaches, edge, handbook_figures(trial, hull), tuple(notices))


def _of_offsets(trial: Trial, hull: OffsetsHull, surface: Floating | None) -> HullShape:
    """Bring the offsets to the deck: the taped one, their own, or the one that the depth implies."""
    frames, vessel = hull.frames, trial.vessel
    deck, remarks = deck_line(trial, surface)
    notices, figures = list(remarks), handbook_figures(trial, hull)
    top = float(np.interp(vessel.midships, frames.x, frames.z[:, -1]))
    heights = sheer(trial)
    depth = vessel.depth or (float(heights(np.array(vessel.midships))) if heights else None)
    # Sections end at the deck edge, and a table shows the deck by its own column or by zeros above it.
    shown = hull.grid is None or top != hull.grid.z[-1] or not np.isnan(hull.grid.column("deck")).all()
    reaches = top >= AT_DECK * depth if depth and (hull.grid is None or not shown) else shown
    finish: Callable[[Frames], Frames] = lambda frames: frames  # noqa: E731
    added = deck is not None and not (reaches and shown)
    if deck is not None and added:
        height, width = deck.edge(frames.x)
        finish = partial(Frames.up_to, heights=height, half_breadths=width * frames.y.any(axis=1))
        notices.append(assumption("shapes.offsets_to_taped_deck", OFFSETS))
    elif heights and depth and not shown and top > ABOVE_DECK * depth:
        finish = partial(Frames.up_to, heights=heights(frames.x))
        notices.append(assumption("shapes.offsets_cut_at_deck", OFFSETS, top=top, depth=depth))
    elif not reaches:
        notices.append(note("shapes.stops_below_deck", OFFSETS, top=top))
    elif not shown:
        notices.append(assumption("shapes.top_is_deck", OFFSETS, top=top))
    frames = finish(frames)
    if surface:
        figures += breadth_figures(trial, frames, surface)
    if deck is not None:
        figures += tuple(deck.figures(trial, frames))

    @cache
    def draws() -> tuple[Frames, ...]:
        found = hull.posterior.draws(surface or Floating(USUAL_DRAUGHT * top), vessel)
        thin = tuple(finish(draw).thinned(*DRAWN) for draw in found)
        if not added:
            return thin
        # Between the table's top and the taped deck the side is unknown.
        halved = (
            each.up_to(np.minimum((top + each.z[:, -1]) / 2, each.z[:, -1])).up_to(
                each.z[:, -1], each.y[:, -1]
            )
            for each in thin
        )
        return tuple(
            bellied(each, np.full_like(each.x, top), vessel.B, sign)
            for each, sign in zip(halved, signs()[:, -1], strict=True)
        )

    return HullShape(
        frames.triangles(),
        frames,
        isinstance(hull, AdjustedOffsets),
        reaches or added,
        frames.deck_edge,
        figures,
        tuple(notices),
        draws,
    )
