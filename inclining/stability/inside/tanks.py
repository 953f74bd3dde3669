"""The liquid in a tank: its mass, centre and free surface, from a per cent, a mass or a sounding."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from inclining.geometry.liquid import FreeLiquid
from inclining.geometry.solid import upright
from inclining.geometry.triangles import X, Z
from inclining.language.errors import InputError
from inclining.model.notice import Place, note
from inclining.model.result import Array
from inclining.model.spaces import Filled
from inclining.stability.inside.spaces import Compartment, Inside

ROUNDING = 0.005  # the share by which a typed mass or sounding may exceed the tank's own
_FULL = 1 - 1e-9
_LEVELS = 40  # at which a tank's greatest free surface is sought


@dataclass(frozen=True, eq=False)
class TankLoad:
    """A tank that holds a `share` of its capacity, upright at the trim whose tangent is `slope`."""

    tank: Compartment
    share: float
    slope: float = 0.0

    @property
    def name(self) -> str:
        return self.tank.name

    @property
    def density(self) -> float:
        """Tonnes in a moulded cubic metre, since the structure takes a part of it."""
        return (self.tank.given.density or 0.0) * self.tank.given.usable

    @property
    def capacity(self) -> float:
        """m³."""
        return self.tank.given.usable * self.tank.solid.volume

    @property
    def mass(self) -> float:
        return self.share * self.density * self.tank.solid.volume

    @cached_property
    def liquid(self) -> FreeLiquid | None:
        """None if the tank is empty or pressed full."""
        return (
            FreeLiquid(self.tank.solid, self.share * self.tank.solid.volume)
            if 0 < self.share < _FULL
            else None
        )

    @cached_property
    def centre(self) -> Array:
        """(x, y, z), with x from midships. An empty tank's is at its bottom."""
        solid = self.tank.solid
        if self.liquid:
            return np.asarray(
                self.liquid.moments(np.zeros(1), np.full(1, self.slope))[0][:, 0] / self.liquid.volume
            )
        centre = upright(solid, solid.high[Z] + 1.0).moments[:, 0] / solid.volume
        return np.asarray(centre if self.share else [*centre[:2], solid.low[Z]])

    @property
    def free_surface_moment(self) -> float:
        """ρ·i, t·m, where i is the upright surface's transverse inertia."""
        if self.liquid is None:
            return 0.0
        return self.density * float(self.liquid.moments(np.zeros(1), np.full(1, self.slope))[1][1, 1, 0])

    def figures(self, midships: float) -> dict[str, Any]:
        """Return the keys of a tank that is typed as a row, with x in the trial's axes."""
        x, y, z = (self.centre + np.array([midships, 0.0, 0.0])).round(9).tolist()
        return {
            "name": self.name,
            "mass": self.mass,
            "x": x,
            "y": y,
            "z": z,
            "free_surface_moment": self.free_surface_moment,
        }

    def moment_at(self, heel: float) -> float:
        """Return the free-surface moment, t·m, that would shift as much as the liquid does at
        `heel` radians.
        """
        if self.liquid is None:
            return 0.0
        to_port, to_starboard = self.liquid.moments(np.array([-heel, heel]), np.zeros(2))[0][1]
        solid = 2 * self.liquid.volume * self.centre[Z] * math.sin(heel)
        return self.density * float(to_starboard - to_port - solid) / (2 * math.sin(heel))


def fill_tanks(
    inside: Inside, filled: Filled, place: Place, slope: float | None = None
) -> tuple[TankLoad, ...]:
    """Return the tanks that are named. Raises `InputError` for one that cannot hold so much.

    A sounding is taken at the middle of the tank's length; at the trim `slope` if that is known.
    """
    loads = []
    for key, name, value in filled.fills():
        tank = inside.compartments[name]
        solid, full = tank.solid, TankLoad(tank, 1.0).mass
        most = {"fill": 100.0, "fill_mass": full, "soundings": float(solid.high[Z] - solid.low[Z])}[key]
        if value > most * (1 + ROUNDING):
            raise InputError(
                [note(f"spaces.over.{key}", (*place, key, name), name=name, value=value, most=most)]
            )
        share = value / most
        if key == "soundings" and 0 < share < 1:
            level = solid.low[Z] + value - (slope or 0.0) * (solid.low[X] + solid.high[X]) / 2
            share = float(upright(solid, level, slope or 0.0).volume[0]) / solid.volume
        loads.append(_load(tank, min(share, 1.0), slope or 0.0))
    return tuple(loads)


_load = lru_cache(maxsize=128)(TankLoad)  # one fill is floated many times, and its liquid solved once


@lru_cache(maxsize=256)
def greatest_free_surface(tank: Compartment) -> float:
    """Return the greatest ρ·i, t·m, that a tank has at any level."""
    heights = np.linspace(tank.solid.low[Z], tank.solid.high[Z], _LEVELS + 2)[1:-1]
    return TankLoad(tank, 0.0).density * float(upright(tank.solid, heights).inertias[1, 1].max())


def tank_table(tank: Compartment) -> Iterator[tuple[float, TankLoad]]:
    """Yield soundings in metres and the liquid at each, on a level keel: every 0.10 m, or closer if it is
    low.
    """
    solid = tank.solid
    height = float(solid.high[Z] - solid.low[Z])
    step = next((step for step in (0.1, 0.05, 0.02) if height >= 5 * step), 0.01)
    soundings = step * np.arange(1, math.ceil(height / step - 0.01))
    shares = upright(solid, solid.low[Z] + soundings).volume / solid.volume if len(soundings) else soundings
    for sounding, share in zip([*soundings.tolist(), height], [*shares.tolist(), 1.0], strict=True):
        yield round(sounding, 6), TankLoad(tank, share)
