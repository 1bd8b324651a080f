"""Rows and columns that only add up the others."""

from collections.abc import Sequence

from flowshop.formats.meaning.rows import counts_up, is_total
from flowshop.formats.reading import Remarks
from flowshop.formats.sheet import Table
from flowshop.formats.spelling.values import NOTHING, is_amount, measure
from flowshop.formats.spelling.vocabulary import SURE_CORNER, series_of
from flowshop.model.numbers import Number


def _value(text: str) -> Number | None:
    found = (0, None) if text in NOTHING else measure(text, "point") or measure(text, "comma")
    return found[0] if found else None


def adds_up(parts: Sequence[Sequence[str]], totals: Sequence[str], least: int = 3) -> bool:
    """Whether each of `totals` is the sum of the `parts` beside it, too often for chance."""
    telling = 0
    for index, text in enumerate(totals):
        total = _value(text)
        values = [_value(part[index]) if index < len(part) else 0 for part in parts]
        if total is None or None in values or sum(filter(None, values)) != total:
            return False
        telling += sum(map(bool, values)) > 1
    return telling >= least


def without_totals(table: Table, headed: bool, remarks: Remarks) -> Table:
    """The table without rows called "Total", and without a last row that sums up the rest."""
    totals = {n for n, row in enumerate(table.rows) if n >= headed and is_total(row)}
    extremes = {row[0].lower(): n for n, row in enumerate(table.rows) if n >= headed and row}
    if "min" in extremes and "max" in extremes:
        totals |= {extremes["min"], extremes["max"]}
    last = len(table.rows) - 1
    if not totals and last - headed >= 2 and _sums_up(table, headed):
        totals = {last}
    if len(totals) + headed > last:
        raise table.place(0, 0).error("There are headings or totals, but no jobs with times.")
    for number in sorted(totals)[:5]:
        line = f"{'Column' if table.flipped else 'Row'} {table.row_numbers[number] + 1}"
        remarks.notes.append(f"{line} is taken as totals, and left out.")
    if len(totals) > 5:
        remarks.notes.append(f"So are {len(totals) - 5:,} more.")
    return table.with_rows(n for n in range(last + 1) if n not in totals) if totals else table


def without_named_totals(table: Table, remarks: Remarks) -> Table:
    """A matrix of changeovers without the rows and columns called "Total"."""
    header = table.rows[0]
    rows = [n for n, row in enumerate(table.rows) if not (n and is_total(row))]
    columns = [n for n in range(table.width) if not (n and is_total(header[n : n + 1]))]
    if (len(rows), len(columns)) == (len(table.rows), table.width):
        return table
    remarks.notes.append(f"The totals of {table.label} are left out.")
    return table.with_rows(rows).with_columns(columns)


def _sums_up(table: Table, headed: bool) -> bool:
    *body, last = table.rows[headed:]
    label = last[0]
    named = len(label) == 1 or series_of(label) or counts_up(table.column(0, headed))
    if table.rows[0][0] == SURE_CORNER or (label and named and not is_amount(label)):
        return False
    if is_amount(label) and (headed or named):
        return False
    columns = [index for index, text in enumerate(last) if is_amount(text)]
    parts = [[row[i] if i < len(row) else "" for i in columns] for row in body]
    # Two sums are evidence enough where there is no name or there are several rows.
    least = 2 if not label or len(body) > 2 else 3
    return adds_up(parts, [last[index] for index in columns], least)
