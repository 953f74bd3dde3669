"""What is taped of a hull's shell, afloat or on the slip, or traced from a drawing. Metres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from inclining.model.base import Model, NonNegative, Number, Positive
from inclining.model.notice import Place

SAME_FRAME = 4e-4  # of L, and at least 5 mm: points so close along the ship lie on one frame
# A frame's points are a section if they begin within the first share of its half-breadth from the
# centreline, or within the second share of B from the baseline, and rise to the third share of the depth.
NEAR_CENTRELINE, NEAR_BASELINE, HIGH_ENOUGH = 0.25, 0.03, 0.5


class KeelPoint(Model):
    """The height of the bottom on the centreline."""

    x: Number
    z: Number


class ShellPoint(Model):
    """A point of the shell, on either side."""

    x: Number
    y: Number
    z: Number
    error: Positive | None = None  # standard, of y and of z; by default `accuracy.breadth`


class SlipPoint(Model):
    """A point of a frame as it is taken on the slip."""

    x: Number
    distance: NonNegative  # level, from the plumb line in to the shell
    height: Number  # above the level line
    side: Literal["starboard", "port"] = "starboard"
    plumb_line: Positive | None = None  # at this frame, if not the usual one


class Slip(Model):
    """The lines from which `SlipPoint`s are measured, and how the ship sits."""

    plumb_line: Positive | None = None  # its level distance from the middle of the keel
    aft_height: Number = 0.0  # of the keel's underside above the level line, carried to the perpendicular
    fore_height: Number = 0.0
    heel: Number = 0.0  # degrees, to starboard
    plating: NonNegative = 0.0  # from the keel's underside up to the moulded baseline

    def in_hull_axes(self, point: SlipPoint, share: float, length: float) -> tuple[float, float]:
        """Return y and z of a point at `share` of the `length` from the after perpendicular."""
        rise, heel = self.fore_height - self.aft_height, math.radians(self.heel)
        out = (point.plumb_line or self.plumb_line or math.nan) - point.distance
        out *= 1 if point.side == "starboard" else -1
        up = (point.height - self.aft_height - share * rise) / math.cos(
            math.asin(min(abs(rise) / length, 0.5))
        )
        cos, sin = math.cos(heel), math.sin(heel)
        return out * cos - up * sin, out * sin + up * cos - self.plating


@dataclass(frozen=True)
class TapedPoint:
    """A measured point of the shell, put on the starboard side. `error` is standard."""

    x: float
    y: float
    z: float
    error: float
    place: Place
    is_port: bool = False


def sections_among(
    points: Sequence[TapedPoint], length: float, breadth: float, depth: float | None
) -> list[list[TapedPoint]]:
    """Return the points of each frame that was taped from the bottom up, from aft, in the file's order."""
    frames: list[list[int]] = []
    for at in sorted(range(len(points)), key=lambda at: points[at].x):
        if not frames or points[at].x - points[frames[-1][0]].x > max(SAME_FRAME * length, 0.005):
            frames.append([])
        frames[-1].append(at)
    return [
        own
        for own in ([points[at] for at in sorted(rows)] for rows in frames)
        if len(own) > 2
        and max(point.z for point in own) >= HIGH_ENOUGH * (depth or 0.0)
        and (
            min(point.y for point in own) <= NEAR_CENTRELINE * max(point.y for point in own)
            or min(point.z for point in own) <= NEAR_BASELINE * breadth
        )
    ]
