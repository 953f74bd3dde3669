"""Hydrostatics of a hull whose surface is known: upright at any waterline, and heeled."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from inclining.geometry.deck_edge import DeckEdge
from inclining.geometry.equilibrium import balance
from inclining.geometry.frames import Frames
from inclining.geometry.immersion import Immersion
from inclining.geometry.solid import Body, Deflected, Solid, upright
from inclining.geometry.triangles import TO_PORT, X, Z, between
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, note
from inclining.model.result import Array, Elements, Floating, Hull, Method
from inclining.model.trial import Trial, Vessel

# A waterplane below this share of L·B is rounding error: the hull is clear of the water or under it.
LEAST_WATERPLANE = 1e-9
RIM_TOLERANCE = 0.001  # m: water this little above the known surface is rounding in the file
LEVER_TOLERANCE = 2e-5  # see `balance`: the levers of an inclining are differences of close figures
DECK_SHARE = 0.5  # a section that ends while wider than this share of the hull has met the deck
USUAL_DRAUGHTS = (0.15, 0.9)  # of the hull's height


@dataclass(frozen=True)
class LengthStrip:
    """The immersed hull between two transverse planes. x is in the trial's axes, moments from midships."""

    aft: float
    fore: float
    immersion: Immersion


def rim_of(edge: Array, vessel: Vessel) -> Array:
    """Return the points of a starboard edge on both sides, with x from midships."""
    side = edge - [vessel.midships, 0.0, 0.0]
    return np.concatenate([side, side * TO_PORT])


def open_rim(frames: Frames, vessel: Vessel) -> Array:
    """Return the edge that must stay dry. A narrow end of the deck may dip, unless the frames stop there."""
    edge = frames.deck_edge
    open_above = (edge[:, 1] > DECK_SHARE * frames.y.max()) | (edge[:, 2] >= frames.z.max())
    on_deck = np.isin(edge[:, 0], DeckEdge.symmetrical(edge, vessel.B).x)
    return rim_of(edge[open_above & on_deck & (edge[:, 1] > 0)], vessel)


def levels(x: Array, surfaces: Sequence[Floating], vessel: Vessel) -> Array:
    """Return the water's height by surface and x."""
    draught, trim, sag = np.array([(s.draught, s.trim, s.sag) for s in surfaces]).T[..., None]
    share = (x - vessel.midships) / vessel.L
    return np.asarray(draught + trim * share - 4 * sag * share**2)


def surface_figures(solid: Solid, surfaces: Sequence[Floating], vessel: Vessel) -> Array:
    """Return (V, x_c, z_c, r, waterplane area, x_f, r_long) by surface; NaN where the hull does not float."""
    draughts, trims, sags = np.array([(s.draught, s.trim, s.sag) for s in surfaces]).T
    figures = np.empty((len(surfaces), 7))
    for sag in set(sags.tolist()):
        found = upright(_sagged(solid, sag, vessel.L), draughts[sags == sag], trims[sags == sag] / vessel.L)
        afloat = (found.volume > 0) & (found.area > LEAST_WATERPLANE * vessel.L * vessel.B)
        figures[sags == sag] = np.where(afloat, found.figures, np.nan).T
    figures[:, [1, 5]] += vessel.midships
    return figures


@lru_cache(maxsize=2)
def _sagged(solid: Solid, sag: float, length: float) -> Body:
    return Deflected(solid.triangles, -4 * sag / length**2, length) if sag else solid


class ShapeSource(Hull):
    """Any closed hull, with x from midships. Above the points of `rim` her real surface is not known."""

    method: Method = "offsets"

    def __init__(self, trial: Trial, triangles: Array, rim: Array, place: Place) -> None:
        self._trial, self.rim, self._place = trial, rim, place
        self.solid = Solid(triangles)
        self.top = float(rim[:, Z].min() if len(rim) else self.solid.high[Z])

    def at(self, surface: Floating) -> Elements:
        """Return the elements below `surface`, in the axes of the unbent hull."""
        if fault := self._overflow(surface):
            raise InputError([fault])
        vessel = self._trial.vessel
        figures = surface_figures(self.solid, [surface], vessel)[0]
        if np.isnan(figures[0]):
            raise InputError([note("shapes.not_afloat", self._place, draught=surface.draught)])
        volume, x_c, z_c, r, area, x_f, r_long = figures.tolist()
        plane = (
            upright(self.solid, surface.draught, surface.trim / vessel.L).volume[0] if surface.sag else volume
        )
        errors, notices = self._errors(surface, figures)
        errors = np.vstack([self._size_errors(figures), errors])
        covariance = errors.T @ errors
        own = (volume, x_c, z_c, r, area, x_f, r_long)
        return Elements(*own, covariance[:4, :4], volume - float(plane), notices, covariance[4:, 4:])

    def cross_levers(self, surface: Floating, heels: Array) -> Array:
        body, slope = (
            _sagged(self.solid, surface.sag, self._trial.vessel.L),
            surface.trim / self._trial.vessel.L,
        )
        volume, x_c, z_c, _ = upright(body, surface.draught, slope).elements[:, 0].tolist()
        angles, order = np.unique(heels, return_inverse=True)
        start = surface.draught * np.cos(angles), slope * np.cos(angles)
        found = balance(body, volume, x_c, z_c, angles, *start, LEVER_TOLERANCE).settled(volume, x_c, z_c)
        for heel, level, tilt in zip(angles, found.level, found.slope, strict=True):
            trim = tilt / math.cos(heel) * self._trial.vessel.L
            if self._overflow(Floating(level / math.cos(heel), trim, surface.sag), math.tan(heel)):
                raise InputError(
                    [note("shapes.cannot_heel", self._place, heel=abs(math.degrees(heel)), top=self.top)]
                )
        return np.asarray(found.kn[order])

    def usual_draughts(self) -> tuple[float, float]:
        height = min(self.top, self._trial.vessel.depth or math.inf)
        return USUAL_DRAUGHTS[0] * height, USUAL_DRAUGHTS[1] * height

    def strips(self, surface: Floating, count: int) -> tuple[LengthStrip, ...]:
        """Return the hull in `count` equal parts of L, from aft; the end ones take in the overhangs."""
        vessel, aft, fore = self._trial.vessel, float(self.solid.low[X]), float(self.solid.high[X])
        inner = [x for x in (np.arange(1, count) / count - 0.5) * vessel.L if aft < x < fore]
        strips = []
        for start, end in pairwise([aft, *inner, fore]):
            if len(part := between(self.solid.triangles, start, end)):
                found = upright(
                    _sagged(Solid(part), surface.sag, vessel.L), surface.draught, surface.trim / vessel.L
                )
                strips.append(LengthStrip(vessel.midships + start, vessel.midships + end, found))
        return tuple(strips)

    def _errors(self, surface: Floating, figures: Array) -> tuple[Array, tuple[Notice, ...]]:
        """Return the source's own standard errors of `figures`, one row a source, and what to say of it."""
        return np.empty((0, len(figures))), ()

    def _above_top(self, height: float, top: float) -> Notice:
        """Return the fault of water that stands at `height` where the surface is known up to `top`."""
        return note("shapes.above_offsets", self._place, height=height, top=top)

    def _overflow(self, surface: Floating, tan_heel: float = 0.0) -> Notice | None:
        vessel, (x, y, z) = self._trial.vessel, self.rim.T
        depths = levels(x + vessel.midships, [surface], vessel)[0] + tan_heel * y - z
        if not len(depths) or depths.max() <= RIM_TOLERANCE:
            return None
        top = float(z[depths.argmax()])
        return self._above_top(top + float(depths.max()), top)

    def _size_errors(self, figures: Array) -> Array:
        """Return the errors from L, B and the hull's height, each out by `accuracy.reference`."""
        vessel = self._trial.vessel
        volume, x_c, z_c, r, area, x_f, r_long = figures
        x_c, x_f = x_c - vessel.midships, x_f - vessel.midships
        longer = np.array([volume, x_c, 0, 0, area, x_f, 2 * r_long]) / vessel.L
        wider = np.array([volume, 0, 0, 2 * r, area, 0, 0]) / vessel.B
        higher = np.array([volume, 0, z_c, -r, 0, 0, -r_long]) / self.top
        return np.array([longer, wider, higher], dtype=np.float64) * self._trial.accuracy.reference
