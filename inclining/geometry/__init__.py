"""Solids and water: volumes under a plane, equilibrium and the deck edge. Knows nothing of trials."""
