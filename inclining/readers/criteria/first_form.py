"""The first form of a criteria file, with fixed keys under ``limits``. `migration` turns it into today's."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from inclining.model.base import Model, Name, NonNegative, Number, Positive
from inclining.model.criteria import Validity
from inclining.model.notice import Notice, Place, note
from inclining.model.rule_set import Bilingual, Clause, Limit, Provision, Switch
from inclining.readers.values.text import excerpt, nearest

Angle = Annotated[Number, Field(ge=0, le=90)]


class PlainTable(Model):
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
    by_length: PlainTable | None = None  # in place of `limit`


class Broad(Model):
    """A lower limit for ships whose B/D is above `ratio`. `limits.broad_area` is its condition."""

    ratio: Positive
    limit: Angle


class PeakLimit(Limit):
    """The angle of the greatest lever. It is lowered by the product of two tables, to a whole degree."""

    less_by_ratio: PlainTable | None = None  # degrees, by B/D
    less_by_weather: PlainTable | None = None  # a factor, by the weather criterion K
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
    steepness: PlainTable  # S, by the period of roll in seconds


class Weather(Clause):
    """The roll is 109·k·X1·X2·√(r·S) degrees, with r = 0.73 + 0.6·(z_g − T)/T."""

    end: Angle  # of the area b
    most_r: Positive | None = None
    whole_degrees: Switch = False
    sharp_bilge: Positive  # k
    keels: PlainTable  # k, by the bilge keels' area in % of L_wl·B
    x1: PlainTable  # by B/T
    x2: PlainTable  # by the block coefficient
    waters: Annotated[tuple[Waters, ...], Field(min_length=1)]
    validity: Validity | None = None


class SmallShips(Model):
    """What changes for ships shorter than `length`."""

    length: Positive
    without: tuple[str, ...] = ()
    limits: CriteriaLimits = Field(default_factory=CriteriaLimits)


class FirstForm(Model):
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
"""The tables of `FirstForm` that each limit draws its heeling moments from."""


def contradictions(criteria: FirstForm) -> Iterator[Notice]:
    """Yield the faults that lie between keys."""
    if isinstance(criteria.limits, CriteriaLimits) and not any(limit for _, limit in criteria.limits):
        yield note("criteria.no_limits", ("limits",))
    for place, part in _parts(criteria, ()):
        match part:
            case PlainTable(at=at, values=values) if len(at) != len(values) or any(
                a >= b for a, b in pairwise(at)
            ):
                yield note("criteria.bad_table", place)
            case AreaLimit(start=start, end=end) if start >= end:
                yield note("criteria.no_range", place, start=start, end=end)
            case PeakLimit() if (part.less_by_ratio is None) != (part.less_by_weather is None):
                yield note("criteria.half_a_reduction", place)
            case CriteriaLimits():
                for name, tables in MOMENTS.items():
                    for table in tables if getattr(part, name) else ():
                        if getattr(criteria, table) is None:
                            yield note("criteria.no_moment", (*place, name), table=table)
    for index, name in enumerate(criteria.small_ships.without if criteria.small_ships else ()):
        if name not in CriteriaLimits.model_fields:
            closest = nearest(name, CriteriaLimits.model_fields, cutoff=0)
            place = ("small_ships", "without", index)
            yield note("rules.unknown_check", place, name=excerpt(name), nearest=closest)


def _parts(value: object, place: Place) -> Iterator[tuple[Place, Model]]:
    """Yield every table of a file, with its place."""
    if isinstance(value, Model):
        yield place, value
        for name, inner in value:
            yield from _parts(inner, (*place, name))
    elif isinstance(value, tuple):
        for index, inner in enumerate(value):
            yield from _parts(inner, (*place, index))
