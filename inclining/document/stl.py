"""Triangles as a binary STL file."""

import numpy as np
from numpy.typing import NDArray

from inclining.document.seal import STAMP, stamped

_HEADER = 80  # bytes
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def render_stl(triangles: NDArray[np.float64], remark: str) -> bytes:
    """Return the file of triangles, shape (n, 3, 3). Its header holds 59 ASCII characters of `remark`."""
    corners = triangles.astype("<f4") + np.float32(0)  # a reader may take −0 for another point than 0
    corners = corners[(corners != np.roll(corners, 1, axis=1)).any(axis=2).all(axis=1)]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    facets = np.zeros(len(corners), _FACET)
    facets["corners"], facets["normal"] = corners, normals / np.where(lengths > 0, lengths, 1)
    header = f"{STAMP} {remark}".encode("ascii")[:_HEADER].ljust(_HEADER)
    return stamped(header + len(facets).to_bytes(4, "little") + facets.tobytes())
