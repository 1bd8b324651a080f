"""A result as files: JSON, CSV, text for the clipboard, a workbook, and a chart as PNG."""

from flowshop.formats.export.delimited import schedule_csv, schedule_tsv
from flowshop.formats.export.png import svg_to_png
from flowshop.formats.export.result_json import result_json
from flowshop.formats.export.workbook import schedule_xlsx

__all__ = ["result_json", "schedule_csv", "schedule_tsv", "schedule_xlsx", "svg_to_png"]
