"""Twin hulls, from any source that describes one of them (`hull.twin_spacing`)."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from inclining.geometry.triangles import TO_PORT, mirrored
from inclining.language.errors import InputError
from inclining.model.notice import Notice, Place, assumption, note
from inclining.model.result import Array, Elements, Floating, Hull
from inclining.model.shape import HullShape, Watertight
from inclining.model.trial import Trial

SPACING: Place = ("hull", "twin_spacing")
UNKNOWN_AREA = 0.03  # the standard error of a waterplane's area, as a share of it, if its source gives none


def one_hull(trial: Trial) -> Trial:
    """Return the trial of one of the two hulls. Raises `InputError` if they cannot stand so far apart."""
    vessel, spacing = trial.vessel, trial.hull.twin_spacing or 0.0
    if not vessel.B / 2 <= spacing < vessel.B:
        raise InputError([note("shapes.twin_spacing", SPACING, spacing=spacing, B=vessel.B)])
    single = vessel.model_copy(update={"breadth": vessel.B - spacing, "kind": None})
    return trial.model_copy(
        update={"vessel": single, "hull": trial.hull.model_copy(update={"twin_spacing": None})}
    )


class TwinHull(Hull):
    """Two hulls like `single`, whose centreplanes are s apart: V doubles, and r gains S·(s/2)² / V."""

    def __init__(self, trial: Trial, single: Hull) -> None:
        self._trial, self._single, self._half = trial, single, (trial.hull.twin_spacing or 0.0) / 2
        self.method, self.allows_for_trim = single.method, single.allows_for_trim
        self.better_data = single.better_data
        self._notice = assumption("shapes.twin_hulls", SPACING, spacing=2 * self._half)

    @property
    def single(self) -> Hull:
        return self._single

    def at(self, surface: Floating) -> Elements:
        one = self._single.at(surface)
        gain = one.waterplane_area * self._half**2 / one.volume
        plane = one.waterplane_covariance
        area_error = UNKNOWN_AREA if plane is None else np.sqrt(plane[0, 0]) / one.waterplane_area
        spacing_error = self._trial.accuracy.reference / self._half
        effects, doubled = np.diag([2.0, 1.0, 1.0, 1.0]), np.array([2.0, 1.0, 1.0])
        effects[3, 0] = -gain / one.volume
        covariance = effects @ one.covariance @ effects.T
        covariance[3, 3] += gain**2 * (area_error**2 + spacing_error**2)
        return replace(
            one,
            volume=2 * one.volume,
            r=one.r + gain,
            waterplane_area=2 * one.waterplane_area,
            sag_volume=2 * one.sag_volume,
            covariance=covariance,
            waterplane_covariance=None if plane is None else plane * np.outer(doubled, doubled),
            notices=(*one.notices, self._notice),
        )

    def cross_levers(self, surface: Floating, heels: Array) -> Array | None:
        """Return KN from the pair's shape, with the slope of `at` when upright."""
        if self._pair is None:
            return None
        own = self._pair.at(surface).z_m
        levers = self._pair.cross_levers(surface, heels)
        return None if levers is None else levers + (self.at(surface).z_m - own) * np.sin(heels)

    def usual_draughts(self) -> tuple[float, float] | None:
        return self._single.usual_draughts()

    def for_table(self) -> Hull:
        return TwinHull(self._trial, self._single.for_table())

    def doubled(self, one: HullShape) -> HullShape:
        """Return the shape of the pair from that of the starboard hull. Her frames stay those of one."""
        return replace(
            one,
            body=self._both(one.body),
            outside=self._both(replace(one.body, triangles=one.outside)).triangles,
            notices=(*one.notices, self._notice),
            draws=lambda: tuple(map(self._both, one.draws())),
        )

    def _both(self, one: Watertight) -> Watertight:
        triangles, edge = (part + np.array([0.0, self._half, 0.0]) for part in (one.triangles, one.deck_edge))
        return Watertight(
            np.concatenate([triangles, mirrored(triangles)]), np.concatenate([edge, edge * TO_PORT])
        )

    @cached_property
    def _pair(self) -> Hull | None:
        from inclining.hydrostatics.shape.source import ShapeSource

        one = self._single.shape(None)
        if one is None or isinstance(one, Notice):
            return None
        body = self._both(one.body)
        return ShapeSource(self._trial, body.triangles, body.deck_edge, SPACING)
