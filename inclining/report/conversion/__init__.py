"""The lightship predicted for a conversion: its weight list, live sheet and JSON."""
