"""The ship's inside: her spaces and houses as solids, and the liquid in her tanks."""
