"""From the loose triangles of a mesh file to one closed, outward skin."""
