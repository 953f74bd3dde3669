"""Righting levers from an old booklet's cross curves, for a ship whose shape is not known.

GZ = KN − z_g·sin θ − y_g·cos θ. The table is taken to be for a level keel, and alike to both sides.
"""

import math
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from functools import cached_property

import numpy as np

from inclining.model.notice import Notice, assumption, note
from inclining.model.result import Array
from inclining.model.trial import Trial
from inclining.stability.curves import GZ, HEELS, UPRIGHT, H
from inclining.stability.outline import Outline
from inclining.stability.profile import SideArea
from inclining.stability.result import LoadedCondition

_RADIANS = np.radians(HEELS)
_SIN, _COS = np.sin(_RADIANS), np.cos(_RADIANS)
_BEYOND = 0.005  # the share by which a displacement may lie outside the table
_LEVEL = 0.005  # of L: the trim up to which tables for a level keel serve (Maritime Register, IV, appendix 1)
_SAME_METACENTRE = 0.1  # the share by which the table's z_m may miss that of the hydrostatics
_BLOCK = 0.8  # stands in for a draught that is not known, where nothing is judged by it


@dataclass(frozen=True, eq=False)
class KNTable:
    """The file's cross curves, by displaced volume."""

    trial: Trial

    @cached_property
    def _curves(self) -> dict[float, Array]:
        """Rows of (heel in radians, KN) by volume, from upright."""
        points: dict[float, dict[float, float]] = {}
        for point in self.trial.hydrostatics.cross_curves:
            points.setdefault(self._volume(point.displacement), {0.0: 0.0})[math.radians(point.heel)] = (
                point.kn
            )
        return {volume: np.array(sorted(points[volume].items())) for volume in sorted(points)}

    def _volume(self, displacement: float) -> float:
        return displacement / (self.trial.hydrostatics.water_density or 1.0)

    @property
    def volumes(self) -> Array:
        return np.array(list(self._curves))

    @property
    def last_heel(self) -> float:
        """In degrees, the greatest that every displacement has."""
        return math.degrees(min(curve[-1, 0] for curve in self._curves.values()))

    def reaches(self, volume: float) -> bool:
        return bool((1 - _BEYOND) * self.volumes[0] <= volume <= (1 + _BEYOND) * self.volumes[-1])

    @cached_property
    def _rows(self) -> Array:
        """By volume: KN at HEELS from upright, z_m from the curve's slope, and z_m from its first chord."""
        from scipy.interpolate import CubicSpline

        heels, rows = _RADIANS[UPRIGHT:], []
        for curve in self._curves.values():
            spline, last = CubicSpline(*np.vstack([-curve[:0:-1], curve]).T), curve[-1, 0]
            # Beyond the table B is taken to stay where it is, and as low as it could be: a lower bound.
            further = heels - last
            bound = curve[-1, 1] * np.cos(further) - self.trial.vessel.B / 2 * math.sin(last) * np.sin(
                further
            )
            chord = curve[1, 1] / math.sin(curve[1, 0])
            rows.append([*np.where(further > 1e-9, bound, spline(heels)), float(spline(0.0, 1)), chord])
        return np.array(rows)

    def at(self, volumes: Array, straight: bool = False) -> Array:
        """Return such a row for each volume: by a spline in 1/V, as r goes, or by `straight` lines in V."""
        from scipy.interpolate import make_interp_spline

        if len(self._rows) == 1:
            return np.repeat(self._rows, len(volumes), axis=0)
        if straight:
            return np.asarray(make_interp_spline(self.volumes, self._rows, 1)(volumes))
        order = min(3, len(self._rows) - 1)
        return np.asarray(make_interp_spline(-1 / self.volumes, self._rows, order)(-1 / volumes))

    def typed(self, name: str, volume: float) -> float | None:
        """Return the draught or an angle at a volume; None if the table does not give it there."""
        points = self.trial.hydrostatics.cross_curves
        given = {
            self._volume(p.displacement): getattr(p, name) for p in points if getattr(p, name) is not None
        }
        if not given or not (1 - _BEYOND) * min(given) <= volume <= (1 + _BEYOND) * max(given):
            return None
        return float(np.interp(volume, *zip(*sorted(given.items()), strict=True)))


@dataclass(frozen=True, eq=False)
class Tabulated:
    """One load on the table, with the interface of `Heeled`. `loaded` has what the hydrostatics give."""

    table: KNTable
    loaded: LoadedCondition
    plunge = None
    tanks = ()

    @property
    def weight(self) -> Array:
        return np.array(astuple(self.loaded.weight))

    @property
    def density(self) -> float:
        return self.loaded.density

    @property
    def all_free_surfaces(self) -> float:
        return self.loaded.free_surface

    @property
    def volume(self) -> float:
        return self.loaded.weight.displacement / self.loaded.density

    @cached_property
    def _z_m(self) -> tuple[float, float]:
        """The table's height of the metacentre, by its slope and by its first chord."""
        slope, chord = self.table.at(np.array([self.volume]))[0, -2:]
        return float(slope), float(chord)

    @property
    def h(self) -> float:
        """That of the upright hydrostatics, or else the table's."""
        return self._z_m[0] - self.loaded.z_g_corrected if self.loaded.h is None else self.loaded.h

    @cached_property
    def outline(self) -> Outline:
        """That of a wall-sided ship with no sheer."""
        vessel, surface = self.table.trial.vessel, self.loaded.surface
        known = surface.draught if surface else self.table.typed("draught", self.volume)
        draught = known or self.volume / (_BLOCK * vessel.L * vessel.B)
        depth, slope = vessel.depth or draught, surface.trim / vessel.L if surface else 0.0
        unknown = [
            name for name in ("deck_angle", "flooding_angle") if self.table.typed(name, self.volume) is None
        ]
        unknown += ["draught"] * (not (known and vessel.depth)) + ["trim"] * (not (surface and vessel.depth))
        return Outline(
            draught,
            slope,
            depth,
            SideArea(vessel.L * draught, draught / 2),
            SideArea(vessel.L * max(depth - draught, 0.0), (depth + draught) / 2),
            vessel.L,
            vessel.B,
            vessel.B,
            depth - draught + slope * vessel.L / 2,
            unknown=(*unknown, "bilge_angle", "clearance"),
        )

    def best(self) -> Array:
        row = self.rows(self.weight[None])[0]
        row[H] = self.h
        return np.asarray(row)

    def rows(self, weights: Array, *, straight: bool = False) -> Array:
        """Return the row of each weight close to her own."""
        displacement, _, y_g, z_g = weights.T[..., None]
        found = self.table.at(displacement[:, 0] / self.loaded.density, straight)
        kn, corrected = found[:, :-2], z_g + self.loaded.free_surface / displacement
        gz = np.hstack([-kn[:, :0:-1], kn]) - y_g * _COS - corrected * _SIN
        draught = self.outline.draught * displacement / self.weight[0]
        openings = np.min([self._heights("flooding_angle"), *self._openings], axis=0)
        heights = np.tile(np.hstack([self._heights("deck_angle"), openings, openings]), (len(gz), 1))
        return np.hstack([gz, heights, found[:, -2:-1] - corrected, z_g, displacement, draught])

    @cached_property
    def _openings(self) -> list[Array]:
        """The height above water of each listed opening, if the water turns about the centreline.

        That is exact while she is wall-sided, and on the safe side beyond if she floats below half her depth.
        """
        trial, outline = self.table.trial, self.outline
        return [
            (each.z - outline.draught - outline.slope * (each.x - trial.vessel.midships)) * _COS
            - each.y * _SIN
            for each in trial.hull.openings
            if each.is_unprotected and "draught" not in outline.unknown
        ]

    def _heights(self, name: str) -> Array:
        """Return the height above water of a point at the side that goes under at the typed angle."""
        angle, outline = self.table.typed(name, self.volume), self.outline
        if angle is None or angle >= 90:
            return np.full(len(HEELS), max(outline.depth - outline.draught, 1e-3))
        tangent = math.tan(math.radians(max(angle, 1e-6)))
        height = outline.greatest_breadth / 2 * tangent
        if name == "deck_angle" and "draught" not in outline.unknown:
            height = min(height, outline.depth - outline.draught)
        return np.asarray(height * _COS - abs(height) * np.abs(_SIN) / tangent)

    def errors(self) -> Array:
        """Return the standard errors of reading between the table's displacements, and of its z_m."""
        between = (self.rows(self.weight[None], straight=True) - self.rows(self.weight[None]))[0] / 2
        metacentre = np.zeros_like(between)
        metacentre[H] = (
            self._z_m[0] - self._z_m[1] if self.loaded.h is None else self.loaded.h_uncertainty or 0
        ) / 2
        return np.array([between, metacentre])

    def notices(self) -> Iterator[Notice]:
        yield assumption("stability.by_cross_curves", heel=self.table.last_heel)
        if self._openings:
            yield assumption("stability.openings_wall_sided")
        if self.loaded.surface is None:
            yield assumption("stability.trim_unknown")

    def reservations(self) -> Iterator[Notice]:
        """Yield why the table may not serve for this condition."""
        if abs(self.outline.slope) > _LEVEL:
            yield note(
                "stability.reserved.table_trim", trim=abs(self.outline.slope) * self.table.trial.vessel.L
            )
        outline, awash = self.outline, self._heights("deck_angle") < 0
        is_deep = outline.draught > 0.51 * outline.depth
        if any(each.is_unprotected for each in self.table.trial.hull.openings) and (
            not self._openings or (is_deep and not (np.min(self._openings, axis=0) < 0)[~awash].any())
        ):
            yield note("stability.reserved.table_openings")
        z_m = self.h + self.loaded.z_g_corrected
        if abs(self._z_m[0] - z_m) > _SAME_METACENTRE * z_m:
            yield note("stability.reserved.table_pole", table=self._z_m[0], upright=z_m)


def against_shape(
    table: KNTable, loaded: LoadedCondition, best: Array, half_widths: Array
) -> Iterator[Notice]:
    """Yield a reservation if cross curves beside a shape give less lever than its band allows, up to 40°."""
    tabulated = Tabulated(table, loaded)
    if table.reaches(tabulated.volume) and not loaded.loading.moments:
        compared = np.abs(HEELS) <= min(table.last_heel, 40.0)
        excess = (np.sign(HEELS) * (best[GZ] - tabulated.best()[GZ]))[compared]
        if (excess - half_widths[GZ][compared]).max() > 0.003 * table.trial.vessel.B:
            yield note("stability.reserved.table_lower", excess=float(excess.max()))
