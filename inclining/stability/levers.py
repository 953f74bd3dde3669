"""The righting levers of one load on the hull's shape, as the rows that `curves` reads."""

import math
from dataclasses import dataclass, replace

import numpy as np

from inclining.geometry.equilibrium import afloat
from inclining.geometry.immersion import Attitude, Immersion
from inclining.model.result import Array
from inclining.model.trial import Trial
from inclining.stability.curves import HEELS, UPRIGHT, H
from inclining.stability.ship import Form, Geometry

_RADIANS = np.radians(HEELS)
SIN, _COS = np.sin(_RADIANS), np.cos(_RADIANS)


@dataclass(frozen=True, eq=False)
class Heeled:
    """The best hull in equilibrium at every heel. Weights are rows of (D, x_g, y_g, z_g)."""

    trial: Trial
    form: Form
    immersion: Immersion
    weight: Array
    density: float
    free_surface: float  # t·m

    @staticmethod
    def of(
        trial: Trial, geometry: Geometry, weight: Array, density: float, free_surface: float
    ) -> "Heeled | None":
        """Float the ship, or return None if she sinks."""
        body = geometry.best.body
        heels = _RADIANS[UPRIGHT:] if body.symmetrical else _RADIANS
        immersion = afloat(body, weight[0] / density, weight[1] - trial.vessel.midships, weight[3], heels)
        return Heeled(trial, geometry.best, immersion, weight, density, free_surface) if immersion else None

    @property
    def _upright(self) -> int:
        return int(np.abs(self.immersion.heels).argmin())

    @property
    def plane(self) -> tuple[float, float]:
        """The draught at midships and the tangent of the trim, upright."""
        return float(self.immersion.level[self._upright]), float(self.immersion.slope[self._upright])

    @property
    def plunge(self) -> float | None:
        """The least heel in degrees at which she finds no stable trim."""
        heels = np.abs(self.immersion.heels[self.immersion.held])
        return math.degrees(heels.min()) if len(heels) else None

    @property
    def h(self) -> float:
        """r − BG, with BG along the true vertical, less the free surfaces' correction."""
        _, _, z_c, r = self.immersion.elements[:, self._upright]
        rise = (self.weight[3] - z_c) * math.hypot(1, self.plane[1])
        return float(r - rise - self.free_surface / self.weight[0])

    def best(self) -> Array:
        """Return the row of the ship herself."""
        row = self.rows(self.weight[None])[0]
        row[H] = self.h
        return np.asarray(row)

    def rows(self, weights: Array, form: Form | None = None) -> Array:
        """Return the row of each weight close to her own, on her own hull or on one close to it.

        h here is the chord of the curve about upright, which serves for differences.
        """
        own = self.immersion
        immersion = replace(form.body.cut(own.heels, own.level, own.slope), held=own.held) if form else own
        displacement, _, y_g, z_g = weights.T[..., None]
        found = self.attitude(weights, immersion)
        gz = found.kn - y_g * _COS - (z_g + self.free_surface / displacement) * SIN
        h = (gz[:, UPRIGHT + 1] - gz[:, UPRIGHT - 1]) / (2 * SIN[UPRIGHT + 1])
        deck = heights((form or self.form).deck_edge, found).min(axis=-1)
        points = self.openings
        openings = heights(points, found).min(axis=-1) if len(points) else np.ones_like(deck)
        figures = np.column_stack([h, z_g, displacement, found.level[:, UPRIGHT]])
        return np.hstack([gz, deck, openings, figures])

    def attitude(self, weights: Array, immersion: Immersion | None = None) -> Attitude:
        """Return the attitude of each weight at HEELS."""
        displacement, x_g, _, z_g = weights.T[..., None]
        x_g = x_g - self.trial.vessel.midships
        found = (immersion or self.immersion).settled(displacement / self.density, x_g, z_g)
        if found.kn.shape[-1] == len(HEELS):
            return found
        parts = ((1, found.level), (1, found.slope), (-1, found.kn))
        return Attitude(*(np.hstack([sign * part[:, :0:-1], part]) for sign, part in parts))

    @property
    def openings(self) -> Array:
        midships = self.trial.vessel.midships
        return np.array([(each.x - midships, each.y, each.z) for each in self.trial.hull.openings])


def heights(points: Array, attitude: Attitude) -> Array:
    """Return each point's height above the water, by row, heel and point."""
    normal = np.stack(np.broadcast_arrays(-attitude.slope, -SIN, _COS), axis=-1)
    return np.asarray(
        (normal @ points.T - attitude.level[..., None]) / np.hypot(1, attitude.slope)[..., None]
    )
