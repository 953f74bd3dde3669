"""Cells to rows: headers, totals, remarks and offsets. May import `grids` and `values`."""
