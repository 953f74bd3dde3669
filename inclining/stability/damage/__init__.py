"""The damaged ship: the cases that the criteria ask for, and how she floats in each."""
