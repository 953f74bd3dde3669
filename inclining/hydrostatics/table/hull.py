"""Hydrostatics from a full table, with or without trim columns."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from inclining.hydrostatics.points import POINTS, normalise
from inclining.hydrostatics.table.column import (
    ELEMENTS,
    FEWEST_ROWS,
    TableValue,
    TrimColumn,
    columns_of,
    interpolate,
    lagrange,
    nearest,
)
from inclining.hydrostatics.table.trim import Corrected, correct
from inclining.language.errors import InputError
from inclining.model.notice import Notice, assumption, note, warning
from inclining.model.result import Array, Elements, Floating, Hull, Method
from inclining.model.trial import Trial

# Beyond this difference of trim, as a share of the draught, an end of the ship is out of the water or
# twice as deep as the table knows it.
MOST_TRIM = 2.0
# Beyond this share the ends are so unlike the table's that the correction deserves a warning.
LARGE_TRIM = 0.4
# A polynomial through uneven trims magnifies the columns' errors; beyond this factor it gives up a column.
MOST_GAIN = 2.5
# A correction smaller than these shares of L and of V is not worth an assumption.
NEGLIGIBLE_SHIFT = 0.0002
NEGLIGIBLE_VOLUME = 0.0002
ROUGH = 0.005  # a 95 % uncertainty of interpolation in V or z_m beyond this share deserves a warning
# How fast the waterplane may change with trim: shares of S, L and R for a trim equal to the draught.
WATERPLANE_ERROR = (0.06, 0.04, 0.15)
SAME_DRAUGHT = 0.001  # m


@dataclass(frozen=True, eq=False)
class Working:
    """How the table was read: the elements are the weighted sum of the columns' own.

    With `across`, each column is read at its own trim and the weights interpolate between the trims.
    Otherwise each is first corrected to the ship's trim.
    """

    columns: tuple[Corrected, ...]
    weights: Array
    across: bool

    @property
    def values(self) -> Array:
        """(V, x_c, z_c, r) of each column."""
        return np.array([column.elements for column in self.columns])

    def errors(self, values: Array, own: Array, trim: float) -> Array:
        """Return the standard errors at `trim` of figures that have the errors `own` in each column."""
        trims = np.array([column.trim for column in self.columns])
        between = [interpolate(trims, figure, trim)[1] if self.across else 0.0 for figure in values.T]
        return np.asarray(np.hypot(np.abs(self.weights) @ own, between))


class HydrostaticTable(Hull):
    """The points as a table. Raises `InputError` unless some trim has enough rows of every element."""

    method: Method = "table"

    def __init__(self, trial: Trial) -> None:
        self._trial = trial
        self.rows = normalise(trial)
        self.columns = columns_of(self.rows)
        if not self.columns:
            raise InputError([note("shapes.not_a_table", POINTS, count=FEWEST_ROWS)])

    def usual_draughts(self) -> tuple[float, float]:
        return min(column.low for column in self.columns), max(column.high for column in self.columns)

    def columns_for(self, surface: Floating) -> Sequence[TrimColumn]:
        """Return the columns from which `surface` is read; none if the table lacks its draught."""
        columns = [column for column in self.columns if column.reaches(surface.draught)]
        trims = np.array([column.trim for column in columns])
        if not columns or surface.trim <= trims[0]:
            return columns[:1]
        if surface.trim >= trims[-1]:
            return columns[-1:]
        used = np.arange(len(trims))[nearest(trims, surface.trim)]
        while np.abs(lagrange(trims[used], surface.trim)).sum() > MOST_GAIN:
            used = used[1:] if np.sum(trims[used] < surface.trim) > len(used) / 2 else used[:-1]
        return [columns[index] for index in used]

    def work(self, surface: Floating) -> Working:
        """Read the table at `surface`, or raise `InputError` if that lies outside it."""
        columns, vessel = self.columns_for(surface), self._trial.vessel
        if not columns:
            closest = min(self.columns, key=lambda c: max(c.low - surface.draught, surface.draught - c.high))
            raise InputError([_outside(closest, surface.draught)])
        across = len(columns) > 2
        gap = min(abs(surface.trim - column.trim) for column in columns)
        if gap > MOST_TRIM * surface.draught:
            raise InputError([note("shapes.trim_outside_table", POINTS, trim=surface.trim, gap=gap)])
        corrected = []
        for column in columns:
            target = Floating(surface.draught, column.trim, surface.sag) if across else surface
            found = correct(column, target, vessel, self._radius(column, surface.draught))
            if not np.all(found.elements[[0, 3]] > 0) or found.plane.area.value <= 0:
                raise InputError([note("shapes.table_erratic", POINTS, draught=surface.draught)])
            corrected.append(found)
        return Working(tuple(corrected), lagrange(np.array([c.trim for c in columns]), surface.trim), across)

    def at(self, surface: Floating) -> Elements:
        """Return the elements below `surface`."""
        working = self.work(surface)
        columns, weights = working.columns, working.weights
        volume, x_c, z_c, r = (weights @ working.values).tolist()
        planes = [(c.plane.area, c.plane.x_f, c.plane.r_long) for c in columns]
        plane_values = np.array([[part.value for part in plane] for plane in planes])
        area, x_f, r_long = (weights @ plane_values).tolist()

        errors = working.errors(working.values, np.array([c.errors for c in columns]), surface.trim)
        # The printed draughts and lengths are themselves good to `accuracy.reference`.
        reference, vessel = self._trial.accuracy.reference, self._trial.vessel
        found = Elements(volume, x_c, z_c, r, area, x_f, r_long, covariance=np.zeros((4, 4)))
        layer = found.layer(surface.draught)
        error_sources = np.vstack([np.diag(np.hypot(errors, [0.0, *[reference] * 3])), reference * layer])

        turned = float(np.abs(weights) @ [abs(c.slope) for c in columns]) * vessel.L
        plane_errors = [
            working.errors(
                plane_values, np.array([[p.error for p in plane] for plane in planes]), surface.trim
            ),
            np.array([area, vessel.L, r_long]) * WATERPLANE_ERROR * turned / surface.draught,
            reference * np.array([area / vessel.B, 1.0, r_long * area / volume]),
        ]
        return replace(
            found,
            covariance=error_sources.T @ error_sources,
            sag_volume=float(weights @ [column.sinkage * column.plane.area.value for column in columns]),
            notices=(*self._range_notices(working, surface), *self._correction_notices(working, surface)),
            waterplane_covariance=np.diag(np.sum(np.square(plane_errors), axis=0)),
        )

    def _radius(self, column: TrimColumn, draught: float) -> TableValue | None:
        """Return R = dx_c/d(tan ψ) at constant volume from the column and its neighbour, if it has one."""
        others = [other for other in self.columns if other is not column and other.reaches(draught)]
        if not others:
            return None
        other = min(others, key=lambda other: abs(other.trim - column.trim))
        vessel = self._trial.vessel
        turned = correct(column, Floating(draught, other.trim), vessel)
        target = other.read("x_c", draught)
        # What the correction misses in x_c, it misses in R; the same wedges move B in both.
        radius = (target.value - float(turned.read[1])) / turned.slope
        rounding = math.sqrt(2) * target.error / abs(turned.slope)
        error = math.hypot(rounding, WATERPLANE_ERROR[2] * radius * (other.trim - column.trim) / draught)
        return TableValue(radius, error) if radius > 0 and error < turned.plane.r_long.error else None

    def _range_notices(self, working: Working, surface: Floating) -> list[Notice]:
        notices: list[Notice] = []
        share = np.zeros(2)
        for column, found in zip(self.columns_for(surface), working.columns, strict=True):
            if not column.low - SAME_DRAUGHT <= found.draught <= column.high + SAME_DRAUGHT and not notices:
                ends = {"low": column.low, "high": column.high}
                notices.append(warning("shapes.table_extrapolated", POINTS, draught=found.draught, **ends))
            volume, _, z_c, r = (column.read(name, found.draught) for name in ELEMENTS)
            relative = [volume.error / volume.value, math.hypot(z_c.error, r.error) / (z_c.value + r.value)]
            share = np.maximum(share, 2 * np.array(relative))
        if share.max() > ROUGH:
            notices.append(warning("shapes.table_rough", POINTS, volume=float(share[0]), z_m=float(share[1])))
        return notices

    def _correction_notices(self, working: Working, surface: Floating) -> list[Notice]:
        main, length = working.columns[int(np.argmax(working.weights))], self._trial.vessel.L
        gap, plane = abs(main.slope) * length, main.plane
        trimmed = abs(plane.r_long.value * main.slope) > NEGLIGIBLE_SHIFT * length
        bent = abs(main.sinkage) * plane.area.value > NEGLIGIBLE_VOLUME * plane.volume
        notices = []
        if trimmed:
            notices.append(assumption("shapes.table_corrected_for_trim", table=main.trim, trim=surface.trim))
        if gap > LARGE_TRIM * surface.draught:
            notices.append(warning("shapes.large_trim_correction", gap=gap, draught=surface.draught))
        if trimmed and "x_f" in plane.derived:
            notices.append(assumption("shapes.x_f_derived", x_f=plane.x_f.value))
        if (trimmed or bent) and "r_long" in plane.derived:
            radius = plane.r_long
            notices.append(assumption("shapes.r_long_estimated", r_long=radius.value, error=2 * radius.error))
        return notices


def _outside(column: TrimColumn, draught: float) -> Notice:
    return note("shapes.outside_table", POINTS, draught=draught, low=column.low, high=column.high)
