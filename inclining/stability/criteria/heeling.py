"""The levers that heel a ship: crowding, wind and turning. They do not lessen as she heels.

Where a datum is lacking the lever is zero and the datum is named, so a limit that still fails has failed.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from inclining.model.criteria import Crowding, Turning, Wind
from inclining.model.loading import Loading, Service
from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.particulars import Particulars
from inclining.model.result import Array
from inclining.model.trial import Trial
from inclining.stability.curves import DISPLACEMENT, DRAUGHT, Z_G, Curves
from inclining.stability.profile import SideArea
from inclining.stability.ship import Geometry

G = 9.81  # m/s², as the rules take it


@dataclass(frozen=True, eq=False)
class ConditionData:
    """What the criteria ask about a condition besides its curves."""

    trial: Trial
    loading: Loading
    density: float
    geometry: Geometry
    draught: float
    slope: float

    @property
    def service(self) -> Service:
        return self.trial.service or Service()

    @property
    def particulars(self) -> Particulars:
        return self.trial.particulars or Particulars()

    @cached_property
    def _side(self) -> tuple[SideArea, SideArea, float]:
        return self.geometry.profile.parted(self.draught, self.slope)

    @property
    def underwater(self) -> SideArea:
        return self._side[0]

    @property
    def waterline_length(self) -> float:
        return self._side[2]

    @cached_property
    def windage(self) -> SideArea:
        """The hull above water, what stands on deck, and the deck cargo."""
        parts = [self._side[1], *(SideArea(part.area, part.z) for part in self.trial.hull.windage)]
        parts += [SideArea(load.side_area, load.z) for load in self.loading.loads if load.side_area]
        area = math.fsum(part.area for part in parts)
        return SideArea(area, math.fsum(part.area * part.z for part in parts) / area if area else 0.0)

    @property
    def windage_missing(self) -> tuple[Notice, ...]:
        return () if self.trial.hull.windage else lacking("windage")

    def block(self, curves: Curves) -> Array:
        """Return the block coefficient on the waterline's length."""
        box = self.waterline_length * self.trial.vessel.B * curves.figure(DRAUGHT)
        return curves.figure(DISPLACEMENT) / (self.density * box)


@dataclass(frozen=True, eq=False)
class Heeling:
    """The lever of each curve, `lever` + `rise`·sin θ, in metres."""

    lever: Array
    rise: Array | float = 0.0
    missing_data: tuple[Notice, ...] = ()
    notices: tuple[Notice, ...] = ()
    working: Mapping[str, Array | float] = field(default_factory=dict)


def lacking(datum: str) -> tuple[Notice, ...]:
    return (note(f"criteria.lacks.{datum}"),)


def crowding(rule: Crowding, curves: Curves, setting: ConditionData) -> Heeling:
    """Return the lever of the people at one side: in the places listed, or else by the short form."""
    service, aboard, displacement = setting.service, setting.loading.passengers, curves.figure(DISPLACEMENT)
    passengers = setting.particulars.passengers if aboard is None else aboard
    if not passengers:
        return Heeling(0 * displacement, missing_data=lacking("passengers") if passengers is None else ())
    notices = [assumption("criteria.all_aboard", count=int(passengers))] if aboard is None else []
    factor = {"day-trip": rule.day_trip, "cabin": rule.cabin, None: None}[service.voyage]
    if service.crowding:
        crew = setting.particulars.crew if rule.with_crew else 0
        if crew is None:
            notices.append(assumption("criteria.no_crew"))
        sides = np.array([_gathered(rule, service, passengers + (crew or 0), side) for side in (1, -1)])
        people, arm, rise = np.repeat(sides, len(curves.rows), axis=0).T
        if (room := int(people.min())) < int(passengers):
            notices.append(warning("criteria.few_places", room=room, count=int(passengers)))
    elif factor:
        people, rise = np.full_like(displacement, passengers), 0 * displacement
        arm = factor * people * setting.trial.vessel.B / 2
    else:
        return Heeling(
            0 * displacement, missing_data=lacking("voyage" if rule.day_trip or rule.cabin else "places")
        )
    working = {"people": people, "crowding_moment": rule.person * arm}
    lever, rise = rule.person * np.array([arm, rise]) / displacement
    return Heeling(lever, rise, (), tuple(notices), working)


def _gathered(rule: Crowding, service: Service, people: float, side: int) -> tuple[float, float, float]:
    """Return how many crowd to a side, from the side inwards, and the sums of their y and of their rise."""
    # Places listed on one side only stand for both.
    places = [place for place in service.crowding if side * place.y > 0] or service.crowding
    count = arm = rise = 0.0
    for place in sorted(places, key=lambda place: (abs(place.y), place.rise), reverse=True):
        here = min(people - count, rule.per_square_metre * (place.area or 0) + (place.seats or 0))
        count, arm, rise = count + here, arm + here * abs(place.y), rise + here * place.rise
    return count, arm, rise


def wind(rule: Wind, curves: Curves, setting: ConditionData) -> Heeling:
    """Return the lever of a steady wind, resisted at half the draught."""
    sail = setting.windage
    moment = rule.pressure / 1000 * sail.area * (sail.z - curves.figure(DRAUGHT) / 2) / G
    working: dict[str, Array | float] = {
        "windage_area": sail.area,
        "windage_z": sail.z,
        "wind_moment": moment,
    }
    return Heeling(
        moment / curves.figure(DISPLACEMENT), missing_data=setting.windage_missing, working=working
    )


def turning(rule: Turning, curves: Curves, setting: ConditionData, by_trials: bool) -> Heeling:
    """Return the lever in a turn. The trials' moment replaces the formula only in rules that admit trials."""
    service, particulars, displacement = setting.service, setting.particulars, curves.figure(DISPLACEMENT)
    if (moment := service.turning_moment) and (by_trials or rule.not_for_waterjets):
        said = (assumption("criteria.moment_by_trials"),)
        return Heeling(moment / displacement, notices=said, working={"turning_moment": moment})
    if by_trials or (rule.not_for_waterjets and particulars.propulsor == "waterjet"):
        return Heeling(0 * displacement, missing_data=lacking("turning_moment"))
    least = (moment or 0.0) / displacement
    speeds = (service.top_speed, particulars.speed)
    speed = max(filter(None, speeds), default=None) if rule.at_top_speed else speeds[1] or speeds[0]
    if speed is None:
        return Heeling(least, missing_data=lacking("speed"))
    notices = [assumption("criteria.greater_moment")] if moment else []
    if rule.at_top_speed and not service.top_speed:
        notices.append(assumption("criteria.speed_is_top", speed=speed))
    arm = np.abs(curves.figure(Z_G) - curves.figure(DRAUGHT) / 2)
    block = setting.block(curves) if rule.with_block else 1.0
    lever = np.maximum(rule.factor * block * (speed / 3.6) ** 2 * arm / (setting.waterline_length * G), least)
    return Heeling(
        lever,
        notices=tuple(notices),
        working={"waterline_length": setting.waterline_length}
        | ({"block": block} if rule.with_block else {})
        | {"speed": speed, "turning_moment": lever * displacement},
    )
