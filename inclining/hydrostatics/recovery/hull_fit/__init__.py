"""A few handbook figures taken as belonging to one hull.

May import `forms`, `family` and `misprints`.
"""
