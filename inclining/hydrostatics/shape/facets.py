"""Exact integrals over the part of a triangulated hull that lies under water.

Each wetted triangle carries a vertical prism of water up to the surface, counted positive if the
triangle faces down and negative if it faces up (Gauss's theorem with a vertical field). So the
waterline need not be traced, and neither a deck nor a vertical side adds anything.

Triangles have the shape (n, 3, 3) and run anticlockwise seen from outside. x is from midships.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from inclining.model.result import Array

X, Y, Z, DEPTH = range(4)


@dataclass(frozen=True)
class Water:
    """The surface z = level + slope·x + heel·y + bend·x²; `heel` is a tangent, + to starboard."""

    level: float
    slope: float = 0.0
    heel: float = 0.0
    bend: float = 0.0

    def depth(self, points: Array) -> Array:
        """Return how far each point lies below the surface."""
        x, y, z = points[..., X], points[..., Y], points[..., Z]
        depth: Array = self.level + (self.slope + self.bend * x) * x + self.heel * y - z
        return depth


@dataclass(frozen=True)
class Integrals:
    """The immersed volume and the waterplane, seen from above, with their moments about the origin."""

    volume: float
    volume_x: float
    volume_y: float
    volume_z: float
    area: float
    area_x: float
    area_y: float
    area_xx: float
    area_yy: float
    area_xy: float

    def with_mirrored(self, other: "Integrals") -> "Integrals":
        """Return the sum with another part, which is reflected in the centreplane."""
        signs = (-1 if name.count("y") == 1 else 1 for name in vars(self))
        parts = zip(vars(self).values(), signs, vars(other).values(), strict=True)
        return Integrals(*(own + sign * more for own, sign, more in parts))


def integrate(triangles: Array, water: Water) -> Integrals:
    """Return the integrals under `water`, which is taken to be flat across each triangle.

    Over a triangle of area A, linear f and g give ∫f·g = A·(Σf·g + Σf·Σg) / 12, summed at the corners.
    """
    wet = wetted(triangles, water)
    weights = -_twice_plan_area(wet) / 2
    sums = wet[:, 0] + wet[:, 1] + wet[:, 2]
    corners = wet.reshape(-1, 4)
    first = weights @ sums / 3
    second = ((corners.T * np.repeat(weights, 3)) @ corners + (sums.T * weights) @ sums) / 12
    return Integrals(
        volume=float(first[DEPTH]),
        volume_x=float(second[DEPTH, X]),
        volume_y=float(second[DEPTH, Y]),
        volume_z=float(second[DEPTH, Z] + second[DEPTH, DEPTH] / 2),
        area=float(weights.sum()),
        area_x=float(first[X]),
        area_y=float(first[Y]),
        area_xx=float(second[X, X]),
        area_yy=float(second[Y, Y]),
        area_xy=float(second[X, Y]),
    )


def wetted(triangles: Array, water: Water) -> Array:
    """Return the triangles cut off at the surface, with the depth as a fourth coordinate."""
    depth = water.depth(triangles)
    if water.bend:
        # A plane through the corners misses the parabola by bend·Σ(edge along x)² / 12 on average.
        edges = triangles[..., X] - np.roll(triangles[..., X], 1, axis=1)
        depth -= water.bend / 12 * np.sum(edges**2, axis=1, keepdims=True)
    return clip(np.concatenate([triangles, depth[..., None]], axis=2), depth)


def clip(triangles: Array, inside: Array) -> Array:
    """Return, as triangles, the parts where `inside`, given at the corners, is positive."""
    kept = inside > 0
    count = kept[:, 0].astype(np.int8) + kept[:, 1] + kept[:, 2]
    cut = np.flatnonzero((count == 1) | (count == 2))
    tip = count[cut] == 1
    # Each cut triangle is turned so that its first corner is the one alone on its side.
    alone = np.argmax(kept[cut] == tip[:, None], axis=1)
    order = cut[:, None], (alone[:, None] + np.arange(3)) % 3
    (a, b, c), level = triangles[order].transpose(1, 0, 2), inside[order]
    ab = a + (b - a) * (level[:, :1] / (level[:, :1] - level[:, 1:2]))
    ac = a + (c - a) * (level[:, :1] / (level[:, :1] - level[:, 2:]))
    return np.concatenate(
        [
            triangles.compress(count == 3, axis=0),
            np.stack([a, ab, ac], axis=1)[tip],
            np.stack([ab, b, c], axis=1)[~tip],
            np.stack([ab, c, ac], axis=1)[~tip],
        ]
    )


def between(triangles: Array, aft: float, fore: float) -> Array:
    """Return the parts of the triangles between two transverse planes."""
    part = clip(triangles, triangles[..., X] - aft)
    return clip(part, fore - part[..., X])


def shortened(triangles: Array, longest: float) -> Array:
    """Return the same surface, with triangles over 2.5 times `longest` along the ship cut to that length."""
    long = np.ptp(triangles[..., X], axis=1) > 2.5 * longest
    if not long.any():
        return triangles
    to_cut = triangles[long]
    aft, fore = to_cut[..., X].min(), to_cut[..., X].max()
    planes = np.linspace(aft, fore, int((fore - aft) / longest) + 2)
    return np.concatenate([triangles[~long], *(between(to_cut, *ends) for ends in pairwise(planes))])


def not_vertical(triangles: Array) -> Array:
    """Return the triangles that add anything to the integrals."""
    return triangles.compress(_twice_plan_area(triangles) != 0, axis=0)


def area_vectors(triangles: Array) -> Array:
    """Return each triangle's outward normal times its area."""
    a, b, c = triangles[..., :3].transpose(1, 0, 2)
    return np.asarray(np.cross(b - a, c - a) / 2, dtype=np.float64)


def _twice_plan_area(triangles: Array) -> Array:
    x, y = triangles[..., X], triangles[..., Y]
    area: Array = (x[:, 1] - x[:, 0]) * (y[:, 2] - y[:, 0]) - (x[:, 2] - x[:, 0]) * (y[:, 1] - y[:, 0])
    return area
