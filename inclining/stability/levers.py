"""The righting levers of one load on the hull's shape, as the rows that `curves` reads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from inclining.geometry.equilibrium import ClosedBody, afloat, balance
from inclining.geometry.immersion import Attitude, Immersion
from inclining.geometry.liquid import FreeLiquid, Laden
from inclining.geometry.solid import Assembly
from inclining.model.hull import Opening
from inclining.model.result import Array
from inclining.model.trial import Trial
from inclining.stability.curves import HEELS, NO_OPENING, UPRIGHT, H
from inclining.stability.inside.spaces import Compartment
from inclining.stability.inside.tanks import TankLoad
from inclining.stability.ship import Form, Geometry

_RADIANS = np.radians(HEELS)
SIN, _COS = np.sin(_RADIANS), np.cos(_RADIANS)
COARSE = np.radians([0, 2.5, 5, 10, 15, 20, 25, 30, 40, 60, 90])
"""Fewer heels to each side, which serve for a stage of flooding."""
FEWEST = np.radians([0, 2.5, 7.5, 15, 25, 40, 90])
"""And these serve for the band of a damaged ship, which needs only differences."""


@dataclass(frozen=True, eq=False)
class Heeled:
    """The best hull in equilibrium at every heel. Weights are rows of (D, x_g, y_g, z_g)."""

    trial: Trial
    geometry: Geometry
    body: ClosedBody
    immersion: Immersion
    weight: Array  # with the liquids taken as solid
    density: float
    free_surface: float  # t·m, of the liquids that are not in `tanks`
    tanks: tuple[TankLoad, ...]  # whose liquid finds its own level
    openings: tuple[Opening, ...]

    @staticmethod
    def of(
        trial: Trial,
        geometry: Geometry,
        weight: Array,
        density: float,
        free_surface: float,
        tanks: tuple[TankLoad, ...] = (),
        *,
        flooded: Sequence[Compartment] = (),
        water: Sequence[tuple[float, FreeLiquid]] = (),
        openings: tuple[Opening, ...] | None = None,
        near: Array | None = None,
    ) -> "Heeled | None":
        """Float the ship; None if she sinks or up-ends.

        `flooded` compartments are open to the water, and `water` is what others hold, by permeability. With
        `near`, the `planes` of a ship much like her, she is floated at the `COARSE` heels only.
        """
        lost = {f"flooded {each.name}": (-each.given.permeability, each.solid) for each in flooded}
        hull = Assembly({**geometry.buoyant.parts, **lost}) if lost else geometry.buoyant
        slack = [(load.density / density, load.liquid, load.centre) for load in tanks if load.liquid]
        body: Laden | Assembly = Laden(hull, slack, water) if slack or water else hull
        heels = _RADIANS[UPRIGHT:] if near is None else COARSE
        if not body.symmetrical:
            heels = np.r_[-heels[:0:-1], heels]
        load = weight[0] / density, weight[1] - trial.vessel.midships, weight[3]
        if near is None:
            immersion = afloat(body, *load, heels)
        else:
            level, slope = (np.interp(heels, _RADIANS, values) for values in near)
            immersion = balance(body, *load, heels, level, slope)
        openings = trial.hull.openings if openings is None else openings
        if immersion is None:
            return None
        return Heeled(trial, geometry, body, immersion, weight, density, free_surface, tanks, openings)

    @property
    def form(self) -> Form:
        return self.geometry.best

    @property
    def load(self) -> tuple[float, float, float]:
        """The displaced volume, x_g from midships, and z_g."""
        return self.weight[0] / self.density, self.weight[1] - self.trial.vessel.midships, self.weight[3]

    @property
    def _upright(self) -> int:
        return int(np.abs(self.immersion.heels).argmin())

    @property
    def plane(self) -> tuple[float, float]:
        """The draught at midships and the tangent of the trim, upright."""
        return float(self.immersion.level[self._upright]), float(self.immersion.slope[self._upright])

    @cached_property
    def planes(self) -> Array:
        """The water's level and its slope at each of HEELS."""
        found = self.attitude(self.weight[None])
        return np.concatenate([found.level, found.slope])

    @property
    def plunge(self) -> float | None:
        """The least heel in degrees at which she finds no stable trim."""
        heels = np.abs(self.immersion.heels[self.immersion.held])
        return math.degrees(heels.min()) if len(heels) else None

    @property
    def h(self) -> float:
        """GM: r − BG, with BG along the true vertical, less the free surfaces' correction."""
        _, _, z_c, r = self.immersion.elements[:, self._upright]
        rise = (self.weight[3] - z_c) * math.hypot(1, self.plane[1])
        return float(r - rise - self.free_surface / self.weight[0])

    @property
    def all_free_surfaces(self) -> float:
        """Σρ·i upright, t·m, of the tanks too."""
        return self.free_surface + math.fsum(load.free_surface_moment for load in self.tanks)

    def best(self) -> Array:
        """Return the row of the ship herself."""
        return self._best.copy()

    @cached_property
    def _best(self) -> Array:
        row = self.rows(self.weight[None])[0]
        row[H] = self.h
        return np.asarray(row)

    def rows(self, weights: Array, immersion: Immersion | None = None, form: Form | None = None) -> Array:
        """Return the row of each weight close to her own; on the `immersion` of a `form` close to hers.

        h here is the chord of the curve about upright, which serves for differences.
        """
        displacement, _, y_g, z_g = weights.T[..., None]
        found = self.attitude(weights, immersion)
        gz = found.kn - y_g * _COS - (z_g + self.free_surface / displacement) * SIN
        h = (gz[:, UPRIGHT + 1] - gz[:, UPRIGHT - 1]) / (2 * SIN[UPRIGHT + 1])
        deck = heights((form or self.form).deck_edge, found).min(axis=-1)
        above, is_open = heights(self.opening_points, found), [each.is_unprotected for each in self.openings]
        lowest = [
            part.min(axis=-1) if part.size else np.full_like(deck, NO_OPENING)
            for part in (above[..., is_open], above)
        ]
        figures = np.column_stack([h, z_g, displacement, found.level[:, UPRIGHT]])
        return np.hstack([gz, deck, *lowest, figures])

    def attitude(self, weights: Array, immersion: Immersion | None = None) -> Attitude:
        """Return the attitude of each weight at HEELS."""
        displacement, x_g, _, z_g = weights.T[..., None]
        immersion = immersion or self.immersion
        found = immersion.settled(displacement / self.density, x_g - self.trial.vessel.midships, z_g)
        even, odd = _to_all_heels(tuple(immersion.heels))
        return Attitude(found.level @ even, found.slope @ even, found.kn @ odd)

    @property
    def opening_points(self) -> Array:
        midships = self.trial.vessel.midships
        return np.array([(each.x - midships, each.y, each.z) for each in self.openings]).reshape(-1, 3)


@cache
def _to_all_heels(heels: tuple[float, ...]) -> tuple[Array, Array]:
    """Return the matrices that take values to HEELS: those alike to both sides, and those that
    change sign.
    """
    from scipy.interpolate import CubicSpline

    unit, known = np.eye(len(heels)), np.array(heels)
    if known[0] < 0:
        return (CubicSpline(known, unit, axis=1)(_RADIANS),) * 2
    both = np.r_[-known[:0:-1], known]
    even, odd = (
        CubicSpline(both, np.hstack([sign * unit[:, :0:-1], unit]), axis=1)(_RADIANS) for sign in (1, -1)
    )
    return even, odd


def heights(points: Array, attitude: Attitude) -> Array:
    """Return each point's height above the water, by row, heel and point."""
    normal = np.stack(np.broadcast_arrays(-attitude.slope, -SIN, _COS), axis=-1)
    return np.asarray(
        (normal @ points.T - attitude.level[..., None]) / np.hypot(1, attitude.slope)[..., None]
    )
