"""A hull's hydrostatics section by section, and their slopes by the unknowns of her family.

Sections are cut exactly, and summed along the ship by the trapezoid rule. That differs a little from the
surface of triangles, which gives the figures that are printed, but is quick and has simple slopes.
"""

from collections.abc import Sequence

import numpy as np

from inclining.hydrostatics.recovery.family.members import Member
from inclining.hydrostatics.shape.source import levels
from inclining.model.result import Array, Floating
from inclining.model.trial import Vessel

FIGURES = ("volume", "x_c", "z_c", "r", "waterplane_area", "x_f", "r_long")
# A section's waterline is averaged over the height by which the keel rises along its part of the ship, or
# it would jump as a flat bottom entered the water. That is the expected hull's keel, so that it has no slopes
# of its own, and is held within these shares of the draught each way.
BANDS = (0.015, 0.12)
_STEP = 1e-20  # imaginary, which differentiates a formula without rounding error


def upright(hull: Member, surfaces: Sequence[Floating], vessel: Vessel) -> tuple[Array, Array]:
    """Return `FIGURES` by surface, and their slopes by surface, figure and unknown."""
    level = levels(hull.frames.x, surfaces, vessel)
    cut = _Cut(hull, level, np.zeros(len(level)))
    draughts = np.array([surface.draught for surface in surfaces])[:, None]
    band = np.clip(np.abs(_lengths(hull.family.keel)) / 2, BANDS[0] * draughts, BANDS[1] * draughts)
    band = np.clip(hull.frames.z[:, -1] - level, 1e-6 * draughts, band)[..., None]
    near = cut.band(band)
    layers, squares = near.share * near.rise / (2 * band) * near.y, near.y**2
    cubes = layers * (squares / 3 + near.spread * near.run**2)
    values = [cut.total(cut.depth), cut.moment_z, layers.sum(axis=-1), cubes.sum(axis=-1)]
    inertia = near.pull((squares + near.spread * near.run**2) / (2 * band), near.y * near.run / band)
    pulls = [cut.pull(1.0), cut.pull(cut.z, cut.rise), near.pull(0.5 / band), inertia]
    rows, powers = [0, 0, 1, 2, 2, 2, 3], np.array([0, 1, 0, 0, 1, 2, 0])[:, None, None]
    x = hull.frames.x - vessel.midships
    values_, slopes = np.array(values)[rows], _by_feature(hull, np.array(pulls))[rows]
    lengths, stretches = _lengths(x), hull.family.stretches
    sums = 2 * (values_ * x**powers) @ lengths
    changes = 2 * hull.slopes(slopes * (lengths * x**powers)[:, :, None])
    if len(stretches):  # a station that moves along a trimmed ship also finds another draught
        width, plane_growth = (
            cut.total(1.0),
            (cut.waterline(band) - cut.waterline(-band)) / (2 * band[..., 0]),
        )
        deeper = np.array([width, level * width, *plane_growth])[rows] * _gradients(hull, surfaces, vessel)
        moved = deeper * x**powers + values_ * powers * x ** np.maximum(powers - 1, 0)
        changes[..., -len(stretches) :] = 2 * (
            (values_ * x**powers) @ _lengths(stretches).T + (moved * lengths) @ stretches.T
        )
    sums[[0, 3]] = np.maximum(sums[[0, 3]], 1e-12)
    volume, moment_x, moment_z, area, first, second, cubes = sums[..., None] + 1j * _STEP * changes
    centres = vessel.midships + moment_x / volume, moment_z / volume
    waterplane = area, vessel.midships + first / area, (second - first**2 / area) / volume
    figures = np.array([volume, *centres, cubes / volume, *waterplane]).swapaxes(0, 1)
    return figures[..., 0].real, figures.imag / _STEP


def heeled(hull: Member, surface: Floating, tangents: Array, vessel: Vessel) -> tuple[Array, Array]:
    """Return V·KN / cos θ at each tan θ, and its slopes by unknown.

    The water turns about the centreline. What that gains or loses is put right by a thin layer, level across
    the ship, which restores the volume and its moment along the ship. The slopes hold that layer's lever
    fixed, which is exact for wall sides.
    """
    x = hull.frames.x - vessel.midships
    tilts = np.r_[tangents, -tangents, 0.0]
    level = np.repeat(levels(hull.frames.x, [surface], vessel), len(tilts), axis=0)
    cut, sides = _Cut(hull, level, tilts), np.sign(tilts)[:, None]
    lever = sides * cut.moment_y + np.abs(tilts)[:, None] * cut.moment_z
    width, first = cut.total(1.0), cut.total(cut.y)
    layer = sides * first + np.abs(tilts)[:, None] * (level * width + tilts[:, None] * first)
    arm, change = (
        sides[..., None] * y + np.abs(tilts)[:, None, None] * z
        for y, z in ((cut.y, cut.z), (cut.run, cut.rise))
    )
    slopes = _by_feature(hull, np.array([cut.pull(1.0), cut.pull(arm, change)]))

    def whole(halves: Array) -> Array:
        return np.asarray(halves[: len(tangents)] + halves[len(tangents) : -1])

    area, lengths, line = cut.total(cut.depth), _lengths(x), np.array([np.ones_like(x), x / vessel.L])
    stiffness = np.einsum("tn,an,bn->tab", whole(width) * lengths, line, line) + 1e-12 * np.eye(2)
    moments = (whole(layer) * lengths) @ line.T
    # The lever at which a unit of area at each station is taken off again.
    return_arm = np.linalg.solve(stiffness, moments[..., None])[..., 0] @ line
    values = whole(lever) - return_arm * (whole(area) - 2 * area[-1])
    changes = whole(slopes[1]) - return_arm[:, None] * (whole(slopes[0]) - 2 * slopes[0, -1])
    changes = hull.slopes(changes * lengths)
    if len(stretches := hull.family.stretches):
        deeper = whole(layer) - return_arm * (whole(width) - 2 * width[-1])
        moved = deeper * _gradients(hull, [surface], vessel) * lengths
        changes[:, -len(stretches) :] = values @ _lengths(stretches).T + moved @ stretches.T
    return values @ lengths, changes


def _gradients(hull: Member, surfaces: Sequence[Floating], vessel: Vessel) -> Array:
    """Return the slope of the water along the ship, by surface and station."""
    return levels(hull.frames.x + 0.5, surfaces, vessel) - levels(hull.frames.x - 0.5, surfaces, vessel)


def _lengths(x: Array) -> Array:
    """Return the length that each station stands for."""
    padded = np.concatenate([x[..., :1], x, x[..., -1:]], axis=-1)
    return np.asarray((padded[..., 2:] - padded[..., :-2]) / 2)


def _by_feature(hull: Member, pulls: Array) -> Array:
    """Turn the weights of `_SegmentPart.pull` into slopes by (…, feature, station)."""
    flat = pulls.reshape(-1, *pulls.shape[-2:]).swapaxes(0, 1)
    return np.asarray((flat @ hull.growth).transpose(1, 2, 0).reshape(*pulls.shape[:-2], -1, len(flat)))


class _SegmentPart:
    """A part of every segment, by water, station and segment: its share, and the y and z of its middle."""

    def __init__(self, hull: Member, start: Array, end: Array) -> None:
        y, z = hull.frames.y, hull.frames.z
        self.run, self.rise = np.diff(y), np.diff(z)
        self.share, self.middle = np.abs(end - start), (start + end) / 2
        self.y, self.z = y[:, :-1] + self.middle * self.run, z[:, :-1] + self.middle * self.rise
        self.spread = self.share**2 / 12  # the variance of the place along the segment

    def pull(self, value: Array | float, change: Array | float = 0.0) -> Array:
        """Return what the outward motion of each segment's start and end adds to ∬ value dA."""
        later = self.share * (self.middle * value + self.spread * change)
        return np.concatenate([self.share * value - later, later], axis=-1)


class _Cut(_SegmentPart):
    """The wet part of half-sections under z = level + tilt·y. Each segment carries the water above it."""

    def __init__(self, hull: Member, level: Array, tilts: Array) -> None:
        depths = level[..., None] + tilts[:, None, None] * hull.frames.y - hull.frames.z
        self._hull, self._start, deepening = hull, depths[..., :-1], np.diff(depths)
        self._deepening = np.where(deepening == 0, 1e-30, deepening)
        super().__init__(hull, self._reach(0.0), (self._deepening > 0).astype(float))
        self.depth = self._start + self.middle * deepening
        self._widths = self.share * self.run

    def _reach(self, depth: Array | float) -> Array:
        return np.asarray(np.clip((depth - self._start) / self._deepening, 0, 1))

    def band(self, depth: Array) -> _SegmentPart:
        """Return the part within `depth` of the water."""
        return _SegmentPart(self._hull, self._reach(-depth), self._reach(depth))

    def waterline(self, rise: Array) -> Array:
        """Return y and y³ / 3 of the waterline so much higher."""
        part = _SegmentPart(self._hull, self._reach(-rise), (self._deepening > 0).astype(float))
        widths = part.share * part.run
        return np.asarray(np.sum([widths, widths * (part.y**2 + part.spread * part.run**2)], axis=-1))

    def total(self, values: Array | float) -> Array:
        """Return ∫ values dy over the wet part of each half-section."""
        return np.asarray(np.sum(self._widths * values, axis=-1))

    @property
    def moment_y(self) -> Array:
        return self.total(self.y * self.depth + self.spread * self.run * self._deepening)

    @property
    def moment_z(self) -> Array:
        slope = self._deepening
        return self.total(
            self.depth * (self.z + self.depth / 2) + self.spread * slope * (self.rise + slope / 2)
        )
