"""An STL file, binary or text, to triangles that face outwards in the trial's axes."""

import io

import numpy as np
from numpy.typing import NDArray

from inclining.language.errors import InputError
from inclining.model.notice import Place, note
from inclining.model.trial import Mesh

FILE: Place = ("hydrostatics", "mesh", "file")
FEWEST_FACES = 4  # a tetrahedron

Indices = NDArray[np.int64]


def read_mesh(data: bytes, mesh: Mesh) -> NDArray[np.float64]:
    """Return the triangles of an STL file, shape (n, 3, 3), anticlockwise seen from outside.

    Whether they are a closed hull of the right size is for `hydrostatics.mesh` to judge.
    """
    try:
        import trimesh
    except ImportError as error:
        raise InputError([note("shapes.mesh_extra_missing", FILE)]) from error

    unreadable = InputError([note("shapes.mesh_unreadable", FILE, file=mesh.file)])
    try:
        loaded = trimesh.load_mesh(io.BytesIO(data), file_type="stl", process=False)
    except Exception as error:  # trimesh lets through whatever its parsers meet in a damaged file
        raise unreadable from error
    if len(loaded.faces) < FEWEST_FACES or not np.isfinite(loaded.vertices).all():
        raise unreadable
    loaded.merge_vertices()
    corners = np.asarray(loaded.faces, dtype=np.int64)
    faces = corners[loaded.unique_faces() & (corners != np.roll(corners, 1, axis=1)).all(axis=1)]
    if len(faces) < FEWEST_FACES:
        raise unreadable
    vertices = np.asarray(loaded.vertices, dtype=np.float64) * mesh.scale + [mesh.x_shift, 0.0, mesh.z_shift]
    triangles: NDArray[np.float64] = vertices[faces]
    inward = _inward(triangles, faces)
    triangles[inward] = triangles[inward, ::-1]
    return triangles


def _inward(triangles: NDArray[np.float64], faces: Indices) -> NDArray[np.bool_]:
    """Return which faces look into the hull.

    A closed body is turned so that its volume is positive. An open patch has no volume of its own, so it
    keeps the side that most of its faces show, and all such patches are then turned together.
    """
    patch, against, closed = _patches(faces)
    against ^= (np.bincount(patch, against) > np.bincount(patch) / 2)[patch]
    # Cones from the top of the middle, so that a missing deck or centreplane takes little away.
    low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    apex = np.append((low[:2] + high[:2]) / 2, high[2])
    volumes = np.bincount(patch, np.where(against, -1, 1) * np.linalg.det(triangles - apex))
    turned = np.where(closed, volumes < 0, volumes[~closed].sum() < 0)
    inward: NDArray[np.bool_] = against ^ turned[patch]
    return inward


def _patches(faces: Indices) -> tuple[Indices, NDArray[np.bool_], NDArray[np.bool_]]:
    """Return each face's patch, whether it is wound against that patch, and whether each patch is closed.

    trimesh's own repair needs networkx and walks the faces one by one. Here each face is two nodes of a
    graph, as given and reversed, so one search for components finds both the patches and their sides.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    count = len(faces)
    start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    keys = np.minimum(start, end) * (faces.max() + 1) + np.maximum(start, end)
    _, edge, uses = np.unique(keys, return_inverse=True, return_counts=True)
    shared = np.flatnonzero(uses[edge] == 2)
    one, other = shared[np.argsort(edge[shared], kind="stable")].reshape(-1, 2).T
    clash = start[one] == start[other]  # neighbours that agree run along their edge in opposite senses
    rows = np.concatenate([one // 3, one // 3 + count])
    columns = np.concatenate([other // 3 + count * clash, other // 3 + count * ~clash])
    graph = coo_array((np.ones(len(rows)), (rows, columns)), shape=(2 * count, 2 * count))
    given, reverse = connected_components(graph, directed=False)[1].reshape(2, count)
    patch = np.unique(np.minimum(given, reverse), return_inverse=True)[1]
    closed = np.bincount(np.repeat(patch, 3), uses[edge] != 2) == 0
    return patch, given > reverse, closed
