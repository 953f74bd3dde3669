"""The calculation as live spreadsheet formulas, for an expert to follow."""
