"""The protocol's numbered sections, each a function from a result to blocks."""
