"""Rows and columns that only add up the others."""

from collections.abc import Sequence

from flowshop.formats.account import Remarks
from flowshop.formats.meaning.rows import counts_up, filled, is_total
from flowshop.formats.phrases import spans
from flowshop.formats.sheet import SheetTable
from flowshop.formats.spelling.values import NOTHING, is_amount, loose_measure
from flowshop.formats.spelling.vocabulary import SURE_CORNER, meaning, series_of, words_of
from flowshop.model.numbers import Number
from flowshop.model.text import cite

_OF_TOTALS = (
    "grand",
    "sub",
    "per",
    "all",
    "of",
    "for",
    "load",
    "work",
    "available",
    "idle",
    "hourly",
    "processing",
    "genel",
)


def _value(text: str) -> Number | None:
    found = (0, None) if text in NOTHING else loose_measure(text)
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


def without_totals(table: SheetTable, headed: bool, remarks: Remarks) -> SheetTable:
    """The table without rows called "Total", and without a last row that sums up the rest."""
    labelled = [n for n, row in enumerate(table.rows) if n >= headed and is_total(row)]
    totals = _true_totals(table, headed, labelled, remarks)
    extremes = {row[0].lower(): n for n, row in enumerate(table.rows) if n >= headed and row}
    if "min" in extremes and "max" in extremes:
        totals |= {extremes["min"], extremes["max"]}
    last = len(table.rows) - 1
    if not totals and last - headed >= 2 and _sums_up(table, headed):
        totals = {last}
    if len(totals) + headed > last:
        raise table.place(0, 0).error("There are headings or totals, but no jobs with times.")
    if totals:
        lines = spans(
            "column" if table.flipped else "row", sorted(table.row_numbers[n] for n in totals)
        )
        verb = "are" if len(totals) > 1 else "is"
        note = f"{lines.capitalize()} {verb} taken as totals, and left out."
        remarks.leave_out(note, table.region(rows=totals))
    return table.with_rows(n for n in range(last + 1) if n not in totals) if totals else table


def _true_totals(
    table: SheetTable, headed: bool, labelled: list[int], remarks: Remarks
) -> set[int]:
    """A row called "Total Comfort" is a job, unless it adds up or lacks what the jobs have."""
    totals: set[int] = set()
    first = int(headed)
    for number in labelled:
        row = table.rows[number]
        label, above = filled(row)[0], table.rows[first:number]
        if all(word in _OF_TOTALS or meaning(word) for word in words_of(label)) or (
            above
            and (len(filled(row)) < min(len(filled(each)) for each in above) or _is_sum(row, above))
        ):
            totals.add(number)
        else:
            remarks.summary.append(f"{cite(label)} taken as a job")
        first = number + 1 if number in totals else first
    return totals


def _is_sum(row: Sequence[str], above: Sequence[Sequence[str]], least: int = 0) -> bool:
    columns = [index for index, text in enumerate(row) if is_amount(text)]
    parts = [[each[i] if i < len(each) else "" for i in columns] for each in above]
    return adds_up(parts, [row[index] for index in columns], least)


def without_named_totals(table: SheetTable, remarks: Remarks) -> SheetTable:
    """A matrix of changeovers without the rows and columns called "Total"."""
    header = table.rows[0]
    rows = [n for n, row in enumerate(table.rows) if not (n and is_total(row))]
    columns = [n for n in range(table.width) if not (n and is_total(header[n : n + 1]))]
    if (len(rows), len(columns)) == (len(table.rows), table.width):
        return table
    regions = (
        table.region(rows=set(range(len(table.rows))) - set(rows)),
        table.region(set(range(table.width)) - set(columns)),
    )
    remarks.leave_out(f"The totals of {table.label} are left out.", *regions)
    return table.with_rows(rows).with_columns(columns)


def _sums_up(table: SheetTable, headed: bool) -> bool:
    *body, last = table.rows[headed:]
    label = last[0]
    named = len(label) == 1 or series_of(label) or counts_up(table.column(0, headed))
    if table.rows[0][0] == SURE_CORNER or (label and named and not is_amount(label)):
        return False
    if is_amount(label) and (headed or named):
        return False
    # Two sums are evidence enough where there is no name or there are several rows.
    return _is_sum(last, body, 2 if not label or len(body) > 2 else 3)
