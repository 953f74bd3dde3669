"""Unions and capped cuts of closed surfaces, by manifold3d."""

from collections.abc import Iterable, Sequence

import numpy as np
from manifold3d import CrossSection, Manifold, Mesh64, OpType

from inclining.geometry.triangles import Array, Indices, welded

__all__ = [
    "Manifold",
    "box",
    "manifold_of",
    "of_faces",
    "outlines",
    "over_plan",
    "triangles_of",
    "under",
    "union",
]


def of_faces(vertices: Array, faces: Indices) -> Manifold:
    """Return the body that closed, outward faces bound."""
    used, faces = np.unique(faces, return_inverse=True)
    return Manifold(Mesh64(np.ascontiguousarray(vertices[used]), faces.reshape(-1, 3).astype(np.uint64)))


def manifold_of(triangles: Array) -> Manifold:
    return of_faces(*welded(triangles))


def triangles_of(body: Manifold) -> Array:
    mesh = body.to_mesh64()
    return np.asarray(mesh.vert_properties[:, :3][mesh.tri_verts], dtype=np.float64)


def union(bodies: Iterable[Manifold]) -> Manifold:
    return Manifold.batch_boolean(list(bodies), OpType.Add)


def box(low: Sequence[float] | Array, high: Sequence[float] | Array) -> Manifold:
    (x, y, z), (length, breadth, height) = low, np.subtract(high, low).tolist()
    return Manifold.cube((length, breadth, height)).translate((x, y, z))


def under(body: Manifold, x: Array, heights: Array) -> Manifold:
    """Return the part of a body under a surface that is level across the ship, with `heights` at `x`."""
    aft, port, keel, fore, starboard, _ = body.bounding_box()
    along = np.r_[aft - 1, aft - 1, x, fore + 1, fore + 1]
    outline = np.column_stack([along, np.r_[keel - 1, heights[0], heights, heights[-1], keel - 1]])
    prism = Manifold.extrude(CrossSection([np.ascontiguousarray(outline[::-1])]), starboard - port + 2)
    return body ^ prism.rotate((90, 0, 0)).translate((0, starboard + 1, 0))


def over_plan(body: Manifold, ground: Manifold) -> Manifold:
    """Return the part of a body that lies straight above or below `ground`."""
    _, _, low, _, _, high = body.bounding_box()
    return body ^ Manifold.extrude(ground.project(), high - low + 2).translate((0, 0, low - 1))


def outlines(body: Manifold, axes: tuple[int, int], at: float | None = None) -> list[Array]:
    """Return the rings of a body's shadow on the plane of two axes; or of its section `at` on the third."""
    turned = body.transform(np.eye(4)[[*axes, 3 - sum(axes)]])
    flat = turned.project() if at is None else turned.slice(at)
    return [np.asarray(ring) for ring in flat.simplify(1e-3).to_polygons()]
