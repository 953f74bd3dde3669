"""A trial as people write it: the keys of a file, format 1.

Each model adds notations to its namesake in `trial`. The readers turn a `Record` into a `Trial`, which
refuses these keys, so that no calculation can meet one and overlook it.
"""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from inclining.model.base import Model, Name, Number
from inclining.model.trial import Experiment, Instrument, Step, Trial, Vessel

RecordReading = Annotated[Any, "reading"]
"""As `RawReading`, or a U-tube's legs ``{port, starboard}``. Only its instrument tells what it means."""


class Units(Model):
    """Of the file's bare numbers."""

    length: Literal["m", "cm", "mm", "ft", "in"] = "m"
    mass: Literal["t", "kg", "g", "lb", "LT", "ST"] = "t"
    reading: Literal["mm", "cm", "m", "in"] = "mm"


class FrameRun(Model):
    """Frames from this `number` up to the next row's. `spacing` is negative if they count against x."""

    number: Number
    x: Number | None = None  # follows from the row above, if there is one
    spacing: Number


class OwnHeader(Model):
    """What a column is whose header the program does not know."""

    header: Name
    means: Name  # a key or a known header, with a unit if need be; or "unused"
    table: Name | None = None  # such as "hydrostatics.points"; any, if absent


class RecordVessel(Vessel):
    x_positive: Literal["forward", "aft"] = "forward"
    frames: tuple[FrameRun, ...] = ()


class RecordInstrument(Instrument):
    rises_to: Literal["starboard", "port"] = "starboard"  # the heel with which its readings grow


class RecordStep(Step):
    readings: tuple[RecordReading, ...]
    total_moment: Number | None = None  # since the start
    positions: Mapping[str, Number] = Field(default_factory=dict)  # y by weight, after this step


class RecordExperiment(Experiment):
    instruments: tuple[RecordInstrument, ...] = ()
    steps: tuple[RecordStep, ...] = ()
    readings_are: Literal["positions", "changes"] = "positions"


class Record(Trial):
    """A whole trial file."""

    vessel: RecordVessel
    experiment: RecordExperiment = Field(default_factory=RecordExperiment)
    units: Units = Field(default_factory=Units)
    columns: tuple[OwnHeader, ...] = ()
