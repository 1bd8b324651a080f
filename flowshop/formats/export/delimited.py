"""The schedule as CSV, and as tab-separated text for pasting into a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable
from datetime import datetime

from flowshop.formats.export.sheets import schedule_rows
from flowshop.formats.export.spreadsheet import Cell
from flowshop.formats.export.timetable import Timetable
from flowshop.model.result import Result

# Spreadsheets split at semicolons too, and skip spaces and quotes in front of a formula.
_FORMULA = re.compile(r'(^|;)(?=[\s"]*[-=+@＝＋－＠])')
_CONTROLS = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")


def schedule_csv(result: Result) -> str:
    """An operation a row. Excel needs the file to be saved with a byte-order mark."""
    return delimited(schedule_rows(Timetable.of(result)), ",")


def schedule_tsv(result: Result) -> str:
    return delimited(schedule_rows(Timetable.of(result)), "\t")


def delimited(rows: Iterable[Iterable[Cell]], separator: str) -> str:
    """Text stays text, whatever a spreadsheet would make of it."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerows(map(spelt, row) for row in rows)
    return text.getvalue()


def spelt(cell: Cell) -> Cell:
    if isinstance(cell, str):
        # An apostrophe is the spreadsheets' own sign for "this is text".
        return _FORMULA.sub(r"\1'", _CONTROLS.sub(" ", cell))
    return cell.isoformat(" ") if isinstance(cell, datetime) else cell
