"""What an assessment of stability consists of. Metres, tonnes and degrees; x_g is in the file's axes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from inclining.model.criteria import Criteria
from inclining.model.loading import Loading
from inclining.model.notice import Notice, Noticed
from inclining.model.result import Array, Floating, Result
from inclining.model.rule_set import Limit
from inclining.model.trial import Trial, Vessel

Verdict = Literal["meets", "fails", "cannot tell"]
Outcome = Literal["meets", "fails", "cannot tell", "not checked"]
Unit = Literal["", "m", "deg", "m·rad"]
# "awash": the deck edge is under water at rest; "floods": an opening is; "plunges": when heeled,
# she goes down by one end.
State = Literal["afloat", "sinks", "capsizes", "lolls", "awash", "floods", "plunges"]


@dataclass(frozen=True)
class LoadedWeight:
    """A displacement and its centre of gravity, with the liquids taken as solid."""

    displacement: float
    x_g: float
    y_g: float
    z_g: float

    def in_file(self, vessel: Vessel) -> "LoadedWeight":
        """Return a weight whose x runs forward, in the file's axes."""
        return replace(self, x_g=vessel.file_x(self.x_g))


@dataclass(frozen=True)
class Criterion:
    """One limit applied to one condition, to the worse side. The margin is positive if it is met."""

    id: str
    outcome: Outcome
    bound: Literal["min", "max"]
    unit: Unit
    clause: Limit
    limit: float | None
    value: float | None = None
    margin: float | None = None
    band: tuple[float, float] | None = None  # the least and the greatest margin, at 95 %
    missing_data: tuple[Notice, ...] = ()  # the data without which it is not checked
    capsizes: bool = False  # under this criterion's moments, which is why it has no value
    advice: Notice | None = None  # the measurement that would best narrow a band across the limit

    @property
    def passed(self) -> bool | None:
        return {"meets": True, "fails": False}.get(self.outcome)


@dataclass(frozen=True, eq=False)
class RightingCurve:
    """The curve from 90° to port (negative) to 90° to starboard. Free surfaces are allowed for."""

    heels: Array
    gz: Array  # positive if it turns her to port
    uncertainty: Array  # 95 % half-widths
    areas: Array
    side: Literal[1, -1]  # the worse one, 1 for starboard; the angles below are to that side
    peak_angle: float
    peak: float
    vanishing_angle: float | None  # None: beyond 90°
    deck_angle: float | None  # this and the next are the lesser of the two sides'
    flooding_angle: float | None  # None without openings, or if none goes under by 90°
    opening: str | None  # the first to go under
    heeling: Mapping[str, float]  # upright heeling levers: crowding, wind, turning, steady, gust
    working: Mapping[str, float]  # the figures behind them, by their names in the report

    def lever(self, heels: Array, side: int = 1) -> Array:
        """Return the righting lever at heels to one side, 1 for starboard."""
        return np.asarray(side * np.interp(side * heels, self.heels, self.gz))

    def half_width(self, heels: Array, side: int = 1) -> Array:
        return np.asarray(np.interp(side * heels, self.heels, self.uncertainty))

    def area(self, heels: Array, side: int = 1) -> Array:
        """Return the area under the curve from upright, in m·rad."""
        return np.asarray(np.interp(side * heels, self.heels, self.areas))


@dataclass(frozen=True)
class LimitingKG:
    """The highest z_g, free surfaces included, at which the weak edge of the band passes every check made."""

    z_g: float | None  # None if no height passes
    h: float | None
    governs: str | None  # the criterion that fails just above it, or at every height
    complete: bool  # False if a criterion could not be checked


@dataclass(frozen=True, eq=False)
class LoadedCondition:
    """One loading condition, floated and judged."""

    loading: Loading
    density: float
    weight: LoadedWeight
    free_surface: float  # t·m
    state: State = "afloat"
    surface: Floating | None = None  # upright; None if she sinks, or the hydrostatics do not reach
    list: float | None = None  # at rest, + to starboard
    h: float | None = None  # free surfaces allowed for
    h_uncertainty: float | None = None
    levers: RightingCurve | None = None
    checks: tuple[Criterion, ...] = ()
    limiting_kg: LimitingKG | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def name(self) -> str:
        return self.loading.name

    @property
    def z_g_corrected(self) -> float:
        """z_g raised for the free surfaces."""
        return self.weight.z_g + self.free_surface / self.weight.displacement

    @property
    def verdict(self) -> Verdict:
        outcomes = {check.outcome for check in self.checks}
        if self.state != "afloat" or "fails" in outcomes:
            return "fails"
        return "meets" if outcomes == {"meets"} else "cannot tell"


@dataclass(frozen=True)
class CrossCurve:
    """The ship on a level keel at one draught: KN to starboard at free trim, and the highest z_g."""

    draught: float
    displacement: float
    z_m: float
    kn: Mapping[int, float]  # by heel
    limiting_kg: LimitingKG


@dataclass(frozen=True, eq=False)
class Stability(Noticed):
    """Everything that the stability report prints."""

    trial: Trial
    criteria: Criteria
    choice: Notice  # why these criteria
    result: Result | None  # of the trial; None if the lightship is the approved one
    lightship: LoadedWeight
    basis: Notice  # where the lightship comes from
    flag: Notice | None  # why the lightship is not to be relied on
    hull: Notice  # where the shape comes from, or why there is none
    has_shape: bool
    density: float  # of the cross curves
    conditions: tuple[LoadedCondition, ...]
    cross_curves: tuple[CrossCurve, ...] = ()
    notices: tuple[Notice, ...] = ()

    @property
    def verdict(self) -> Verdict:
        """The gravest of the conditions' verdicts."""
        found = {condition.verdict for condition in self.conditions}
        return "fails" if "fails" in found else "cannot tell" if "cannot tell" in found else "meets"
