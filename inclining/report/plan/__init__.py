"""The plan of a trial, and its field sheets."""
