"""What the booklet prints besides the assessment: hydrostatics, cross curves, limits and tanks."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass

import numpy as np

from inclining.geometry.solid import upright
from inclining.model.criteria import FreeSurfaceRule
from inclining.model.result import Array
from inclining.stability.booklet.limits import LimitTable, limit_table
from inclining.stability.curves import CAPSIZED, HEELS, Curves
from inclining.stability.damage.verdict import Progress
from inclining.stability.inside.free_surfaces import when_full
from inclining.stability.inside.spaces import Compartment
from inclining.stability.inside.tanks import TankLoad, greatest_free_surface
from inclining.stability.levers import Heeled
from inclining.stability.result import Stability
from inclining.stability.ship import Geometry, Ship

CROSS_HEELS = (5, 10, 15, 20, 30, 40, 50, 60, 70, 80)
FILLS = tuple(range(0, 101, 10))  # %
_OVERLOAD = 1.15  # of the deepest displacement (Maritime Register, part IV, appendix 1)
_STEPS = (0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5)  # m
_MOST_ROWS = 45
_STEEP = math.radians(30)


@dataclass(frozen=True)
class Waterline:
    """The ship on a level keel. x_c and x_f run forward in the trial's axes; r is BM and z_c is KB."""

    draught: float
    displacement: float
    x_c: float
    z_c: float
    r: float
    x_f: float
    tonnes_per_cm: float
    moment_to_trim: float  # t·m for a centimetre, with G at the lightship's height
    freeboard: float  # the least
    kn: Mapping[int, float]  # by heel, at free trim
    deck_angle: float | None
    flooding_angle: float | None


@dataclass(frozen=True, eq=False)
class TankFigures:
    """A tank for a check by hand: its full mass, its centre at each of FILLS, and its worst free surface."""

    name: str
    mass: float
    centres: Array  # x runs forward in the trial's axes
    free_surface: float  # t·m
    when_full: float = 0.0  # t·m, where the criteria take a full cargo tank as a little slack


@dataclass(frozen=True, eq=False)
class Booklet:
    """An assessment with its tables. They are empty, and `limits` is None, if the hull has no shape."""

    stability: Stability
    waterlines: tuple[Waterline, ...] = ()
    limits: LimitTable | None = None
    tanks: tuple[TankFigures, ...] = ()


def make_booklet(ship: Ship, found: Stability, tick: Progress | None = None) -> Booklet:
    """Return the booklet of an assessed ship."""
    light, geometry = np.array(astuple(ship.light.weight)), ship.geometry
    empty = geometry and Heeled.of(found.trial, geometry, light, found.density, 0.0)
    if not geometry or not empty:
        return Booklet(found)
    limits = limit_table(ship, found, empty.plane[0], tick)
    tanks = ship.inside.of_kind("tank") if ship.inside else []
    return Booklet(
        found,
        tuple(_waterlines(geometry, found, empty.plane[0])),
        limits if len(limits.displacements) > 1 else None,
        tuple(_tank(each, found.trial.vessel.midships, found.criteria.free_surfaces) for each in tanks),
    )


def _waterlines(geometry: Geometry, found: Stability, light_draught: float) -> Iterator[Waterline]:
    hull, vessel, density, z_g = geometry.best.body, found.trial.vessel, found.density, found.lightship.z_g
    deck = float(geometry.best.deck_edge[:, 2].min())
    masses = [each.weight.displacement for each in found.conditions if each.surface]
    levels = np.linspace(hull.low[2], geometry.depth, 60)[1:-1]
    deepest = np.interp(
        _OVERLOAD * max(found.lightship.displacement, 0, *masses),
        density * upright(hull, levels).volume,
        levels,
    )
    least = max(vessel.L / 5000, (deepest - light_draught) / _MOST_ROWS)
    step = next((each for each in _STEPS if each >= least), 1.0)
    draughts = step * np.arange(max(math.floor(light_draught / step), 1), math.ceil(deepest / step) + 1)
    for draught in draughts[(draughts < geometry.depth) & (draughts > hull.low[2])].round(9).tolist():
        volume, x_c, z_c, r, area, x_f, r_long = upright(hull, draught).figures[:, 0].tolist()
        weight = np.array([density * volume, x_c + vessel.midships, 0.0, z_g])
        if heeled := Heeled.of(found.trial, geometry, weight, density, 0.0):
            kn = np.interp(CROSS_HEELS, HEELS, heeled.attitude(weight[None]).kn[0]).tolist()
            curves = Curves(heeled.best()[None])
            angles = (float(each.min()) for each in (curves.deck_angle, curves.flooding_angle))
            deck_angle, flooding_angle = (angle if angle < CAPSIZED else None for angle in angles)
            yield Waterline(
                draught,
                density * volume,
                x_c + vessel.midships,
                z_c,
                r,
                x_f + vessel.midships,
                density * area / 100,
                density * volume * (z_c + r_long - z_g) / (100 * vessel.L),
                deck - draught,
                dict(zip(CROSS_HEELS, kn, strict=True)),
                deck_angle,
                flooding_angle,
            )


def _tank(tank: Compartment, midships: float, rule: FreeSurfaceRule | None) -> TankFigures:
    """In a deep tank the liquid shifts more at a large heel than its upright surface shows."""
    centres = np.array([TankLoad(tank, fill / 100).centre for fill in FILLS]) + np.array([midships, 0.0, 0.0])
    surface = max(greatest_free_surface(tank), TankLoad(tank, 0.5).moment_at(_STEEP))
    return TankFigures(tank.name, TankLoad(tank, 1.0).mass, centres, surface, when_full(rule, tank))
