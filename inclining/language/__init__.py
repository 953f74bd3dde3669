"""Wording, number formats, and the error that words itself. May import `model`."""
