"""Handbook figures that cannot belong with the rest. May import `forms`."""
