"""A hull recovered from a handbook and a tape: the power laws, the fitted hull, and misprints."""
