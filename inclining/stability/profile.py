"""The hull seen from the side, for the wind and for the length of the waterline. x is from midships."""

from dataclasses import dataclass

import numpy as np

from inclining.geometry.triangles import Array, X, Z, sections

_STRIPS = 400


@dataclass(frozen=True)
class SideArea:
    area: float  # m²
    z: float  # of its centre, above the baseline


@dataclass(frozen=True, eq=False)
class SideProfile:
    """The lowest and highest point of the hull in each of many equal strips."""

    x: Array
    bottom: Array
    top: Array
    width: float
    triangles: Array

    @staticmethod
    def of(triangles: Array) -> "SideProfile":
        """Return the outline, which counts the two hulls of a catamaran once."""
        bounds, width = np.linspace(
            triangles[..., X].min(), triangles[..., X].max(), _STRIPS + 1, retstep=True
        )
        x = bounds[:-1] + width / 2
        strip, _, ends = sections(triangles, triangles[..., X], x)
        bottom, top = np.full(_STRIPS, np.inf), np.full(_STRIPS, -np.inf)
        np.minimum.at(bottom, strip, ends[..., Z].min(axis=1))
        np.maximum.at(top, strip, ends[..., Z].max(axis=1))
        hull = np.isfinite(top)
        return SideProfile(x[hull], bottom[hull], top[hull], float(width), triangles)

    def parted(self, draught: float, slope: float) -> tuple[SideArea, SideArea, float]:
        """Return the side below and above the water z = draught + slope·x, and the waterline's length."""
        water = np.clip(draught + slope * self.x, self.bottom, self.top)
        # From the facets themselves, since the outline would count a bulb or a skeg under water.
        heights = self.triangles[..., Z] - slope * self.triangles[..., X]
        ends = sections(self.triangles, heights, np.array([draught]))[2][..., X]
        length = max(float(np.ptp(ends)) if len(ends) else 0.0, self.width)
        return self._between(self.bottom, water), self._between(water, self.top), length

    def _between(self, low: Array, high: Array) -> SideArea:
        height = float(np.sum(high - low))
        return SideArea(
            height * self.width, float(np.sum(high**2 - low**2)) / (2 * height) if height else 0.0
        )
