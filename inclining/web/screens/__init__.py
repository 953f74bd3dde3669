"""What each step of the page shows: forms made from the trial's schema, and the commands' own results."""
