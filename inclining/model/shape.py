"""A hull's geometry, as it is drawn, exported and heeled. Metres, in the trial's axes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from inclining.model.notice import Notice, Place
from inclining.model.result import Array, Floating, Hull

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

# Where the hull's shape is unknown, r may change with heel by this × tan θ of itself, besides the
# wall-sided term: our own allowance for flare and flat sterns.
WATERPLANE_CHANGE = 0.04

_MIRROR = np.array([1.0, -1.0, 1.0])


@dataclass(frozen=True, eq=False)
class Frames:
    """The starboard side as sections, each a polyline of as many points from the centreline to the deck edge.

    Like points of neighbouring sections are joined by straight lines. Points may coincide. The first
    and last sections close the hull as a transom does, and the deck is level from side to side.
    """

    x: Array  # by station, rising
    y: Array  # by station and point
    z: Array

    @property
    def points(self) -> Array:
        """(x, y, z) by station and point."""
        return np.stack([np.broadcast_to(self.x[:, None], self.y.shape), self.y, self.z], axis=2)

    @property
    def deck_edge(self) -> Array:
        """(x, y, z) of the last point of each section."""
        return self.points[:, -1]

    def shares(self, x: Array) -> Array:
        """Return the weights of the stations that interpolate to each x, by x and station."""
        numbers = np.arange(len(self.x))
        return np.asarray(np.maximum(1 - np.abs(np.interp(x, self.x, numbers)[:, None] - numbers), 0))

    def at(self, x: Array) -> "Frames":
        """Return the sections at other stations; beyond the ends, the end ones."""
        shares = self.shares(x)
        return Frames(x, shares @ self.y, shares @ self.z)

    def up_to(self, heights: Array, half_breadths: Array | None = None) -> "Frames":
        """Return the sections with one more point, a deck edge at each height, and nothing above that.

        Without `half_breadths` the edge lies on the section, or straight above its last point.
        """
        heights = np.maximum(heights, self.z.min(axis=1))
        rows, last = np.arange(len(self.x)), self.y.shape[1] - 1
        under = last - np.argmax(self.z[:, ::-1] <= heights[:, None], axis=1)
        if half_breadths is None:
            low, high = (rows, under), (rows, np.minimum(under + 1, last))
            share = (heights - self.z[low]) / np.maximum(self.z[high] - self.z[low], 1e-12)
            half_breadths = self.y[low] + np.minimum(share, 1) * (self.y[high] - self.y[low])
        kept = np.arange(last + 2) <= under[:, None]
        y, z = (np.pad(values, ((0, 0), (0, 1))) for values in (self.y, self.z))
        return Frames(self.x, np.where(kept, y, half_breadths[:, None]), np.where(kept, z, heights[:, None]))

    def thinned(self, stations: int, points: int) -> "Frames":
        """Return at most so many stations and points, evenly chosen. The lowest points are all kept."""
        rows, columns = (
            np.unique(np.linspace(0, count - 1, most).round().astype(int))
            for count, most in zip(self.y.shape, (stations, points), strict=True)
        )
        kept = np.ix_(rows, np.union1d(columns, np.arange(min(3, self.y.shape[1]))))
        return Frames(self.x[rows], self.y[kept], self.z[kept])

    def rounded(self) -> "Frames":
        """Return the frames as a table prints them: to a millimetre, or finer for a model.

        Only a section's first point stays on the centreline, so that the two sides touch nowhere else.
        """
        digits = max(3, math.ceil(-math.log10(self.y.max() / 1000)))
        y = np.maximum(self.y, 10.0**-digits * (np.arange(self.y.shape[1]) > 0))
        return Frames(self.x.round(digits), y.round(digits), self.z.round(digits) + 0.0)

    def side(self) -> Array:
        """Return the triangles of the starboard side alone, without the deck and the ends."""
        return _strips(self.points)

    def triangles(self, *, tidy: bool = True) -> Array:
        """Return the closed surface, shape (n, 3, 3), anticlockwise seen from outside.

        `tidy` leaves out the triangles that have two corners in one place or lie in the centreplane.
        Without it, frames of one size always give the same number in the same order.
        """
        side = self.points
        ring = np.concatenate([side, side[:, -1:] * [1.0, 0.0, 1.0]], axis=1)
        # The ends are strips from each point in to the centreline, so they are two more stations.
        ends = ring[[0, -1]] * [1.0, 0.0, 1.0]
        skin = _strips(ring)
        caps = [_strips(np.stack(pair)) for pair in ((ends[0], ring[0]), (ring[-1], ends[1]))]
        half = np.concatenate([skin, *caps])
        if tidy:
            distinct = (half != np.roll(half, 1, axis=1)).any(axis=2).all(axis=1)
            half = half[distinct & half[..., 1].any(axis=1)]
        return np.concatenate([half, half[:, ::-1] * _MIRROR + 0.0])


def _strips(points: Array) -> Array:
    """Return two triangles a cell. Diagonals alternate, so the errors of flattening twisted cells cancel."""
    a, b, c, d = points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]
    odd = (np.indices(a.shape[:2]).sum(axis=0) % 2 == 1)[..., None]
    halves = [(a, b, np.where(odd, d, c)), (np.where(odd, b, a), c, d)]
    return np.concatenate([np.stack(half, axis=2).reshape(-1, 3, 3) for half in halves])


@dataclass(frozen=True)
class Bend:
    """How an inclining's plot bends: V·h at the heel `tangent`, less that at half of it, m⁴.

    Each h is that of the chord from upright. `error` is the standard error of `change`.
    """

    tangent: float
    change: float
    error: float


@runtime_checkable
class RecoveredHull(Protocol):
    """A source whose shape is fitted to the data, and so is itself in doubt."""

    def bent(self, bend: Bend) -> Hull:
        """Return the hull that is fitted to the bend of the plot as well."""

    def metacentre_error(self, surface: Floating, tangent: float, correction: float) -> float:
        """Return the standard error of a correction for non-linearity up to the heel `tangent`, m."""


@dataclass(frozen=True)
class GivenFigure:
    """A figure of the trial file beside the hull's own, both in the file's terms.

    `quantity` is a key of a handbook point (displacement, volume, x_c, z_c, r, z_m, waterplane_area,
    tonnes_per_cm, x_f, r_long, moment_to_trim), or breadth (of the waterline), deck_breadth,
    deck_height or chine_height.
    """

    place: Place
    quantity: str
    given: float
    own: float
    draught: float | None = None  # of a handbook's row: given, or found by the fit
    x: float | None = None  # of a measurement aboard


@dataclass(frozen=True, eq=False)
class HullShape:
    """The one hull that a trial is worked on."""

    triangles: Array  # as `Frames.triangles`; a given mesh may lack its deck
    frames: Frames | None  # None for a mesh
    recovered: bool  # False if offsets or a mesh give all of it
    reaches_deck: bool  # False if it ends lower, and so cannot be heeled far
    deck_edge: Array  # (x, y, z) along the starboard top edge, from aft
    figures: tuple[GivenFigure, ...] = ()
    notices: tuple[Notice, ...] = ()  # what was assumed in making it, and where its sources disagree
    # Returns equally likely hulls, always the same ones and all of one size, whose scatter about their own
    # mean is the doubt of this one; none if there is no doubt. It is a function since few callers need them.
    draws: Callable[[], tuple[Frames, ...]] = tuple
