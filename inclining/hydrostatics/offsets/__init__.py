"""A hull from a table of offsets or a list of sections. May import `family` and `shape`."""
