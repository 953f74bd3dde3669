"""The trial's own workbook to raw values. May import `grids`, `values` and `tables`."""
