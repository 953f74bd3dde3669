"""A hull that was measured or drawn: a table of offsets, sections, or a mesh."""
