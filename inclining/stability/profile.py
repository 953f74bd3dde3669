"""The hull seen from the side, for the wind and for the length of the waterline. x is from midships."""

from dataclasses import dataclass

import numpy as np

from inclining.model.result import Array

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
    edges: Array  # of the facets: by end, edge and axis

    @staticmethod
    def of(triangles: Array) -> "SideProfile":
        """Return the outline, which counts the two hulls of a catamaran once."""
        start, end = (points.reshape(-1, 3) for points in (triangles, np.roll(triangles, 1, axis=1)))
        bounds, width = np.linspace(start[:, 0].min(), start[:, 0].max(), _STRIPS + 1, retstep=True)
        x = bounds[:-1] + width / 2
        # In a closed surface each edge runs forward in one of its two triangles.
        first, last = np.searchsorted(x, start[:, 0]), np.searchsorted(x, end[:, 0])
        spans = np.maximum(last - first, 0)
        edge = np.repeat(np.arange(len(spans)), spans)
        strip = np.arange(len(edge)) + (first + spans - np.cumsum(spans))[edge]
        a, b = start[edge], end[edge]
        z = a[:, 2] + (b[:, 2] - a[:, 2]) * (x[strip] - a[:, 0]) / (b[:, 0] - a[:, 0])
        bottom, top = np.full(_STRIPS, np.inf), np.full(_STRIPS, -np.inf)
        np.minimum.at(bottom, strip, z)
        np.maximum.at(top, strip, z)
        hull = np.isfinite(top)
        return SideProfile(x[hull], bottom[hull], top[hull], float(width), np.array([start, end]))

    def parted(self, draught: float, slope: float) -> tuple[SideArea, SideArea, float]:
        """Return the side below and above the water z = draught + slope·x, and the waterline's length."""
        water = np.clip(draught + slope * self.x, self.bottom, self.top)
        # From the facets themselves, since the outline would count a bulb or a skeg under water.
        x, heights = self.edges[..., 0], self.edges[..., 2] - draught - slope * self.edges[..., 0]
        cut = (heights[0] < 0) & (heights[1] >= 0)
        ends = x[0, cut] + (x[1] - x[0])[cut] * heights[0, cut] / (heights[0] - heights[1])[cut]
        length = max(float(np.ptp(ends)) if len(ends) else 0.0, self.width)
        return self._between(self.bottom, water), self._between(water, self.top), length

    def _between(self, low: Array, high: Array) -> SideArea:
        height = float(np.sum(high - low))
        return SideArea(
            height * self.width, float(np.sum(high**2 - low**2)) / (2 * height) if height else 0.0
        )
