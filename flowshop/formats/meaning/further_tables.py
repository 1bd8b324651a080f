"""Tables that go with that of the jobs: changeovers, details of machines, and links."""

from functools import cache

from flowshop.formats.account import Remarks
from flowshop.formats.draft import HEADING, Column, Frame
from flowshop.formats.fields import LINK, LINK_DETAILS, MACHINE, MACHINE_DETAILS, Part
from flowshop.formats.meaning.columns import RawColumn
from flowshop.formats.meaning.rows import filled, is_total
from flowshop.formats.meaning.totals import without_named_totals
from flowshop.formats.phrases import some
from flowshop.formats.sheet import SheetTable
from flowshop.formats.spelling.values import NOTHING, is_amount, split_unit
from flowshop.formats.spelling.vocabulary import (
    changeover_columns,
    is_changeover_title,
    meaning,
    words_of,
)
from flowshop.model.text import fold

_OTHER_MATRICES = {
    "transport",
    "transportation",
    "travel",
    "distance",
    "distances",
    "transfer",
    "cost",
    "costs",
    "energy",
    "power",
}
_BATCHES = {"batch", "load", "charge", "chargengrosse", "together"}
_BEGINS, _ENDS = ("from", "start", "begin", "von", "de"), ("to", "until", "end", "bis", "a")
_MOST_LIKELY_COUNT = 20
"""A larger "capacity" is more likely hours or pieces than identical machines."""
_SPARE_LABELS = 50
"""A matrix is about square, so little more of a long table's side need be looked at."""


def is_beside_the_point(table: SheetTable) -> bool:
    """A table whose title or corner says that it holds distances, costs or the like."""
    title = table.title or (table.sheet.name if table.sheet.origin else "")
    words = {*words_of(title)[:4], *words_of(table.rows[0][0])[:1]}
    has_jobs = meaning(table.rows[0][0]) in ("job", "id") and not table.title
    return not has_jobs and not _OTHER_MATRICES.isdisjoint(words) and not is_changeover_title(title)


def is_changeover_table(table: SheetTable) -> bool:
    """By its title or corner, or by the same labels above and beside it."""
    header = table.rows[0]
    labels = table.column(0, 1)[: len(header) + _SPARE_LABELS]
    if changeover_columns(header) or words_of(header[0]) == ["from", "to"]:
        return True
    if is_changeover_title(header[0]):  # Or else it heads the first column of a table of jobs.
        return not any(meaning(text) == "job" and text[1:] for text in set(header) - set(labels))
    across, down = (
        {text.casefold() for text in texts if not is_total([text])}
        for texts in (filled(header[1:]), labels)
    )
    if is_changeover_title(table.topic):
        return not across.isdisjoint(down) or table.title.lower().startswith(
            ("changeover", "family", "job")
        )
    diagonal = {row[n] for n, row in enumerate(table.rows[1:], 1) if n < len(row)}
    numbered = all(map(str.isdigit, down))
    return across == down and len(down) > 1 and (not numbered or diagonal <= {*NOTHING, "0"})


def used_changeovers(table: SheetTable, remarks: Remarks) -> SheetTable:
    table = without_named_totals(table, remarks)
    listed = changeover_columns(table.rows[0])
    remarks.use(table.region(listed.values() if listed else None), *table.labels)
    return table


@cache
def _roles_by_heading(part: Part) -> dict[str, str]:
    return {
        fold(word): each.role for each in part.fields for word in each.headings.split(",") if word
    }


def _role_and_end(title: str, part: Part) -> tuple[str | None, str]:
    """What the heading means in this kind of table, and "from" or "to" for one end of a period."""
    words, roles = words_of(title), _roles_by_heading(part)
    if role := roles.get(" ".join(words)) or roles.get(" ".join(words_of(split_unit(title)[0]))):
        return role, ""
    last = words[-1] if words else ""
    if last not in (*_BEGINS, *_ENDS):
        return None, ""
    return roles.get(" ".join(words[:-1])), "from" if last in _BEGINS else "to"


def is_link_table(table: SheetTable) -> bool:
    return {"from", "to"} <= {_role_and_end(title, LINK)[0] for title in table.rows[0][:20]}


def links_frame(table: SheetTable, remarks: Remarks) -> Frame:
    columns = _columns(table)
    for column in columns:
        column.role = _role_and_end(column.title, LINK)[0]
    return _frame(table, [column for column in columns if column.role in LINK_DETAILS], remarks)


def _name_index(table: SheetTable) -> int | None:
    """The column that names machines, if no other names jobs."""
    said = [meaning(title) for title in table.rows[0][:50]]
    named = [index for index, kind in enumerate(said) if kind == "machine"]
    if not named and said[0] == "uses":
        named = [0]
    job_titles = (table.rows[0][index] for index, kind in enumerate(said) if kind == "job")
    if named and all(words_of(title) == ["name"] for title in job_titles):
        return named[0]
    is_titled = meaning(table.topic) == "machine"
    return 0 if is_titled and words_of(table.rows[0][0]) in (["name"], ["id"]) else None


def is_machine_table(table: SheetTable) -> bool:
    """A row for each machine, under headings that are no jobs."""
    index = _name_index(table)
    titles = [title for i, title in enumerate(table.rows[0][:50]) if title and i != index]
    if index is None or len(table.rows) < 2:
        return False
    return not titles or any(
        (any(_role_and_end(title, MACHINE)) and len(title) > 1)
        or not _BATCHES.isdisjoint(words_of(title))
        or meaning(title) in ("ignore", "rate")
        or words_of(title) == ["name"]
        for title in titles
    )


def machines_frame(table: SheetTable, remarks: Remarks) -> Frame:
    columns = _columns(table)
    names = columns.pop(_name_index(table) or 0)
    names.role = "machine"
    topic = _role_and_end(table.topic, MACHINE)[0]
    ends: dict[str, dict[str, RawColumn]] = {"down": {}, "extra": {}, "hours": {}}
    for column in columns:
        role, end = _role_and_end(column.title, MACHINE)
        role = topic if end and len(words_of(column.title)) == 1 else role
        if not end:
            _take(column, role, remarks)
        elif role in ends:
            ends[role][end] = column
            if len(ends[role]) == 2:
                _join_ends(ends[role].pop("from"), ends[role].pop("to"), role)
    unused = [column for column in columns if column.role in (None, "ignore") and any(column.cells)]
    unused = [c for c in unused if not any(c in other.absorbed for other in columns)]
    for column in unused:
        if not _BATCHES.isdisjoint(words_of(column.title)):
            remarks.notes.append(
                f"{column.label} is not planned: a machine cannot work on several jobs together in "
                "one batch. Each job takes it alone, so the plan may be longer than yours."
            )
    if unused:
        note = (
            f"Not used in the table of machines: {some([column.label for column in unused], 20)}."
        )
        remarks.leave_out(note, table.region(column.index for column in unused))
    used = [column for column in columns if column.role in MACHINE_DETAILS]
    if used:
        remarks.summary.append(f"{some([column.label for column in used])} as details of machines")
    return _frame(table, [names, *used], remarks)


def _take(column: RawColumn, role: str | None, remarks: Remarks) -> None:
    chosen = {key.casefold(): given for key, given in remarks.options.roles.items()}
    ways = {"so many jobs at once, each on its own": "quantity", "not used": "ignore"}
    if column.title.casefold() in chosen:
        given = chosen[column.title.casefold()]
        column.role = {"quantity": "count", "ignore": None}.get(given, role)
    elif role == "count" and (split_unit(column.title)[1] or "(" in column.title):
        return  # Hours a week, or litres.
    elif (
        role == "count"
        and meaning(column.title) not in ("count", "quantity", "id", "machine")
        and column.values
    ):
        is_count = all(
            t.isdecimal() and len(t) < 3 and 0 < int(t) <= _MOST_LIKELY_COUNT for t in column.values
        )
        column.ask(remarks, f"What is a machine's {column.label}?", ways, first=is_count)
        column.role = role if is_count else None
    elif not (role in ("hours", "down", "extra") and _are_plain_numbers(column)):
        column.role = role


def _are_plain_numbers(column: RawColumn) -> bool:
    """Eight hours a day does not say when they are."""
    return bool(column.values) and all(
        is_amount(text) and "/" not in text for text in column.values
    )


def _join_ends(begin: RawColumn, end: RawColumn, role: str | None) -> None:
    pairs = zip(begin.cells, end.cells, strict=True)
    begin.rewrite([" to ".join(text for text in pair if text not in NOTHING) for pair in pairs])
    begin.role = role
    begin.absorbed.append(end)


def _columns(table: SheetTable) -> list[RawColumn]:
    titles = [*table.rows[0], *[""] * table.width]
    return [
        RawColumn(i, n, table.column_name(i), titles[i], table.column(i, 1), titles[i])
        for i, n in enumerate(table.column_numbers[: table.width])
    ]


def _frame(table: SheetTable, columns: list[RawColumn], remarks: Remarks) -> Frame:
    indices = [each.index for column in columns for each in (column, *column.absorbed)]
    remarks.use(table.region(indices), *table.labels)
    return Frame(
        [Column(column.title, column.role or "") for column in columns],
        list(zip(*(column.cells for column in columns), strict=True)),
        lambda row, index: table.place(0 if row == HEADING else row + 1, columns[index].index),
        {i: unit for i, column in enumerate(columns) if (unit := split_unit(column.title)[1])},
    )
