"""What the criteria ask about a ship and a loading condition, besides the curves."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inclining.model.criteria import Criteria, Stage
from inclining.model.loading import PERSON, Loading, Service
from inclining.model.notice import Notice, note
from inclining.model.particulars import Particulars
from inclining.model.result import Array
from inclining.model.trial import Trial
from inclining.stability.outline import Outline
from inclining.stability.profile import SideArea

G = 9.81  # m/s², as the rules take it

_PASSENGERS = re.compile(r"пассажир|турист|\bгости\b|passenger|tourist|\bguests\b|\bpax\b", re.IGNORECASE)
_PERSONS = re.compile(r"\bлюди\b|\bчел(овек|\b)|\bpeople\b|\bpersons\b", re.IGNORECASE)
_NOT_PASSENGERS = re.compile(
    r"\W*(багаж|вещи|провиз|экипаж(?! и)|команда(?! и)|luggage|baggage|crew(?! and))", re.I
)
_UNSTATED = (None, "other", "catamaran")


def lacking(datum: str) -> tuple[Notice, ...]:
    """Return the phrase for a datum that the file does not give."""
    return (note(f"criteria.lacks.{datum}"),)


@dataclass(frozen=True, eq=False)
class Duty:
    """A ship in one loading condition, under a set of criteria: enough to tell which of them bind her."""

    trial: Trial
    criteria: Criteria
    loading: Loading
    stage: Stage | None = None  # of flooding; None if she is intact

    @cached_property
    def service(self) -> Service:
        return self.trial.service or Service()

    @cached_property
    def particulars(self) -> Particulars:
        return self.trial.particulars or Particulars()

    @property
    def moving(self) -> bool:
        return self.particulars.speed != 0 or bool(self.service.top_speed)

    @cached_property
    def carries_passengers(self) -> bool | None:
        """None if the file does not say."""
        return self.criteria.passenger_only or carries_passengers(self.trial)

    @cached_property
    def kinds(self) -> dict[str, bool]:
        """The kinds of ship that she is (True) or may be (False)."""
        kind, found = self.trial.vessel.kind, {}
        if kind in _UNSTATED:
            likely = ["dry-cargo"] * (not self.carries_passengers) + ["berth", "pontoon"] * (not self.moving)
            found = dict.fromkeys(likely, False)
        if self.carries_passengers is not False:
            found["passenger"] = bool(self.carries_passengers)
        shown = {"tug": self.service.towing, "crane": self.loading.hook, kind or "other": True}
        return found | {name: True for name, evidence in shown.items() if evidence}

    @cached_property
    def weighed_passengers(self) -> float | None:
        """The mass of the loads that are named as passengers; None if no load is."""
        masses = [load.mass for load in self.loading.loads if self.is_passengers(load.name)]
        return math.fsum(masses) if masses else None

    def is_passengers(self, name: str) -> bool:
        named = _PASSENGERS.search(name) or (self.carries_passengers and _PERSONS.search(name))
        return bool(named) and not _NOT_PASSENGERS.match(name)

    @cached_property
    def passengers(self) -> float | None:
        """How many are aboard and may crowd to a side; None if that is not known."""
        listed = listed_passengers(self.loading)
        if self.loading.passengers is not None:
            return max(self.loading.passengers, listed)
        if any(listed_passengers(each) for each in (self.loading, *self.trial.loading)):
            return listed + round((self.weighed_passengers or 0.0) / PERSON)
        return 0.0 if self.carries_passengers is False else self.particulars.passengers

    @property
    def crew(self) -> float | None:
        listed = [row.count for row in self.loading.people if row.is_crew]
        return max(sum(listed), self.particulars.crew or 0) if listed else self.particulars.crew


def listed_passengers(loading: Loading) -> float:
    """Return the number of passengers in a condition's `people`."""
    return sum(row.count for row in loading.people if not row.is_crew)


def carries_passengers(trial: Trial) -> bool | None:
    """Return None if the file does not say."""
    kind, permitted = trial.vessel.kind, trial.particulars and trial.particulars.passengers
    if kind == "passenger" or permitted or any(e.passengers or listed_passengers(e) for e in trial.loading):
        return True
    if kind in ("catamaran", "ferry", "berth") or (kind and trial.service and trial.service.crowding):
        return False if all(each.passengers == 0 for each in trial.loading) else None
    return False if kind else None


@dataclass(frozen=True, eq=False, kw_only=True)
class ConditionData(Duty):
    """The same, afloat."""

    density: float
    outline: Outline
    free_surface: float = 0.0  # t·m
    prescribed: tuple[tuple[tuple[str, ...], float], ...] = ()  # the part of it that a rule adds, by tanks
    loss: tuple[Array, Array] | None = None  # her row of the curves before and after losing a hook load
    loss_scale: float = 1.0  # her displacement before that loss, over that after it

    @cached_property
    def windage_parts(self) -> list[SideArea]:
        """The hull above water, what stands on deck, the deck cargo, and iced rigging."""
        parts = [self.outline.above_water, *(SideArea(part.area, part.z) for part in self.trial.hull.windage)]
        parts += [SideArea(load.side_area, load.z) for load in self.loading.loads if load.side_area]
        ice = self.criteria.ice if self.loading.ice else None
        if ice and ice.more_area:
            bare = joined(parts)
            parts.append(SideArea(ice.more_area * bare.area, bare.z * ice.more_moment / ice.more_area))
        return parts

    @cached_property
    def windage(self) -> SideArea:
        return joined(self.windage_parts)

    @property
    def windage_missing(self) -> tuple[Notice, ...]:
        return (
            () if self.trial.hull.windage or self.trial.hull.houses else lacking("windage")
        ) + self.draught_missing

    @property
    def draught_missing(self) -> tuple[Notice, ...]:
        return lacking("draught") if "draught" in self.outline.unknown else ()

    def block(self, displacement: Array, draught: Array) -> Array:
        """Return the block coefficient on the waterline's length and breadth."""
        box = self.outline.waterline_length * self.outline.waterline_breadth * draught
        return np.asarray(displacement / (self.density * box))


def joined(parts: list[SideArea]) -> SideArea:
    """Return the sum of side areas, with its centre."""
    area = math.fsum(part.area for part in parts)
    return SideArea(area, math.fsum(part.area * part.z for part in parts) / area if area else 0.0)
