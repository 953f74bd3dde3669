"""A hull as drawings, tables of offsets and a mesh."""
