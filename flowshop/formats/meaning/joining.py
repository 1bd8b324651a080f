"""A further table joined to that of the times: details by job, or orders by their part."""

from dataclasses import dataclass

from flowshop.formats.account import Remarks
from flowshop.formats.draft import HEADING, Frame
from flowshop.formats.fields import DETAILS, JOB_DETAILS
from flowshop.formats.limits import MAX_CELLS, check_limit
from flowshop.formats.meaning.columns import RawColumn, spare
from flowshop.formats.meaning.details import keep_notes, no_quantity, settle_details
from flowshop.formats.meaning.job_rows import drop_step_details
from flowshop.formats.meaning.progress import settle_progress
from flowshop.formats.meaning.survey import Survey
from flowshop.formats.phrases import some
from flowshop.formats.sheet import CellPlace
from flowshop.formats.spelling.names import Directory, read_name
from flowshop.formats.spelling.vocabulary import words_of
from flowshop.model.text import cite

_PARTS = {
    "part",
    "item",
    "product",
    "sku",
    "article",
    "artikel",
    "teil",
    "material",
    "produit",
    "piece",
    "pieza",
    "producto",
    "prodotto",
    "routing",
    "model",
    "产品",
}


@dataclass(frozen=True)
class Join:
    """`key` is the column of `table` that names the main table's jobs or parts.

    If those are parts, each row is an order for one, and `orders` is the column that names it.
    """

    table: Survey
    key: RawColumn
    orders: RawColumn | None


def join_of(found: Survey, main: Survey) -> Join | None:
    """How the table goes with the main one, if it does."""
    names = {read_name(name) for name in main.names or map(str, range(1, main.height + 1))}
    directory = Directory(names - {""}, "job")
    labels = [
        c
        for c in [*found.having("job"), *spare(found.columns)]
        if c.role == "job" or c.meaning in ("job", "id") or not c.is_numeric or _is_part(c)
    ]
    titles = [words_of(column.title) for column in main.having("job")]

    def matches(column: RawColumn) -> tuple[bool, bool, int]:
        count = sum(bool(directory.find(text)) for text in column.values)
        return count > 0, words_of(column.title) in titles, count

    key = max(labels, key=matches, default=None)
    if key is None or not matches(key)[0] or found.having("machine", "route"):
        return None
    others = [
        c
        for c in labels
        if c is not key
        and c.is_distinct
        and (c.role == "job" or c.meaning in ("job", "id"))
        and not _is_part(c)
    ]
    is_for_parts = _is_part(key) or key.role != "job" or not key.is_distinct
    orders = max(others, key=lambda c: c.meaning == "job", default=None) if is_for_parts else None
    if orders is None and _is_part(key) and found.having("quantity"):
        orders = key
    machines = {column.title for column in main.having("time")}
    shares_machines = any(column.title in machines for column in found.having("time"))
    lists_orders = orders and found.having("quantity", "due") and not shares_machines
    return Join(found, key, orders) if lists_orders or not found.having("time") else None


def _is_part(column: RawColumn) -> bool:
    return not _PARTS.isdisjoint(words_of(column.title))


def joined(
    frame: Frame, rows: dict[str, list[int]], join: Join, main: Survey, now: str, remarks: Remarks
) -> Frame:
    """The frame with the further table's columns in front. `rows` are those of each job in it."""
    found, rows = join.table, {read_name(name): each for name, each in rows.items()}
    matches = _matches(join, Directory(rows, "job"))
    extra = _frame(join, now)
    if join.orders:
        pairs: list[tuple[int | None, int]] = [
            (n, row) for n, part in enumerate(matches) for row in rows[part]
        ]
        _leave_out_parts(main, rows, set(matches), remarks)
        remarks.summary.append(f"orders joined to their routings by {join.key.label}")
    else:
        _check_quantities(join, sorted(rows.keys() - set(matches)))
        row_of = {row: number for number, name in enumerate(matches) for row in rows[name]}
        pairs = [(row_of.get(row), row) for row in range(len(frame.rows))]
    found.describe(remarks)
    taken = {
        c.role
        for c in extra.columns
        if c.role == "job"
        or (c.role in JOB_DETAILS and JOB_DETAILS[c.role].kind not in ("notes", "jobs"))
    }
    kept = [index for index, column in enumerate(frame.columns) if column.role not in taken]
    for column in main.having(*taken - {"job"}):
        note = f"{column.label} stands in both tables, and that beside the times is not used."
        remarks.leave_out(note, main.table.region([column.index]))
    width, blank = len(extra.columns), [""] * len(extra.columns)
    check_limit(
        len(pairs) * (width + len(kept)), MAX_CELLS, "cells", "With each order's routing, the input"
    )

    def locate(row: int, index: int) -> CellPlace:
        left, right = (HEADING, HEADING) if row == HEADING else pairs[row]
        if index < width:
            return extra.locate(HEADING if left is None else left, index)
        return frame.locate(right, kept[index - width])

    own = [[row[index] for index in kept if index < len(row)] for row in frame.rows]
    return Frame(
        [*extra.columns, *(frame.columns[index] for index in kept)],
        [[*(blank if left is None else extra.rows[left]), *own[right]] for left, right in pairs],
        locate,
        {
            **extra.units,
            **{n: frame.units[i] for n, i in enumerate(kept, width) if i in frame.units},
        },
    )


def _matches(join: Join, directory: Directory) -> list[str]:
    """For each row, the job or the part that it names."""
    matches: list[str] = []
    seen = set()
    for row, text in enumerate(join.key.cells):
        name, kind = directory.find(text), "Part" if join.orders else "Job"
        if name is None:
            fault = "has no routing" if join.orders else "has no times in the main table"
            raise join.table.place(row, join.key).error(f"{kind} {cite(text)} {fault}.")
        if name in seen and join.orders is None:
            raise join.table.place(row, join.key).error(f"{kind} {cite(text)} is listed twice.")
        matches.append(name)
        seen.add(name)
    return matches


def _frame(join: Join, now: str) -> Frame:
    found, names = join.table, join.orders or join.key
    for column in found.having("job", "time"):
        column.role = "ignore"
    names.role = "job"
    if join.key is not names:
        join.key.role = "note"
    elif join.orders and not names.is_distinct:
        _number_repeats(names)
    jobs = {name: [row] for row, name in enumerate(names.cells)}
    drop_step_details(found)
    settle_details(found, jobs)
    settle_progress(found, jobs, now, by_step=False)
    keep_notes(found, jobs)
    found.use([names])
    return found.frame([*([names] if join.orders else []), *found.having(*DETAILS)])


def _number_repeats(names: RawColumn) -> None:
    """Orders that have no name but their part's become Pin, Pin (2) and so on."""
    counts: dict[str, int] = {}
    cells = []
    for text in names.cells:
        counts[text] = counts.get(text, 0) + 1
        cells.append(f"{text} ({counts[text]})" if counts[text] > 1 else text)
    names.rewrite(cells)


def _leave_out_parts(
    main: Survey, rows: dict[str, list[int]], ordered: set[str], remarks: Remarks
) -> None:
    if idle := [part for part in rows if part not in ordered]:
        region = main.table.region(rows=(row + main.headed for part in idle for row in rows[part]))
        remarks.leave_out(
            f"Not used: the routing of {some(idle)}, which no order asks for.", region
        )


def _check_quantities(join: Join, unlisted: list[str]) -> None:
    for column in join.table.having("quantity") if unlisted else ():
        if not column.chosen and column.values:
            raise join.table.place(HEADING, column).error(
                no_quantity(unlisted, "", column, join.table)
            )
