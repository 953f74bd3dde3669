"""A drawing's own axes on a scan or a photograph of it, from four known points."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from inclining.geometry.triangles import Array

LEAST_TRIANGLE = 0.02  # of the box round the four points: three that span less lie too nearly on one line


@dataclass(frozen=True, eq=False)
class Perspective:
    """The projective map from pixels to the drawing. It takes out skew, slant and unequal shrinkage."""

    matrix: Array

    @staticmethod
    def through(pixels: Array, known: Array) -> "Perspective | None":
        """Return the map; None if three points lie on a line, or the four are not in the same order round."""
        areas = np.array(
            [
                [_area(points[list(three)]) for three in combinations(range(4), 3)]
                for points in (pixels, known)
            ]
        )
        boxes = np.array([np.ptp(points, axis=0).prod() for points in (pixels, known)])
        if (np.abs(areas) <= LEAST_TRIANGLE * boxes[:, None]).any() or np.ptp(np.sign(areas.prod(axis=0))):
            return None
        return Perspective(_from_basis(known) @ np.linalg.inv(_from_basis(pixels)))

    def __call__(self, points: Array) -> Array:
        mapped = np.column_stack([points, np.ones(len(points))]) @ self.matrix.T
        return np.asarray(mapped[:, :2] / mapped[:, 2:])

    @property
    def inverse(self) -> "Perspective":
        return Perspective(np.asarray(np.linalg.inv(self.matrix), dtype=float))

    def pixel_sizes(self, pixels: Array) -> Array:
        """Return what one pixel spans of the drawing at each point, along the coarser axis."""
        spans = [np.linalg.norm(self(pixels + step) - self(pixels), axis=1) for step in np.eye(2)]
        return np.asarray(np.max(spans, axis=0))


def _area(corners: Array) -> float:
    return float(np.linalg.det(corners[1:] - corners[0])) / 2


def _from_basis(points: Array) -> Array:
    """Return the map that takes (1, 0, 0), (0, 1, 0), (0, 0, 1) and (1, 1, 1) to four points."""
    columns = np.vstack([points.T, np.ones(4)])
    return np.asarray(columns[:, :3] * np.linalg.solve(columns[:, :3], columns[:, 3]))
