"""One value as a person wrote it: numbers, units, dates and the names of fields. May import `grids`."""
