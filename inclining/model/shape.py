"""A hull's geometry, as it is drawn, exported and heeled. Metres."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from inclining.geometry.frames import Frames
from inclining.geometry.solid import Solid
from inclining.geometry.triangles import Array
from inclining.model.notice import Notice, Place

# Where the hull's shape is unknown, r may change with heel by this × tan θ of itself, besides the
# wall-sided term: our own allowance for flare and flat sterns.
WATERPLANE_CHANGE = 0.04


@dataclass(frozen=True)
class Bend:
    """How an inclining's plot bends: V·h at the heel `tangent`, less that at half of it, m⁴.

    Each h is that of the chord from upright. `error` is the standard error of `change`.
    """

    tangent: float
    change: float
    error: float


@dataclass(frozen=True)
class GivenFigure:
    """A figure of the trial file beside the hull's own, both in the file's terms.

    `quantity` is a key of a handbook point (displacement, volume, x_c, z_c, r, z_m, waterplane_area,
    tonnes_per_cm, x_f, r_long, moment_to_trim), or breadth (of the waterline), deck_breadth,
    deck_height or chine_height; or shell, whose `given` is a point's distance outside the hull.
    """

    place: Place
    quantity: str
    given: float
    own: float
    draught: float | None = None  # of a handbook's row: given, or found by the fit
    x: float | None = None  # of a measurement aboard
    point: tuple[float, float] | None = None  # y and z of a point of the shell


@dataclass(frozen=True, eq=False)
class Watertight:
    """The part of a hull that gives buoyancy, and her deck edge on both sides. x is from midships."""

    triangles: Array
    deck_edge: Array  # rows of (x, y, z)

    @cached_property
    def solid(self) -> Solid:
        return Solid(self.triangles)


@dataclass(frozen=True, eq=False)
class HullShape:
    """The one hull that a trial is worked on."""

    kind: Literal["recovered", "taped", "offsets", "mesh"]  # "recovered" if a handbook helps to shape her
    body: Watertight
    outside: Array  # the triangles of all that the wind meets, with x from midships
    frames: Frames | None  # in the trial's axes; None for a mesh
    stops_short: Notice | None = None  # why she is not known up to the deck, and so cannot be heeled far
    figures: tuple[GivenFigure, ...] = ()
    notices: tuple[Notice, ...] = ()  # what was assumed in making it, and where its sources disagree
    # Returns equally likely hulls, always the same ones, whose scatter about their own mean is the
    # uncertainty of this one; none if she is exact. It is a function since few callers need them.
    draws: Callable[[], tuple[Watertight, ...]] = tuple

    @property
    def recovered(self) -> bool:
        return self.kind == "recovered"
