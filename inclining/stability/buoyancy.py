"""A closed hull afloat at many heels at once, sinking and trimming freely.

x is from midships. At a heel φ to starboard, v = y·cos φ + z·sin φ runs across the water and
u = z·cos φ − y·sin φ up from it, and the water stands at u = level + slope·x. Each wetted triangle carries
a prism of water along u, as in `hydrostatics.shape.facets`, so the integrals are exact for the mesh.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from inclining.model.result import Array

_ONE, _X, _V, _U, _DEPTH = range(5)
_ROW, _COLUMN = np.triu_indices(4)
_AT_ONCE = 150_000  # planes × triangles: more would fall out of the processor's cache
# Of the cube root of the volume. The last step is taken on the waterplane, so its square is the error left.
_TOLERANCE = 2e-4
_MOST_STEPS = 60  # at free trim, and as many again with the trim held
_STEEPEST = 1.0  # tangent of the trim at which she is going down by one end


@dataclass(frozen=True, eq=False)
class Attitude:
    """The water's plane at each heel, and the cross lever KN: the v of the centre of buoyancy."""

    level: Array
    slope: Array
    kn: Array


@dataclass(frozen=True, eq=False)
class Immersion:
    """A hull cut by one plane a heel. `sums[i, j]` is ∫i·j over the plan of the wetted skin."""

    heels: Array  # radians
    level: Array
    slope: Array
    sums: Array  # 5 × 5 × heels, of (1, x, v, u, depth)
    held: NDArray[np.bool_]  # where she finds no stable trim, and is kept at that of upright

    @property
    def volume(self) -> Array:
        return np.asarray(self.sums[_ONE, _DEPTH])

    @property
    def elements(self) -> Array:
        """(V, x_c, z_c, r) at each plane, which must be upright."""
        s, volume = self.sums, self.volume
        inertia = (s[_V, _V] - s[_ONE, _V] ** 2 / s[_ONE, _ONE]) * np.hypot(1, self.slope)
        return np.array([volume, s[_X, _DEPTH] / volume, self._about_u / volume, inertia / volume])

    @property
    def _about_u(self) -> Array:
        return np.asarray(self.sums[_U, _DEPTH] + self.sums[_DEPTH, _DEPTH] / 2)

    def lacking(self, volume: Array | float, x_g: Array | float, z_g: Array | float) -> tuple[Array, ...]:
        """Return Newton's step to equilibrium: the sinkage at x_f, the change of slope, and x_f.

        B must come under G: x_c − x_g + slope·(u_c − u_g) = 0. y_g is left out of u_g, so that a
        symmetrical hull floats alike to both sides; that moves B by y_g × slope at the most.
        """
        s, slope = self.sums, self.slope
        least = 1e-9 * np.cbrt(volume) ** 2
        area = np.maximum(s[_ONE, _ONE], least)
        x_f = s[_ONE, _X] / area
        lack = volume - self.volume
        rise = self._about_u - volume * z_g * np.cos(self.heels)
        moment = (
            volume * x_g - s[_X, _DEPTH] - slope * rise - lack * ((1 + slope**2) * x_f + slope * self.level)
        )
        stiffness = (1 + slope**2) * (s[_X, _X] - x_f * s[_ONE, _X]) + rise
        return lack / area, np.where(self.held, 0.0, moment / np.maximum(stiffness, least**2)), x_f

    def settled(self, volume: Array | float, x_g: Array | float, z_g: Array | float) -> Attitude:
        """Return the attitude under a load close to the one that these planes carry."""
        sinkage, tilt, x_f = self.lacking(volume, x_g, z_g)
        lift, s = sinkage - x_f * tilt, self.sums
        kn = (s[_V, _DEPTH] + s[_ONE, _V] * lift + s[_X, _V] * tilt) / volume
        return Attitude(self.level + lift, self.slope + tilt, kn)


class Body:
    """Closed triangles, shape (n, 3, 3), anticlockwise from outside, with x from midships."""

    def __init__(self, triangles: Array) -> None:
        self.low, self.high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
        a, b, c = self._corners = np.ascontiguousarray(triangles.transpose(1, 2, 0))  # corner, axis, triangle
        areas = np.cross(b - a, c - a, axis=0) / 2
        self.gap = float(np.abs(areas.sum(axis=1)).max() / np.abs(areas).sum(axis=1).max())  # 0 if closed
        self.volume = float(np.sum(areas * (a + b + c)) / 9)
        self._areas = areas[1:]
        self._whole = (self._areas[:, None] * _mean_products(a, b, c)).reshape(20, -1).T

    @cached_property
    def symmetrical(self) -> bool:
        """Whether she floats alike to both sides, so that one need be worked."""
        heels = np.radians([15.0, 40.0, 70.0])
        level, size = (self.low[2] + self.high[2]) / 2 * np.cos(heels), self.high[1] - self.low[1]
        starboard, port = (self.cut(side * heels, level, 0 * heels).sums[:, _DEPTH] for side in (1, -1))
        unlike = np.abs([size * (starboard[_ONE] - port[_ONE]), starboard[_V] + port[_V]])
        return bool(unlike.max() < 2e-5 * size * self.volume)

    def cut(
        self, heels: Array, level: Array, slope: Array, held: NDArray[np.bool_] | None = None
    ) -> Immersion:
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
        return Immersion(heels, level, slope, sums, zero > 0 if held is None else held)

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

    def afloat(self, volume: float, x_g: float, z_g: float, heels: Array) -> Immersion | None:
        """Return the hull in equilibrium at each heel in radians, or None if she sinks upright."""
        if volume >= self.volume:
            return None
        draught = self.low[2] + (self.high[2] - self.low[2]) * (volume / self.volume) ** 0.8
        upright = self._balanced(volume, x_g, z_g, np.zeros(1), np.array([draught]), np.zeros(1))
        if upright.held[0]:
            return None
        start, cos = upright.settled(volume, x_g, z_g), np.cos(heels)
        # On her beam ends a box would sink by this share of her breadth; between, she passes over smoothly.
        aside = (volume / self.volume - 0.5) * (self.high[1] - self.low[1]) * np.abs(np.sin(heels)) ** 1.5
        return self._balanced(volume, x_g, z_g, heels, start.level * cos + aside, start.slope * cos)

    def _balanced(
        self, volume: float, x_g: float, z_g: float, heels: Array, level: Array, slope: Array
    ) -> Immersion:
        """Iterate Newton's method. A step's bound is halved when it turns back, which makes it bisection
        where the waterplane misleads: at a deck edge, or between the hulls of a catamaran."""
        length, size = self.high[0] - self.low[0], np.cbrt(volume)
        widest, first = (self.high - self.low)[1:].min() / 2, np.array([level, slope])
        bound, last = np.full((2, len(heels)), widest), np.zeros((2, len(heels)))
        sums, held, todo = (
            np.empty((5, 5, len(heels))),
            np.zeros(len(heels), dtype=bool),
            np.arange(len(heels)),
        )
        for count in range(2 * _MOST_STEPS):
            found = self.cut(heels[todo], level[todo], slope[todo], held[todo])
            sums[..., todo] = found.sums
            sinkage, tilt, x_f = found.lacking(volume, x_g, z_g)
            step = np.array([sinkage, tilt * length / 2])
            far = np.abs(step).sum(axis=0) > _TOLERANCE * size
            if not far.any():
                return Immersion(heels, level, slope, sums, held)
            todo, step, x_f = todo[far], step[:, far], np.clip(x_f[far], self.low[0], self.high[0])
            bound[:, todo] *= np.where(step * last[:, todo] < 0, 0.5, 1.2)
            last[:, todo] = step = np.clip(step, -bound[:, todo], bound[:, todo])
            level[todo] += step[0] - x_f * step[1] * 2 / length
            slope[todo] += step[1] * 2 / length
            lost = todo[(np.abs(slope[todo]) > _STEEPEST) | (count == _MOST_STEPS)]
            held[lost], bound[:, lost], (level[lost], slope[lost]) = True, widest, first[:, lost]
        raise ArithmeticError("the hull finds no waterline")


def _mean_products(a: Array, b: Array, c: Array) -> Array:
    """Return the means over each triangle of the products of (1, x, y, z): (Σf·g + Σf·Σg) / 12."""
    total = a + b + c
    means = np.empty((10, a.shape[1]))
    means[0], means[1:4] = 1.0, total / 3
    for n, (i, j) in enumerate(zip(_ROW[4:] - 1, _COLUMN[4:] - 1, strict=True), 4):
        means[n] = (a[i] * a[j] + b[i] * b[j] + c[i] * c[j] + total[i] * total[j]) / 12
    return means
