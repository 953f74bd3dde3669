"""A rule set as its file describes it. The names under ``limits`` are the ids of the checks."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field, InstanceOf

from inclining.model.base import Model, Name, NonNegative, Number, Positive

Count = Annotated[int, Field(strict=True, ge=0)]
Switch = Annotated[bool, Field(strict=True)]


class Bilingual(Model):
    """Words for the Russian protocol and for the English one."""

    ru: Name
    en: Name

    def __getitem__(self, lang: str) -> str:
        return self.ru if lang == "ru" else self.en


class Clause(Model):
    """Where a requirement comes from, and how well that is known."""

    source: Bilingual
    mark: Literal["read", "second-hand", "unconfirmed"]


class Provision(Clause):
    """A requirement that the calculation meets by its method, so that there is nothing to check."""

    text: Bilingual


class Limit(Clause):
    limit: NonNegative


class CountLimit(Clause):
    limit: Count


class SurplusLimit(Limit):
    with_tanks: Switch = True  # the tanks' contents count as surplus,
    with_ballast: Switch = True  # even in a tank whose name says that it holds ballast


class LongShips(Model):
    """The limit falls linearly with the length, in metres, between `beyond` and `reached_at`."""

    beyond: Positive
    reached_at: Positive
    limit: NonNegative


class SisterLimit(Limit):
    long_ships: LongShips | None = None


class ChangeLimit(Limit):
    sister: SisterLimit | None = None  # applies instead, if the approved lightship is a sister ship's


class StationsLimit(CountLimit):
    draught_marks: Count | None = None  # so many draught marks a side suffice instead


class StraightPlot(Model):
    limit: Count  # shifts that suffice if the plot of tan θ against moment is straight,
    tolerance: Positive  # that is, off its line by no more than this, in % of the greatest tan θ


class ShiftsLimit(CountLimit):
    if_straight: StraightPlot | None = None


class LinearBound(Model):
    """constant + per_h × h, in metres."""

    constant: NonNegative
    per_h: NonNegative


class ErrorLimit(Clause):
    least_of: Annotated[tuple[LinearBound, ...], Field(min_length=1)]


class WorstConditionLimit(Clause):
    """max(floor, min(per_h × h, per_lever × l_max)) of the worst loading condition, in metres."""

    floor: NonNegative
    per_h: Positive
    per_lever: Positive


class Limits(Model):
    """Every check that the program can make, in the protocol's order. One left out is not made."""

    wind: Limit | None = None  # m/s
    initial_list: Limit | None = None  # degrees
    trim: Limit | None = None  # % of L, unless the hydrostatics are for the actual trim
    waterline_stations: StationsLimit | None = None  # on each side
    missing_loads: Limit | None = None  # % of the lightship
    surplus_loads: SurplusLimit | None = None  # % of the lightship
    instruments: CountLimit | None = None
    shifts: ShiftsLimit | None = None
    shifts_set_aside: CountLimit | None = None
    heel_min: Limit | None = None  # degrees, to each side
    heel_max: Limit | None = None  # degrees, to either side
    deflection: Limit | None = None  # mm, to each side
    h_min: Limit | None = None  # m
    h_scatter: Limit | None = None  # standard deviations of h_i
    h_relative_error: Limit | None = None  # ε / h, %
    h_error: ErrorLimit | None = None
    worst_condition_error: WorstConditionLimit | None = None
    displacement_change: ChangeLimit | None = None  # % of the approved lightship; lightweight survey only
    x_g_change: ChangeLimit | None = None  # % of L; lightweight survey only


class AllowedChange(Model):
    """The most by which a conversion may change the lightship."""

    mass_share: NonNegative  # % of the approved lightship,
    least_mass: NonNegative = 0.0  # or so many tonnes, if that is more
    x_g_share: NonNegative  # % of L
    z_g_share: NonNegative  # % of the approved z_g


class ConversionLimits(Clause):
    inclining: AllowedChange  # beyond this she must be inclined,
    check: AllowedChange  # and beyond this be weighed


@dataclass(frozen=True)
class RuleFile:
    """A user's own file, as the protocol identifies it."""

    path: str
    checksum: str  # SHA-256


class RuleSet(Model):
    """How h is found and which limits the trial must meet."""

    name: Name
    title: Bilingual | None = None  # what the protocol calls the set
    society: Bilingual
    edition: Bilingual
    adopt: Literal["shifts", "line"] = "shifts"  # the mean of h_i, or the least-squares line
    # Where the hull's shape is known, h is corrected for its non-linearity if that moves z_g by
    # more than this fraction of z_m. Absent: never.
    levers_beyond: NonNegative | None = None
    confidence: Annotated[Number, Field(ge=0.5, lt=1)] = 0.98  # two-sided, of the error ε
    drop_worst_shift: Switch = False  # set aside the one shift furthest beyond 2σ
    reduce_h_on: tuple[str, ...] = ()  # if one of these checks fails, h − ε is carried forward
    provisions: tuple[Provision, ...] = ()
    limits: Limits
    conversion: ConversionLimits | None = None
    origin: InstanceOf[RuleFile] | None = Field(default=None, exclude=True)  # None if shipped; not a file key

    def called(self, lang: str) -> str:
        """Return the title in that language, or the name of a set that has none."""
        return self.title[lang] if self.title else self.name
