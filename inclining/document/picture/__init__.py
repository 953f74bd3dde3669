"""Charts and drawings laid out as lines and words, which each format then only has to trace."""
