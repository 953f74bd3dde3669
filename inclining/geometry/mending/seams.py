"""Patches of plating that meet without sharing their vertices, sewn together."""

from itertools import pairwise

import numpy as np

from inclining.geometry.triangles import Array, Indices, groups, members, proper

# Shares of the mesh's breadth: corners this close are one, and a corner this close to an edge lies on it.
_SAME_CORNER, _ON_EDGE = 3e-4, 4e-3
_OF_EDGE = 0.15  # either also stays within this share of the edge's own length, so a fine mesh keeps its form


def edges_of(faces: Indices) -> tuple[Indices, Indices, Indices, Indices]:
    """Return for each side of each face its start, its end, its edge's label, and how many faces share it."""
    start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    keys = np.minimum(start, end) * (faces.max(initial=0) + 1) + np.maximum(start, end)
    _, edge, uses = np.unique(keys, return_inverse=True, return_counts=True)
    return start, end, edge, uses[edge]


def once_each(faces: Indices) -> Indices:
    """Return the faces with repeats left out, whichever way they are wound."""
    ordered = np.sort(faces, axis=1)
    order = np.lexsort(ordered.T)
    return faces[np.sort(order[np.r_[True, np.diff(ordered[order], axis=0).any(axis=1)]])]


def sewn(vertices: Array, faces: Indices) -> tuple[Array, Indices]:
    """Return the mesh with the free edges that lie along one another made common."""
    breadth = float(np.ptp(vertices[:, 1]))
    start, end, _, uses = edges_of(faces)
    if (uses > 1).all():
        return vertices, faces
    joined = _joined_corners(vertices, start[uses == 1], end[uses == 1], _SAME_CORNER * breadth)
    vertices, faces = _split_edges(vertices, once_each(proper(joined[faces])), _ON_EDGE * breadth)
    return vertices, faces


def _joined_corners(vertices: Array, start: Indices, end: Indices, reach: float) -> Indices:
    """Return the vertex that stands for each, once the close corners of free edges are one."""
    from scipy.spatial import KDTree

    free, reaches = np.union1d(start, end), np.full(len(vertices), reach)
    lengths = np.linalg.norm(vertices[start] - vertices[end], axis=1)
    np.minimum.at(reaches, np.r_[start, end], _OF_EDGE * np.tile(lengths, 2))
    one, other = free[KDTree(vertices[free]).query_pairs(reach, output_type="ndarray")].T
    close = np.linalg.norm(vertices[one] - vertices[other], axis=1) <= np.minimum(
        reaches[one], reaches[other]
    )
    labels = groups(len(vertices), one[close], other[close])
    return np.asarray(np.unique(labels, return_index=True)[1][labels])


def _split_edges(vertices: Array, faces: Indices, reach: float) -> tuple[Array, Indices]:
    """Split each free edge at the corners of other free edges that lie on it."""
    from scipy.spatial import KDTree

    start, end, _, uses = edges_of(faces)
    sides = np.flatnonzero(uses == 1)
    if not len(sides):
        return vertices, faces
    free, origins = np.union1d(start[sides], end[sides]), vertices[start[sides]]
    runs = vertices[end[sides]] - origins
    lengths = np.linalg.norm(runs, axis=1)
    near = KDTree(vertices[free]).query_ball_point(origins + runs / 2, lengths / 2)
    edge, corner = (
        np.repeat(np.arange(len(sides)), list(map(len, near))),
        free[np.concatenate(near).astype(int)],
    )
    way = vertices[corner] - origins[edge]
    share = np.sum(way * runs[edge], axis=1) / lengths[edge] ** 2
    off = np.linalg.norm(way - share[:, None] * runs[edge], axis=1)
    own = (faces[sides[edge] // 3] == corner[:, None]).any(axis=1)
    hits = np.flatnonzero(
        ~own & (share > 0) & (share < 1) & (off < np.minimum(reach, _OF_EDGE * lengths[edge]))
    )
    hits = hits[np.argsort(off[hits], kind="stable")]
    hits = hits[np.unique(corner[hits], return_index=True)[1]]  # each corner goes to its nearest edge
    hits = hits[np.argsort(share[hits], kind="stable")]
    side, corner = sides[edge[hits]], corner[hits]
    centres, fans = list[Array](), []
    for rows in members(side // 3):
        face = side[rows[0]] // 3
        ring = [at for k in range(3) for at in (faces[face, k], *corner[rows][side[rows] % 3 == k])]
        fans += [(a, b, len(vertices) + len(centres)) for a, b in pairwise([*ring, ring[0]])]
        centres.append(vertices[faces[face]].mean(axis=0))
    whole = np.delete(faces, side // 3, axis=0)
    return np.vstack([vertices, *centres]), np.vstack([whole, np.array(fans, dtype=np.intp).reshape(-1, 3)])
