"""A symmetrical hull as her sections, and the closed surface through them. Metres."""

import math
from dataclasses import dataclass

import numpy as np

from inclining.geometry.triangles import Array, mirrored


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

    def nearest(self, y: Array, z: Array) -> tuple[Array, Array, Array]:
        """Return, for one point a station, its way to the skin, the normal there, and the weights there."""
        ways = np.array([self.y - y[:, None], self.z - z[:, None]])
        segments = np.diff(ways)
        squares = np.sum(segments**2, axis=0) + 1e-18
        along = np.clip(-np.sum(ways[..., :-1] * segments, axis=0) / squares, 0, 1)
        gaps = ways[..., :-1] + along * segments
        at = (
            np.arange(len(self.x)),
            np.argmin(np.sum(gaps**2, axis=0) * np.where(squares < 1e-12, 1.01, 1), axis=1),
        )
        normals = np.array([segments[1][at], -segments[0][at]]) / np.sqrt(squares[at])
        ends = np.maximum(1 - np.abs((at[1] + along[at])[:, None] - np.arange(ways.shape[-1])), 0)
        return np.array([gaps[0][at], gaps[1][at]]), normals, ends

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

    def triangles(self, midships: float = 0.0) -> Array:
        """Return the closed surface, shape (n, 3, 3), anticlockwise from outside, with x from `midships`."""
        side = self.points - [midships, 0.0, 0.0]
        ring = np.concatenate([side, side[:, -1:] * [1.0, 0.0, 1.0]], axis=1)
        # The ends are strips from each point in to the centreline, so they are two more stations.
        ends = ring[[0, -1]] * [1.0, 0.0, 1.0]
        skin = _strips(ring)
        caps = [_strips(np.stack(pair)) for pair in ((ends[0], ring[0]), (ring[-1], ends[1]))]
        half = np.concatenate([skin, *caps])
        distinct = (half != np.roll(half, 1, axis=1)).any(axis=2).all(axis=1)
        half = half[distinct & half[..., 1].any(axis=1)]
        return np.concatenate([half, mirrored(half)])


def _strips(points: Array) -> Array:
    """Return two triangles a cell. Diagonals alternate, so the errors of flattening twisted cells cancel."""
    a, b, c, d = points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]
    odd = (np.indices(a.shape[:2]).sum(axis=0) % 2 == 1)[..., None]
    halves = [(a, b, np.where(odd, d, c)), (np.where(odd, b, a), c, d)]
    return np.concatenate([np.stack(half, axis=2).reshape(-1, 3, 3) for half in halves])
