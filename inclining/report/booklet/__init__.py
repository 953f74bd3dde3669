"""The stability booklet for the master, and the calculator."""
