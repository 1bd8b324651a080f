"""The result as an .xlsx workbook: a sheet per view, then a work list per machine."""

import io
import re
from datetime import date, datetime
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from flowshop.formats.export import sheets
from flowshop.model.errors import InputError
from flowshop.model.result import Result

if TYPE_CHECKING:
    from openpyxl.worksheet._write_only import WriteOnlyWorksheet

# Excel's limits.
_MOST_ROWS = 1_048_576
_MOST_COLUMNS = 16_384
_LONGEST_TITLE = 31

_NOT_XML = "\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"
_NOT_IN_CELLS = re.compile(f"[{_NOT_XML}]")
_NOT_IN_TITLES = re.compile(rf"[{_NOT_XML}\s\\/?*:\[\]]+")


def schedule_xlsx(result: Result) -> bytes:
    from openpyxl import Workbook

    problem = result.problem
    if problem.operation_count >= _MOST_ROWS:
        raise InputError(f"A sheet holds only {_MOST_ROWS:,} rows. Save this schedule as CSV.")
    views = [("Summary", sheets.summary_rows(result)), ("Schedule", sheets.schedule_rows(result))]
    if problem.is_flow_shop and 2 * problem.machine_count < _MOST_COLUMNS:
        views.append(("In and out", sheets.in_out_rows(result)))
    views += [("Jobs", sheets.job_rows(result)), ("Machines", sheets.machine_rows(result))]

    book = Workbook(write_only=True)
    taken = {"history"}  # Excel keeps this title for itself.
    for name, rows in [*views, *sheets.work_lists(result)]:
        _fill(book.create_sheet(_free_title(name, taken)), rows)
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


def _fill(sheet: "WriteOnlyWorksheet", rows: sheets.Rows) -> None:
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    header, *sample = islice(rows, 200)
    for index in range(len(header)):
        longest = max(len(str(row[index])) for row in [header, *sample] if index < len(row))
        sheet.column_dimensions[get_column_letter(index + 1)].width = min(max(longest + 3, 9), 50)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    titles = [_cell(sheet, title or "") for title in header]
    for title in titles:
        title.font = Font(bold=True)
    sheet.append(titles)
    for row in chain(sample, rows):
        sheet.append([_cell(sheet, value) for value in row])


def _cell(sheet: "WriteOnlyWorksheet", value: sheets.Cell) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if isinstance(value, str):
        cell = WriteOnlyCell(sheet, _NOT_IN_CELLS.sub("\ufffd", value))
        if cell.data_type != "s":  # Taken for a formula or an error code.
            cell.data_type = "s"
            cell.quotePrefix = True
        return cell
    if isinstance(value, date):
        cell = WriteOnlyCell(sheet, value)
        hour = (" hh:mm:ss" if value.second else " hh:mm") if isinstance(value, datetime) else ""
        cell.number_format = f"ddd yyyy-mm-dd{hour}"
        return cell
    return value
