"""Intact stability when loaded: floating position, righting levers and criteria. No files and no words."""
