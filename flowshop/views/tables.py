"""The tables of a result: first as text, which the terminal shares, then as HTML."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from math import ceil

from flowshop.formats.export.timetable import Row, Timetable, note_title
from flowshop.model.explanation import Table
from flowshop.model.text import listed
from flowshop.views.markup import Markup, tag
from flowshop.views.tabular import in_blocks, table_html
from flowshop.views.wording import (
    amount,
    detail_texts,
    duration,
    instant,
    promise_text,
    rounded,
    span,
)

_CELLS_A_PAGE = 1000
_MOST_ROWS_A_PAGE = 100

Line = Mapping[str, str]
"""A table's row, by the titles of the columns."""


def page_size(table: Timetable) -> int:
    return max(1, min(_MOST_ROWS_A_PAGE, _CELLS_A_PAGE // table.longest_route))


def page_count(table: Timetable) -> int:
    """The pages of `times_html`, `operations_html` and `jobs_html`."""
    return ceil(table.problem.job_count / page_size(table))


def times_table(table: Timetable, jobs: Sequence[int]) -> Table:
    """When each job enters and leaves each machine."""
    problem, routes = table.problem, table.schedule.machines
    columns = list(dict.fromkeys(each.machine for each in table.stations if not each.assists))
    steps = max(len(routes[job]) for job in jobs)
    by_machine = all(len(set(routes[job])) == len(routes[job]) for job in jobs)
    by_machine = by_machine and len(columns) <= 2 * steps

    def cells(job: int) -> list[str]:
        texts = {}
        for row in table.rows_of(job):
            text = span(table, row.start, row.end)
            if not by_machine:
                texts[row.step] = f"{row.place}: {text}"
            elif table.counts[row.machine] > 1:
                texts[row.machine] = f"{text} (#{row.unit})"
            else:
                texts[row.machine] = text
        return [texts.get(key, "") for key in (columns if by_machine else range(steps))]

    numbered = (f"Step {step + 1}" for step in range(steps))
    return Table(
        ("Job", *(map(problem.machine_name, columns) if by_machine else numbered)),
        tuple((problem.job_name(job), *cells(job)) for job in jobs),
        jobs=tuple(jobs),
        caption=f"In and out{_unit(table)}{_part(table, jobs)}",
    )


def operations_table(table: Timetable, jobs: Sequence[int]) -> Table:
    """An operation a row, with all that there is to say of it but its job's notes."""
    rows = [row for job in jobs for row in table.rows_of(job)]

    def line(row: Row) -> Line:
        details = detail_texts(row)
        for label in table.job_labels:
            details[note_title(label)] = row.operation.notes.get(label, "")
        return {
            "Job": table.problem.job_name(row.job),
            "Machine": row.place,
            "Operation": "",
            "When": span(table, row.start, row.end),
            **details,
        }

    return filled_table(rows, line, f"Operations{_unit(table)}{_part(table, jobs)}")


def times_in_blocks(table: Timetable, jobs: Sequence[int], width: int, gap: int) -> list[Table]:
    """For where nothing scrolls: whichever of the two tables above tells all."""
    if not table.details:
        return in_blocks(times_table(table, jobs), width, gap)
    blocks = []
    for block in in_blocks(operations_table(table, jobs), width, gap, keys=2):
        tells = [any(row[2:]) for row in block.rows]
        rows, owners = tuple(compress(block.rows, tells)), tuple(compress(block.jobs, tells))
        blocks.append(replace(block, rows=rows, jobs=owners))
    return blocks


def jobs_table(table: Timetable, jobs: Sequence[int]) -> Table:
    """When each job starts and ends, and how that compares with its due date."""
    problem, delays = table.problem, table.lateness
    has_dues = any(delay is not None for delay in delays)
    has_deadlines = any(job.deadline is not None for job in table.shop.jobs)
    rows = []
    for index in jobs:
        job, delay = table.shop.jobs[index], delays[index]
        row = [job.name, *start_and_end(table, *table.span_of(index))]
        if delay is not None:
            outcome = f"{amount(problem, delay)} late" if delay > 0 else "on time"
            row += [promise_text(table, job.due), outcome]
        elif has_dues:
            row += ["", ""]
        row += [promise_text(table, job.deadline)] if has_deadlines else []
        rows.append((*row, *(job.notes.get(label, "") for label in table.job_labels)))
    extras = (["Due", "Outcome"] if has_dues else []) + (["Deadline"] if has_deadlines else [])
    return Table(
        ("Job", "Starts", "Done", *extras, *map(note_title, table.job_labels)),
        tuple(rows),
        frozenset((row, 4) for row, job in enumerate(jobs) if (delays[job] or 0) > 0),
        tuple(jobs),
        f"Jobs{_unit(table)}{_part(table, jobs)}",
    )


def loads_table(table: Timetable) -> Table:
    problem, loads = table.problem, table.loads
    times = {"Busy": [load.busy for load in loads]}
    if any(table.changes_over(load.machine) for load in loads):
        times["Changeovers"] = [load.changing for load in loads]
    times["Idle"] = [load.idle for load in loads]
    if any(load.closed for load in loads):
        times["Closed"] = [load.closed for load in loads]
    rows = []
    for load, *lengths in zip(loads, *times.values(), strict=True):
        name, count = problem.machine_name(load.machine), table.counts[load.machine]
        rows.append(
            (
                name if count == 1 else f"{name} ×{count}",
                *(rounded(problem.exact_time(ticks)) for ticks in lengths),
                f"{float(load.share):.0%}",
            )
        )
    unit = f" ({problem.shop.unit})" if problem.shop.unit else ""
    since = ", from now on" if table.now else ""
    return Table(("Machine", *times, "Load"), tuple(rows), caption=f"Machines{unit}{since}")


def bottleneck_text(table: Timetable) -> str:
    """Of the machine that is idle least."""
    problem, load = table.problem, max(table.loads, key=lambda load: load.share, default=None)
    if load is None or not load.share:
        outside = [each.name for each in table.busy_stations if each.is_outside]
        if outside:
            return f"No machine has work that takes any time, apart from {listed(outside, 4)}."
        return f"No machine has work{' left' if table.now else ''} that takes any time."
    idle = f"idle for {duration(problem, load.idle)}" if load.idle else "never idle"
    time = "its open time" if load.closed else "the time"
    return (
        f"{problem.machine_name(load.machine)} is the bottleneck: "
        f"it is in use {float(load.share):.0%} of {time}, and {idle}."
    )


def times_html(table: Timetable, page: int = 0) -> Markup:
    return table_html(times_table(table, _page(table, page)), "fs-times")


def operations_html(table: Timetable, page: int = 0) -> Markup:
    return table_html(operations_table(table, _page(table, page)), "fs-times")


def jobs_html(table: Timetable, page: int = 0) -> Markup:
    return table_html(jobs_table(table, _page(table, page)), "fs-jobs")


def limits_html(table: Timetable) -> Markup:
    """The bottleneck, and each machine's load as a number and as a bar."""
    loads = loads_table(table)
    rows = tuple(
        (*row, tag("span", tag("span", style=f"width:{row[-1]}"), class_="fs-meter"))
        for row in loads.rows
    )
    metered = Table((*loads.header, ""), rows, caption=loads.caption)
    lead = tag("p", bottleneck_text(table))
    return tag("div", lead, table_html(metered) if rows else "", class_="fs-limits")


def filled_table(rows: Sequence[Row], line_of: Callable[[Row], Line], caption: str) -> Table:
    """A line for each operation, without the columns that none of them fills."""
    lines = list(map(line_of, rows))
    header = tuple(title for title in lines[0] if any(line[title] for line in lines))
    texts = tuple(tuple([line[title] for title in header]) for line in lines)
    return Table(header, texts, jobs=tuple(row.job for row in rows), caption=caption)


def start_and_end(table: Timetable, start: int, end: int) -> tuple[str, str]:
    problem, exact = table.problem, table.problem.exact_time
    return instant(problem, exact(start)), instant(problem, exact(end), ending=end > start)


def _page(table: Timetable, page: int) -> Sequence[int]:
    first = page_size(table) * min(max(page, 0), page_count(table) - 1)
    return table.jobs_in_turn[first : first + page_size(table)]


def _unit(table: Timetable) -> str:
    shop = table.shop
    return f" ({shop.unit})" if shop.unit and not shop.calendar else ""


def _part(table: Timetable, jobs: Sequence[int]) -> str:
    whole = table.problem.job_count
    return f", {len(jobs):,} of {whole:,} jobs" if len(jobs) < whole else ""
