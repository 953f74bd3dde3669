"""A document as an Excel workbook, through XlsxWriter."""
