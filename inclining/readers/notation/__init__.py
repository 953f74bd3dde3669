"""A record as it was written, in any notation, to the one `Trial` that the calculations know."""
