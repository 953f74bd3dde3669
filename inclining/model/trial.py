"""A trial in the one form that the calculations know. `record` has the other ways to write it.

Metres, tonnes and t/m³. x is positive forward, y to starboard, z up from the moulded baseline.
"""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Final, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, InstanceOf, model_validator

from inclining.model.base import Flag, Model, Name, NonNegative, Number, Positive
from inclining.model.booklet import BookletText
from inclining.model.conversion import Conversion
from inclining.model.cross_curves import CrossCurvePoint
from inclining.model.hull import HullForm
from inclining.model.loading import Loading, Service
from inclining.model.notice import Cells, Notice, Place
from inclining.model.particulars import Particulars, VesselKind
from inclining.model.processing import Processing
from inclining.model.spaces import Damage, Filled

MISSED: Final = "-"
"""Stands for a reading that was not taken, since TOML has no empty value."""

RawReading = Number | tuple[Number, ...] | Literal["-"]
"""One value, the successive extremes of a swing, or `MISSED`: a position that rises to starboard.

Millimetres; an inclinometer's, degrees; a "tangent" instrument's, tan θ.
"""

Axis = Literal["x", "y", "z", "x-reversed", "y-reversed", "z-reversed"]


class Vessel(Model):
    name: Name
    length: Positive | None = None  # between perpendiculars
    breadth: Positive | None = None  # moulded
    depth: Positive | None = None
    midships: Number = 0.0  # x of midships
    keel_thickness: NonNegative = 0.0  # draught marks count from the keel's underside
    kind: VesselKind | None = None
    project: str | None = None
    register_number: str | None = None
    owner: str | None = None
    class_notation: str | None = None
    build_year: str | None = None
    build_place: str | None = None
    file_runs_aft: bool = Field(default=False, exclude=True)  # every x here is then minus the file's

    def file_x(self, x: float) -> float:
        """Return an x, or a moment or a difference of xs, in the axes of the user's file."""
        return 0.0 - x if self.file_runs_aft else x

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
    water_density: Positive | None = None
    density_samples: tuple[float, ...] = Field(default=(), exclude=True)  # if it is the mean of several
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
    document_number: str | None = None  # of the protocol
    documents: str | None = None  # relied on; this and the next two have one entry a line
    commission: str | None = None
    observers: str | None = None
    start_time: str | None = None
    end_time: str | None = None
    waves: str | None = None
    ice: str | None = None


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
    keel: Number | None = None  # the height of the lowest point
    keel_half_breadth: NonNegative | None = None
    chine: Number | None = None  # its height
    chine_half_breadth: NonNegative | None = None
    deck: Number | None = None  # the height of its edge
    deck_half_breadth: NonNegative | None = None


class Ends(Model):
    """The x of the stern and of the stem at one height."""

    z: Number
    aft: Number | None = None
    fore: Number | None = None


class Section(Model):
    x: Number
    points: tuple[tuple[Number, Number], ...]  # (y, z), keel first


class Offsets(Model):
    """The hull's lines: `waterlines` and `stations`, or else `sections`."""

    waterlines: tuple[Number, ...] = ()
    stations: tuple[Station, ...] = ()
    ends: tuple[Ends, ...] = ()
    sections: tuple[Section, ...] = ()
    between: Literal["straight", "fair"] | None = None  # how the stations are joined


class Pontoon(Model):
    """A box centred on midships, whose bottom rises to `rake_height` over the length of each rake."""

    length: Positive
    breadth: Positive
    depth: Positive
    rake_fore: NonNegative = 0.0
    rake_aft: NonNegative = 0.0
    rake_height: Positive | None = None

    def offsets(self, midships: float) -> Offsets:
        """Return her sections."""
        end, half, rise = self.length / 2, self.breadth / 2, self.rake_height or 0.0
        keels = {-end: rise, end: rise} | {self.rake_aft - end: 0.0, end - self.rake_fore: 0.0}
        sections = (
            Section(x=midships + x, points=((0.0, keel), (half, keel), (half, self.depth)))
            for x, keel in sorted(keels.items())
        )
        return Offsets(sections=tuple(sections), between="straight")


class Mesh(Model):
    """An STL or OBJ file. Once turned, a point stands at ``scale * (x, y, z) + (x_shift, 0, z_shift)``."""

    file: Name
    scale: Positive = 1.0
    x_shift: Number = 0.0
    z_shift: Number = 0.0
    up: Axis = "z"  # the file's axis that points up
    along: Axis = "x"  # and the one that points as the trial's x does


class AtWaterline(Model):
    """The hydrostatics at the trial's own waterline, worked out elsewhere; or just a weighed displacement."""

    displacement: Positive
    z_m: Positive | None = None
    z_c: Number | None = None
    r: Positive | None = None
    x_c: Number | None = None
    draught: Positive | None = None  # at midships
    trim: Number | None = None


class Hydrostatics(Model):
    source: str | None = None
    water_density: Positive | None = None  # of the points' displacements, and required with them
    points: tuple[Point, ...] = ()
    offsets: Offsets | None = None
    mesh: Mesh | None = None
    pontoon: Pontoon | None = None
    at_waterline: AtWaterline | None = None
    cross_curves: tuple[CrossCurvePoint, ...] = ()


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


class Mooring(Model):
    """A line, from where it is made fast aboard to its bollard ashore."""

    name: Name
    x: Number
    y: Number
    to_x: Number | None = None
    to_y: Number | None = None


class Survey(Model):
    freeboards: tuple[Freeboard, ...] = ()
    draughts: tuple[Draught, ...] = ()
    breadths: tuple[Breadth, ...] = ()
    freeboards_after: tuple[Freeboard, ...] = ()  # read again after the last shift, as a check
    draughts_after: tuple[Draught, ...] = ()
    moorings: tuple[Mooring, ...] = ()


class Load(Model):
    name: Name
    mass: Positive
    x: Number | None = None
    y: Number | None = None
    z: Number | None = None


class Weight(Load):
    """An inclining weight in its first position."""

    kind: Literal["solid", "people", "water"] = "solid"
    after_survey: Flag = False  # came aboard after the draughts were read
    certificate: str | None = None  # of its weighing


class Instrument(Model):
    name: Name
    kind: Literal["pendulum", "u-tube", "inclinometer", "tangent"] = "pendulum"
    length: Positive | None = None  # of the pendulum, or between the legs of the U-tube
    x: Number | None = None
    y: Number | None = None
    place: str | None = None
    calibration: str | None = None


class Step(Model):
    """What was moved, and what each instrument then read."""

    moves: Mapping[str, Number] = Field(default_factory=dict)  # travel by weight, + to starboard
    rises: Mapping[str, Number] = Field(default_factory=dict)  # travel by weight, + up
    moment: Number | None = None  # of this step, t·m, + to starboard: in place of `moves`
    readings: tuple[RawReading, ...]
    set_aside: Name | None = None  # why the shift that ends here is not used
    set_aside_readings: Mapping[str, Name] = Field(default_factory=dict)  # why, by instrument

    @model_validator(mode="after")
    def _moves_or_moment(self) -> Self:
        """A record's step may give both, since the readers compare them."""
        if type(self) is Step and self.moves and self.moment is not None:
            raise ValueError("a step has moves or a moment, not both")
        return self


class Experiment(Model):
    weights: tuple[Weight, ...] = ()
    instruments: tuple[Instrument, ...] = ()
    steps: tuple[Step, ...] = ()  # none in a lightweight survey

    @property
    def moments(self) -> tuple[float, ...]:
        """The moment of each step's own shift, t·m, + to starboard."""
        masses = {weight.name: weight.mass for weight in self.weights}
        return tuple(
            step.moment or math.fsum(masses.get(name, math.nan) * way for name, way in step.moves.items())
            for step in self.steps
        )


class RollSeries(Model):
    rolls: Positive  # full periods
    seconds: Positive  # that they took together


class Roll(Model):
    series: tuple[RollSeries, ...] = ()


class Tank(Load):
    """A tank's contents. The free surface is a moment, or a rectangle and the liquid's density."""

    free_surface_moment: NonNegative | None = None  # t·m
    length: Positive | None = None
    breadth: Positive | None = None
    density: Positive | None = None


class Relocation(Load):
    """A part of the lightship that was aboard, but not in its place."""

    to_x: Number | None = None
    to_y: Number | None = None
    to_z: Number | None = None


class Loads(Filled):
    surplus: tuple[Load, ...] = ()
    missing: tuple[Load, ...] = ()
    tanks: tuple[Tank, ...] = ()
    relocated: tuple[Relocation, ...] = ()

    @property
    def tables(self) -> dict[str, tuple[Load, ...]]:
        """The rows of each table, by its key."""
        return {name: getattr(self, name) for name in ("surplus", "missing", "tanks", "relocated")}


class Approved(Model):
    """The lightship as last approved."""

    displacement: Positive
    x_g: Number | None = None
    y_g: Number | None = None
    z_g: Number | None = None
    source: str | None = None
    h: Number | None = None
    sister: Flag = False  # the figures are a sister ship's, not this vessel's own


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
    written: Mapping[str, Any] = field(default_factory=dict)  # a `Record`'s keys, in the file's notation
    unused: tuple[Notice, ...] = ()  # the notices of figures beside loads that were not read

    def as_written(self, *place: str | int) -> Any:
        """Return what the file has at a place, or None. A bare number is in the file's own units."""
        return value_in(self.written, place)


def value_in(values: object, place: Place) -> Any:
    """Return what nested tables and lists hold at a place, or None."""
    for part in place:
        if isinstance(values, list | tuple) and isinstance(part, int):
            values = values[part] if part < len(values) else None
        else:
            values = values.get(part) if isinstance(values, Mapping) else None
    return values


class Trial(Model):
    """A whole trial. Recovery and planning need only the vessel and her hydrostatics."""

    format: Literal[1] = 1
    vessel: Vessel
    conditions: Conditions | None = None
    accuracy: Accuracy = Field(default_factory=Accuracy)
    hydrostatics: Hydrostatics = Field(default_factory=Hydrostatics)
    hull: HullForm = Field(default_factory=HullForm)
    survey: Survey = Field(default_factory=Survey)
    experiment: Experiment = Field(default_factory=Experiment)
    roll: Roll = Field(default_factory=Roll)
    loads: Loads = Field(default_factory=Loads)
    approved: Approved | None = None
    conversion: Conversion | None = None
    worst_condition: WorstCondition | None = None
    plan: Expected | None = None
    particulars: Particulars | None = None
    service: Service | None = None
    loading: tuple[Loading, ...] = ()
    damage: tuple[Damage, ...] = ()
    processing: Processing = Field(default_factory=Processing)
    booklet: BookletText | None = None
    origin: InstanceOf[Origin] = Field(default_factory=Origin, exclude=True, repr=False)  # not a file key

    @property
    def offsets(self) -> Offsets | None:
        """The hull's lines: as given, or those of a pontoon."""
        given = self.hydrostatics
        return given.pontoon.offsets(self.vessel.midships) if given.pontoon else given.offsets
