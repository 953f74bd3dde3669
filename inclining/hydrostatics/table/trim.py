"""A table's column carried to another trim, and to a hull that hogs or sags.

A waterline turned about its centre of flotation through a small angle ψ keeps its volume (Euler's
theorem). The wedges move the centre of buoyancy by R·tan ψ forward and, from a level keel, R·tan²ψ / 2 up.
Flare adds the rest: the second-order volume, and a change in the waterplane's transverse inertia.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from inclining.hydrostatics.fullness import (
    TWIN_FULLNESS,
    TWIN_RADIUS_ERROR,
    longitudinal_radius,
    waterplane_fullness,
)
from inclining.hydrostatics.table.column import ELEMENTS, TableValue, TrimColumn
from inclining.model.result import Array, Floating
from inclining.model.trial import Vessel

# Slopes are chords over this share of the draught to each side, so that rounding does not swamp them.
CHORD = 0.08
# Standard errors, set on analytic hulls with flat and fine sterns.
RADIUS_ERROR = 0.12  # of an R that follows from the waterplane's fullness, as a share of it
FLARE_ERROR = 0.5  # of each term due to flare, as a share of it
ENDS_ERROR = 0.06  # of ln I_x for a trim equal to the draught: ends that a level waterline never wets
WEDGE_ERROR = 0.12  # of the shift of x_c, likewise
SAG_ERROR = 0.03  # of the hog or sag volume: the waterplane is not the same at the ends as amidships
# The hog or sag layer is thickest at the ends, so its centre lies beyond the centre of flotation by this
# share of that centre's distance from midships: ⟨ξ⁴⟩/⟨ξ²⟩² − 1, 0.8 for a box and 1.1 for a parabola.
SAG_LEVER = 1.0
SAG_LEVER_ERROR = 0.02  # share of L
GYRATION = 0.4  # share of L from midships at which the flare of the ends acts


@dataclass(frozen=True)
class Waterplane:
    """A column's waterplane at one draught. `derived` names what the table does not print."""

    volume: float
    area: TableValue
    x_f: TableValue
    r_long: TableValue
    derived: tuple[str, ...]
    fullness: float | None = None  # the α behind a derived R

    @property
    def inertia_long(self) -> float:
        return self.r_long.value * self.volume

    def sinkage(self, sag: float, vessel: Vessel) -> float:
        """Return the mean over the waterplane of the parabola −4·sag·ξ², m."""
        lever = self.x_f.value - vessel.midships
        return -4 * sag * (self.inertia_long / self.area.value + lever**2) / vessel.L**2


@dataclass(frozen=True, eq=False)
class Corrected:
    """A column's elements at the ship's waterline, step by step as the protocol prints them."""

    trim: float  # the column's
    slope: float  # tan ψ of the ship's trim less the column's
    plane: Waterplane  # at the midship draught
    sinkage: float  # for hog or sag
    draught: float  # at which the column is read: at the centre of flotation, with `sinkage`
    read: Array  # (V, x_c, z_c, r) at `draught`
    added: Array  # to them, for the trim and, in x_c, for hog or sag
    errors: Array  # standard, of their sum
    rows: tuple[int, ...]

    @property
    def elements(self) -> Array:
        return self.read + self.added


def waterplane(
    column: TrimColumn, draught: float, vessel: Vessel, r_long: TableValue | None = None
) -> Waterplane:
    """Return the waterplane, deriving what is not printed: S = dV/dT and x_f = d(V·x_c)/dV.

    Without R in the table or in `r_long`, it follows from the fullness.
    """

    def volume(at: float) -> float:
        return column.read("volume", at).value

    def moment(at: float) -> float:
        return volume(at) * (column.read("x_c", at).value - x_c.value)

    here, x_c, reach = column.read("volume", draught), column.read("x_c", draught), CHORD * draught
    printed = [name for name in ("waterplane_area", "x_f", "r_long") if column.has(name, draught)]
    rise, unevenness = _slope(volume, column, draught)
    area = TableValue(rise, math.hypot(unevenness, here.error / reach))
    if "waterplane_area" in printed:
        area = column.read("waterplane_area", draught)
    if "x_f" in printed:
        x_f = column.read("x_f", draught)
    else:
        shift, unevenness = _slope(moment, column, draught)
        x_f = TableValue(
            x_c.value + shift / rise, math.hypot(unevenness, here.value * x_c.error / reach) / rise
        )
    if "r_long" in printed:
        r_long = column.read("r_long", draught)
    derived = [name for name in ("waterplane_area", "x_f") if name not in printed]
    if r_long is not None:
        return Waterplane(here.value, area, x_f, r_long, tuple(derived))
    fullness = waterplane_fullness(area.value, column.read("r", draught).value * here.value, vessel)
    radius = longitudinal_radius(area.value, here.value, fullness, vessel)
    r_long = TableValue(radius, (RADIUS_ERROR if fullness else TWIN_RADIUS_ERROR) * radius)
    return Waterplane(here.value, area, x_f, r_long, (*derived, "r_long"), fullness or TWIN_FULLNESS)


def correct(
    column: TrimColumn, surface: Floating, vessel: Vessel, r_long: TableValue | None = None
) -> Corrected:
    """Return the column's elements at `surface`. `r_long` stands in if the column has none."""
    plane = waterplane(column, surface.draught, vessel, r_long)
    slope = (surface.trim - column.trim) / vessel.L
    sinkage = plane.sinkage(surface.sag, vessel)
    draught = surface.draught + sinkage + slope * (plane.x_f.value - vessel.midships)
    readings = [column.read(name, draught) for name in ELEMENTS]
    read = np.array([reading.value for reading in readings])
    volume, radius = read[0], plane.inertia_long / read[0]

    flare = _flare(column, surface.draught, vessel, plane)
    extra = flare.inertia_long * slope**2 / 2
    widening = flare.inertia_per_slope * slope / volume
    wedges, layer = radius * slope, sinkage * plane.area.value / volume
    rise = wedges * (column.trim / vessel.L + slope / 2)  # B moves along the mean of the two waterlines
    bending = SAG_LEVER * layer * (plane.x_f.value - vessel.midships)
    added = np.array([extra, wedges + bending, rise, widening - read[3] * extra / volume])

    share = plane.r_long.error / plane.r_long.value
    depth = abs(surface.trim - column.trim) / surface.draught
    misplaced = math.hypot(slope * plane.x_f.error, math.hypot(share, SAG_ERROR) * sinkage)
    volume_error = math.hypot(plane.area.value * misplaced, FLARE_ERROR * extra)
    drift = (GYRATION * vessel.L * slope) ** 2 / 2 * flare.moment / volume
    error_sources = [
        [reading.error for reading in readings],
        [volume_error, share * wedges, share * added[2], FLARE_ERROR * widening],
        [0.0, math.hypot(bending / 2, SAG_LEVER_ERROR * vessel.L * layer), 0.0, 0.0],
        [0.0, drift, 0.0, flare.inertia * GYRATION * surface.sag / volume],
        depth * np.array([WEDGE_ERROR * volume * depth / 24, WEDGE_ERROR * wedges, 0, ENDS_ERROR * read[3]]),
    ]
    errors = np.linalg.norm(np.array(error_sources), axis=0)
    rows = tuple(sorted({row for reading in readings for row in reading.rows}))
    return Corrected(column.trim, slope, plane, sinkage, draught, read, added, errors, rows)


@dataclass(frozen=True)
class _Flare:
    """How the waterplane grows with each metre of draught."""

    moment: float  # S·dx_f/dT: the first moment of the added area about the centre of flotation
    inertia: float  # dI_x/dT
    inertia_long: float  # dI_L/dT
    inertia_per_slope: float  # dI_x/d(tan ψ)


def _flare(column: TrimColumn, draught: float, vessel: Vessel, plane: Waterplane) -> _Flare:
    """Return the flare. The inertia that it adds is taken to lie where the area that it adds does."""
    ends = _chord(column, draught)
    low, high = (waterplane(column, end, vessel) for end in ends)
    height = ends[1] - ends[0]
    area = (high.area.value - low.area.value) / height
    moment = plane.area.value * (high.x_f.value - low.x_f.value) / height
    inertia = (
        column.read("r", ends[1]).value * high.volume - column.read("r", ends[0]).value * low.volume
    ) / height
    # Added area lies within the ship's length and breadth, whatever rounding makes of the ratios.
    lever = min(max(moment / area, -vessel.L / 2), vessel.L / 2) if area > 0 else 0.0
    inertia_long = max(area, 0.0) * (GYRATION * vessel.L) ** 2
    return _Flare(moment, inertia, inertia_long, inertia * lever)


def _chord(column: TrimColumn, draught: float) -> tuple[float, float]:
    """Return two draughts around `draught`, moved as need be to lie within the column."""
    width = min(2 * CHORD * draught, column.high - column.low)
    low = min(max(draught - width / 2, column.low), column.high - width)
    return low, low + width


def _slope(curve: Callable[[float], float], column: TrimColumn, draught: float) -> tuple[float, float]:
    """Return a curve's slope by the cubic through four points of a chord, and how far a parabola differs."""
    draughts = np.linspace(*_chord(column, draught), 4)
    values = [curve(at) for at in draughts]
    cubic, parabola = (np.polyfit(draughts - draught, values, degree)[-2] for degree in (3, 2))
    return float(parabola), float(abs(cubic - parabola))
