"""The rules side by side, and the other optimal orders."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from flowshop.course.comparison import Measures, Rival
from flowshop.formats.export.delimited import delimited, spelt
from flowshop.formats.export.spreadsheet import Cell
from flowshop.model.explanation import Table
from flowshop.model.numbers import Number, counted, show
from flowshop.model.question import DUE_OBJECTIVES, Question
from flowshop.model.result import Result
from flowshop.model.schedule import Schedule
from flowshop.rules.optima import Optima
from flowshop.views.markup import Markup, tag
from flowshop.views.wording import is_weighted, percent_above, rounded

_MOST_IN_ORDER = 12
_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_VALUE_TITLES = {
    "total-completion": "Total completion time",
    "total-tardiness": "Total tardiness",
    "max-lateness": "Maximum lateness",
    "late-jobs": "Late jobs",
}
_MEASURES: dict[str, Callable[[Measures], Number | None]] = {
    "Makespan": lambda measures: measures.makespan,
    "Mean flow time": lambda measures: measures.mean_flow_time,
    "Mean tardiness": lambda measures: measures.mean_tardiness,
    "Greatest tardiness": lambda measures: measures.greatest_tardiness,
    "Late jobs": lambda measures: measures.late_jobs,
    "Mean jobs in system": lambda measures: measures.mean_jobs,
    "Utilisation": lambda measures: measures.utilisation,
    "Machine load": lambda measures: measures.load,
}
_NEED_DUES = ("Mean tardiness", "Greatest tardiness", "Late jobs")
_SHARES = ("Utilisation", "Machine load")


def comparison_table(entries: Sequence[Rival]) -> Table:
    """The best number of each column is marked, unless all are the same."""
    problem = entries[0].result.problem
    numbers = _numbers(entries)
    least, differs = min(entry.result.cost for entry in entries), _differ(entries)
    header = ("Method", "Order", *numbers, *(["Behind"] if differs else []))
    rows = tuple(
        (
            entry.title,
            order_text(problem, entry.result.schedule) or "differs by machine",
            *(_text(title, column[row]) for title, column in numbers.items()),
            *([_behind(problem, entry.result.cost, least)] if differs else []),
        )
        for row, entry in enumerate(entries)
    )
    marked = set()
    for title, column in numbers.items():
        if len(values := {value for value in column if value is not None}) > 1:
            best = max(values) if title in _SHARES else min(values)
            marked |= {(row, header.index(title)) for row, v in enumerate(column) if v == best}
    unit = f" ({problem.shop.unit})" if problem.shop.unit else ""
    return Table(header, rows, frozenset(marked), caption=f"Methods side by side{unit}")


def comparison_note(entries: Sequence[Rival]) -> str:
    """What the columns mean, since books differ."""
    problem = entries[0].result.problem
    goal = _value_title(problem) or _VALUE_TITLES.get(problem.objective, "makespan")
    note = (
        "Flow time runs from a job's release to its end. Mean jobs in system is the sum of the "
        "flow times ÷ the makespan, and utilisation is all the work ÷ that sum."
    )
    if "Machine load" in _numbers(entries):
        note += " Machine load is the share of the machines' time in which they are in use."
    if _differ(entries):
        note += f" Behind is the distance from the best {goal.lower()} here."
    return note


def _differ(entries: Sequence[Rival]) -> bool:
    return len({entry.result.cost for entry in entries}) > 1


def comparison_tsv(table: Table) -> str:
    """For a spreadsheet."""
    return delimited(_cells(table), "\t")


def comparison_for_documents(table: Table) -> Markup:
    """A bare table, which word processors take from the clipboard. So do spreadsheets."""
    header, *rows = (map(str, map(spelt, row)) for row in _cells(table))
    lines = (
        tag("tr", *(tag("th", text) for text in header)),
        *(tag("tr", *(tag("td", text) for text in row)) for row in rows),
    )
    return tag("table", *lines, border=1, cellpadding=4, style="border-collapse:collapse")


def _cells(table: Table) -> list[list[Cell]]:
    """Numbers as numbers, lest a minus sign be guarded like a formula."""

    def cell(text: str) -> Cell:
        if not _NUMBER.fullmatch(bare := text.replace(",", "")):
            return text
        return float(bare) if "." in bare else int(bare)

    return [list(table.header), *([*row[:2], *map(cell, row[2:])] for row in table.rows)]


def _numbers(entries: Sequence[Rival]) -> dict[str, list[Number | None]]:
    problem = entries[0].result.problem
    columns = {title: [of(entry.measures) for entry in entries] for title, of in _MEASURES.items()}
    if all(job.due is None for job in problem.shop.jobs):
        columns = {title: column for title, column in columns.items() if title not in _NEED_DUES}
    if all(load in (1, None) for load in columns["Machine load"]):
        del columns["Machine load"]
    if title := _value_title(problem):
        columns[title] = [problem.exact_cost(entry.result.cost) for entry in entries]
    return columns


def _value_title(problem: Question) -> str | None:
    """None if the objective is one of the measures."""
    title = _VALUE_TITLES.get(problem.objective)
    if title and is_weighted(problem):
        return f"Weighted {title.lower()}"
    return None if title in _MEASURES else title


def _text(title: str, value: Number | None) -> str:
    if value is None:
        return "–"
    if title in _SHARES:
        return f"{show(_half_up(100 * value, 10))}%"
    return rounded(_half_up(value, 100) if title.startswith("Mean") and value >= 1 else value)


def _half_up(value: Number, parts: int) -> Fraction:
    return Fraction((2 * parts * value + 1) // 2, parts)


def _behind(problem: Question, cost: int, least: int) -> str:
    if cost == least:
        return "0"
    relative = least > 0 and problem.objective not in DUE_OBJECTIVES
    share = f" ({percent_above(cost, least)})" if relative else ""
    return f"{rounded(problem.exact_cost(cost - least))}{share}"


def order_text(problem: Question, schedule: Schedule) -> str | None:
    """The common order; or, where each job is one operation, the order of the starts."""
    order: Sequence[int] | None = schedule.common_order
    if order is None and all(len(row) == 1 for row in schedule.starts):
        order = sorted(range(problem.job_count), key=schedule.starts.__getitem__)
    if order is None:
        return None
    names = ", ".join(map(problem.job_name, order[:_MOST_IN_ORDER]))
    return names + (", …" if len(order) > _MOST_IN_ORDER else "")


def optima_text(result: Result, optima: Optima) -> str:
    """How many there are, and what is counted."""
    problem = result.problem
    if problem.same_order:
        thing = "optimal order"
        meaning = "An order is one sequence of the jobs, kept on every machine."
    else:
        thing = "optimal programme"
        meaning = "A programme is an order of the jobs for each machine."
    number = f"There {'is' if optima.count == 1 else 'are'} {counted(optima.count, thing)}."
    if not optima.is_whole:
        found = f", after {counted(optima.count, thing)}" if optima.count else ""
        number = f"The count was cut off{found}, as the shop has many orders. There may be more."
    return (
        f"{number} {meaning} It counts if it gives {problem.show_cost(result.cost)} when all work "
        "starts as early as it can. Jobs with equal numbers count as different jobs."
    )


def optima_table(result: Result, optima: Optima) -> Table:
    problem, first = result.problem, optima.first
    machines = [k for k, units in enumerate(result.schedule.queues) if any(units)]
    if problem.same_order:
        machines = machines[:1]

    def queue(schedule: Schedule, machine: int) -> list[int]:
        return [job for job, _ in schedule.queues[machine][0]]

    orders = sorted([queue(schedule, machine) for machine in machines] for schedule in first)
    rows = tuple(
        (str(number), *(", ".join(map(problem.job_name, jobs)) for jobs in queues))
        for number, queues in enumerate(orders, 1)
    )
    titles = ("Order",) if problem.same_order else map(problem.machine_name, machines)
    table = Table(("No.", *titles), rows, caption="Optimal orders")
    return replace(table, caption=f"{len(rows)} of them") if len(rows) < optima.count else table
