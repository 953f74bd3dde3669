"""The ship's inside in print: her arrangement, her tanks, and the cases of damage."""
