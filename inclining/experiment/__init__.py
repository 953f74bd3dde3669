"""From the readings of a trial to its centre of gravity, uncertainty and verdict."""
