"""Results to documents and JSON. Knows ships, and leaves file formats to `document`."""
