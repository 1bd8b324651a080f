"""The result as an .xlsx workbook: a sheet per view, then a work list per machine and operator.

A hidden sheet holds the shop and the plan, so that the workbook opens again.
"""

import io
import re
from datetime import date, datetime
from itertools import chain, islice
from typing import Any

from flowshop.formats.export import sheets
from flowshop.formats.export.timetable import Timetable
from flowshop.formats.reading import RECORD_SHEET
from flowshop.formats.returning import record_rows
from flowshop.model.errors import InputError
from flowshop.model.plan import Plan
from flowshop.model.result import Result

# Excel's limits.
_MOST_ROWS = 1_048_576
_MOST_COLUMNS = 16_384
_LONGEST_TITLE = 31

_MOST_UPRIGHT = 8

_NOT_XML = "\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"
_NOT_IN_CELLS = re.compile(f"[{_NOT_XML}]")
_NOT_IN_TITLES = re.compile(rf"[{_NOT_XML}\s\\/?*:\[\]]+")


def schedule_xlsx(result: Result) -> bytes:
    from openpyxl import Workbook

    problem, table = result.problem, Timetable.of(result)
    if problem.operation_count >= _MOST_ROWS:
        raise InputError(f"A sheet holds only {_MOST_ROWS:,} rows. Save this schedule as CSV.")
    schedule = sheets.schedule_rows(table, with_progress=result.shop.is_planners)
    views = [("Summary", sheets.summary_rows(result)), ("Schedule", schedule)]
    if table.common_route and 2 * problem.machine_count < _MOST_COLUMNS:
        views.append(("In and out", sheets.in_out_rows(table)))
    views += [("Jobs", sheets.job_rows(table)), ("Machines", sheets.machine_rows(table))]

    book = Workbook(write_only=True)
    taken = {"history", RECORD_SHEET}  # Excel keeps the first for itself.
    for name, rows in [*views, *sheets.work_lists(table)]:
        _fill(book.create_sheet(_free_title(name, taken)), rows)
    record = book.create_sheet(RECORD_SHEET)
    record.sheet_state = "hidden"
    for row in record_rows(result.shop, Plan.of(problem, result.schedule)):
        record.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _free_title(name: str, taken: set[str]) -> str:
    """A legal sheet title like `name`, which is added to `taken`."""
    legal = _NOT_IN_TITLES.sub(" ", name).strip("' ") or "Machine"
    suffix, copies = "", 1
    while True:
        # Excel counts in UTF-16, where an emoji takes two places.
        start = legal.encode("utf-16-le")[: 2 * (_LONGEST_TITLE - len(suffix))]
        title = start.decode("utf-16-le", "ignore").rstrip("' ") + suffix
        if title.casefold() not in taken:
            taken.add(title.casefold())
            return title
        copies += 1
        suffix = f" ({copies})"


def _fill(sheet: Any, rows: sheets.Rows) -> None:
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    header, *sample = islice(rows, 200)
    for index in range(len(header)):
        longest = max(len(str(row[index])) for row in [header, *sample] if index < len(row))
        sheet.column_dimensions[get_column_letter(index + 1)].width = min(max(longest + 3, 9), 50)
    sheet.freeze_panes = "A2"
    sheet.page_setup.orientation = "landscape" if len(header) > _MOST_UPRIGHT else "portrait"
    sheet.print_title_rows = "1:1"
    sheet.oddHeader.left.text = "&A"  # The sheet's title, so a printed list names its machine.
    titles = (_NOT_IN_CELLS.sub("\ufffd", str(title)) for title in header)
    sheet.append([_styled(sheet, title, data_type="s", font=Font(bold=True)) for title in titles])
    for row in chain(sample, rows):
        sheet.append([_cell(sheet, value) for value in row])


def _cell(sheet: Any, value: sheets.Cell) -> Any:
    """The bare value where that will do, as openpyxl writes those several times faster."""
    if isinstance(value, str):
        text = _NOT_IN_CELLS.sub("\ufffd", value)
        # The prefix keeps it text even after the cell has been edited.
        risky = text.startswith(("=", "+", "-", "@", "#"))
        return _styled(sheet, text, data_type="s", quotePrefix=True) if risky else text
    if isinstance(value, date):
        hour = (" hh:mm:ss" if value.second else " hh:mm") if isinstance(value, datetime) else ""
        return _styled(sheet, value, number_format=f"ddd yyyy-mm-dd{hour}")
    return value


def _styled(sheet: Any, value: Any, **style: object) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, value)
    for name, setting in style.items():
        setattr(cell, name, setting)
    return cell
