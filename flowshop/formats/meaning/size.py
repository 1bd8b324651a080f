"""Refuses a long table with too many operations before its rows are worked through."""

from dataclasses import replace
from itertools import takewhile

from flowshop.formats.account import Remarks
from flowshop.formats.limits import MAX_OPERATIONS, check_limit
from flowshop.formats.meaning.columns import with_role
from flowshop.formats.meaning.further_tables import is_changeover_table
from flowshop.formats.meaning.rows import is_total
from flowshop.formats.meaning.survey import survey
from flowshop.formats.meaning.trimming import tables_in
from flowshop.formats.sheet import Sheet
from flowshop.formats.spelling.routes import split_route
from flowshop.formats.spelling.values import NOTHING
from flowshop.model.errors import InputError

_SAMPLE = 50
_LONG = 500
"""In rows. A shorter table is read whole sooner than it is sampled and read."""


def check_operations(sheet: Sheet, given: Remarks) -> None:
    """The first rows show what each column holds, and the rest need only be counted."""
    if len(sheet.cells) < _LONG:
        return
    remarks = Remarks(given.options)
    try:
        table = tables_in(replace(sheet, cells=sheet.cells[:_SAMPLE]), {}, remarks)[-1]
        found = survey(table, given.options)
        columns = [] if is_changeover_table(table) or found.table.flipped else found.columns
        steps = {column.number: 1 for column in with_role(columns, "time", "duration")}
        rows = list(takewhile(any, sheet.cells[_SAMPLE:]))
        for column in with_role(columns, "route"):
            routes = (row[column.number] for row in rows[:: len(rows) // _SAMPLE + 1])
            steps[column.number] = min((len(list(split_route(t))) for t in routes), default=0)
    except (InputError, IndexError):
        return  # Reading the whole table reports the fault, with its place.
    rows[:0] = sheet.cells[table.row_numbers[found.headed] : _SAMPLE]
    count = sum(
        each * sum(index < len(row) and row[index] not in NOTHING for row in rows)
        for index, each in steps.items()
    )
    check_limit(count - len(steps) * is_total(rows[-1]), MAX_OPERATIONS, "operations")
