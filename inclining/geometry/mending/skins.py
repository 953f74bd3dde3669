"""Sorting a mesh's faces into closed bodies and open patches, each wound outward.

Every face has two sides. Sides that look into the same space are joined across each edge, so one search of
that graph finds the outer skin of a body, whatever bulkheads or other bodies meet it.
"""

import numpy as np

from inclining.geometry.mending.seams import edges_of
from inclining.geometry.triangles import Array, Indices, Mask, area_vectors, cone_volumes, groups, members

_SAME_ANGLE = 1e-4  # radians: faces this close about an edge lie on one another
_NO_VOLUME = 1e-9  # of the box around the mesh


def sorted_faces(vertices: Array, faces: Indices) -> tuple[list[Indices], list[Indices]]:
    """Return the faces of each closed body and of each open patch. Bulkheads inside a body are left out."""
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    least, apex = _NO_VOLUME * np.prod(high - low), low + (high - low) * [0.5123, 0.5071, 0.5317]
    faces, patch = _patches(vertices, faces, apex)
    _, _, edge, _ = edges_of(faces)
    _, within, uses = np.unique(
        np.repeat(patch, 3) * (edge.max() + 1) + edge, return_inverse=True, return_counts=True
    )
    closed = (np.bincount(np.repeat(patch, 3), uses[within] != 2) == 0)[patch]
    bodies = [faces[closed][rows] for rows in members(patch[closed])]
    faces, patch, patches = faces[~closed], patch[~closed], []
    if len(faces):
        spaces, both = _spaces(vertices, faces, patch), np.concatenate([faces, faces[:, ::-1]])
        volumes = np.bincount(spaces, cone_volumes(vertices[both], apex))
        front, back = spaces.reshape(2, -1)
        skin = np.tile(front != back, 2) & (volumes[spaces] > least)
        bodies += [both[skin][rows] for rows in members(spaces[skin])]
        loose = (front == back) & (volumes[front] >= -least)
        patches = [faces[loose][rows] for rows in members(patch[loose])]
    solid = [cone_volumes(vertices[body], apex).sum() > least for body in bodies]
    flat = [body for body, holds in zip(bodies, solid, strict=True) if not holds]
    return [body for body, holds in zip(bodies, solid, strict=True) if holds], patches + flat


def _patches(vertices: Array, faces: Indices, apex: Array) -> tuple[Indices, Indices]:
    """Return the faces, wound alike and away from `apex` within each patch, and each one's patch.

    A patch ends at a free edge, and wherever more than two faces meet.
    """
    count, (start, _, edge, uses) = len(faces), edges_of(faces)
    shared = np.flatnonzero(uses == 2)
    one, other = shared[np.argsort(edge[shared], kind="stable")].reshape(-1, 2).T
    clash = start[one] == start[other]  # neighbours that agree run along their edge in opposite senses
    joined = np.r_[other // 3 + count * clash, other // 3 + count * ~clash]
    front, back = groups(2 * count, np.r_[one // 3, one // 3 + count], joined).reshape(2, count)
    patch = np.unique(np.minimum(front, back), return_inverse=True)[1]
    against: Mask = front > back
    volumes = np.bincount(patch, np.where(against, -1, 1) * cone_volumes(vertices[faces], apex))
    return np.where((against ^ (volumes < 0)[patch])[:, None], faces[:, ::-1], faces), patch


def _spaces(vertices: Array, faces: Indices, patch: Indices) -> Indices:
    """Return a label for the space before each face, and then for that behind each."""
    count, (start, end, edge, _) = len(faces), edges_of(faces)
    face, forward = np.arange(3 * count) // 3, start < end
    axis = vertices[np.maximum(start, end)] - vertices[np.minimum(start, end)]
    axis /= np.linalg.norm(axis, axis=1, keepdims=True)
    normal = area_vectors(vertices[faces])[face] * np.where(forward, 1, -1)[:, None]
    across = np.cross(axis, [0.31, 0.53, 0.79])  # any direction from which angles about the edge can count
    angle = np.arctan2(np.sum(normal * np.cross(axis, across), axis=1), np.sum(normal * across, axis=1))
    order = np.lexsort((angle, edge))
    apart = np.r_[True, (np.diff(edge[order]) > 0) | (np.diff(angle[order]) > _SAME_ANGLE)]
    # Of faces that lie on one another, the later patch counts as the outer one at every edge.
    order = order[np.lexsort((np.where(forward, 1, -1)[order] * (patch[face[order]] + 1), np.cumsum(apart)))]
    firsts = np.flatnonzero(np.diff(edge[order], prepend=-1))
    following = np.arange(1, len(order) + 1)
    following[np.r_[firsts[1:], len(order)] - 1] = firsts
    ahead, behind = face + count * ~forward, face + count * forward
    return groups(2 * count, ahead[order], behind[order[following]])
