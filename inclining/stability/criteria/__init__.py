"""The criteria applied to the curves: heeling moments, each limit's outcome, and the highest z_g."""
