"""An STL or OBJ file to triangles in the trial's axes."""

import io
from pathlib import PurePath

import numpy as np

from inclining.geometry.triangles import Array
from inclining.language.errors import InputError
from inclining.model.notice import Place, note
from inclining.model.trial import Mesh
from inclining.readers import limits

FILE: Place = ("hydrostatics", "mesh", "file")
FEWEST_FACES = 4  # a tetrahedron


def read_mesh(data: bytes, mesh: Mesh) -> Array:
    """Return the triangles, shape (n, 3, 3). They are made a closed hull in `hydrostatics.measured.mesh`."""
    import trimesh

    along, up = (np.eye(3)["xyz".index(axis[0])] * (-1 if axis[1:] else 1) for axis in (mesh.along, mesh.up))
    if along @ up:
        raise InputError([note("shapes.mesh_axes", (*FILE[:-1], "up"), axis=mesh.up[0])])
    kind = "obj" if PurePath(mesh.file).suffix.lower() == ".obj" else "stl"
    if kind == "obj":  # materials and textures are other files, which are not ours to open
        data = b"\n".join(
            line for line in data.splitlines() if line.lstrip()[:2] in (b"v ", b"f ", b"v\t", b"f\t")
        )
    unreadable = InputError([note("shapes.mesh_unreadable", FILE, file=mesh.file)])
    try:
        loaded = trimesh.load_mesh(io.BytesIO(data), file_type=kind, process=False)
        triangles = np.asarray(loaded.vertices, dtype=np.float64)[loaded.faces]
    except MemoryError:
        raise
    except Exception as error:  # trimesh lets through whatever its parsers meet in a damaged file
        raise unreadable from error
    if len(triangles) < FEWEST_FACES or not np.isfinite(triangles).all():
        raise unreadable
    if len(triangles) > limits.TRIANGLES:
        raise InputError([note("shapes.mesh_too_fine", FILE, count=len(triangles), limit=limits.TRIANGLES)])
    turned = triangles @ np.array([along, np.cross(up, along), up]).T
    return np.asarray(turned * mesh.scale + [mesh.x_shift, 0.0, mesh.z_shift])
