"""Ballast, shifts and pendulums of a trial yet to be held. May import `stability` and what that does."""
