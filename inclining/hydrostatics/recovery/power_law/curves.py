"""The published method: five separate curves through the handbook's points, read at the midship draught.

Source: M. E. Frantsev, "Recovery of the theoretical elements of vessel buoyancy while processing the
results of an inclining experiment with the use of numerical methods". The curves are Excel's trend
lines, so least squares on logarithms, and their displacements are in the handbook's water.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from operator import itemgetter
from statistics import linear_regression

import numpy as np

from inclining.hydrostatics.fullness import (
    LEAST_FULLNESS,
    TWIN_FULLNESS,
    longitudinal_radius,
    waterplane_fullness,
)
from inclining.hydrostatics.points import POINTS, HandbookRow, handbook_density, normalise
from inclining.hydrostatics.proportions import look_twin
from inclining.hydrostatics.recovery.power_law.trim import TrimEffect, Trims, flotation, trim_effect
from inclining.hydrostatics.recovery.power_law.uncertainty import covariance, waterplane_covariance
from inclining.hydrostatics.validity import outside_range, trim_matters
from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.result import Curve, Elements, Floating, Hull, Method
from inclining.model.trial import Trial

ELEMENTS = ("x_c", "z_c", "r")
# No hull's element varies as a higher power; beyond it the coefficient a leaves floating-point range.
STEEPEST_POWER = 20.0


@dataclass(frozen=True)
class CurveValues:
    """The curves read at one waterline, step by step as the protocol prints it."""

    level_displacement: float  # D(T), in the handbook's water
    waterplane_area: float  # dV/dT
    fullness: float  # the waterplane coefficient used for hog or sag
    sag_volume: float
    displacement: float  # with hog or sag, in the handbook's water: what the other curves are read at
    x_c: float
    z_c: float
    r: float


def curve_value(name: str, curve: Curve, x: float) -> float:
    """Return the named curve at `x`: a straight line for x_c, a power law for the rest."""
    return curve.a * x + curve.b if name == "x_c" else float(curve.a * x**curve.b)


def fit_curves(trial: Trial) -> Mapping[str, Curve] | None:
    """Return T_of_D, D_of_T, z_c, r and x_c, or None unless the points give all five."""
    try:
        return PowerLaw(trial).curves
    except InputError:
        return None


class PowerLaw(Hull):
    """Hydrostatics by the published method. Raises `InputError` if a curve lacks two points."""

    method: Method = "power-law"
    allows_for_trim = False
    better_data = "power_law"

    def __init__(self, trial: Trial) -> None:
        self._trial = trial
        self.rows = normalise(trial)
        if not self.rows:
            raise InputError([note("sparse.no_points", POINTS)])
        self.density = handbook_density(trial)
        self.curves, used = _fit_all(self.rows, self.density)
        self._trims: Trims = {name: tuple(row.trim for row in rows) for name, rows in used.items()}
        self._twin = look_twin(trial.vessel, self.rows)
        self._notices = _trimmed_rows(self.rows, [row for rows in used.values() for row in rows])

    def read(self, surface: Floating) -> CurveValues:
        """Read the level-keel curves at the midship draught.

        Hog or sag adds −sag·A / (3·(3 − 2α)) to the volume: the integral of the parabola over a
        waterline b = B·(1 − |2ξ|ⁿ) of area A and fullness α. For a box that is −sag·A / 3.
        """
        if surface.draught <= 0:
            raise InputError([note("sparse.not_afloat", draught=surface.draught)])
        vessel, curve = self._trial.vessel, self.curves["D_of_T"]
        level = curve_value("D_of_T", curve, surface.draught)
        area = curve.b * level / (self.density * surface.draught)
        fullness = min(max(area / (vessel.L * vessel.B), LEAST_FULLNESS), 1.0)
        if vessel.kind == "catamaran":
            fullness = TWIN_FULLNESS
        sag_volume = -surface.sag * area / (3 * (3 - 2 * fullness))
        displacement = level + self.density * sag_volume
        if displacement <= 0:
            raise InputError([note("sparse.not_afloat", draught=surface.draught - surface.sag)])
        x_c, z_c, r = (curve_value(name, self.curves[name], displacement) for name in ELEMENTS)
        return CurveValues(level, area, fullness, sag_volume, displacement, x_c, z_c, r)

    def at(self, surface: Floating) -> Elements:
        """Return the level-keel elements at the midship draught, with the trim only in their errors."""
        read, vessel = self.read(surface), self._trial.vessel
        volume = read.displacement / self.density
        fullness = None if self._twin else waterplane_fullness(read.waterplane_area, read.r * volume, vessel)
        r_long = longitudinal_radius(read.waterplane_area, volume, fullness, vessel)
        level = Elements(
            volume,
            read.x_c,
            read.z_c,
            read.r,
            read.waterplane_area,
            x_f=flotation(self.curves, self._trims, read.displacement, r_long / vessel.L),
            r_long=r_long,
            covariance=np.zeros((4, 4)),
            sag_volume=read.sag_volume,
        )
        trim = trim_effect(vessel, self.curves, self._trims, read.displacement, level, surface)
        known = (self._trial, self.curves, level, surface, trim, fullness is None)
        ranges = [self.curves[name].x for name in ("T_of_D", *ELEMENTS)]
        outside = outside_range(read.displacement, [mass for masses in ranges for mass in masses], *ranges)
        return replace(
            level,
            covariance=covariance(*known),
            waterplane_covariance=waterplane_covariance(*known),
            notices=self._notices + outside + self._trim_warning(level, surface.trim, trim),
        )

    def _trim_warning(self, level: Elements, trim: float, effect: TrimEffect) -> tuple[Notice, ...]:
        if not trim_matters(self._trial, level, max(effect.apart.values())):
            return ()
        volume, x_c, _, _ = map(float, abs(effect.bias))
        sizes = {"trim": trim, "x_c": x_c, "displacement": volume / level.volume}
        low, *_, high = sorted(of_row for trims in self._trims.values() for of_row in trims)
        if low == high == 0:
            share = abs(trim) / self._trial.vessel.L
            return (warning("sparse.trim_not_allowed_for", (), share=share, **sizes),)
        rows = note(
            "sparse.rows_at_one_trim" if low == high else "sparse.rows_at_mixed_trims", low=low, high=high
        )
        return (warning("sparse.trim_differs_from_rows", (), rows=rows, **sizes),)


def _fit_all(
    rows: Sequence[HandbookRow], density: float
) -> tuple[dict[str, Curve], dict[str, list[HandbookRow]]]:
    """Return the five curves, and for the four that are read, the row of each point."""
    loading = _level_if_enough(
        [
            (row, density * volume.value, draught.value)
            for row in rows
            if (volume := row.get("volume")) and (draught := row.get("draught"))
        ]
    )
    curves = {
        "T_of_D": _fit("T_of_D", [(mass, draught) for _, mass, draught in loading]),
        "D_of_T": _fit("D_of_T", [(draught, mass) for _, mass, draught in loading]),
    }
    used = {"D_of_T": [row for row, _, _ in sorted(loading, key=itemgetter(2, 1))]}
    faults: list[Notice] = []
    for name in ("z_c", "r", "x_c"):
        points = _level_if_enough(
            [
                (row, mass, value.value)
                for row in rows
                if (value := row.get(name)) and (mass := _displacement(row, curves["D_of_T"], density))
            ]
        )
        used[name] = [row for row, _, _ in sorted(points, key=itemgetter(1, 2))]
        try:
            curves[name] = _fit(name, [(mass, value) for _, mass, value in points])
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return curves, used


def _displacement(row: HandbookRow, loading: Curve, density: float) -> float | None:
    if volume := row.get("volume"):
        return density * volume.value
    draught = row.get("draught")
    return curve_value("D_of_T", loading, draught.value) if draught else None


def _level_if_enough(
    points: list[tuple[HandbookRow, float, float]],
) -> list[tuple[HandbookRow, float, float]]:
    """The curves are for a level keel, so trimmed rows count only where there is nothing better."""
    level = [point for point in points if point[0].trim == 0]
    return level if len({mass for _, mass, _ in level}) > 1 else points


def _fit(name: str, points: list[tuple[float, float]]) -> Curve:
    label = note(f"sparse.curve.{name}")
    count = len({x for x, _ in points})
    if count < 2:
        raise InputError([note("sparse.too_few_points", POINTS, curve=label, count=count)])
    x, y = zip(*sorted(points), strict=True)
    if name == "x_c":
        a, b = linear_regression(x, y)
    elif min(y) <= 0:
        raise InputError([note("sparse.not_positive", POINTS, curve=label, value=min(y))])
    else:
        b, log_a = linear_regression([math.log(value) for value in x], [math.log(value) for value in y])
        if abs(b) > STEEPEST_POWER:
            raise InputError([note("sparse.too_steep", POINTS, curve=label, power=b)])
        a = math.exp(log_a)
    curve = Curve(a, b, x, y, ())
    return Curve(a, b, x, y, tuple(v - curve_value(name, curve, u) for u, v in zip(x, y, strict=True)))


def _trimmed_rows(rows: Sequence[HandbookRow], used: Sequence[HandbookRow]) -> tuple[Notice, ...]:
    taken = {row.index for row in used if row.trim}
    left = sum(1 for row in rows if row.trim and row.index not in taken)
    notices = [assumption("sparse.trimmed_rows_as_level", POINTS, count=len(taken))] if taken else []
    if left:
        notices.append(note("sparse.trimmed_rows_unused", POINTS, count=left))
    return tuple(notices)
