"""The `[hull]` table of a trial file: what a surveyor sees of the hull, and tapes on deck. Metres."""

from typing import Literal

from pydantic import Field

from inclining.model.base import Flag, Model, Name, NonNegative, Number, Positive
from inclining.model.spaces import House, Space
from inclining.model.taped import KeelPoint, ShellPoint, Slip, SlipPoint


class DeckPoint(Model):
    """The deck edge at one station. With neither height nor freeboard, its height is its neighbours'."""

    x: Number
    breadth: NonNegative  # from side to side
    height: Positive | None = None  # above the baseline
    freeboard: Positive | None = None  # at the trial: the mean of both sides
    shell_breadth: NonNegative | None = None  # of the watertight side, where the deck overhangs it


class Opening(Model):
    """Where water first comes in."""

    name: Name
    x: Number
    y: Number
    z: Number
    closure: Literal["unprotected", "weathertight"] = "unprotected"
    space: Name | None = None  # or house, into which it leads

    @property
    def is_unprotected(self) -> bool:
        return self.closure == "unprotected"


class Windage(Model):
    """A part of the side area above the deck, and the height of its centre above the baseline."""

    name: Name
    area: Positive
    z: Number


class HullForm(Model):
    """All is optional. What is not stated is left to the fit, and counted as uncertainty."""

    bilge: Literal["round", "chine"] | None = None
    chine_height: Positive | None = None  # above the baseline, amidships; implies a chine
    bottom: Literal["plain", "stepped", "tunnelled"] | None = None
    twin_spacing: Positive | None = None  # between centreplanes; the hydrostatics are then of one hull
    watertight_above_deck: Flag | None = None  # whether all that the offsets or the mesh show gives buoyancy
    deck: tuple[DeckPoint, ...] = ()
    keel: tuple[KeelPoint, ...] = ()
    points: tuple[ShellPoint, ...] = ()
    slip: Slip = Field(default_factory=Slip)
    slip_points: tuple[SlipPoint, ...] = ()
    openings: tuple[Opening, ...] = ()
    windage: tuple[Windage, ...] = ()
    bulkheads: tuple[Number, ...] = ()  # the x of each watertight one
    spaces: tuple[Space, ...] = ()
    houses: tuple[House, ...] = ()
