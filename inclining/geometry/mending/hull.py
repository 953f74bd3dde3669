"""One solid hull from a mesh: sewn, turned outward, closed where that is safe, and united."""

from dataclasses import dataclass

import numpy as np

from inclining.geometry.booleans import Manifold, of_faces, triangles_of, union
from inclining.geometry.mending.lids import Lid, closed_patch
from inclining.geometry.mending.seams import once_each, sewn
from inclining.geometry.mending.skins import sorted_faces
from inclining.geometry.triangles import Array, Indices, X, Z, area_vectors, welded

_GRAIN = 2e-7  # of the mesh's size: the precision of a binary STL file
_SCRAP = 1e-3  # an open patch with less of the mesh's area than this is not worth closing
_PART = 0.01  # an open patch that holds less of the largest body's volume is no part of the shell
_CRACK = 2e-5  # an opening with less of the mesh's area is what sewing left of a seam
_AT_END = 0.06  # of the length: where a transom may be
_BESIDE = 0.005  # of the breadth: a body this close to an opening closes it
_PROBES = 1500
_MANY = 60_000  # triangles, beyond which those that add nothing are merged
_NOTHING = 2e-6  # of the length: how far that may move the surface


class Hole(Exception):
    """An opening in the shell, between the corners `low` and `high`."""

    def __init__(self, points: Array) -> None:
        self.low, self.high = points.min(axis=0), points.max(axis=0)


@dataclass(frozen=True, eq=False)
class Mended:
    triangles: Array  # closed and outward; none if the mesh holds no volume
    overlap: float = 0.0  # the volume that was in the mesh more than once, m³
    sheets: float = 0.0  # the area left out because it holds no volume, m²
    rim: Array | None = None  # the points round a deck that was added
    transoms: int = 0  # that were added
    tangled: float = 0.0  # the share of the volume in which one skin passes through itself


def mend(triangles: Array, depth: float | None) -> Mended:
    """Return the solid that the triangles enclose. Raises `Hole` for an opening that is no deck or transom.

    `depth` is the hull's, if known. Open plating that stands above half of it gives no buoyancy.
    """
    vertices, faces = welded(triangles, _GRAIN * float(np.abs(triangles).max()))
    vertices, faces = sewn(vertices, once_each(faces))
    skins, patches = sorted_faces(vertices, faces)

    def area(faces: Indices) -> float:
        return float(np.linalg.norm(area_vectors(vertices[faces]), axis=1).sum())

    whole, size = area(faces), np.ptp(vertices, axis=0)
    sheets, bodies, lids = sum(map(area, patches)), [of_faces(vertices, skin) for skin in skins], list[Lid]()
    closed = [closed_patch(vertices, patch) for patch in patches if area(patch) > _SCRAP * whole]
    closed = [each for each in closed if each[2] > 1e-6 * size.prod()]
    shells = [of_faces(vertices, np.concatenate([own, *(lid.faces for lid in on)])) for own, on, _ in closed]
    if not bodies + shells:
        return Mended(triangles[:0])
    largest = max(bodies + shells, key=Manifold.volume)
    _, _, keel, _, _, top = largest.bounding_box()
    for shell, (patch, own, volume) in zip(shells, closed, strict=True):
        if shell.bounding_box()[Z] > keel + (0.5 * depth if depth else 0.3 * (top - keel)):
            continue
        others = [body for body in bodies[: len(skins)] + shells if body is not shell]
        exposed = [lid for lid in own if area(lid.faces) > _CRACK * whole]
        exposed = [lid for lid in exposed if not _covered(vertices, lid, others, _BESIDE * size[1])]
        holes = [lid for lid in exposed if lid.kind != "deck" and not _is_transom(vertices, lid)]
        if holes and volume >= _PART * largest.volume():
            raise Hole(vertices[max(holes, key=lambda lid: area(lid.faces)).faces].reshape(-1, 3))
        # A ring of plating that stands on the hull and is open above is a bulwark or a coaming.
        is_fence = any(lid.normal[Z] < -0.7 for lid in own) and any(lid.kind == "deck" for lid in exposed)
        if not holes and not is_fence:
            sheets, bodies, lids = sheets - area(patch), [*bodies, shell], lids + exposed
    hull = bodies[0] if len(bodies) == 1 else union(p for p in union(bodies).decompose() if p.volume() > 0)
    overlap = sum(body.volume() for body in bodies) - hull.volume()
    if hull.num_tri() > _MANY:
        hull = hull.simplify(_NOTHING * size[X])
    decks = [vertices[np.unique(lid.faces)] for lid in lids if lid.kind == "deck"]
    rim = np.concatenate(decks) if decks else None
    transoms = sum(lid.kind == "end" for lid in lids)
    return Mended(triangles_of(hull), overlap, max(sheets, 0.0), rim, transoms, _tangled(hull))


def _covered(vertices: Array, lid: Lid, others: list[Manifold], gap: float) -> bool:
    """Return whether other bodies lie against all of an opening."""
    corners = vertices[lid.faces]
    areas, beyond = np.linalg.norm(area_vectors(corners), axis=1), corners.mean(axis=1) + gap * lid.normal
    inside = sum((np.abs(body.winding_number(beyond)) for body in others), np.zeros(len(beyond)))
    return bool(areas @ (inside > 0) > 0.95 * areas.sum())


def _is_transom(vertices: Array, lid: Lid) -> bool:
    along = np.sign(lid.normal[X]) * vertices[:, X]
    return lid.kind == "end" and bool(along[lid.faces].min() > along.max() - _AT_END * np.ptp(along))


def _tangled(hull: Manifold) -> float:
    """Return the share of evenly scattered points in the hull that her skin surrounds other than once."""
    low, high = np.reshape(hull.bounding_box(), (2, 3))
    shares = np.outer(np.arange(1, _PROBES + 1), np.sqrt([2.0, 3.0, 5.0])) % 1
    turns = np.array(hull.winding_number(low + (high - low) * shares))
    return float(np.mean(turns[turns != 0] != 1)) if turns.any() else 0.0
