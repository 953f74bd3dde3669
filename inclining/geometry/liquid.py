"""Liquid that finds its own level in a space, and a hull that carries some."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inclining.geometry.equilibrium import balance
from inclining.geometry.immersion import ALONG, DEPTH, ONE, Immersion, U, V
from inclining.geometry.solid import Assembly, Solid
from inclining.geometry.triangles import Array

# A liquid is solved at trims this far apart, as tangents. Between them its surface turns as between walls.
_TRIM_STEP = 0.005
_TOLERANCE = 2e-3  # see `balance`: what is left is added as a thin layer


class FreeLiquid:
    """A fixed `volume`, m³, in a space that it does not fill.

    Its surface is parallel to the water outside.
    """

    def __init__(self, space: Solid, volume: float) -> None:
        self.space, self.volume = space, volume
        self._known: dict[tuple[float, int], Array] = {}
        self._surfaces: dict[float, Array] = {}  # by heel: the x and u of the last surface's centre

    def moments(self, heels: Array, slope: Array) -> tuple[Array, Array]:
        """Return ∫(x, v, u) dV by heel, and the surface's second moments as `Immersion.inertias` has them."""
        nodes = np.round(slope / _TRIM_STEP).astype(int)
        keys = list(zip(heels.tolist(), nodes.tolist(), strict=True))
        if new := [at for at, key in enumerate(keys) if key not in self._known]:
            solved = self._solved(heels[new], nodes[new] * _TRIM_STEP)
            self._known.update(zip((keys[at] for at in new), solved.T, strict=True))
        found = np.array([self._known[key] for key in keys]).T
        inertias, turn = found[3:].reshape(2, 2, -1), slope - nodes * _TRIM_STEP
        return found[:3] + turn * np.array([*inertias[0], inertias[0, 0] * (slope - turn / 2)]), inertias

    def level(self, heel: float = 0.0, slope: float = 0.0) -> float:
        """Return the surface's u at x = 0, which upright is its height above the baseline."""
        return float(self._cut(np.array([heel]), np.array([slope])).settled(self.volume, 0.0, 0.0).level[0])

    def _cut(self, heels: Array, slope: Array) -> Immersion:
        low, high = self.space.low, self.space.high
        normals = np.array([-slope, -np.sin(heels), np.cos(heels)])
        middle, reach = (low + high) / 2 @ normals, (high - low) @ np.abs(normals)
        start = middle + reach * 0.8 * (self.volume / self.space.volume - 0.5)
        for at, heel in enumerate(heels.tolist()):
            if heel in self._surfaces:  # it turns about its own centre
                start[at] = self._surfaces[heel] @ (-slope[at], 1)
        return balance(self.space, self.volume, None, 0.0, heels, start, slope, _TOLERANCE)

    def _solved(self, heels: Array, slope: Array) -> Array:
        found = self._cut(heels, slope)
        x_f, v_f = found.sums[ONE, ALONG : V + 1] / np.maximum(found.area, 1e-12)
        self._surfaces.update(zip(heels.tolist(), np.array([x_f, found.level + slope * x_f]).T, strict=True))
        layer = (self.volume - found.volume) * np.array([x_f, v_f, found.level + slope * x_f])
        return np.vstack([found.moments + layer, found.inertias.reshape(4, -1)])


class Laden:
    """A body with slack liquids in her, each weighted by its density over the water's.

    Those in `carried` are a part of her displacement, as if solid at the centres given: only their shift
    from there is taken off her buoyancy. `flood` water is lost buoyancy, and all of it is taken off.
    """

    def __init__(
        self,
        body: Assembly,
        carried: Sequence[tuple[float, FreeLiquid, Array]] = (),
        flood: Sequence[tuple[float, FreeLiquid]] = (),
    ) -> None:
        self._body, self._carried, self._flood = body, carried, flood
        self.low, self.high = body.low, body.high
        spaces = [*(each[1].space for each in carried), *(water.space for _, water in flood)]
        self.symmetrical = body.solid.symmetrical and all(space.symmetrical for space in spaces)
        self.volume = body.volume - sum(weight * water.volume for weight, water in flood)

    def cut(self, heels: Array, level: Array, slope: Array) -> Immersion:
        found, sin, cos = self._body.cut(heels, level, slope), np.sin(heels), np.cos(heels)
        sums, moments = found.sums.copy(), np.zeros((3, len(heels)))
        for weight, liquid, (x, y, z) in self._carried:
            moments += weight * liquid.volume * np.array([x + 0 * sin, y * cos + z * sin, z * cos - y * sin])
        for weight, liquid in [*(each[:2] for each in self._carried), *self._flood]:
            own, inertias = liquid.moments(heels, slope)
            moments -= weight * own
            sums[ALONG : V + 1, ALONG : V + 1] -= weight * inertias
        sums[[ALONG, V, U], DEPTH] += moments
        sums[ONE, DEPTH] -= self._body.volume - self.volume
        return replace(found, sums=sums)
