"""What offsets leave open, as a family of hulls around the one that they are read as."""

from dataclasses import dataclass

import numpy as np

from inclining.geometry.frames import Frames
from inclining.hydrostatics.recovery.family.members import Family, waves
from inclining.hydrostatics.shape.fairing import bulges
from inclining.model.result import Array
from inclining.model.trial import Vessel

POLYGON_ERROR = 0.7  # the standard error of points joined by straight lines, as a share of fairing them
AT_PERPENDICULAR = 0.01  # of L
OVERHANG = 0.02  # of L: the standard error of the length of a hull that is cut off at a perpendicular
SKIN = 0.002  # of the breadth: plating and appendages, which a handbook may count and a lines plan does not
# By share of the length from the stern, the standard error of the bottom's mean height as a share of the
# frame's; and its reach.
ODD_BOTTOMS = {
    "stepped": ((0.0, 0.6, 0.7), (0.02, 0.02, 0.0), 4.0),
    "tunnelled": ((0.0, 0.1, 0.35), (0.2, 0.2, 0.0), 0.5),
}


@dataclass(frozen=True, eq=False)
class Pattern:
    """How far one error source moves each point, as a standard error."""

    y: Array
    z: Array
    reach: float = 2.0  # see `waves`

    def padded(self, frames: Frames) -> "Pattern":
        """Return the pattern for frames that have a deck edge and some points below the lowest as well."""
        more = (0, 0), (frames.y.shape[1] - self.y.shape[1] - 1, 1)
        y, z = np.pad(self.y, more), np.pad(self.z, more, mode="edge")
        below_deck = frames.z < frames.z[:, -1:]
        return Pattern(y * below_deck * (frames.y > 0), z * below_deck, self.reach)


@dataclass(frozen=True, eq=False)
class OffsetsReading:
    frames: Frames
    patterns: tuple[Pattern, ...]
    open_ends: bool = False  # nothing says that the hull stops at the end stations

    def family(self, vessel: Vessel, *, skin: bool = False) -> Family:
        """Return the hulls in which each pattern has any smooth size along the ship."""
        base = self.frames
        patterns = [pattern for pattern in self.patterns if pattern.y.any() or pattern.z.any()]
        patterns.append(Pattern(SKIN * skin * base.y, 0 * base.z))
        across, up = (np.array([getattr(pattern, axis) for pattern in patterns]) for axis in "yz")

        def sections(departures: Array) -> tuple[Array, Array]:
            y, z = (np.einsum("...fn,fnm->...nm", departures, moves) for moves in (across, up))
            return np.maximum(base.y + y, 0), base.z + z

        along = np.array([waves(len(base.x), pattern.reach) for pattern in patterns])
        return Family(base.x, sections, along, self._stretches(vessel))

    def _stretches(self, vessel: Vessel) -> Array:
        """Let a hull that is still closing at a perpendicular go on. A parallel end is a transom."""
        x, stretches = self.frames.x, np.zeros((2, len(self.frames.x)))
        areas = np.asarray(np.trapezoid(self.frames.y, self.frames.z, axis=1))
        for end, outward in ((0, -1), (-1, 1)):
            inner = np.interp(x[end] - outward * vessel.L / 20, x, areas)
            cut_off = abs(outward * (x[end] - vessel.midships) / vessel.L - 0.5) < AT_PERPENDICULAR
            if self.open_ends and cut_off and inner > 0:
                closing = max(1 - (areas[end] / inner) ** 3, (1 - areas[end] / areas.max()) / 2)
                stretches[end, end] = outward * OVERHANG * vessel.L * closing
        return stretches


def odd_bottom(frames: Frames, bottom: str) -> Pattern:
    """Return the error of steps or tunnels that a table does not show, as a rise of the whole bottom."""
    along, shares, reach = ODD_BOTTOMS[bottom]
    rise = np.interp((frames.x - frames.x[0]) / np.ptp(frames.x), along, shares)
    return Pattern(0 * frames.y, rise[:, None] * (frames.z[:, -1:] - frames.z), reach)


def as_polygons(frames: Frames) -> OffsetsReading:
    """Return frames that are taken as they stand, with a fair surface through them as their error."""
    x, y, z = frames.x, frames.y, frames.z
    girth = np.arange(y.shape[1], dtype=float)
    across, up = (_at_nodes(bulges(girth, values.T)[0]).T for values in (y, z))
    patterns = [
        Pattern(across * (y > 0), up),
        Pattern(_at_nodes(bulges(x, y)[0]), _at_nodes(bulges(x, z)[0])),
    ]
    return OffsetsReading(frames, tuple(patterns))


def _at_nodes(heights: Array) -> Array:
    """Return the move of the nodes that adds as much as arches of these heights between them."""
    padded = np.pad(heights, ((1, 1), (0, 0)), mode="edge")
    return np.asarray(POLYGON_ERROR * (padded[1:] + padded[:-1]) / 3)
