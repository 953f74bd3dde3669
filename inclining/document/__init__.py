"""Blocks, tables and charts, and the formats that they are saved in. Knows nothing of ships."""
