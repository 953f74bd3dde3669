"""How much of a hull's shape gives buoyancy: up to the deck, with her sheer, forecastle and poop.

A bulwark or a deckhouse that is taken for the hull overstates the righting levers. So whatever else stands
above the deck is cut off, unless `hull.watertight_above_deck` says that it is watertight.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from inclining.geometry.deck_edge import DeckEdge, find_deck_edge
from inclining.geometry.frames import Frames
from inclining.geometry.solid import Solid, upright
from inclining.geometry.triangles import X, Z
from inclining.hydrostatics.shape.deck import DeckLine, sheer
from inclining.model.notice import Notice, Place, assumption, warning
from inclining.model.result import Array
from inclining.model.shape import Watertight
from inclining.model.trial import Trial

ABOVE_DECK: Place = ("hull", "watertight_above_deck")
# Shares of L from midships.
MIDDLE = 0.3  # the deck is at its lowest within this
NO_BREAK = 0.15  # the break of a forecastle or a poop lies beyond this
TIP = 0.04  # from each end: here the deck may droop, and still be a forecastle's

BREAK = 0.25  # a deck edge steeper than this is a step, not sheer
LEAST_STEP = 0.4  # m: no bulwark is lower
ONE_TIER = 3.2  # m: no forecastle is higher
MOST_SHEER = 0.03  # of L
NEGLIGIBLE = 0.002  # of the hull's volume


def deck_heights(trial: Trial, x: Array, heights: Array, *, taped: bool = False) -> Array:
    """Return the heights of a hull's upper edge, lowered to the deck where it is a bulwark's or a house's.

    x is from midships. The edge may rise towards each end; one that rises and falls again is a house's,
    unless it was `taped` as the deck.
    """
    vessel = trial.vessel
    if trial.hull.watertight_above_deck:
        return heights
    lowest = int(np.where(np.abs(x) <= max(MIDDLE * vessel.L, np.abs(x).min()), heights, np.inf).argmin())
    depth = vessel.depth or float(heights[lowest])
    room, deck = max(0.03 * depth, 0.01 * vessel.B), heights.copy()
    if heights[lowest] > depth + room and (known := sheer(trial)):
        # All of the edge is too high, so it cannot show the sheer. The freeboards' stations may.
        return np.asarray(
            np.minimum(
                heights, known(x + vessel.midships) - max(float(known(np.array(vessel.midships))) - depth, 0)
            )
        )
    for outward in () if taped else (np.arange(lowest, len(x)), np.arange(lowest, -1, -1)):
        along, edge = x[outward], np.maximum(heights[outward], depth)
        inner = np.abs(along - along[-1]) > TIP * vessel.L
        if inner.any():
            edge[inner] = np.minimum.accumulate(edge[inner][::-1])[::-1]
        rises = np.diff(edge, prepend=edge[0])
        steps = np.cumsum(rises * (rises > BREAK * np.abs(np.diff(along, prepend=along[0]))))
        if steps[-1] > ONE_TIER or np.any(steps[np.abs(along) < NO_BREAK * vessel.L] > 3 * room):
            edge -= steps
        deck[outward] = np.minimum(edge, depth + ONE_TIER + MOST_SHEER * vessel.L)
    return np.where(heights - deck > room, deck, heights)


def cut_notices(trial: Trial, whole: Array, body: Watertight) -> Iterator[Notice]:
    """Yield what to say of the part of the triangles `whole` that stands above the `body`, and of
    its steps.
    """
    said, top, kept = trial.hull.watertight_above_deck, float(whole[..., Z].max()), Solid(body.triangles)
    if said:
        yield assumption("shapes.all_watertight", ABOVE_DECK, top=top)
        return
    if (volume := Solid(whole).volume - kept.volume) > NEGLIGIBLE * kept.volume:
        if said is None:
            yield warning("shapes.above_deck_not_stated", ABOVE_DECK, volume=volume, top=top)
        else:
            yield assumption("shapes.above_deck_left_out", ABOVE_DECK, volume=volume, top=top)
    # A bulwark or a house at an end, flush with the side, looks just like a forecastle.
    x, order = np.unique(body.deck_edge[:, X].round(3), return_inverse=True)
    heights = np.bincount(order, body.deck_edge[:, Z]) / np.bincount(order)
    rises = np.abs(np.diff(heights))
    lowest, steps = float(heights.min()), rises[rises > BREAK * np.diff(x)].sum()
    if steps > LEAST_STEP and not trial.hull.deck:
        above = kept.volume - float(upright(kept, trial.vessel.depth or lowest).volume[0])
        yield warning("shapes.forecastle_counted", volume=above, top=float(heights.max()))


def frames_to_deck(trial: Trial, frames: Frames, *, taped: bool = False) -> Frames:
    """Return the frames with nothing above the deck."""
    tops, edge = frames.z[:, -1], DeckEdge.symmetrical(frames.deck_edge, trial.vessel.B)
    heights = deck_heights(trial, edge.x - trial.vessel.midships, edge.z[0], taped=taped)
    if np.array_equal(heights, edge.z[0]):
        return frames
    return frames.up_to(np.minimum(tops, np.interp(frames.x, edge.x, heights)))


def body_of(trial: Trial, frames: Frames, deck: DeckLine | None = None) -> Watertight:
    """Return the body of frames that end at the deck. The edge of a taped `deck` may overhang them."""
    midships, edge = trial.vessel.midships, frames.deck_edge
    if deck is not None:
        edge[:, 1] += np.interp(frames.x, deck.x, deck.overhangs)
    points = DeckEdge.symmetrical(edge - [midships, 0.0, 0.0], trial.vessel.B).points
    return Watertight(frames.triangles(midships), points)


def mesh_body(trial: Trial, triangles: Array) -> Watertight | None:
    """Return a closed mesh, with x from midships, up to her deck; None if she has no deck."""
    from inclining.geometry.booleans import manifold_of, triangles_of, under

    edge = find_deck_edge(triangles, trial.vessel.depth)
    if edge is None or trial.hull.watertight_above_deck:
        return Watertight(triangles, edge.points) if edge else None
    # A house may stand flush with one side only.
    side = np.where(
        np.ptp(edge.z, axis=0) > 0.15 * trial.vessel.B, edge.z.argmin(axis=0), edge.z.argmax(axis=0)
    )
    tops, crowns = (values[side, np.arange(len(side))] for values in (edge.z, edge.crown))
    heights = deck_heights(trial, edge.x, tops)
    crowns = np.where(heights < tops, heights, crowns)
    kept = triangles_of(under(manifold_of(triangles), edge.x, crowns + 1e-5 * trial.vessel.B))
    is_cut = Solid(kept).volume < (1 - NEGLIGIBLE) * Solid(triangles).volume
    return Watertight(kept if is_cut else triangles, replace(edge, z=np.minimum(edge.z, heights)).points)
