"""What an assessment of stability consists of. Metres, tonnes and degrees; x_g is in the file's axes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from inclining.model.criteria import Bound, Criteria, Extent, Requirement, Unit
from inclining.model.loading import BallastPlace, Liquid, Loading, Stowed
from inclining.model.notice import Notice, Noticed
from inclining.model.result import Array, Floating, Result
from inclining.model.rule_set import Clause
from inclining.model.spaces import Damage
from inclining.model.trial import Trial, Vessel
from inclining.stability.inside.spaces import Inside
from inclining.stability.inside.tanks import TankLoad
from inclining.stability.profile import SideArea

Verdict = Literal["meets", "fails", "cannot tell"]
Outcome = Literal["meets", "fails", "cannot tell", "not checked"]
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

    rule: Requirement
    outcome: Outcome
    limit: float | None
    value: float | None = None
    margin: float | None = None
    band: tuple[float, float] | None = None  # the least and the greatest margin, at 95 %
    missing_data: tuple[Notice, ...] = ()  # the data without which it is not checked
    capsizes: bool = False  # under this criterion's moments, which is why it has no value
    advice: Notice | None = None  # the measurement that would best narrow a band across the limit
    side: Literal[1, -1] = 1  # the worse one, 1 for starboard
    span: tuple[float, float] | None = None  # the angles between which it was measured
    reach: float | None = None  # the heel that the permissible dynamic moment would give
    working: tuple[Notice, ...] = ()
    clauses: tuple[Clause, ...] = ()  # the formulas and tables that it drew upon
    stage: float | None = None  # of a damaged ship: the share of the final filling at which it is worst

    @property
    def id(self) -> str:
        return self.rule.id

    @property
    def unit(self) -> Unit:
        return self.rule.unit

    @property
    def bound(self) -> Bound:
        return self.rule.sense

    @property
    def passed(self) -> bool | None:
        return {"meets": True, "fails": False}.get(self.outcome)


@dataclass(frozen=True)
class Immersions:
    """The heels to one side at which the deck edge and the first opening go under; None beyond 90°."""

    deck_angle: float | None
    flooding_angle: float | None
    opening: str | None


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
    immersions: Mapping[int, Immersions]  # by side
    heeling_curves: Mapping[str, Array]  # by moment: its lever at `heels` to starboard, and to port
    working: Mapping[str, tuple[Notice, ...]]  # of each moment, and of the roll
    hull_windage: SideArea
    windage: SideArea

    @property
    def heeling(self) -> dict[str, float]:
        """The upright lever of each moment, to the worse side."""
        upright = len(self.heels) // 2
        return {name: float(each[int(self.side < 0), upright]) for name, each in self.heeling_curves.items()}

    @property
    def deck_angle(self) -> float | None:
        """The lesser of the two sides'."""
        return min((each.deck_angle for each in self.immersions.values()), key=_or_never)

    @property
    def flooding_angle(self) -> float | None:
        return self._first_flooded.flooding_angle

    @property
    def opening(self) -> str | None:
        return self._first_flooded.opening

    @property
    def _first_flooded(self) -> Immersions:
        sides = (self.immersions[self.side], self.immersions[-self.side])
        return min(sides, key=lambda each: round(_or_never(each.flooding_angle), 6))

    def lever(self, heels: Array, side: int = 1) -> Array:
        """Return the righting lever at heels to one side, 1 for starboard."""
        return np.asarray(side * np.interp(side * heels, self.heels, self.gz))

    def half_width(self, heels: Array, side: int = 1) -> Array:
        return np.asarray(np.interp(side * heels, self.heels, self.uncertainty))

    def area(self, heels: Array, side: int = 1) -> Array:
        """Return the area under the curve from upright, in m·rad."""
        return np.asarray(np.interp(side * heels, self.heels, self.areas))


def _or_never(angle: float | None) -> float:
    return np.inf if angle is None else angle


@dataclass(frozen=True)
class LimitingKG:
    """The highest z_g, free surfaces included, at which the weak edge of the band passes every check made."""

    z_g: float | None  # None if no height passes
    h: float | None
    governs: Requirement | None  # which fails just above it, or at every height
    complete: bool  # False if a criterion could not be checked
    damage: str | None = None  # the case in which that criterion governs; None if it does intact


def gravest(verdicts: Iterable[Verdict]) -> Verdict:
    found = set(verdicts)
    return "fails" if "fails" in found else "cannot tell" if "cannot tell" in found else "meets"


@dataclass(frozen=True, eq=False)
class DamagedCondition:
    """One loading condition in one case of damage, in the end. With no `surface` she finds no rest."""

    case: Damage
    flooded: tuple[str, ...]  # the case's spaces, and those that then flood through their openings
    state: State
    displacement: float  # the intact one, less the liquid of the breached tanks
    surface: Floating | None = None  # on the centreline, at her list
    list: float | None = None
    h: float | None = None  # upright, at constant displacement
    gz: Array | None = None  # along the heels of a `RightingCurve`
    uncertainty: Array | None = None
    deck_clearance: float | None = None
    openings: Mapping[str, float] = field(default_factory=dict)  # the height of each above the water
    checks: tuple[Criterion, ...] = ()
    reservations: tuple[Notice, ...] = ()

    @property
    def verdict(self) -> Verdict:
        """A wet deck or a loll is for the criteria to judge."""
        outcomes = {check.outcome for check in self.checks}
        if self.state not in ("afloat", "awash", "lolls") or "fails" in outcomes:
            return "fails"
        return "meets" if outcomes == {"meets"} and not self.reservations else "cannot tell"


@dataclass(frozen=True, eq=False)
class DamagePlan:
    """The cases of damage, and what a verdict covers.

    "whole": every case that the criteria ask for; "listed": only the file's own; "intact only": none,
    though the criteria ask for some; "not asked": none, and they ask for none; "not worked": the file
    gives spaces or cases, but the hull has no shape.
    """

    scope: Literal["whole", "listed", "intact only", "not asked", "not worked"] = "not asked"
    cases: tuple[Damage, ...] = ()
    breaches: tuple[tuple[Extent, float, float, float], ...] = ()  # each with its length, breadth and height
    left_out: tuple[str, ...] = ()  # cases that the extents make, and the file does not list
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class Most:
    """The most passengers, or tonnes, that meet every criterion; None if she fails with none."""

    value: float | None
    governs: Requirement | None  # what fails just beyond that,
    state: State | None = None  # or else how she then lies
    damage: str | None = None  # the case in which it does
    lacks_data: bool = False  # the file's places, or its cross curves, go no further


@dataclass(frozen=True)
class BallastCure:
    mass: float | None  # t; None if none was found
    place: BallastPlace
    tried: float  # the greatest mass


@dataclass(frozen=True)
class Capacity:
    """Each part is None where it does not apply, or where a criterion could not be checked."""

    passengers: Most | None = None
    load: Most | None = None
    ballast: BallastCure | None = None


@dataclass(frozen=True, eq=False)
class LoadedCondition:
    """One loading condition, floated and judged."""

    loading: Loading
    density: float
    weight: LoadedWeight
    free_surface: float  # t·m
    ice: tuple[Stowed, ...] = ()
    tanks: tuple[TankLoad, ...] = ()  # those of `hull.spaces` that it fills
    tank_rows: tuple[Liquid, ...] = ()  # the same, as loads
    state: State = "afloat"
    surface: Floating | None = None  # upright; None if she sinks, or the hydrostatics do not reach
    list: float | None = None  # at rest, + to starboard
    h: float | None = None  # free surfaces allowed for
    h_uncertainty: float | None = None
    levers: RightingCurve | None = None
    checks: tuple[Criterion, ...] = ()
    limiting_kg: LimitingKG | None = None
    notices: tuple[Notice, ...] = ()
    reservations: tuple[Notice, ...] = ()  # why she cannot be said to meet the criteria, whatever the checks
    damage: tuple[DamagedCondition, ...] = ()
    capacity: Capacity = Capacity()

    @property
    def name(self) -> str:
        return self.loading.name

    @property
    def z_g_corrected(self) -> float:
        """z_g raised for the free surfaces."""
        return self.weight.z_g + self.free_surface / self.weight.displacement

    @property
    def verdict(self) -> Verdict:
        """Intact, and in every case of damage."""
        return gravest([self.intact_verdict, *(case.verdict for case in self.damage)])

    @property
    def all_checks(self) -> tuple[Criterion, ...]:
        return (*self.checks, *(check for case in self.damage for check in case.checks))

    @property
    def all_reservations(self) -> tuple[Notice, ...]:
        return (*self.reservations, *(each for case in self.damage for each in case.reservations))

    @property
    def intact_verdict(self) -> Verdict:
        outcomes = {check.outcome for check in self.checks}
        if self.state != "afloat" or "fails" in outcomes:
            return "fails"
        return "meets" if outcomes == {"meets"} and not self.reservations else "cannot tell"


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
    provisional: bool = False  # a figure of the criteria that were used is unconfirmed recall
    cross_curves: tuple[CrossCurve, ...] = ()
    damage: DamagePlan = field(default_factory=DamagePlan)
    inside: Inside | None = None
    floodable_length: Array | None = None  # rows of x from midships and the length, in the deepest condition
    notices: tuple[Notice, ...] = ()

    @property
    def verdict(self) -> Verdict:
        """The gravest of the conditions' verdicts."""
        return gravest(condition.verdict for condition in self.conditions)

    @property
    def not_applied(self) -> tuple[Requirement, ...]:
        """The criteria of the set that bind her in none of the conditions."""
        applied = {check.id for condition in self.conditions for check in condition.checks}
        return tuple(rule for rule in self.criteria.criteria if rule.id not in applied)
