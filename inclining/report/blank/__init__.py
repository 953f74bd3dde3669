"""A new trial file, blank or filled from another."""
