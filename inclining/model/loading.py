"""The loading conditions of a trial file, and what the stability criteria ask about the vessel's service.

Metres and tonnes, in the trial's axes. The passengers permitted, the crew and the speed are in `Particulars`.
"""

from typing import Literal

from inclining.model.base import Model, Name, NonNegative, Number, Positive
from inclining.model.particulars import Count, CountOrZero


class Stowed(Model):
    """Something carried. A mass of zero keeps a row that this condition leaves empty."""

    name: Name
    mass: NonNegative
    x: Number
    y: Number
    z: Number


class Cargo(Stowed):
    side_area: Positive | None = None  # m² that it adds to the windage, centred at z


class Liquid(Stowed):
    """A tank's contents. The free surface is a moment, or a rectangle and the liquid's density."""

    free_surface_moment: NonNegative | None = None  # t·m
    length: Positive | None = None
    breadth: Positive | None = None
    density: Positive | None = None


class Loading(Model):
    """One `[[loading]]`: what is aboard besides the lightship."""

    name: Name
    water_density: Positive | None = None  # the trial's, if absent
    passengers: CountOrZero | None = None  # who may crowd to a side; all that are permitted, if absent
    loads: tuple[Cargo, ...] = ()
    tanks: tuple[Liquid, ...] = ()


class CrowdArea(Model):
    """A place where passengers can gather, on one side of the centreline."""

    name: Name
    y: Number  # of its centre
    area: Positive | None = None  # m² of free deck
    seats: Count | None = None  # fixed seats, besides that area
    rise: NonNegative = 0.0  # how much higher people are here than the loading conditions put them


class Service(Model):
    """The `[service]` table. All keys are optional: a criterion that lacks one is not checked."""

    criteria: Literal["inland-passenger", "maritime", "imo"] | None = None
    voyage: Literal["day-trip", "cabin"] | None = None
    navigation_area: Literal["unrestricted", "R1", "R2", "R2-RSN", "R2-RSN(4,5)", "R3-RSN", "R3"] | None = (
        None
    )
    top_speed: Positive | None = None  # km/h, where it is above `Particulars.speed`
    turning_moment: Positive | None = None  # t·m, from trials: in place of a rule's formula
    bilge_keel_area: NonNegative | None = None  # m², of both keels and the side of a bar keel
    crowding: tuple[CrowdArea, ...] = ()
