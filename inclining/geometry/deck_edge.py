"""The deck edge: on each side, where the side meets the deck.

A deck is plating that faces up. The top of a bulwark, of a fender or of a bulb faces up too, and is not one.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from inclining.geometry.triangles import (
    Array,
    Indices,
    Mask,
    X,
    Y,
    Z,
    area_vectors,
    crossings,
    groups,
    members,
    sections,
)

LEVEL = math.cos(math.radians(40))  # the least upward share of a deck's normal
# Shares of the breadth.
CAMBER = 0.04  # twice the usual crown
NARROW = 0.04  # a bulwark's cap or a fender is narrower than this
SEAM = 0.001  # strips of deck this close are one

_STATIONS = 61
_MOST_CORNERS = 120  # of a simple deck, each of which gets stations of its own
_LOW = 0.6  # of the deck's usual height: anything lower is a deck only if there is nothing above it
_STEEP = 1.0  # no sheer has such a slope: the top of a section there lies on a leaning transom or a stem


@dataclass(frozen=True, eq=False)
class DeckEdge:
    """The edge at stations from aft. `y`, `z` and `crown` have a row for starboard and one for port."""

    x: Array
    y: Array
    z: Array
    crown: Array  # the height to which the deck's own camber rises from the edge

    @property
    def points(self) -> Array:
        """(x, y, z) along both sides."""
        return np.column_stack([np.tile(self.x, 2), self.y.ravel(), self.z.ravel()])

    @staticmethod
    def symmetrical(points: Array, breadth: float) -> "DeckEdge":
        """Return the edge of a level deck from its starboard points (x, y, z)."""
        x, y, z = points[_on_deck(points[:, X], points[:, Z], 2 * points[:, Y] < 0.35 * breadth)].T
        return DeckEdge(x, np.array([y, -y]), np.array([z, z]), np.array([z, z]))


def find_deck_edge(triangles: Array, depth: float | None) -> DeckEdge | None:
    """Return the deck edge of a closed hull; None if nothing on her faces up. `depth` is hers, if known."""
    normals, along = area_vectors(triangles), triangles[..., X]
    level = normals[:, Z] > LEVEL * np.linalg.norm(normals, axis=1)
    (aft, length), breadth = (along.min(), np.ptp(along)), float(np.ptp(triangles[..., Y]))
    x, corners = aft + length * np.linspace(1e-4, 1 - 1e-4, _STATIONS), np.unique(along[level].round(6))
    if len(corners) <= _MOST_CORNERS:
        x = np.unique(np.r_[x, corners - 1e-4 * length, corners + 1e-4 * length].round(9))
    plane, triangle, ends = sections(triangles, along, x)
    cuts = [(x[plane[rows[0]]], ends[rows][..., 1:], level[triangle[rows]]) for rows in members(plane)]
    usual = depth or float(np.median([cut[..., 1].max() for _, cut, _ in cuts])) / 2
    found = []
    for at, cut, flat in cuts:
        sides = [edge_of_section(cut * [side, 1], flat, breadth, usual) for side in (1, -1)]
        if sides[0] and sides[1]:
            found.append([(at, *side) for side in sides if side])
    if not found:
        return None
    stations, y, z, crown, width = np.array(found).transpose(2, 1, 0)
    rounded = (width < 0.1 * breadth) | ((width < 0.35 * breadth) & (crown - z > 0.05 * width))
    kept = _on_deck(stations[0], z.min(axis=0), rounded.all(axis=0))
    return DeckEdge(stations[0, kept], y[:, kept] * [[1], [-1]], z[:, kept], crown[:, kept])


def edge_of_section(
    segments: Array, level: Mask, breadth: float, usual: float
) -> tuple[float, float, float, float] | None:
    """Return the starboard deck edge of a section as y, z, the crown's height and the deck's width.

    `segments`, shape (n, 2, 2), outline the whole section; those marked `level` face up. `usual` is about
    the height of the deck.
    """
    strips = [segments[level][rows].reshape(-1, 2) for rows in _strips(segments[level], SEAM * breadth)]
    wide = min(NARROW * breadth, 0.3 * np.ptp(segments[..., 0]))
    decks, bulwarks = [], []
    for strip in strips:
        (inner, _), (outer, height) = strip[strip[:, 0].argmin()], strip[strip[:, 0].argmax()]
        if outer - inner < wide:
            under, inboard = crossings(segments, 0, np.array([(inner + outer) / 2, inner - SEAM * breadth]))
            if np.any((under > height - 0.25 * usual) & (under < strip[:, 1].min() - 1e-9)):
                continue  # a fender or a bilge keel, with water under it
            # Beside a house the deck is a mere ledge. A bulwark's cap has a drop inboard instead.
            if not np.any(inboard > height) and not height <= 1.03 * usual <= 1.1 * height:
                bulwarks.append(outer)
                continue
        decks.append((outer, height, min(strip[:, 1].max(), height + CAMBER * breadth), outer - inner))
    decks = [deck for deck in decks if deck[1] >= _LOW * usual] or decks
    if not decks:
        return None
    outermost = max(deck[0] for deck in decks)
    y, z, crown, width = min((d for d in decks if d[0] > outermost - NARROW * breadth), key=lambda d: d[1])
    if any(outer > y for outer in bulwarks):
        y = np.fmax.reduce(crossings(segments, 1, np.array([z - 1e-9]))[0], initial=y)
    return float(y), float(z), float(crown), float(width)


def _strips(segments: Array, seam: float) -> list[Indices]:
    """Return the indices of each run of segments that join end to end."""
    if len(segments) < 2:
        return [np.zeros(1, dtype=int)] * len(segments)
    ends = segments.reshape(-1, 2) @ [1, 1j]
    one, other = np.nonzero(np.abs(ends[:, None] - ends) < seam)
    return members(groups(len(segments), one // 2, other // 2))


def _on_deck(x: Array, z: Array, narrow: Mask) -> Mask:
    """Return which stations have a deck: not those, at either end, on a bulb, a transom or a stem."""
    kept, bulb = np.ones(len(x), dtype=bool), narrow & (z < 0.75 * np.median(z))
    for order in (np.arange(len(x)), np.arange(len(x))[::-1]):
        for at, inner in pairwise(order[: len(x) // 3 + 1]):
            leaning = z[inner] - z[at] > _STEEP * abs(x[inner] - x[at])
            if not (bulb[at] or (leaning and z[at] < np.median(z))):
                break
            kept[at] = False
    return kept
