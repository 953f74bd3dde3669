"""What a processed trial consists of. Metres, tonnes and radians; signs: docs/reference/conventions.md."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from statistics import NormalDist
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from inclining.model.notice import Level, Notice, Noticed, Place
from inclining.model.rule_set import RuleSet
from inclining.model.shape import Bend, HullShape
from inclining.model.trial import Trial

Array = NDArray[np.float64]
Method = Literal["power-law", "hull-fit", "table", "offsets", "given"]
HBasis = Literal["measured", "levers", "reduced", "approved", "unknown"]
Verdict = Literal["accepted", "doubtful", "rejected", "incomplete"]

NORMAL_95 = NormalDist().inv_cdf(0.975)
"""The half-width of a 95 % interval, in standard errors."""


@dataclass(frozen=True)
class Floating:
    """A water surface: T(ξ) = draught + trim·ξ − 4·sag·ξ², where ξ = (x − midships) / L."""

    draught: float  # moulded, at midships
    trim: float = 0.0  # T_fore − T_aft
    sag: float = 0.0  # midship draught less the mean at the perpendiculars; negative is hog

    @property
    def fore(self) -> float:
        return self.draught + self.trim / 2 - self.sag

    @property
    def aft(self) -> float:
        return self.draught - self.trim / 2 - self.sag


@dataclass(frozen=True, eq=False)
class Elements:
    """The hull's elements at one waterline, with x forward: x_c is LCB, z_c KB, r BM, x_f LCF, z_m KM."""

    volume: float
    x_c: float
    z_c: float
    r: float
    waterplane_area: float
    x_f: float
    r_long: float  # about the centre of flotation
    covariance: Array  # 4 × 4, of (volume, x_c, z_c, r): the source's own uncertainty
    sag_volume: float = 0.0  # the part of `volume` due to hog or sag, against a plane at the midship draught
    notices: tuple[Notice, ...] = ()  # about this waterline: extrapolation, trim not allowed for
    waterplane_covariance: Array | None = None  # 3 × 3, of (waterplane_area, x_f, r_long), if known

    @property
    def z_m(self) -> float:
        return self.z_c + self.r

    def layer(self, draught: float) -> Array:
        """Return the change of (volume, x_c, z_c, r) for a metre of sinkage, were her sides upright."""
        centres = [self.volume, self.x_f - self.x_c, draught - self.z_c, -self.r]
        return np.array([value * self.waterplane_area / self.volume for value in centres])


class Hull(ABC):
    """A source of hydrostatics. All that a calculation may ask of one is here."""

    method: Method  # its name in the options, the JSON and the wording
    allows_for_trim = True  # False for curves that hold on a level keel only
    is_taped = False  # whether she is a fair hull through sections that were measured
    is_compared = False  # whether the protocol sets the published power laws beside it
    better_data: str | None = "hydrostatics"  # the name of the advice that would make it surer, if any would

    @abstractmethod
    def at(self, surface: Floating) -> Elements:
        """Return the elements below `surface`, or raise `InputError` if the source cannot reach it."""

    def shape(self, surface: Floating | None) -> HullShape | Notice | None:
        """Return her geometry, or why it cannot be had; None if the source is only figures.

        `surface` is the surveyed waterline, if there is one.
        """
        return None

    def cross_levers(self, surface: Floating, heels: Array) -> Array | None:
        """Return KN, m, at each heel in radians, + to starboard; None if the source has no shape.

        She sinks and trims freely from the upright `surface`. The slope of KN when upright must be the
        metacentre of `at`, since whatever differs is taken for non-linearity. Raises `InputError` if the
        heeled waterline rises above the known surface.
        """
        return None

    def adjusted(self, surface: Floating | None) -> "Hull | None":
        """Return the hull adjusted to the file's other data; None if she needs no help, or they give none."""
        return None

    def bent(self, bend: Bend) -> "Hull":
        """Return the hull fitted to the bend of the inclining's plot as well, if she is a fitted one."""
        return self

    def metacentre_error(self, surface: Floating, tangent: float, correction: float) -> float:
        """Return the standard error, m, of a correction for non-linearity up to the heel `tangent`."""
        return 0.0

    def usual_draughts(self) -> tuple[float, float] | None:
        """Return the range that a hydrostatic table should cover; None if the handbook's points tell it."""
        return None

    def for_table(self) -> "Hull":
        """Return the source at its best for all waterlines alike, and not for the surveyed one."""
        return self

    @property
    def single(self) -> "Hull":
        """The source of one hull, if this one is of twin hulls."""
        return self


@dataclass(frozen=True)
class Buoyancy:
    """What is known of the hull as she was inclined, from any source. None is not known."""

    draught: float | None = None  # at midships
    trim: float | None = None
    volume: float | None = None
    x_c: float | None = None
    z_c: float | None = None
    r: float | None = None
    z_m: float | None = None


@dataclass(frozen=True)
class Curve:
    """A published-method curve, y = a·xᵇ (for x_c, y = a·x + b), and the points it was fitted to."""

    a: float
    b: float
    x: tuple[float, ...]
    y: tuple[float, ...]
    residuals: tuple[float, ...]  # point less curve


@dataclass(frozen=True)
class DraughtReading:
    """One draught or freeboard reading, reduced to a moulded draught."""

    place: Place  # ("survey", "freeboards" or "draughts", row, "port" or "starboard")
    x: float
    y: float
    draught: float
    residual: float  # reading less the fitted, listed surface


@dataclass(frozen=True)
class Listing:
    """The list at the survey, from the two-sided station nearest midships."""

    angle: float
    marks: tuple[DraughtReading, DraughtReading]  # port and starboard
    narrowest: float  # the least share of the assumed distance at which the two may really stand apart
    slack: float  # how much greater |tan list| would then be


@dataclass(frozen=True, eq=False)
class Waterline:
    """The surveyed waterline."""

    surface: Floating
    trim_angle: float
    list_angle: float
    list_marks: tuple[DraughtReading, DraughtReading] | None  # port, starboard; None: assumed upright
    sag_measured: bool  # False if the stations allow only a straight line
    marks: tuple[DraughtReading, ...]
    covariance: Array  # 4 × 4, of (draught, trim, sag, tan list)


@dataclass(frozen=True)
class Position:
    """The ship after one step. Tuples have one entry an instrument; None is a missed reading."""

    moment: float  # Σ mass × travel since the first step, t·m
    rise_moment: float  # Σ mass × rise since the first step, t·m
    heeling_moment: float  # moment + rise_moment × tan(heel from upright): what h is found from
    readings: tuple[float | None, ...]  # the centre of the swing, as read
    tangents: tuple[float | None, ...]  # tan θ from the instrument's zero in the first position
    used: tuple[bool, ...]  # False if missed or set aside
    tangent: float | None  # the mean of those used
    run: int = 0  # a shift set aside by the surveyor starts a new run, with its own zero in a line fit

    @property
    def used_tangents(self) -> tuple[float | None, ...]:
        return tuple(value if used else None for value, used in zip(self.tangents, self.used, strict=True))


@dataclass(frozen=True)
class Shift:
    """The change between two positions. They are neighbours unless one between has no usable reading."""

    start: int  # index into the steps
    end: int
    moment: float  # change of the heeling moment, t·m
    tangents: tuple[float | None, ...]  # Δtan θ by instrument; None unless used at both ends
    tangent: float  # their mean
    h: float | None  # None if the ship did not heel
    set_aside: Notice | None = None  # why it does not count


@dataclass(frozen=True)
class FittedLine:
    """The least-squares line tan θ = slope × moment + intercept, and h = 1 / (D × slope)."""

    slope: float  # Σ ΔM·Δtan θ / Σ ΔM², each Δ from the mean of its run
    intercept: float  # of the first run
    h: float | None


@dataclass(frozen=True)
class InstrumentResult:
    """What one instrument gives alone; None where it has too few readings."""

    h_shifts: float | None
    line: FittedLine | None


@dataclass(frozen=True)
class Heel:
    """The experiment, worked through to h."""

    positions: tuple[Position, ...]
    shifts: tuple[Shift, ...]
    instruments: tuple[InstrumentResult, ...]
    h_shifts: float  # the mean over the shifts that count
    line: FittedLine  # through the mean of the instruments
    h: float  # as measured: whichever of the two the rule set adopts
    deviation: float | None  # √(Σ(h_i − h)² / (n − 1)); None, like the next two, with one shift
    student: float | None  # t at the rule set's confidence, n − 1 degrees of freedom
    error: float | None  # ε = t × deviation / √n

    @property
    def counted(self) -> tuple[Shift, ...]:
        return tuple(shift for shift in self.shifts if shift.set_aside is None)

    @property
    def largest_tangent(self) -> float:
        """The largest |tan θ| from the first position."""
        return max(abs(place.tangent) for place in self.positions if place.tangent is not None)


@dataclass(frozen=True)
class LeverCorrection:
    """What the hull's non-linearity adds to the measured h, from the cross levers at the heels reached.

    The rule set's estimator, applied to KN / cos θ against tan θ, gives `metacentre`: the mean of the
    shifts' slopes, or Σ ΔM·Δ(KN / cos θ) / Σ ΔM·Δtan θ for the line. Then z = metacentre − measured h is
    z_g with the free surfaces in it, and `h` = r − (z − z_c) / cos ψ.
    """

    steps: tuple[int, ...]
    heels: tuple[float, ...]  # from upright
    cross_levers: tuple[float, ...]  # KN
    heeling_levers: tuple[float, ...]  # (moment·cos θ + rise_moment·sin θ) / D
    h: float  # the upright metacentric height that this z_g implies
    z_g: float  # free surfaces removed
    z_g_plain: float  # from the measured h, for comparison
    metacentre: float  # the height of the metacentre that acted over these heels
    correction: float  # `h` less the measured h


@dataclass(frozen=True)
class Lightship:
    """The lightship. Even her displacement is None if only moments are given, and no inclining weights."""

    displacement: float | None
    x_g: float | None
    y_g: float | None
    z_g: float | None


@dataclass(frozen=True)
class Condition(Lightship):
    """A ship of known displacement, as inclined or light. A coordinate that the data do not give is None."""

    displacement: float


@dataclass(frozen=True)
class LightAfloat:
    """How the lightship would float, with a straight keel and in the water of the trial."""

    surface: Floating
    h: float | None  # None without a z_g


@dataclass(frozen=True)
class Rolling:
    """Timed rolls, in seconds."""

    periods: tuple[float, ...]  # of each series
    period: float  # τ: all the time over all the rolls
    coefficient: float | None  # C = τ·√h / B, with the measured h; None without h or B


@dataclass(frozen=True)
class LightshipItem:
    """A line of the lightship table. The mass is negative for what comes off."""

    kind: Literal["weight", "surplus", "tank", "missing", "relocated_from", "relocated_to"]
    name: str
    mass: float
    x: float | None
    y: float | None
    z: float | None


@dataclass(frozen=True, eq=False)
class Solution:
    """The trial worked through on one source of hydrostatics.

    `hull`, `surveyed`, `surface` and `elements` are None together, when the hydrostatics are given for the
    trial's waterline alone. `buoyancy` is always there.
    """

    hull: Hull | None
    surveyed: Elements | None  # at the surveyed waterline
    surface: Floating | None  # as inclined: deeper than surveyed if weights came aboard afterwards
    trim_angle: float  # as inclined; zero if it or r is not known
    elements: Elements | None  # at `surface`; the same object as `surveyed` unless weights came aboard
    heel: Heel | None  # None in a lightweight survey
    levers: LeverCorrection | None
    # The h in z_g = z_c + (r − h)·cos ψ − free_surface / D, or in z_m − h − free_surface / D if r is not
    # known. It is heel.h + form_correction − reduction, of which terms one at most is not zero:
    # "measured", "levers" or "reduced". In a lightweight survey "approved" follows from the approved z_g,
    # and "unknown" leaves h None and takes G to be level with B.
    h: float | None
    h_basis: HBasis
    tank_moments: tuple[float, ...]  # free-surface moment of each tank, t·m
    inclined: Condition
    items: tuple[LightshipItem, ...]
    lightship: Lightship
    notices: tuple[Notice, ...] = ()
    buoyancy: Buoyancy = Buoyancy()
    form_correction: float = 0.0  # levers.correction, where the rule set has it applied
    reduction: float = 0.0  # ε, where the rule set has it taken off
    listing: Listing | None = None  # None unless a station was read on both sides
    tan_list: float = 0.0  # in the first position, late weights allowed for; zero if not known

    @property
    def free_surface(self) -> float:
        return math.fsum(self.tank_moments)

    @property
    def h_solid(self) -> float | None:
        """`h` with the free surfaces removed: what it would be were the liquids solid."""
        return None if self.h is None else self.h + self.free_surface / self.inclined.displacement


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """95 % half-widths, keyed like the results: displacement, h (as inclined only), x_g, y_g, z_g.

    A figure that is None has no key.
    """

    inclined: Mapping[str, float]
    lightship: Mapping[str, float]
    # The half-width of the lightship z_g from each error source alone, largest first; they add as squares.
    # Sources: hydrostatics, draughts, density, readings, weights, loads, nonlinearity.
    budget: Mapping[str, float] = field(default_factory=dict)
    z_g_upper: float | None = None  # the lightship z_g plus its half-width
    advice: Notice | None = None  # the one further measurement that would help most
    # Of the lightship's (D, x_g, y_g, z_g), with zeros for a figure that is None: the covariance from each
    # error source, and the derivatives by the (volume, x_c, z_c, r) of the trial's waterline.
    covariances: Mapping[str, Array] = field(default_factory=dict)
    hull_effect: Array | None = None


@dataclass(frozen=True)
class Comparison:
    """The published power-law method, beside the adopted source."""

    solution: Solution
    uncertainty: Uncertainty


@dataclass(frozen=True)
class Check:
    """One limit of the rule set, applied."""

    id: str
    passed: bool | None  # None: the file lacks the data
    value: float | None
    limit: float | None
    bound: Literal["min", "max"]
    unit: Literal["", "m", "mm", "deg", "percent", "m/s"]  # of value and limit
    source: Mapping[str, str]  # by language
    mark: Literal["read", "second-hand", "unconfirmed"]
    missing_data: Notice | None = None  # why `passed` is None: a phrase to follow "not checked, since"


@dataclass(frozen=True)
class Change:
    """The lightship found, less the lightship approved."""

    displacement: float | None
    x_g: float | None
    y_g: float | None
    z_g: float | None
    reincline: bool | None  # for a lightweight survey whose rule set has limits for it


@dataclass(frozen=True, eq=False)
class Result(Noticed):
    """Everything that the protocol prints."""

    trial: Trial
    rules: RuleSet
    waterline: Waterline | None  # None without a survey
    solution: Solution
    uncertainty: Uncertainty
    choice: Notice  # which source of hydrostatics, and why
    curves: Mapping[str, Curve] | None  # T_of_D, D_of_T, z_c, r, x_c; None without enough points
    comparison: Comparison | None  # when hull-fit is adopted
    notices: tuple[Notice, ...] = ()
    checks: tuple[Check, ...] = ()
    change: Change | None = None
    possible: bool = True  # False if the figures cannot be those of a floating ship
    waterline_after: Waterline | None = None  # read again after the shifts; only compared
    light_afloat: LightAfloat | None = None  # None unless the hydrostatics reach the lightship
    rolling: Rolling | None = None
    missing_data: tuple[Notice, ...] = ()  # each datum that would give a figure which is now None

    @property
    def method(self) -> Method:
        return self.solution.hull.method if self.solution.hull else "given"

    @property
    def inclined(self) -> Condition:
        """In the axes of the trial's file, like `lightship`. Those of `solution` have x forward."""
        return replace(self.solution.inclined, x_g=self.file_x(self.solution.inclined.x_g))

    @property
    def lightship(self) -> Lightship:
        return replace(self.solution.lightship, x_g=self.file_x(self.solution.lightship.x_g))

    def file_x(self, x: float | None) -> float | None:
        """Return an x, if there is one, in the axes of the trial's file."""
        return None if x is None else self.trial.vessel.file_x(x)

    @property
    def accepted(self) -> bool:
        """True if the result is possible and no check failed. A check without data does not fail."""
        return self.possible and all(check.passed is not False for check in self.checks)

    @property
    def verdict(self) -> Verdict:
        """The gravest that applies. A lightweight survey is complete without the z_g that it never seeks."""
        if not self.accepted:
            return "rejected"
        if self.notices_of(Level.BLUNDER):
            return "doubtful"
        light = self.lightship
        return "incomplete" if light.x_g is None or (self.solution.heel and light.z_g is None) else "accepted"
