"""Values that cannot be right, judged against the vessel's size and one another."""
