"""A full hydrostatic table, with or without trim columns."""
