"""Sections given as points: each one checked, parted from its deck, and joined to its neighbours."""
