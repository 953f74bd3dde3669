"""Mistakes in a trial that show once it is worked, each with its likely cause."""
