"""One case of damage in one loading condition, by lost buoyancy at free sinkage and trim."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from inclining.geometry.equilibrium import balance
from inclining.geometry.immersion import Immersion
from inclining.geometry.liquid import FreeLiquid
from inclining.model.criteria import Requirement, Stage
from inclining.model.hull import Opening
from inclining.model.result import Array
from inclining.model.spaces import Damage
from inclining.stability.band import Band
from inclining.stability.criteria.scope import binding
from inclining.stability.criteria.setting import ConditionData
from inclining.stability.curves import CAPSIZED, HEELS, Curves
from inclining.stability.floating import Afloat, as_judged, less_moments, with_twin_openings
from inclining.stability.inside.spaces import Compartment
from inclining.stability.levers import FEWEST, Heeled
from inclining.stability.result import State
from inclining.stability.ship import Ship

STAGES = (0.25, 0.5, 0.75)  # of the final filling


@dataclass(frozen=True, eq=False)
class FloodingStage:
    """The ship with a `share` of the water that she ends with, ready to be judged."""

    share: float
    heeled: Heeled
    band: Band
    setting: ConditionData

    def raised(self, rise: float) -> Band:
        """Return the band with G so much higher, m.

        That also deepens her trim, which a damaged ship feels.
        """
        own, higher = self.heeled.rows(self.heeled.weight + np.array([[0.0] * 4, [0.0, 0.0, 0.0, rise]]))
        return replace(self.band, best=self.band.best + higher - own)


@dataclass(frozen=True, eq=False)
class Flooded:
    """The ship with some compartments open to the water. `heeled` is None if she cannot float upright."""

    ship: Ship
    intact: Afloat
    case: Damage
    open: tuple[Compartment, ...]  # those breached, and those that then flood through their openings
    heeled: Heeled | None
    sinks: bool = False  # for want of buoyancy, and not by one end

    @staticmethod
    def of(ship: Ship, intact: Afloat, case: Damage) -> "Flooded":
        """Flood the case's compartments, and then each whose own opening is under water."""
        assert ship.inside is not None
        names, known = list(dict.fromkeys(case.spaces)), ship.inside.compartments
        while True:
            found = Flooded(ship, intact, case, tuple(known[name] for name in names), None)
            heeled = found._floated(None)
            found = replace(found, heeled=heeled, sinks=found.displacement >= found._reserve())
            under = (each.space for each, height in found.clearances() if height < 0)
            if not (further := [name for name in dict.fromkeys(under) if name and name not in names]):
                return found
            names += further

    @property
    def displacement(self) -> float:
        """That of the intact ship, less the liquid of the breached tanks, t."""
        return float(self._without_liquid()[0][0])

    @cached_property
    def heel(self) -> float | None:
        """Her list at rest, degrees to starboard; None if she finds no rest."""
        if self.heeled is None:
            return None
        sides = Curves(less_moments(self.heeled.best(), self.intact.setting)[None]).equilibrium * [1, -1]
        heel = float(sides[np.abs(sides).round(6).argmax()])
        return round(heel, 6) + 0.0 if abs(heel) < CAPSIZED else None

    @cached_property
    def at_rest(self) -> Immersion | None:
        """The water's plane at that list."""
        if self.heeled is None or self.heel is None:
            return None
        heeled, heel = self.heeled, np.radians([self.heel])
        level, slope = (np.interp([self.heel], HEELS, values) for values in heeled.planes)
        found = balance(heeled.body, *heeled.load, heel, level, slope)
        settled = found.settled(*heeled.load)
        return replace(found, level=settled.level, slope=settled.slope)

    def above_water(self, points: Array) -> Array:
        """Return the height of each point (x from midships, y, z) above the water at rest, m."""
        assert self.at_rest is not None
        heel, level, slope = (
            float(values[0]) for values in (self.at_rest.heels, self.at_rest.level, self.at_rest.slope)
        )
        return np.asarray((points @ [-slope, -math.sin(heel), math.cos(heel)] - level) / math.hypot(1, slope))

    def clearances(self) -> Iterator[tuple[Opening, float]]:
        """Yield each opening into what is not flooded, and its height above the water at rest."""
        if self.heeled and self.at_rest and self.heeled.openings:
            yield from zip(
                self.heeled.openings, self.above_water(self.heeled.opening_points).tolist(), strict=True
            )

    @property
    def state(self) -> State:
        if self.heeled is None:
            return "sinks" if self.sinks else "plunges"
        if self.at_rest is None:
            return "capsizes"
        if np.any(self.at_rest.held):
            return "plunges"
        if any(height < 0 for _, height in self.clearances()):
            return "floods"
        return (
            "awash"
            if self.above_water(self.heeled.form.deck_edge).min() < 0
            else "lolls"
            if self.heeled.h < 0
            else "afloat"
        )

    @cached_property
    def final(self) -> tuple[Band, ConditionData]:
        """The curves of the final state, and their setting."""
        assert self.heeled is not None
        return self._judged(self.heeled, Band.of(self.ship, self.heeled, FEWEST), "final")

    def stages(self, rules: Sequence[Requirement]) -> Iterator[FloodingStage]:
        """Yield each intermediate stage, if any of the rules is for one, and then the final state.

        Each compartment holds its share of the water that it ends with, at a level of its own. The band is
        that of the final state.
        """
        band, setting = self.final
        on_the_way = replace(setting, stage="intermediate")
        if self.at_rest is not None and any(binding(rule, on_the_way) for rule in rules):
            rest = self.at_rest
            volumes = [
                float(each.solid.cut(rest.heels, rest.level, rest.slope).volume[0]) for each in self.open
            ]
            for share in STAGES:
                if heeled := self._floated([share * volume for volume in volumes], share):
                    yield FloodingStage(
                        share,
                        heeled,
                        *self._judged(heeled, replace(band, best=heeled.best()), "intermediate"),
                    )
        assert self.heeled is not None
        yield FloodingStage(1.0, self.heeled, band, setting)

    def _judged(self, heeled: Heeled, band: Band, stage: Stage) -> tuple[Band, ConditionData]:
        band, setting = as_judged(self.ship, self.intact.setting, heeled, band, self.intact.setting.outline)
        return band, replace(setting, stage=stage)

    def with_twins(self, band: Band) -> Band:
        return with_twin_openings(band, self.intact.setting)

    def _without_liquid(self) -> tuple[Array, Heeled]:
        """Return (D, x_g, y_g, z_g) once the breached tanks have lost their liquid, and the intact ship."""
        intact, midships = self.intact.shaped, np.array([self.ship.trial.vessel.midships, 0.0, 0.0])
        lost = [load for load in intact.tanks if load.tank in self.open]
        mass = intact.weight[0] - sum(load.mass for load in lost)
        moments = intact.weight[0] * intact.weight[1:] - sum(
            load.mass * (load.centre + midships) for load in lost
        )
        return np.r_[mass, moments / mass], intact

    def _reserve(self) -> float:
        """Return the most that she can displace, t."""
        lost = sum(each.given.permeability * each.solid.volume for each in self.open)
        return self.intact.shaped.density * (self.intact.shaped.geometry.buoyant.volume - lost)

    def _floated(self, volumes: Sequence[float] | None, share: float = 1.0) -> Heeled | None:
        """Float her with the compartments open to the water, or else holding these moulded `volumes`."""
        (weight, intact), names = self._without_liquid(), {each.name for each in self.open}
        water = [
            (each.given.permeability, FreeLiquid(each.solid, volume))
            for each, volume in zip(self.open, volumes or (), strict=False)
            if volume > 1e-6 * each.solid.volume
        ]
        start = intact.planes
        if volumes and self.heeled:
            start = start + share * (self.heeled.planes - start)
        return Heeled.of(
            intact.trial,
            intact.geometry,
            weight,
            intact.density,
            intact.free_surface,
            tuple(load for load in intact.tanks if load.name not in names),
            flooded=() if volumes else self.open,
            water=water,
            openings=tuple(each for each in intact.openings if each.space not in names),
            near=start if volumes else None,
        )
