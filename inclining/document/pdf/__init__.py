"""A document as a PDF, through reportlab."""
