"""The hydrostatics of the generated forms, scaled to one ship.

Every result has one line for each of `QUANTITIES` and one column for each form. Lengths are in
metres and x is in the file's axes; the quantities in `LOGGED` are given as natural logarithms.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from inclining.hydrostatics.recovery.forms.fleet import BATCH, LEVELS, STATIONS, WIDTHS, Table, fleet
from inclining.model.result import Array, Floating

QUANTITIES = ("volume", "x_c", "z_c", "r", "waterplane_area", "x_f", "r_long", "z_m", "inertia_long")
LOGGED = frozenset(QUANTITIES) - {"x_c", "z_c", "x_f"}
LINE = {name: line for line, name in enumerate(QUANTITIES)}
TINY = 1e-6  # stands for the volume or area of a form that the water does not reach

_WATERPLANE = np.array([WIDTHS, WIDTHS * STATIONS, WIDTHS * (STATIONS**2 + WIDTHS**2 / 12)], np.float32)


@dataclass(frozen=True)
class FormScale:
    """What turns a form into a ship."""

    length: float
    breadth: float
    draught: float  # the handbook's deepest
    midships: float

    def elements(self, forms: Table, surfaces: Sequence[Floating]) -> Array:
        """Integrate `forms` below each surface, hog or sag included. The first index is the surface."""
        draught, trim, sag = np.array([(s.draught, s.trim, s.sag) for s in surfaces]).T[:, :, None]
        water = (draught + trim * STATIONS - 4 * sag * STATIONS**2) / self.draught
        area, moment, breadth = _layer_weights(water)
        weights = np.stack([area, area * STATIONS[:, None], moment]) * WIDTHS[:, None]
        flat = weights.reshape(3 * len(surfaces), -1).astype(np.float32)
        solid = (forms.reshape(len(forms), -1) @ flat.T).T.reshape(3, len(surfaces), -1)
        breadths = forms.transpose(1, 0, 2) @ breadth.transpose(1, 2, 0).astype(np.float32)
        plane = _waterplane(breadths.reshape(len(STATIONS), -1)).reshape(4, len(forms), -1)
        return self._dimensioned(np.concatenate([solid, plane.transpose(0, 2, 1)])).swapaxes(0, 1)

    def rough_elements(self, surface: Floating) -> Array:
        """Return the whole fleet's elements quickly: from level-keel tables, to first order in trim."""
        place = float(np.interp(surface.draught / self.draught, LEVELS, np.arange(len(LEVELS))))
        level = min(int(place), len(LEVELS) - 2)
        lower, upper = _level_tables()[level : level + 2]
        integrals = lower + (place - level) * (upper - lower)
        integrals[:2] += integrals[4:6] * surface.trim / self.draught
        return self._dimensioned(integrals)

    def _dimensioned(self, integrals: Table) -> Array:
        """Turn ∫dV, ∫x dV, ∫z dV, ∫b dx, ∫b·x dx, ∫b·x² dx and ∫b³ dx of the forms into elements."""
        volume, moment_x, moment_z, area, first, second, cubes = integrals
        volume, area = np.maximum(volume, TINY), np.maximum(area, TINY)
        z_c = self.draught * moment_z / volume
        r = self.breadth**2 / self.draught * np.maximum(cubes, TINY) / 12 / volume
        inertia = self.length**3 * self.breadth * np.maximum(second - first**2 / area, TINY)
        log_volume = np.log(self.length * self.breadth * self.draught * volume)
        lines = [
            log_volume,
            self.midships + self.length * moment_x / volume,
            z_c,
            np.log(r),
            np.log(self.length * self.breadth * area),
            self.midships + self.length * first / area,
            np.log(inertia) - log_volume,
            np.log(np.maximum(z_c + r, TINY)),
            np.log(inertia),
        ]
        return np.array(lines, np.float64)


def _layer_weights(water: Array) -> tuple[Array, Array, Array]:
    """Return what each level's breadth adds to a section's area, its moment and its waterline breadth.

    Breadths vary linearly between levels, and the side is upright above the last.
    """
    low, height = LEVELS[:-1], np.diff(LEVELS)
    wet = np.clip((water[..., None] - low) / height, 0, 1)
    area, moment, breadth = np.zeros((3, *water.shape, len(LEVELS)))
    upper_area, upper_moment = height * wet**2 / 2, height**2 * wet**3 / 3
    area[..., 1:] += upper_area
    area[..., :-1] += height * wet - upper_area
    moment[..., 1:] += low * upper_area + upper_moment
    moment[..., :-1] += low * (height * wet - upper_area) + height * upper_area - upper_moment
    breadth[..., 0] = 1
    breadth[..., 1:] += wet
    breadth[..., :-1] -= wet
    above = np.maximum(water - LEVELS[-1], 0)
    area[..., -1] += above
    moment[..., -1] += above * (LEVELS[-1] + above / 2)
    return area, moment, breadth


def _waterplane(breadths: Table) -> Table:
    """Return ∫b dx, ∫b·x dx, ∫b·x² dx and ∫b³ dx of breadths whose last index but one is the station."""
    cubes = _WATERPLANE[:1] @ (breadths * breadths * breadths)
    return np.concatenate([_WATERPLANE @ breadths, cubes], axis=-2)


@cache
def _level_tables() -> Table:
    """Return the seven integrals of every form at every level, indexed by level, integral and form."""
    forms = fleet()
    plane = np.concatenate([_waterplane(forms[at : at + BATCH]) for at in range(0, len(forms), BATCH)]).T
    area, moment, _ = (weights.astype(np.float32) for weights in _layer_weights(LEVELS))
    solid = np.stack([area @ plane[:, 0], area @ plane[:, 1], moment @ plane[:, 0]], axis=1)
    return np.ascontiguousarray(np.concatenate([solid, plane], axis=1))
