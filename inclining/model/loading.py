"""The loading conditions of a trial file, and what the stability criteria ask about the vessel's service.

Metres and tonnes, in the trial's axes. The passengers permitted, the crew and the speed are in `Particulars`.
"""

from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field, WrapValidator

from inclining.model.base import Model, Name, NonNegative, Number, Positive
from inclining.model.particulars import Count, CountOrZero
from inclining.model.rule_set import Switch
from inclining.model.spaces import Filled

PERSON = 0.075  # t, in every set of rules

NavigationArea = Literal["unrestricted", "R1", "R2", "R2-RSN", "R2-RSN(4,5)", "R3-RSN", "R3"]
ShippedCriteria = Literal["river", "inland-passenger", "floating-equipment", "maritime", "imo"]

if TYPE_CHECKING:
    CriteriaName = str
else:  # a choice in the workbook and on the page, which also takes the name of a file beside the trial
    CriteriaName = Annotated[
        ShippedCriteria,
        WrapValidator(lambda name, choose: name if str(name).lower().endswith(".toml") else choose(name)),
    ]


class Stowed(Model):
    """Something carried. A mass of zero keeps a row that this condition leaves empty."""

    name: Name
    mass: NonNegative
    x: Number
    y: Number
    z: Number


class Cargo(Stowed):
    side_area: Positive | None = None  # m² that it adds to the windage, centred at z
    vary: Switch = False  # find the most of it that she may carry


class Liquid(Stowed):
    """A tank's contents. The free surface is a moment, or a rectangle and the liquid's density."""

    free_surface_moment: NonNegative | None = None  # t·m
    length: Positive | None = None
    breadth: Positive | None = None
    density: Positive | None = None


class People(Model):
    """People in one place: both their mass and the number who may crowd to a side."""

    name: Name
    count: CountOrZero
    x: Number
    y: Number
    z: Number
    crew: Switch = False  # they are not passengers

    @property
    def mass(self) -> float:
        return PERSON * self.count

    @property
    def is_crew(self) -> bool:
        """Whether they are marked as the crew, or called nothing else."""
        return self.crew or self.name.strip().casefold() in ("экипаж", "команда", "персонал", "crew", "staff")


class GivenMoment(Model):
    """A heeling moment that acts throughout a condition, and does not lessen with heel."""

    name: Name
    moment: Number  # t·m, + to starboard


class Loading(Filled):
    """One `[[loading]]`: what is aboard besides the lightship."""

    name: Name
    water_density: Positive | None = None  # the trial's, if absent
    passengers: CountOrZero | None = None  # who may crowd to a side, if they are weighed among `loads`
    ice: Switch = False
    loads: tuple[Cargo, ...] = ()
    tanks: tuple[Liquid, ...] = ()
    people: tuple[People, ...] = ()
    hook: tuple[Stowed, ...] = ()  # each at its point of suspension
    moments: tuple[GivenMoment, ...] = ()


class CrowdArea(Model):
    """A place where passengers can gather: on one side, or on the centreline for those left over."""

    name: Name
    y: Number  # of its centre
    area: Positive | None = None  # m² of free deck
    seats: Count | None = None  # fixed seats, besides that area
    rise: NonNegative = 0.0  # how much higher people are here than the loading conditions put them


class Towing(Model):
    """A tug's pull, and the point at which the towline acts."""

    pull: Positive  # kN, at the bollard
    x: Number
    y: Number = 0.0
    z: Positive
    propeller_z: NonNegative | None = None  # the height of the propeller's axis
    drive: Literal["shaft", "azimuth"] | None = None
    drive_distance: NonNegative | None = None  # along the ship, from the towing point to an azimuth drive


class Icing(Model):
    """Where ice settles, in the conditions that have it."""

    deck_area: Positive | None = None  # m², the plan of all open decks
    deck_z: Positive | None = None  # the height of its centre
    share: Annotated[Number, Field(gt=0, le=2)] | None = None  # of the rules' full allowance


class BallastPlace(Model):
    """Where solid ballast could be stowed, should a condition fail."""

    x: Number
    y: Number = 0.0
    z: NonNegative


class Service(Model):
    """The `[service]` table. All keys are optional: a criterion that lacks one is not checked."""

    criteria: CriteriaName | None = None
    voyage: Literal["day-trip", "cabin"] | None = None
    navigation_area: NavigationArea | None = None
    top_speed: Positive | None = None  # km/h, where it is above `Particulars.speed`
    turning_moment: Positive | None = None  # t·m, from trials
    bilge_keel_area: NonNegative | None = None  # m², of both keels and the side of a bar keel
    all_openings: Switch = False  # an opening that is listed on one side has no twin on the other
    paddles: Switch = False
    class_o_waters: Switch = False  # a ship of river class R is admitted to them
    wave_height: Positive | None = None  # of 3 % exceedance, to which she or her lifting is restricted
    lifting_waters: Literal["sheltered", "exposed"] | None = None
    crane_heel: Annotated[Number, Field(gt=0, le=90)] | None = None  # degrees, at which the gear still works
    wind_region: Annotated[Number, Field(ge=2, le=7, multiple_of=1)] | None = None  # of a berth
    crowding: tuple[CrowdArea, ...] = ()
    towing: Towing | None = None
    icing: Icing | None = None
    ballast: BallastPlace | None = None
