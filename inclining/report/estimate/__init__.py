"""Estimates of mass, and their comparison with a measured lightship."""
