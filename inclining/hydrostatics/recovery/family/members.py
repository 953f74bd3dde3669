"""A hull that is not fully known: her frames as a function of independent standard normal unknowns.

Each feature of a section (the height of its keel, the fullness of its bilge) departs from its expected
value by a smooth wave along the ship, and the unknowns are the sizes of those waves.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inclining.geometry.frames import Frames
from inclining.model.result import Array

WAVES = 12  # half-waves of a cosine over the stations, from the constant up
NUDGE = 1e-6  # of a standard error, in finding how a feature moves the points


def waves(stations: int, reach: float) -> Array:
    """Return cosines by station and wave whose random sum has a mean variance of one.

    `reach` is the wave from which their size falls off: the higher, the less alike are distant stations.
    """
    numbers = np.arange(WAVES)
    sizes = 1 / (1 + (numbers / reach) ** 2)
    table = np.cos(np.pi * np.outer(np.linspace(0, 1, stations), numbers)) * sizes
    return np.asarray(table / np.sqrt(np.mean(np.sum(table**2, axis=1))))


@dataclass(frozen=True, eq=False)
class Family:
    """The unknowns are `WAVES` for each feature, and then one for each row of `stretches`."""

    x: Array
    # From departures by (…, feature, station), in standard errors, to y and z by (…, station, point).
    # Each section begins on the centreline, and depends on its own station's features alone.
    sections: Callable[[Array], tuple[Array, Array]]
    waves: Array  # by feature, station and wave
    stretches: Array  # the standard errors of the stations' x, by unknown and station

    @property
    def features(self) -> int:
        return len(self.waves)

    @property
    def shaping(self) -> int:
        """The number of unknowns that shape the sections."""
        return self.features * WAVES

    @property
    def size(self) -> int:
        return self.shaping + len(self.stretches)

    @cached_property
    def keel(self) -> Array:
        """The height of the expected hull's keel, by station."""
        return self.frames(np.zeros(self.size)).z[:, 0]

    def departures(self, unknowns: Array) -> Array:
        return np.asarray(self.waves @ unknowns[: self.shaping].reshape(-1, WAVES, 1))[..., 0]

    def by_unknown(self, by_feature: Array) -> Array:
        """Turn slopes by (…, feature, station) into slopes by the unknowns that shape the sections."""
        return np.asarray(by_feature[..., None, :] @ self.waves).reshape(*by_feature.shape[:-2], -1)

    def frames(self, unknowns: Array) -> Frames:
        x = self.x + unknowns[self.shaping :] @ self.stretches
        # An end may reach out freely, but not draw back past its neighbour.
        x[0], x[-1] = min(x[0], x[1] - np.diff(self.x)[0] / 9), max(x[-1], x[-2] + np.diff(self.x)[-1] / 9)
        return Frames(x, *self.sections(self.departures(unknowns)))


class PointFamily(Family):
    """A family whose features are the y and then the z of every point, in metres.

    Its `waves` are by feature, station and unknown: any unknown may move any point.
    """

    @property
    def shaping(self) -> int:
        return int(self.waves.shape[-1])

    def departures(self, unknowns: Array) -> Array:
        return np.tensordot(self.waves, unknowns[: self.shaping], 1)

    def by_unknown(self, by_feature: Array) -> Array:
        return np.tensordot(by_feature, self.waves, 2)


@dataclass(frozen=True, eq=False)
class Member:
    """One hull of a family, and how her skin moves with each feature."""

    family: Family
    unknowns: Array

    @cached_property
    def frames(self) -> Frames:
        return self.family.frames(self.unknowns)

    @cached_property
    def motion(self) -> tuple[Array, Array]:
        """The change of y and of z, by feature, station and point."""
        family = self.family
        y, z = family.sections(family.departures(self.unknowns) + NUDGE * np.eye(family.features)[..., None])
        return (y - self.frames.y) / NUDGE, (z - self.frames.z) / NUDGE

    @cached_property
    def growth(self) -> Array:
        """The outward motion times the segment's length: by station, every start then every end, feature."""
        (dy, dz), run, rise = self.motion, np.diff(self.frames.y), np.diff(self.frames.z)
        ends = [dy[..., end] * rise - dz[..., end] * run for end in (np.s_[:-1], np.s_[1:])]
        return np.ascontiguousarray(np.concatenate(ends, axis=2).transpose(1, 2, 0))

    def slopes(self, by_feature: Array) -> Array:
        """Turn slopes by (…, feature, station) into slopes by unknown, with zeros for the stretches."""
        found = self.family.by_unknown(by_feature)
        return np.concatenate([found, np.zeros((*found.shape[:-1], len(self.family.stretches)))], axis=-1)
