"""Closing the openings of a patch of plating, and telling a missing deck or transom from a hole."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from inclining.geometry.mending.seams import edges_of
from inclining.geometry.triangles import Array, Indices, X, Y, Z, area_vectors, cone_volumes

_FACING = 0.7  # the share of an opening's normal along an axis, for it to face that way
_END = 0.06  # of a patch's length: a transom lies within this of its end
_SHEER = 0.3  # no deck edge is steeper
_NOTCH = 0.75  # an edge that dips below this share of its usual height has lost a piece of the side


@dataclass(frozen=True, eq=False)
class Lid:
    """Faces that close one opening. `normal` is their mean outward direction."""

    faces: Indices
    normal: Array
    kind: Literal["deck", "end", "hole"]


def closed_patch(vertices: Array, faces: Indices) -> tuple[Indices, list[Lid], float]:
    """Return a patch wound outward, the lids that close it, and the volume that they then hold."""
    points = vertices[faces].reshape(-1, 3)
    low, high = points.min(axis=0), points.max(axis=0)
    lids = [_zipped(vertices, part) for loop in _loops(faces) for part in _parted(vertices, loop, low, high)]
    volume = float(cone_volumes(vertices[np.concatenate([faces, *lids])], low).sum())
    if volume < 0:
        faces, lids = faces[:, ::-1], [lid[:, ::-1] for lid in lids]
    return faces, [_sorted(vertices, lid, low[Z]) for lid in lids], abs(volume)


def _loops(faces: Indices) -> Iterator[Indices]:
    """Yield the vertices round each opening, in the sense in which its lid is wound."""
    start, end, edge, _ = edges_of(faces)
    unmatched = np.bincount(edge, np.where(start < end, 1, -1))[edge] * np.where(start < end, 1, -1) > 0
    onward = defaultdict(list)
    for a, b in zip(end[unmatched].tolist(), start[unmatched].tolist(), strict=True):
        onward[a].append(b)
    for first in list(onward):
        path = {first: 0}
        while onward[at := next(reversed(path))]:
            if (to := onward[at].pop()) not in path:
                path[to] = len(path)
            else:
                yield np.array([*(path.popitem()[0] for _ in range(len(path) - path[to] - 1)), to][::-1])


def _parted(vertices: Array, loop: Indices, low: Array, high: Array) -> Iterator[Indices]:
    """Yield an opening as it is, or as a deck and the transoms that are missing together with it."""
    for outward, end in ((-1, low[X]), (1, high[X])):
        inside = outward * (end - vertices[loop, X])
        near = inside < _END * (high[X] - low[X])
        if near.all() or not near.any():
            continue
        turn = int(np.flatnonzero(near)[vertices[loop[near], Z].argmin()])  # to the lowest point there
        loop, near, inside = (np.roll(values, -turn) for values in (loop, near, inside))
        heights = vertices[loop, Z] - _SHEER * inside + 1e-3 * np.abs(vertices[loop, Y])
        ahead, behind = int(near.argmin()), len(loop) - int(near[::-1].argmin())
        if behind == len(loop):
            continue
        one, other = int(heights[:ahead].argmax()), behind + int(heights[behind:].argmax())
        if min(vertices[loop[[one, other]], Z]) - vertices[loop[0], Z] > 0.1 * (high[Z] - low[Z]):
            yield np.r_[loop[other:], loop[: one + 1]]
            loop = loop[one : other + 1]
    yield loop


def _zipped(vertices: Array, loop: Indices) -> Indices:
    """Return faces that join the two sides of an opening: across the ship, for a deck or a transom."""
    sizes = np.ptp(vertices[loop], axis=0)
    along = vertices[loop, X if sizes[X] >= sizes[Z] else Z]
    loop, along = (np.roll(values, -int(along.argmin())) for values in (loop, along))
    one, other, faces = 0, len(loop), []
    while other - one > 1:
        if along[one + 1] <= along[other - 1]:
            faces.append((one, one + 1, other % len(loop)))
            one += 1
        else:
            faces.append((one, other - 1, other % len(loop)))
            other -= 1
    return np.asarray(loop[np.array(faces[1:], dtype=np.intp).reshape(-1, 3)])


def _sorted(vertices: Array, faces: Indices, keel: float) -> Lid:
    corners = vertices[faces]
    areas = area_vectors(corners)
    normal = areas.sum(axis=0) / max(float(np.linalg.norm(areas.sum(axis=0))), 1e-30)
    heights = corners[..., Z] - keel
    if normal[Z] > _FACING and heights.min() >= _NOTCH * np.quantile(heights, 0.25):
        return Lid(faces, normal, "deck")
    return Lid(faces, normal, "end" if abs(normal[X]) > _FACING else "hole")
