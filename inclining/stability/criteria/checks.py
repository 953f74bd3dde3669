"""Which limits apply to a vessel, and the value of each on every curve of a condition."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from inclining.model.criteria import (
    MOMENTS,
    AreaLimit,
    Criteria,
    CriteriaLimits,
    LeverLimit,
    PeakAreaLimit,
    PeakLimit,
    WindHeelLimit,
)
from inclining.model.notice import Notice, note, warning
from inclining.model.result import Array
from inclining.model.rule_set import Limit
from inclining.model.trial import Trial
from inclining.stability.criteria import heeling
from inclining.stability.criteria.heeling import ConditionData, Heeling, lacking
from inclining.stability.criteria.weather import WeatherCriterion, look_up, weather
from inclining.stability.curves import CAPSIZED, STEP, Curves, H, at
from inclining.stability.result import Unit

_IDS = tuple(CriteriaLimits.model_fields)
_FOR_PASSENGERS = _IDS[_IDS.index("crowding_heel") :]
_TO_FLOODING = (*_IDS[1 : _IDS.index("wind_heel")], "flooding_margin", "residual_clearance")
CONDITIONAL = ("first_peak", "broad_area")
"""Limits that apply to some curves only."""


def default_criteria(trial: Trial) -> tuple[str, Notice]:
    """Return the name of the set for a vessel, and the reason."""
    service = trial.service
    if service and service.criteria:
        return service.criteria, note("criteria.chosen.in_file")
    if service and service.navigation_area:
        return "maritime", note("criteria.chosen.at_sea")
    if carries_passengers(trial):
        return "inland-passenger", note("criteria.chosen.passenger")
    return "maritime", note("criteria.chosen.other")


def carries_passengers(trial: Trial) -> bool | None:
    """Return None if the file does not say."""
    permitted = trial.particulars and trial.particulars.passengers
    if trial.vessel.kind == "passenger" or permitted or any(each.passengers for each in trial.loading):
        return True
    if trial.vessel.kind == "catamaran" and all(each.passengers == 0 for each in trial.loading):
        return False
    return False if trial.vessel.kind in ("tanker", "other") else None


def limits_for(criteria: Criteria, trial: Trial) -> dict[str, Limit]:
    """Return the limits that apply, or may apply, to a vessel of this length and kind."""
    limits, small = dict(criteria.limits), criteria.small_ships
    if small and small.length > trial.vessel.L:
        limits |= dict.fromkeys(small.without) | {name: limit for name, limit in small.limits if limit}
    if not criteria.passenger_only and carries_passengers(trial) is False:
        limits |= dict.fromkeys(_FOR_PASSENGERS)
    return {name: limit for name, limit in limits.items() if limit}


def bound_of(name: str) -> Literal["min", "max"]:
    return "max" if name.endswith("_heel") else "min"


def unit_of(name: str) -> Unit:
    if "area" in name:
        return "m·rad"
    if name.endswith(("_heel", "_angle", "_margin", "_peak")):
        return "deg"
    return "" if name == "weather" else "m"


@dataclass(frozen=True, eq=False)
class Measure:
    """One criterion on each curve. With `lacks`, the value is the best that the lacking data could give."""

    value: Array
    limit: Array
    margin: Array  # positive if it is met
    applies: NDArray[np.bool_]
    missing_data: tuple[Notice, ...]


class CriterionChecks:
    """Measures the curves of one condition. What several criteria share is worked out once."""

    def __init__(self, criteria: Criteria, curves: Curves, setting: ConditionData) -> None:
        self._criteria, self._curves, self._setting = criteria, curves, setting
        self.limits = limits_for(criteria, setting.trial)
        self._tables = {table for name in self.limits for table in MOMENTS.get(name, ())}

    @cached_property
    def moments(self) -> Mapping[str, Heeling]:
        """The levers of crowding, wind and turning that some limit calls for."""
        criteria, on, found = self._criteria, (self._curves, self._setting), {}
        if criteria.crowding and "crowding" in self._tables:
            found["crowding"] = heeling.crowding(criteria.crowding, *on)
        if criteria.wind and "wind" in self._tables:
            found["wind"] = heeling.wind(criteria.wind, *on)
        if criteria.turning and "turning" in self._tables:
            by_trials = getattr(self.limits.get("turning_heel"), "by_trials", False)
            found["turning"] = heeling.turning(criteria.turning, *on, by_trials)
        return found

    @cached_property
    def weather(self) -> WeatherCriterion | None:
        rule = self._criteria.weather
        return weather(rule, self._curves, self._setting) if rule and "weather" in self._tables else None

    @cached_property
    def measures(self) -> Mapping[str, Measure]:
        found = {}
        for name, rule in self.limits.items():
            value, limit = np.broadcast_arrays(self._value(name, rule), self._limit(rule))
            margin = value - limit if bound_of(name) == "min" else limit - value
            found[name] = Measure(value, limit, margin, self._applies(name), tuple(self._missing_data(name)))
        return found

    def notices(self) -> Iterator[Notice]:
        """Yield what was assumed for the first row, and what was allowed for any."""
        for part in (*self.moments.values(), self.weather):
            yield from part.notices if part else ()
        rule = self.limits.get("peak_angle")
        broad = rule.broad if isinstance(rule, PeakLimit) else None
        if broad and (self._broad & (self._peak >= broad.limit)).any():
            yield warning("criteria.broad", ratio=broad.ratio, limit=broad.limit)

    def capsizes(self, name: str) -> NDArray[np.bool_]:
        """Return where she finds no rest under a criterion's moments, so that its value means nothing."""
        if name.endswith("_margin"):
            return self._larger_heel >= CAPSIZED
        if name == "wind_heel" and self.weather:
            return self.weather.heel >= CAPSIZED
        error_sources = [cause for cause in MOMENTS.get(name, ()) if cause in self.moments]
        judged = bool(error_sources) or name == "freeboard"
        return (np.abs(self._heel(*error_sources)) >= CAPSIZED) & judged

    def _heel(self, *error_sources: str) -> Array:
        parts = [self.moments[cause] for cause in error_sources]
        return self._curves.heel_under(sum(p.lever for p in parts), sum(p.rise for p in parts))

    @cached_property
    def _larger_heel(self) -> Array:
        return np.asarray(np.maximum(self._heel("crowding", "wind"), self._heel("crowding", "turning")))

    @cached_property
    def _peak(self) -> Array:
        """The angle of the greatest lever, on the curve as it ends at the flooding angle."""
        return np.asarray(np.minimum(self._curves.peak_angle, self._curves.flooding_angle))

    def _value(self, name: str, rule: Limit) -> Array:
        curves, flooding = self._curves, self._curves.flooding_angle
        match rule:
            case AreaLimit():
                return curves.area(rule.start, np.minimum(flooding, rule.end))
            case PeakAreaLimit():
                return curves.area(0.0, np.minimum(self._peak, rule.end))
            case LeverLimit():
                # From upright it is the lever at flooding that counts, even in a dip after a first peak.
                return curves.greatest(rule.start, flooding) if rule.start else at(curves.gz, self._peak)
        match name:
            case "h_min":
                return curves.figure(H)
            case "peak_angle":
                return self._peak
            case "first_peak":
                return curves.first_peak
            case "flooding_angle":
                return flooding
            case "weather" | "wind_heel":
                assert self.weather is not None
                return self.weather.ratio if name == "weather" else self.weather.heel
            case "peak_margin":
                return curves.peak_angle - self._larger_heel
            case "flooding_margin":
                return flooding - self._larger_heel
            case "freeboard":
                return at(curves.deck, curves.heel_under(0.0))
        heel = self._heel(*MOMENTS[name])
        if bound_of(name) == "max":
            return heel
        heights = at(curves.openings if name == "residual_clearance" else curves.deck, heel)
        return np.where(heel < CAPSIZED, heights, np.minimum(heights, 0.0))

    def _limit(self, rule: Limit) -> Array | float:
        match rule:
            case PeakAreaLimit():
                return rule.limit + rule.per_degree * (
                    rule.end - np.clip(self._peak, rule.least_angle, rule.end)
                )
            case LeverLimit(by_length=table) if table:
                return look_up(table, self._setting.trial.vessel.L)
            case PeakLimit():
                return np.where(self._broad, rule.broad.limit if rule.broad else 0.0, self._least_peak(rule))
            case WindHeelLimit(deck_share=share) if share:
                return np.asarray(np.minimum(rule.limit, share * self._curves.deck_angle))
        return rule.limit

    @property
    def _breadth_ratio(self) -> float:
        return self._setting.trial.vessel.B / self._setting.geometry.depth

    def _least_peak(self, rule: PeakLimit) -> Array | float:
        if not (rule.less_by_ratio and rule.less_by_weather and self.weather):
            return rule.limit
        less = look_up(rule.less_by_ratio, self._breadth_ratio) * look_up(
            rule.less_by_weather, self.weather.ratio
        )
        return np.asarray(rule.limit - np.floor(less + 0.5))

    @cached_property
    def _broad(self) -> NDArray[np.bool_]:
        """Where the greatest lever comes too early, and the allowance for broad ships is called upon."""
        rule = self.limits.get("peak_angle")
        if isinstance(rule, PeakLimit) and rule.broad and self._breadth_ratio > rule.broad.ratio:
            return np.asarray(self._peak < self._least_peak(rule))
        return np.zeros(len(self._peak), dtype=bool)

    def _applies(self, name: str) -> NDArray[np.bool_]:
        if name == "first_peak":
            first = self._curves.first_peak
            return np.asarray((first > 0) & (first < self._peak - 2 * STEP))
        return self._broad if name == "broad_area" else np.ones(len(self._peak), dtype=bool)

    def _missing_data(self, name: str) -> Iterator[Notice]:
        trial = self._setting.trial
        if name in _FOR_PASSENGERS and not self._criteria.passenger_only and not carries_passengers(trial):
            yield from lacking("aboard" if trial.vessel.kind == "catamaran" else "kind")
            return
        for cause in MOMENTS.get(name, ()):
            yield from self.moments[cause].missing_data if cause in self.moments else ()
        if self.weather and (name in ("weather", "wind_heel") or self._leans_on_weather(name)):
            yield from self.weather.wind_missing + (self.weather.roll_missing if name != "wind_heel" else ())
        if name in _TO_FLOODING and not trial.hull.openings:
            yield from lacking("openings")

    def _leans_on_weather(self, name: str) -> bool:
        """Whether a row passes only by the reduction of the limit, which needs K."""
        rule = self.limits[name]
        return isinstance(rule, PeakLimit) and bool(((self._peak < rule.limit) & ~self._broad).any())
