"""Surfaces of triangles, floated and heeled; a mesh, and the taped deck. Imports none of its siblings."""
