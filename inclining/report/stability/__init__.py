"""The stability of the loading conditions: as a report, on the terminal, and as JSON."""
