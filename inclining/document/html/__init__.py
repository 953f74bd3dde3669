"""A document as HTML with inline SVG. It has no script and no styles, only classes."""
