"""Plain work on triangles: cutting them, and tracing their sections.

Triangles have the shape (n, 3, 3), by triangle, corner and axis, and run anticlockwise seen from outside.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

X, Y, Z = range(3)
TO_PORT = np.array([1.0, -1.0, 1.0])


def mirrored(triangles: Array) -> Array:
    """Return the mirror image in the centreplane, still facing outward."""
    return np.asarray(triangles[:, ::-1] * TO_PORT + 0.0)


def area_vectors(triangles: Array) -> Array:
    """Return each triangle's outward normal times its area."""
    a, b, c = triangles.transpose(1, 0, 2)
    return np.asarray(np.cross(b - a, c - a) / 2, dtype=np.float64)


def cone_volumes(triangles: Array, apex: Array) -> Array:
    """Return the volume of the cone from `apex` to each triangle. A closed surface's add up to its own."""
    return np.asarray(np.einsum("ni,ni->n", area_vectors(triangles), triangles[:, 0] - apex) / 3)


def clip(triangles: Array, inside: Array) -> Array:
    """Return, as triangles, the parts where `inside`, given at the corners, is positive."""
    kept = inside > 0
    count = kept[:, 0].astype(np.int8) + kept[:, 1] + kept[:, 2]
    cut = np.flatnonzero((count == 1) | (count == 2))
    tip = count[cut] == 1
    a, b, c, ab, ac = _tips(triangles[cut], inside[cut])
    return np.concatenate(
        [
            triangles.compress(count == 3, axis=0),
            np.stack([a, ab, ac], axis=1)[tip],
            np.stack([ab, b, c], axis=1)[~tip],
            np.stack([ab, c, ac], axis=1)[~tip],
        ]
    )


def _tips(triangles: Array, inside: Array) -> tuple[Array, ...]:
    """Return the corner that is alone on its side of a cut, the other two, and the ends of the cut."""
    kept = inside > 0
    alone = (kept[:, 0] == kept[:, 2]) + 2 * (kept[:, 0] == kept[:, 1])
    order = np.arange(len(kept))[:, None], (alone[:, None] + np.arange(3)) % 3
    (a, b, c), level = triangles[order].transpose(1, 0, 2), inside[order]
    ab = a + (b - a) * (level[:, :1] / (level[:, :1] - level[:, 1:2]))
    ac = a + (c - a) * (level[:, :1] / (level[:, :1] - level[:, 2:]))
    return a, b, c, ab, ac


def sections(triangles: Array, values: Array, levels: Array) -> tuple[Indices, Indices, Array]:
    """Return the segments in which parallel planes cut the triangles, plane by plane.

    `values` is a linear measure at each corner, such as x, and the planes are its rising `levels`.
    Returns each segment's plane, its triangle, and its two ends, shape (n, 2, 3).
    """
    first, last = (np.searchsorted(levels, bound(values, axis=1)) for bound in (np.min, np.max))
    spans = last - first
    triangle = np.repeat(np.arange(len(spans)), spans)
    plane = np.arange(len(triangle)) + (first + spans - np.cumsum(spans))[triangle]
    order = np.argsort(plane, kind="stable")
    plane, triangle = plane[order], triangle[order]
    ends = _tips(triangles[triangle], values[triangle] - levels[plane, None])[3:]
    return plane, triangle, np.stack(ends, axis=1)


def crossings(segments: Array, axis: int, levels: Array) -> Array:
    """Return where plane segments, shape (n, 2, 2), meet lines on which `axis` has each of `levels`.

    The result is the other coordinate by level and segment, and NaN where the two do not meet.
    """
    (start, end), (low, high) = segments[..., axis].T, segments[..., 1 - axis].T
    level = np.asarray(levels)[:, None]
    meets = (start <= level) != (end <= level)
    share = np.divide(level - start, end - start, out=np.full(meets.shape, np.nan), where=meets)
    return np.asarray(low + share * (high - low))


def between(triangles: Array, aft: float, fore: float) -> Array:
    """Return the parts of the triangles between two transverse planes."""
    part = clip(triangles, triangles[..., X] - aft)
    return clip(part, fore - part[..., X])


def shortened(triangles: Array, longest: float) -> Array:
    """Return the same surface, with triangles over 2.5 times `longest` along the ship cut to that length."""
    long = np.ptp(triangles[..., X], axis=1) > 2.5 * longest
    if not long.any():
        return triangles
    to_cut = triangles[long]
    aft, fore = to_cut[..., X].min(), to_cut[..., X].max()
    planes = np.linspace(aft, fore, int((fore - aft) / longest) + 2)
    return np.concatenate([triangles[~long], *(between(to_cut, *ends) for ends in pairwise(planes))])


def welded(triangles: Array, grain: float = 0.0) -> tuple[Array, Indices]:
    """Return vertices, and faces as indices of them. Corners that round alike to `grain` are one vertex.

    A face that has two corners in one place is left out.
    """
    corners = triangles.reshape(-1, 3)
    keys = np.round(corners / grain) if grain else corners
    order = np.lexsort(keys.T)
    fresh = np.r_[True, np.diff(keys[order], axis=0).any(axis=1)]
    faces = np.empty(len(order), dtype=np.intp)
    faces[order] = np.cumsum(fresh) - 1
    return corners[order[fresh]], proper(faces.reshape(-1, 3))


def proper(faces: Indices) -> Indices:
    """Return the faces that have three different vertices."""
    return np.asarray(faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)])


def groups(count: int, one: Indices, other: Indices) -> Indices:
    """Return a label for each of `count` items, alike for those that a chain of pairs joins."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(one), dtype=bool), (one, other)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.intp)


def members(labels: Indices) -> list[Indices]:
    """Return the indices that share each label."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []
