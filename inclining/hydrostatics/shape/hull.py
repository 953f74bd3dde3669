"""A hull whose surface is known, from offsets or a mesh: upright at any waterline, and heeled."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from inclining.hydrostatics.shape import facets
from inclining.hydrostatics.shape.facets import Integrals, Water, X, Z
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, note
from inclining.model.result import Array, Elements, Floating, Method
from inclining.model.shape import Frames
from inclining.model.trial import Trial, Vessel

# Hog or sag is followed in this many straight pieces, each at the mean height of its arc.
BEND_PIECES = 64
# A waterplane below this share of L·B is rounding error: the hull is clear of the water or under it.
LEAST_WATERPLANE = 1e-9
# A heeled waterline is found to this share of the mean draught. The rest is added as a thin layer, whose
# error goes with the square of it.
THIN_LAYER = 1e-3
MOST_STEPS = 30
# Water this little above the known surface is rounding in the file, m.
RIM_TOLERANCE = 0.001


@dataclass(frozen=True)
class LengthStrip:
    """The immersed hull between two transverse planes. x is in the file's axes, moments from midships."""

    aft: float
    fore: float
    integrals: Integrals


def rim_of(edge: Array, vessel: Vessel) -> Array:
    """Return the points of a starboard edge on both sides, with x from midships."""
    side = edge - [vessel.midships, 0.0, 0.0]
    return np.concatenate([side, side * [1.0, -1.0, 1.0]])


def water_of(surface: Floating, vessel: Vessel) -> Water:
    return Water(surface.draught, surface.trim / vessel.L, bend=-4 * surface.sag / vessel.L**2)


def levels(x: Array, surfaces: Sequence[Floating], vessel: Vessel) -> Array:
    """Return the water's height by surface and x."""
    draught, trim, sag = np.array([(s.draught, s.trim, s.sag) for s in surfaces]).T[..., None]
    share = (x - vessel.midships) / vessel.L
    return np.asarray(draught + trim * share - 4 * sag * share**2)


class ImmersedBody:
    """Triangles with x from midships, ready to be floated. A `half` is the starboard side, to be mirrored."""

    def __init__(self, triangles: Array, vessel: Vessel, *, half: bool = False) -> None:
        self._triangles, self._vessel, self._half = triangles, vessel, half
        self._flat = facets.not_vertical(triangles)

    @staticmethod
    def of(frames: Frames, vessel: Vessel) -> "ImmersedBody":
        return ImmersedBody(replace(frames, x=frames.x - vessel.midships).side(), vessel, half=True)

    @cached_property
    def bounds(self) -> tuple[Array, Array]:
        return self._triangles.min(axis=(0, 1)), self._triangles.max(axis=(0, 1))

    @cached_property
    def _bendable(self) -> Array:
        return facets.shortened(self._flat, self._vessel.L / BEND_PIECES)

    def integrate(self, water: Water, ends: tuple[float, float] | None = None) -> Integrals:
        """Return the integrals of the whole hull, or of the part between two transverse planes."""
        triangles = self._bendable if water.bend else self._flat
        if ends:
            triangles = facets.between(triangles, *ends)
        found = facets.integrate(triangles, water)
        if not self._half:
            return found
        port = facets.integrate(triangles, replace(water, heel=-water.heel)) if water.heel else found
        return found.with_mirrored(port)

    def figures(self, water: Water) -> Array | None:
        """Return (V, x_c, z_c, r, waterplane area, x_f, r_long), or None unless the hull floats so."""
        found, vessel = self.integrate(water), self._vessel
        if found.volume <= 0 or found.area < LEAST_WATERPLANE * vessel.L * vessel.B:
            return None
        stretch = math.hypot(1, water.slope)  # the trimmed waterplane is longer than its plan
        return np.array(
            [
                found.volume,
                vessel.midships + found.volume_x / found.volume,
                found.volume_z / found.volume,
                stretch * (found.area_yy - found.area_y**2 / found.area) / found.volume,
                stretch * found.area,
                vessel.midships + found.area_x / found.area,
                stretch**3 * (found.area_xx - found.area_x**2 / found.area) / found.volume,
            ]
        )


class ShapeSource:
    """Any hull whose surface is known. `rim` lists points above which the surface is not known."""

    method: Method = "offsets"

    def __init__(self, trial: Trial, body: ImmersedBody, rim: Array, place: Place) -> None:
        self._trial, self._rim, self._place = trial, rim, place
        self._body, (low, high) = body, body.bounds
        self._ends = float(low[X]), float(high[X])
        self.top = float(rim[:, Z].min() if len(rim) else high[Z])

    def at(self, surface: Floating) -> Elements:
        """Return the elements below `surface`, in the axes of the unbent hull."""
        water = water_of(surface, self._trial.vessel)
        if fault := self._overflow(water):
            raise InputError([fault])
        figures = self._body.figures(water)
        if figures is None:
            raise InputError([note("shapes.not_afloat", self._place, draught=surface.draught)])
        volume, x_c, z_c, r, area, x_f, r_long = figures.tolist()
        plane = self._body.integrate(replace(water, bend=0.0)).volume if water.bend else volume
        doubts, notices = self._doubts(surface, figures)
        error_sources = np.vstack([self._size_warnings(figures), doubts])
        covariance = error_sources.T @ error_sources
        return Elements(
            volume,
            x_c,
            z_c,
            r,
            area,
            x_f,
            r_long,
            covariance=covariance[:4, :4],
            sag_volume=volume - plane,
            notices=notices,
            waterplane_covariance=covariance[4:, 4:],
        )

    def cross_levers(self, surface: Floating, heels: Array) -> Array:
        """Return KN = y_c·cos θ + z_c·sin θ at each heel θ in radians, + to starboard.

        The ship sinks and trims freely, so as to keep the volume and x_c of the upright `surface`.
        Raises `InputError` if the heeled waterline rises above the known surface.
        """
        water = water_of(surface, self._trial.vessel)
        upright = self._body.integrate(water)
        levers = {heel: self._lever(water, heel, upright) for heel in set(heels.tolist())}
        return np.array([levers[heel] for heel in heels.tolist()])

    def compartments(self, surface: Floating, count: int) -> tuple[LengthStrip, ...]:
        """Return the hull in `count` equal parts of L, from aft; the end ones take in the overhangs."""
        vessel, water = self._trial.vessel, water_of(surface, self._trial.vessel)
        aft, fore = self._ends
        inner = [x for x in (np.arange(1, count) / count - 0.5) * vessel.L if aft < x < fore]
        return tuple(
            LengthStrip(
                vessel.midships + start,
                vessel.midships + end,
                self._body.integrate(water, (start, end)),
            )
            for start, end in pairwise([aft, *inner, fore])
        )

    def _doubts(self, surface: Floating, figures: Array) -> tuple[Array, tuple[Notice, ...]]:
        """Return the source's own standard errors of `figures`, one row a cause, and what to say of it."""
        return np.empty((0, len(figures))), ()

    def _above_top(self, height: float, top: float) -> Notice:
        """Return the fault of water that stands at `height` where the surface is known up to `top`."""
        return note("shapes.above_offsets", self._place, height=height, top=top)

    def _overflow(self, water: Water) -> Notice | None:
        depths = water.depth(self._rim)
        if not len(depths) or depths.max() <= RIM_TOLERANCE:
            return None
        top = float(self._rim[depths.argmax(), Z])
        return self._above_top(top + float(depths.max()), top)

    def _lever(self, water: Water, heel: float, upright: Integrals) -> float:
        length, water = self._trial.vessel.L, replace(water, heel=math.tan(heel))
        for _ in range(MOST_STEPS):
            found = self._body.integrate(water)
            stiffness = [[found.area, found.area_x], [found.area_x, found.area_xx]]
            lack = [upright.volume - found.volume, upright.volume_x - found.volume_x]
            if found.area * found.area_xx <= found.area_x**2:
                break
            sinkage, tilt = np.linalg.solve(stiffness, lack).tolist()
            if abs(sinkage) + abs(tilt) * length / 2 < THIN_LAYER * upright.volume / upright.area:
                if self._overflow(water):
                    break
                across = sinkage * found.area_y + tilt * found.area_xy
                up = water.level * lack[0] + water.slope * lack[1] + water.heel * across
                y, z = (found.volume_y + across) / upright.volume, (found.volume_z + up) / upright.volume
                return float(y * math.cos(heel) + z * math.sin(heel))
            water = replace(water, level=water.level + sinkage, slope=water.slope + tilt)
        raise InputError(
            [note("shapes.cannot_heel", self._place, heel=abs(math.degrees(heel)), top=self.top)]
        )

    def _size_warnings(self, figures: Array) -> Array:
        """Return the errors from L, B and the hull's height, each out by `accuracy.reference`."""
        vessel = self._trial.vessel
        volume, x_c, z_c, r, area, x_f, r_long = figures
        x_c, x_f = x_c - vessel.midships, x_f - vessel.midships
        longer = np.array([volume, x_c, 0, 0, area, x_f, 2 * r_long]) / vessel.L
        wider = np.array([volume, 0, 0, 2 * r, area, 0, 0]) / vessel.B
        higher = np.array([volume, 0, z_c, -r, 0, 0, -r_long]) / self.top
        return np.array([longer, wider, higher], dtype=np.float64) * self._trial.accuracy.reference
