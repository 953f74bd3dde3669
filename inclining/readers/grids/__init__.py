"""Spreadsheet files to cells. Knows nothing of trials."""
