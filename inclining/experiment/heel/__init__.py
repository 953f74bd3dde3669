"""The experiment: from readings to heels, and from those to h, its error and its non-linearity."""
