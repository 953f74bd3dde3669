"""The one hull of a trial as geometry: what is drawn, exported and heeled."""

from dataclasses import replace

from inclining.hydrostatics.choice import given_shape
from inclining.hydrostatics.recovery.hull_fit.hull import HullFit
from inclining.hydrostatics.shape.deck import lower_deck
from inclining.hydrostatics.twin import TwinHull, one_hull
from inclining.language.errors import InputError
from inclining.model.notice import Notice, note
from inclining.model.partial import has_hull, has_shape
from inclining.model.result import Floating, Hull
from inclining.model.shape import HullShape
from inclining.model.trial import Trial


def hull_shape(trial: Trial, hull: Hull | None, surface: Floating | None) -> HullShape | Notice:
    """Return the hull's geometry, or else why there is none.

    `hull` is the source of the trial's hydrostatics, and `surface` the surveyed waterline, if any.
    """
    if not has_hull(trial):
        return note("shapes.no_hull")
    try:
        if trial.hull.twin_spacing:
            source = hull.single if hull else _shaped(one_hull(trial), None, surface)
            one = hull_shape(one_hull(trial), source, surface)
            return one if isinstance(one, Notice) else TwinHull(trial, source).doubled(one)
        shape = hull.shape(surface) if hull else None
        shape = shape or _shaped(trial, hull, surface).shape(surface)
    except InputError as error:
        return error.faults[0]
    if isinstance(shape, HullShape) and shape.kind in ("offsets", "mesh"):
        return replace(shape, notices=(*shape.notices, *lower_deck(trial, shape.body.deck_edge, surface)))
    return shape or note("shapes.no_hull")


def _shaped(trial: Trial, source: Hull | None, surface: Floating | None) -> Hull:
    """Return a hull for a source that has no shape. She agrees with a table, but not with a power law."""
    table = source if source and source.allows_for_trim else None
    if has_shape(trial):
        given = given_shape(trial, surface)
        return (given.adjusted(surface) if table else None) or given
    fit = HullFit.of(trial, surface)
    return replace(fit, known=table.at(surface)) if table and surface else fit
