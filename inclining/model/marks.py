"""What a writer and a reader of files must agree on."""

RESULTS_MARK = "inclining-results"
"""The document property of a workbook of results, from which no trial is read."""
