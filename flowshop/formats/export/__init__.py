"""A result as files: JSON, CSV, text for the clipboard, a workbook, and a chart as PNG."""
