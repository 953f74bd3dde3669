"""Solids, and their exact integrals under the water.

Each wetted triangle carries a prism of water up to the surface, counted positive if the triangle faces
down and negative if it faces up (Gauss's theorem). So the waterline need not be traced. The axes and the
water's plane are those of `immersion`.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Protocol

import numpy as np

from inclining.geometry.immersion import DEPTH, ONE, Immersion, U, V
from inclining.geometry.triangles import Array, X, Z, shortened

_ROW, _COLUMN = np.triu_indices(4)
_AT_ONCE = 150_000  # planes × triangles: more would fall out of the processor's cache
_BEND_PIECES = 64  # hog or sag is followed in this many straight pieces, each at the mean height of its arc


class Body(Protocol):
    """Whatever can be floated. `low` and `high` are the corners of a box around it."""

    low: Array
    high: Array

    def cut(self, heels: Array, level: Array, slope: Array) -> Immersion:
        """Return the integrals under one plane a heel."""


class Solid:
    """A closed surface of triangles, shape (n, 3, 3), anticlockwise seen from outside.

    `weights` multiply the prism that each triangle carries.
    """

    def __init__(self, triangles: Array, weights: Array | float = 1.0) -> None:
        self.triangles = triangles
        a, b, c = self._corners = np.ascontiguousarray(triangles.transpose(1, 2, 0))  # corner, axis, triangle
        self.low: Array = self._corners.min(axis=(0, 2))
        self.high: Array = self._corners.max(axis=(0, 2))
        areas = np.cross(b - a, c - a, axis=0) / 2 * weights
        self.volume = float(np.sum(areas * (a + b + c)) / 9)
        self._areas = areas[1:]

    @cached_property
    def _whole(self) -> Array:
        return np.asarray((self._areas[:, None] * _mean_products(*self._corners)).reshape(20, -1).T)

    @cached_property
    def symmetrical(self) -> bool:
        """Whether she floats alike to both sides, so that one need be worked."""
        heels, size = np.radians([15.0, 40.0, 70.0, -15.0, -40.0, -70.0]), self.high - self.low
        sums = self.cut(heels, (self.low[2] + size[2] / 2) * np.cos(heels), 0 * heels).sums[:, DEPTH]
        starboard, port = sums[:, :3], sums[:, 3:]
        unlike = np.abs([size[1] * (starboard[ONE] - port[ONE]), starboard[V] + port[V]])
        return bool(unlike.max() < 2e-5 * size[1] * np.abs(sums[ONE]).max())

    def cut(self, heels: Array, level: Array, slope: Array) -> Immersion:
        """Return the integrals under one plane a heel."""
        sin, cos, zero = np.sin(heels), np.cos(heels), np.zeros_like(heels)
        planes = np.array([level, slope, sin, -cos]).T
        size = max(1, _AT_ONCE // len(self._whole))
        packed = np.concatenate([self._wetted(planes[n : n + size]) for n in range(0, len(planes), size)])
        sums = np.empty((len(planes), 4, 4))
        sums[:, _ROW, _COLUMN] = sums[:, _COLUMN, _ROW] = packed
        one = zero + 1
        axes = np.array(
            [
                [one, zero, zero, zero],
                [zero, one, zero, zero],
                [zero, zero, cos, sin],
                [zero, zero, -sin, cos],
            ]
        )
        axes = np.concatenate([axes, planes.T[None]]).transpose(2, 0, 1)
        sums = (axes @ sums @ axes.transpose(0, 2, 1)).transpose(1, 2, 0)
        return Immersion(heels, level, slope, sums)

    def _wetted(self, planes: Array) -> Array:
        """Return the ten integrals of products of (1, x, y, z) over the plan of the skin below each plane.

        A triangle with two or three corners wet counts whole, from sums made once. Then the tip that
        the water cuts off is added if it is wet, and taken away if it is dry.
        """
        below = planes[:, 1:] @ self._corners  # corner, plane, triangle: the depth, less the level
        wet = (below > -planes[:, :1]).view(np.int8)
        count = wet[0] + wet[1] + wet[2]
        whole = ((count >= 2).astype(np.float64) @ self._whole).reshape(-1, 2, 10)
        sums: Array = np.einsum("pk,pki->pi", planes[:, 2:], whole)

        cut = np.flatnonzero((count == 1) | (count == 2))
        if not len(cut):
            return sums
        plane, triangle = np.divmod(cut, count.shape[1])
        flags = wet.reshape(3, -1).take(cut, axis=1)
        alone = (flags[0] == flags[2]) + 2 * (flags[0] == flags[1])
        order = (alone + np.arange(3)[:, None]) % 3
        depth = below.take(order * count.size + cut) + planes[:, 0].take(plane)
        a, b, c = self._corners.take(
            ((3 * order)[:, None] + np.arange(3)[:, None]) * count.shape[1] + triangle
        )
        to_b, to_c = depth[0] / (depth[0] - depth[1:])
        plan = np.sum(planes.T[2:].take(plane, axis=1) * self._areas.take(triangle, axis=1), axis=0)
        tips = _mean_products(a, a + to_b * (b - a), a + to_c * (c - a))
        tips *= np.where(depth[0] > 0, plan, -plan) * to_b * to_c
        starts = np.flatnonzero(np.diff(plane, prepend=-1))
        sums[plane[starts]] += np.add.reduceat(tips, starts, axis=1).T
        return sums


class Assembly:
    """A sum of named solids, each with a weight: a hull and her houses, less the spaces that are flooded."""

    def __init__(self, parts: Mapping[str, tuple[float, Solid]]) -> None:
        self.parts = parts
        self.low: Array = np.min([solid.low for _, solid in parts.values()], axis=0)
        self.high: Array = np.max([solid.high for _, solid in parts.values()], axis=0)
        self.volume = sum(weight * solid.volume for weight, solid in parts.values())

    @cached_property
    def solid(self) -> Solid:
        """All the parts as one weighted surface, which is cut in one pass."""
        if [weight for weight, _ in self.parts.values()] == [1.0]:
            return next(iter(self.parts.values()))[1]
        weights = [np.full(len(solid.triangles), weight) for weight, solid in self.parts.values()]
        triangles = [solid.triangles for _, solid in self.parts.values()]
        return Solid(np.concatenate(triangles), np.concatenate(weights))

    @property
    def symmetrical(self) -> bool:
        return self.solid.symmetrical

    def cut(self, heels: Array, level: Array, slope: Array) -> Immersion:
        return self.solid.cut(heels, level, slope)


class Deflected:
    """A hull that hogs or sags: on her own axes the water stands `bend`·x² above its plane.

    She is straightened for the cut, and her centre of buoyancy is then put back on her own axes.
    """

    def __init__(self, triangles: Array, bend: float, length: float) -> None:
        triangles = shortened(triangles, length / _BEND_PIECES).copy()
        x = triangles[..., X]
        # A plane through the corners misses the parabola by Σ(edge along x)² / 12 on average.
        rises = bend * (x**2 - np.sum((x - np.roll(x, 1, axis=1)) ** 2, axis=1, keepdims=True) / 12)
        triangles[..., Z] -= rises
        self._straight, self._rises = Solid(triangles), Solid(triangles, rises.mean(axis=1))
        self.low, self.high = self._straight.low, self._straight.high

    def cut(self, heels: Array, level: Array, slope: Array) -> Immersion:
        found, lift = self._straight.cut(heels, level, slope), self._rises.cut(heels, level, slope).volume
        sums = found.sums.copy()
        sums[U, DEPTH] += lift * np.cos(heels)
        sums[V, DEPTH] += lift * np.sin(heels)
        return replace(found, sums=sums)


def upright(body: Body, draught: Array | float, slope: Array | float = 0.0) -> Immersion:
    """Return the integrals at no heel, for draughts at x = 0 and tangents of the trim."""
    level = np.atleast_1d(np.asarray(draught, dtype=np.float64))
    return body.cut(0 * level, level, slope + 0 * level)


def _mean_products(a: Array, b: Array, c: Array) -> Array:
    """Return the means over each triangle of the products of (1, x, y, z): (Σf·g + Σf·Σg) / 12."""
    total = a + b + c
    means = np.empty((10, a.shape[1]))
    means[0], means[1:4] = 1.0, total / 3
    for n, (i, j) in enumerate(zip(_ROW[4:] - 1, _COLUMN[4:] - 1, strict=True), 4):
        means[n] = (a[i] * a[j] + b[i] * b[j] + c[i] * c[j] + total[i] * total[j]) / 12
    return means
