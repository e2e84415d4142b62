"""A checked plan as JSON, CSV, a workbook or an HTML page."""
