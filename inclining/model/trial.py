"""A trial as its file describes it, format 1.

Metres, tonnes and t/m³. x is positive forward, y to starboard, z up from the moulded baseline.
"""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, InstanceOf

from inclining.model.base import Model, Name, NonNegative, Number, Positive
from inclining.model.notice import Cells, Notice
from inclining.model.particulars import Particulars

MISSED = "-"
"""Stands for a reading that was not taken, since TOML has no empty value."""

RawReading = Number | tuple[Number, ...] | Literal["-"]
"""One value, the successive extremes of a swing, or `MISSED`. Millimetres; an inclinometer's, degrees."""


class Vessel(Model):
    name: Name
    length: Positive  # between perpendiculars
    breadth: Positive  # moulded
    depth: Positive | None = None
    midships: Number = 0.0  # x of midships in the file's axes
    keel_thickness: NonNegative = 0.0  # draught marks count from the keel's underside
    kind: Literal["passenger", "tanker", "catamaran", "other"] | None = None
    project: str | None = None
    register_number: str | None = None
    owner: str | None = None

    @property
    def L(self) -> float:
        """The length, for work that cannot go without it. The readers see to it that it is then given."""
        return _needed(self.length, "length")

    @property
    def B(self) -> float:
        """The breadth, likewise."""
        return _needed(self.breadth, "breadth")


def _needed(value: float | None, name: str) -> float:
    if value is None:
        raise ValueError(f"vessel.{name} is not given")
    return value


class Conditions(Model):
    water_density: Positive
    date: datetime.date | None = None
    place: str | None = None
    wind: NonNegative | None = None  # m/s
    current: NonNegative | None = None  # m/s
    water_depth: Positive | None = None
    air_temperature: Number | None = None  # °C
    water_temperature: Number | None = None  # °C
    weather: str | None = None
    moorings: str | None = None
    purpose: str | None = None
    organisation: str | None = None
    leader: str | None = None
    surveyor: str | None = None
    note: str | None = None  # printed on the first page


class Accuracy(Model):
    """Standard uncertainties."""

    draught: NonNegative = 0.005  # one draught or freeboard reading
    breadth: NonNegative = 0.02
    density: NonNegative = 0.001
    mass: NonNegative = 0.005  # as a fraction
    distance: NonNegative = 0.01  # a weight's travel or position
    reference: NonNegative = 0.003  # a length printed in the handbook


class Point(Model):
    """A row of a handbook or hydrostatic table: draught, displacement or volume, and something more."""

    trim: Number = 0.0  # with a trim, the draught is at midships
    draught: Positive | None = None
    displacement: Positive | None = None
    volume: Positive | None = None
    x_c: Number | None = None
    z_c: Number | None = None
    r: Positive | None = None
    z_m: Positive | None = None
    waterplane_area: Positive | None = None
    tonnes_per_cm: Positive | None = None
    x_f: Number | None = None
    r_long: Positive | None = None  # longitudinal metacentric radius
    moment_to_trim: Positive | None = None  # t·m for one centimetre


class Station(Model):
    x: Number
    half_breadths: tuple[NonNegative, ...]  # one a waterline


class Offsets(Model):
    waterlines: tuple[Number, ...]
    stations: tuple[Station, ...]


class Mesh(Model):
    """An STL file. A point of it stands at ``scale * (x, y, z) + (x_shift, 0, z_shift)``."""

    file: Name
    scale: Positive = 1.0
    x_shift: Number = 0.0
    z_shift: Number = 0.0


class Hydrostatics(Model):
    source: str | None = None
    water_density: Positive | None = None  # of the points' displacements, and required with them
    points: tuple[Point, ...] = ()
    offsets: Offsets | None = None
    mesh: Mesh | None = None


class Freeboard(Model):
    x: Number
    deck_height: Positive
    port: NonNegative | None = None
    starboard: NonNegative | None = None
    breadth: Positive | None = None  # between the two readings, if not the moulded breadth


class Draught(Model):
    x: Number
    port: Number | None = None
    starboard: Number | None = None
    breadth: Positive | None = None


class Breadth(Model):
    x: Number
    breadth: NonNegative


class Survey(Model):
    freeboards: tuple[Freeboard, ...] = ()
    draughts: tuple[Draught, ...] = ()
    breadths: tuple[Breadth, ...] = ()


class Load(Model):
    name: Name
    mass: Positive
    x: Number
    y: Number
    z: Number


class Weight(Load):
    """An inclining weight in its first position."""

    kind: Literal["solid", "people", "water"] = "solid"
    after_survey: Annotated[bool, Field(strict=True)] = False  # came aboard after the draughts were read


class Instrument(Model):
    name: Name
    kind: Literal["pendulum", "u-tube", "inclinometer"] = "pendulum"
    length: Positive | None = None  # of the pendulum, or between the legs of the U-tube


class Step(Model):
    """What was moved, and what each instrument then read."""

    moves: Mapping[str, Number] = Field(default_factory=dict)  # travel by weight, + to starboard
    rises: Mapping[str, Number] = Field(default_factory=dict)  # travel by weight, + up
    readings: tuple[RawReading, ...]
    set_aside: Name | None = None  # why the shift that ends here is not used
    set_aside_readings: Mapping[str, Name] = Field(default_factory=dict)  # why, by instrument


class Experiment(Model):
    weights: tuple[Weight, ...] = ()
    instruments: tuple[Instrument, ...] = ()
    steps: tuple[Step, ...] = ()  # none in a lightweight survey


class Tank(Load):
    """A tank's contents. The free surface is a moment, or a rectangle and the liquid's density."""

    free_surface_moment: NonNegative | None = None  # t·m
    length: Positive | None = None
    breadth: Positive | None = None
    density: Positive | None = None


class Relocation(Load):
    """A part of the lightship that was aboard, but not in its place."""

    to_x: Number
    to_y: Number
    to_z: Number


class Loads(Model):
    surplus: tuple[Load, ...] = ()
    missing: tuple[Load, ...] = ()
    tanks: tuple[Tank, ...] = ()
    relocated: tuple[Relocation, ...] = ()


class Approved(Model):
    """The lightship as last approved."""

    displacement: Positive
    x_g: Number
    y_g: Number | None = None
    z_g: Number | None = None
    source: str | None = None


class WorstCondition(Model):
    """The loading condition with the least stability."""

    displacement: Positive
    h: Positive
    max_lever: Positive


class Expected(Model):
    """What a trial yet to be held is expected to find: the draught, and z_g or h."""

    draught: Positive | None = None
    trim: Number = 0.0
    z_g: Number | None = None
    h: Positive | None = None
    heel: Positive | None = None  # degrees wanted to each side
    travel: Positive | None = None  # across the deck, of one weight


@dataclass(frozen=True, eq=False)
class Origin:
    """What the reader knows about a trial beyond its values."""

    file: str = ""
    checksums: Mapping[str, str] = field(default_factory=dict)  # SHA-256 by file name, the trial's first
    inputs: tuple[str, ...] = ()  # the path of every file read, so that no output replaces one
    cells: Cells = field(default_factory=dict)
    notices: tuple[Notice, ...] = ()
    triangles: NDArray[np.float64] | None = None  # the mesh in the trial's axes, shape (n, 3, 3)


class Trial(Model):
    """A whole trial file. Recovery and planning need only the vessel and her hydrostatics."""

    format: Literal[1] = 1
    vessel: Vessel
    conditions: Conditions | None = None
    accuracy: Accuracy = Field(default_factory=Accuracy)
    hydrostatics: Hydrostatics
    survey: Survey = Field(default_factory=Survey)
    experiment: Experiment = Field(default_factory=Experiment)
    loads: Loads = Field(default_factory=Loads)
    approved: Approved | None = None
    worst_condition: WorstCondition | None = None
    plan: Expected | None = None
    particulars: Particulars | None = None
    origin: InstanceOf[Origin] = Field(default_factory=Origin, exclude=True, repr=False)  # not a file key
