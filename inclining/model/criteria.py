"""Intact-stability criteria as their file describes them. The names under ``limits`` are the checks' ids.

Metres, degrees and m·rad.
"""

from typing import Annotated

from pydantic import Field, InstanceOf

from inclining.model.base import Model, Name, NonNegative, Number, Positive
from inclining.model.rule_set import Bilingual, Clause, Limit, Provision, RuleFile, Switch

Angle = Annotated[Number, Field(ge=0, le=90)]


class Lookup(Model):
    """A table read by linear interpolation. Its end values hold beyond its ends."""

    at: Annotated[tuple[Number, ...], Field(min_length=1)]
    values: tuple[NonNegative, ...]


class AreaLimit(Limit):
    """The area under the curve from `start` to `end`, or to the flooding angle if that comes first."""

    start: Angle = 0.0
    end: Angle


class PeakAreaLimit(Limit):
    """The area to the greatest lever, or to `end`: `limit`, and `per_degree` for each degree short of it."""

    end: Angle
    per_degree: NonNegative
    least_angle: Angle = 0.0  # below which the limit grows no more


class LeverLimit(Limit):
    """The greatest lever from `start` to the flooding angle."""

    start: Angle = 0.0
    by_length: Lookup | None = None  # in place of `limit`


class Broad(Model):
    """A lower limit for ships whose B/D is above `ratio`. `limits.broad_area` is its condition."""

    ratio: Positive
    limit: Angle


class PeakLimit(Limit):
    """The angle of the greatest lever. It is lowered by the product of two tables, to a whole degree."""

    less_by_ratio: Lookup | None = None  # degrees, by B/D
    less_by_weather: Lookup | None = None  # a factor, by the weather criterion K
    broad: Broad | None = None


class WindHeelLimit(Limit):
    deck_share: Positive | None = None  # nor more than this share of the angle of deck immersion


class TurningLimit(Limit):
    by_trials: Switch = False  # the formula does not serve: the moment must come from trials


class CriteriaLimits(Model):
    """Every check that the program can make, in the report's order. One left out is not made."""

    h_min: Limit | None = None
    area_30: AreaLimit | None = None
    area_40: AreaLimit | None = None
    area_30_40: AreaLimit | None = None
    area_to_peak: PeakAreaLimit | None = None
    lever: LeverLimit | None = None
    peak_angle: PeakLimit | None = None
    first_peak: Limit | None = None  # where the curve has two
    broad_area: PeakAreaLimit | None = None  # where `peak_angle.broad` is called upon
    flooding_angle: Limit | None = None
    weather: Limit | None = None  # K = b / a
    wind_heel: WindHeelLimit | None = None
    # For passenger vessels only, from here on.
    crowding_heel: Limit | None = None
    crowding_freeboard: Limit | None = None
    turning_heel: TurningLimit | None = None
    crowding_wind_heel: Limit | None = None
    crowding_turning_heel: Limit | None = None
    peak_margin: Limit | None = None  # beyond the larger of the last two heels
    flooding_margin: Limit | None = None  # likewise
    residual_freeboard: Limit | None = None  # under crowding, wind and turning together
    residual_clearance: Limit | None = None  # of the openings, likewise
    freeboard: Limit | None = None  # at rest


class Crowding(Clause):
    person: Positive  # t
    per_square_metre: Positive  # persons
    with_crew: Switch = False
    # Where no places are listed, all passengers stand at B/2 with their mass times this, by kind of vessel.
    day_trip: Positive | None = None
    cabin: Positive | None = None


class Turning(Clause):
    """M = factor × v² × D × (z_g − T/2) / L_wl, in kN·m with v in m/s."""

    factor: Positive
    with_block: Switch = False  # times the block coefficient
    at_top_speed: Switch = False
    not_for_waterjets: Switch = False


class Wind(Clause):
    """M = pressure × side area × the height of its centre above half the draught."""

    pressure: Positive  # Pa


class Waters(Model):
    """The wind and the waves in some areas of navigation; in any, if none is named."""

    areas: tuple[Name, ...] = ()
    pressure: Positive  # Pa
    gust: NonNegative  # the share that a gust adds
    steepness: Lookup  # S, by the period of roll in seconds


class Validity(Clause):
    """The ships for which the formula of the roll was derived."""

    breadth_ratio: Positive  # B/T at most
    least_height: NonNegative  # z_g/T
    most_height: Positive
    period: Positive  # s, at most


class Weather(Clause):
    """The roll is 109·k·X1·X2·√(r·S) degrees, with r = 0.73 + 0.6·(z_g − T)/T."""

    end: Angle  # of the area b
    most_r: Positive | None = None
    whole_degrees: Switch = False
    sharp_bilge: Positive  # k
    keels: Lookup  # k, by the bilge keels' area in % of L_wl·B
    x1: Lookup  # by B/T
    x2: Lookup  # by the block coefficient
    waters: Annotated[tuple[Waters, ...], Field(min_length=1)]
    validity: Validity | None = None


class SmallShips(Model):
    """What changes for ships shorter than `length`."""

    length: Positive
    without: tuple[str, ...] = ()
    limits: CriteriaLimits = Field(default_factory=CriteriaLimits)


class Criteria(Model):
    """Whose criteria they are, how the heeling moments are found, and the limits."""

    name: Name
    title: Bilingual
    society: Bilingual
    edition: Bilingual
    passenger_only: Switch = False  # every vessel is then taken for a passenger vessel
    least_length: Positive | None = None  # of the ships that the set is meant for
    provisions: tuple[Provision, ...] = ()  # what the surveyor must see to, since the program cannot
    crowding: Crowding | None = None
    turning: Turning | None = None
    wind: Wind | None = None
    weather: Weather | None = None
    limits: CriteriaLimits
    small_ships: SmallShips | None = None
    origin: InstanceOf[RuleFile] | None = Field(default=None, exclude=True)  # None if shipped; not a file key


_ALL = ("crowding", "wind", "turning")
MOMENTS = {
    "weather": ("weather",),
    "wind_heel": ("weather",),
    "crowding_heel": ("crowding",),
    "crowding_freeboard": ("crowding",),
    "turning_heel": ("turning",),
    "crowding_wind_heel": ("crowding", "wind"),
    "crowding_turning_heel": ("crowding", "turning"),
    "peak_margin": _ALL,
    "flooding_margin": _ALL,
    "residual_freeboard": _ALL,
    "residual_clearance": _ALL,
}
"""The tables of `Criteria` that each limit draws its heeling moments from."""
