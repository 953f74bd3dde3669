"""A recovered hydrostatic table."""
