"""How each source of hydrostatics is shown to a reader."""
