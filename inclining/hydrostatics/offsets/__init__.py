"""How a table of offsets or a list of sections is read: the frames, and the doubt between the points."""
