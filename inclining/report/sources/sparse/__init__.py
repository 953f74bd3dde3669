"""Hydrostatics from a few handbook points: the published curves, and the fitted hull."""
