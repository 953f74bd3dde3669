"""The tables of the master's booklet, and the check of a new condition by them."""
