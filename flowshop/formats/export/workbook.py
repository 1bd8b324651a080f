"""The result as an .xlsx workbook: a sheet per view, then a work list per machine and operator.

A hidden sheet holds the shop and the plan, so that the workbook opens again.
"""

import re
from collections.abc import Sequence

from flowshop.formats.export import sheets
from flowshop.formats.export.spreadsheet import NOT_XML, ExportedSheet, xlsx_bytes
from flowshop.formats.export.timetable import Timetable
from flowshop.formats.reading import RECORD_SHEET, Doubt
from flowshop.formats.returning import record_rows
from flowshop.model.collector import collector_paused
from flowshop.model.errors import InputError
from flowshop.model.plan import Plan
from flowshop.model.result import Result

# Excel's limits.
_MOST_ROWS = 1_048_576
_MOST_COLUMNS = 16_384
_LONGEST_TITLE = 31

_NOT_IN_TITLES = re.compile(rf"[{NOT_XML}\s\\/?*:\[\]]+")


@collector_paused()
def schedule_xlsx(result: Result, questions: Sequence[Doubt] = ()) -> bytes:
    problem, table = result.problem, Timetable.of(result)
    if problem.operation_count >= _MOST_ROWS:
        raise InputError(f"A sheet holds only {_MOST_ROWS:,} rows. Save this schedule as CSV.")
    schedule = sheets.schedule_rows(table, with_progress=result.shop.is_planners)
    views = [("Summary", sheets.summary_rows(result, questions)), ("Schedule", schedule)]
    if table.common_route and 2 * problem.machine_count < _MOST_COLUMNS:
        views.append(("In and out", sheets.in_out_rows(table)))
    views += [("Jobs", sheets.job_rows(table)), ("Machines", sheets.machine_rows(table))]

    taken = {"history", RECORD_SHEET}  # Excel keeps the first for itself.
    views += sheets.work_lists(table)
    shown = [ExportedSheet(_free_title(name, taken), rows) for name, rows in views]
    record = record_rows(result.shop, Plan.of(problem, result.schedule))
    return xlsx_bytes([*shown, ExportedSheet(RECORD_SHEET, record, is_hidden=True)])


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
