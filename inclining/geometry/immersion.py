"""What a body displaces under the water, at many heels at once.

x is forward from midships, y to starboard and z up. At a heel φ to starboard, v = y·cos φ + z·sin φ runs
across the water and u = z·cos φ − y·sin φ up from it, and the water stands at u = level + slope·x.
x_c, z_c and r are LCB, KB and BM; x_f is LCF.
"""

from dataclasses import dataclass

import numpy as np

from inclining.geometry.triangles import Array, Mask

ONE, ALONG, V, U, DEPTH = range(5)


@dataclass(frozen=True, eq=False)
class Attitude:
    """The water's plane at each heel, and the cross lever KN: the v of the centre of buoyancy."""

    level: Array
    slope: Array
    kn: Array


@dataclass(frozen=True, eq=False)
class Immersion:
    """A body cut by one plane a heel. `sums[i, j]` is ∫i·j over the plan of the wetted skin.

    With the depth as one factor it is the volume or its moment; without, the waterplane's.
    """

    heels: Array  # radians
    level: Array
    slope: Array
    sums: Array  # 5 × 5 × heels, of (1, x, v, u, depth)
    held: Mask | bool = False  # where the trim is not free

    @property
    def volume(self) -> Array:
        return np.asarray(self.sums[ONE, DEPTH])

    @property
    def moments(self) -> Array:
        """The volume's moments: ∫x dV, ∫v dV and ∫u dV."""
        s = self.sums
        return np.array([s[ALONG, DEPTH], s[V, DEPTH], s[U, DEPTH] + s[DEPTH, DEPTH] / 2])

    @property
    def area(self) -> Array:
        """Of the waterplane, seen from above."""
        return np.asarray(self.sums[ONE, ONE])

    @property
    def inertias(self) -> Array:
        """The waterplane's second moments about its own centre, seen from above: by (x, v), (x, v), heel."""
        s, axes = self.sums, slice(ALONG, V + 1)
        area = np.maximum(self.area, 1e-12)
        return np.asarray(s[axes, axes] - s[ONE, axes, None] * s[None, ONE, axes] / area)

    @property
    def figures(self) -> Array:
        """(V, x_c, z_c, r, waterplane area, x_f, r_long) at each plane, which must be upright."""
        volume, (along, _, up), inertias = np.maximum(self.volume, 1e-12), self.moments, self.inertias
        stretch = np.hypot(1, self.slope)  # the trimmed waterplane is longer than its plan
        x_f = self.sums[ONE, ALONG] / np.maximum(self.area, 1e-12)
        r, r_long = stretch * inertias[1, 1] / volume, stretch**3 * inertias[0, 0] / volume
        return np.array([self.volume, along / volume, up / volume, r, stretch * self.area, x_f, r_long])

    @property
    def elements(self) -> Array:
        """(V, x_c, z_c, r), likewise."""
        return self.figures[:4]

    def step(self, volume: Array | float, x_g: Array | float, z_g: Array | float) -> tuple[Array, ...]:
        """Return Newton's step to equilibrium: the sinkage at x_f, the change of slope, and x_f.

        B must come under G: x_c − x_g + slope·(u_c − u_g) = 0. y_g is left out of u_g, so that a
        symmetrical hull floats alike to both sides; that moves B by y_g × slope at the most.
        """
        s, slope, (along, _, up) = self.sums, self.slope, self.moments
        least = 1e-9 * np.cbrt(volume) ** 2
        area = np.maximum(self.area, least)
        x_f = s[ONE, ALONG] / area
        short = volume - self.volume
        rise = up - volume * z_g * np.cos(self.heels)
        moment = volume * x_g - along - slope * rise - short * ((1 + slope**2) * x_f + slope * self.level)
        stiffness = (1 + slope**2) * (s[ALONG, ALONG] - x_f * s[ONE, ALONG]) + rise
        return short / area, np.where(self.held, 0.0, moment / np.maximum(stiffness, least**2)), x_f

    def settled(self, volume: Array | float, x_g: Array | float, z_g: Array | float) -> Attitude:
        """Return the attitude under a load close to the one that these planes carry."""
        sinkage, tilt, x_f = self.step(volume, x_g, z_g)
        lift, s = sinkage - x_f * tilt, self.sums
        kn = (s[V, DEPTH] + s[ONE, V] * lift + s[ALONG, V] * tilt) / volume
        return Attitude(self.level + lift, self.slope + tilt, kn)
