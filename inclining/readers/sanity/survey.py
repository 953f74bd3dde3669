"""Whether the freeboards, draughts and breadths are this vessel's, in metres and on her axes."""

import math
from collections.abc import Iterator, Sequence
from statistics import median

from inclining.model.notice import Notice, Place, note
from inclining.model.trial import Breadth, Draught, Freeboard, Survey
from inclining.readers import limits
from inclining.readers.sanity.scale import VesselSize, off_the_hull, other_axes, remedy, too_large

_SIDES = ("port", "starboard")
_LIFTED_END = 0.25  # of the deck's height: an empty barge's bow may rise this far out of the water
_WIDEST = 4.0  # of B; a lesser excess is a misprint, which the hull fit names


def survey_faults(survey: Survey, scale: VesselSize) -> Iterator[Notice]:
    """Yield the faults of the survey's tables."""
    for name, rows in survey:
        if name != "moorings":  # they reach far beyond the hull
            yield from _table(rows, ("survey", name), scale)


def too_few_stations(survey: Survey) -> Iterator[Notice]:
    """Yield a fault unless the waterline was read at two places along the ship."""
    xs = [row.x for row in survey.freeboards] + [row.x for row in survey.draughts]
    if len(set(xs)) < 2 and (len(xs) < 2 or not math.isnan(xs[0])):
        yield note("sanity.too_few_stations", ("survey",), count=len(set(xs)))


def survey_draught(survey: Survey, scale: VesselSize) -> float:
    """Return a rough draught from the credible readings, or else the greatest that is possible."""
    draughts = [row.deck_height - value for row in survey.freeboards for _, value in _readings(row)]
    draughts += [value for row in survey.draughts for _, value in _readings(row)]
    return median([draught for draught in draughts if 0 < draught < scale.height] or [scale.height])


def _readings(row: Freeboard | Draught) -> list[tuple[str, float]]:
    return [(side, value) for side in _SIDES if (value := getattr(row, side)) is not None]


def _table(
    rows: Sequence[Freeboard | Draught | Breadth], place: Place, scale: VesselSize
) -> Iterator[Notice]:
    if len(rows) > limits.STATIONS:
        yield note("input.too_many_rows", place, limit=limits.STATIONS)
        return
    midships = scale.other_midships([row.x for row in rows]) if len(rows) > 1 else None
    if midships is not None:
        yield other_axes(place, scale, midships)
    for index, row in enumerate(rows):
        here = (*place, index)
        if midships is None:
            yield from off_the_hull(row.x, scale, (*here, "x"))
        yield from too_large(row.breadth, _WIDEST * scale.breadth, (*here, "breadth"))
        if isinstance(row, Breadth):
            continue
        if not _readings(row):
            yield note("sanity.station_unread", here)
        yield from _freeboard(row, here, scale) if isinstance(row, Freeboard) else _marks(row, here, scale)


def _freeboard(row: Freeboard, place: Place, scale: VesselSize) -> Iterator[Notice]:
    yield from too_large(row.deck_height, scale.height, (*place, "deck_height"))
    for side, value in _readings(row):
        if value > (1 + _LIFTED_END) * row.deck_height:
            advice = remedy(value, "length", row.deck_height, row.deck_height / 20)
            yield note("sanity.freeboard", (*place, side), value=value, deck=row.deck_height, remedy=advice)
        elif row.deck_height > scale.height:
            yield from too_large(value, scale.height, (*place, side))


def _marks(row: Draught, place: Place, scale: VesselSize) -> Iterator[Notice]:
    deepest = 2 * scale.depth if scale.depth > 0 else scale.height
    for side, value in _readings(row):
        yield from too_large(value, deepest, (*place, side))
        if -deepest <= value < -_LIFTED_END * deepest / 2:
            yield note("sanity.draught_negative", (*place, side), value=value)
