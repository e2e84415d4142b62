"""A checked plan as JSON, CSV, a workbook or a page."""
