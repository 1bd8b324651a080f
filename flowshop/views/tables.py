"""The tables of a result: first as text, which the terminal shares, then as HTML."""

from collections.abc import Sequence

from flowshop.formats.export.timetable import (
    Station,
    changeovers_before,
    has_quantities,
    jobs_in_turn,
    lateness,
    stations,
    ticks_of,
)
from flowshop.model.explanation import Table
from flowshop.model.insight import bottleneck, machine_loads
from flowshop.model.problem import Problem
from flowshop.model.question import DUE_OBJECTIVES
from flowshop.model.result import Result
from flowshop.model.schedule import Schedule
from flowshop.views.markup import Markup, tag
from flowshop.views.tabular import table_html
from flowshop.views.wording import (
    amount,
    due_text,
    duration,
    instant,
    method_title,
    percent_above,
    rounded,
    span,
)

_CELLS_A_PAGE = 1000
_MOST_ROWS_A_PAGE = 100
_MOST_IN_ORDER = 12


def page_size(problem: Problem) -> int:
    return max(1, min(_MOST_ROWS_A_PAGE, _CELLS_A_PAGE // max(map(len, problem.routes))))


def page_count(problem: Problem) -> int:
    """The pages of `times_html` and `jobs_html`."""
    return -(-problem.job_count // page_size(problem))


def times_table(problem: Problem, schedule: Schedule, jobs: Sequence[int]) -> Table:
    """When each job enters and leaves each machine."""
    by_machine = all(len(set(problem.routes[job])) == len(problem.routes[job]) for job in jobs)
    all_stations = stations(problem, schedule)
    twins = {v: s.name for s in all_stations if problem.counts[s.machine] > 1 for v in s.queue}
    columns = list(dict.fromkeys(station.machine for station in all_stations))
    steps = max(len(problem.routes[job]) for job in jobs)
    by_machine = by_machine and len(columns) <= 2 * steps

    def cells(job: int) -> list[str]:
        texts = {}
        for step, machine in enumerate(problem.routes[job]):
            text = span(problem, *ticks_of(problem, schedule, (job, step)))
            station = twins.get((job, step), "")
            if by_machine:
                texts[machine] = f"{text} ({station.rpartition(' ')[2]})" if station else text
            else:
                texts[step] = f"{station or problem.machine_name(machine)}: {text}"
        return [texts.get(key, "") for key in (columns if by_machine else range(steps))]

    numbered = (f"Step {step + 1}" for step in range(steps))
    return Table(
        ("Job", *(map(problem.machine_name, columns) if by_machine else numbered)),
        tuple((problem.job_name(job), *cells(job)) for job in jobs),
        jobs=tuple(jobs),
        caption=f"In and out{_unit(problem)}{_part(problem, jobs)}",
    )


def jobs_table(problem: Problem, schedule: Schedule, jobs: Sequence[int]) -> Table:
    """When each job starts and ends, and how that compares with its due date."""
    ends, delays = schedule.completions, lateness(problem, schedule)
    has_dues = any(delay is not None for delay in delays)
    rows = []
    for job in jobs:
        start, end, delay = schedule.starts[job][0], ends[job], delays[job]
        row = [
            problem.job_name(job),
            instant(problem, problem.exact_time(start)),
            instant(problem, problem.exact_time(end), ending=end > start),
        ]
        if delay is not None:
            row += [
                due_text(problem, job),
                f"{amount(problem, delay)} late" if delay > 0 else "on time",
            ]
        rows.append((*row, "", "")[: 5 if has_dues else 3])
    return Table(
        ("Job", "Starts", "Done", *(("Due", "Outcome") if has_dues else ())),
        tuple(rows),
        frozenset((row, 4) for row, job in enumerate(jobs) if (delays[job] or 0) > 0),
        tuple(jobs),
        f"Jobs{_unit(problem)}{_part(problem, jobs)}",
    )


def loads_table(problem: Problem, schedule: Schedule) -> Table:
    changing = any(problem.changeovers)
    rows = []
    for load in machine_loads(problem, schedule):
        name, count = problem.machine_name(load.machine), problem.counts[load.machine]
        times = (load.busy, load.changing, load.idle) if changing else (load.busy, load.idle)
        rows.append(
            (
                name if count == 1 else f"{name} ×{count}",
                *(rounded(problem.exact_time(ticks)) for ticks in times),
                f"{float(load.share):.0%}",
            )
        )
    header = ("Machine", "Busy", *(["Changeovers"] if changing else []), "Idle", "Load")
    unit = f" ({problem.shop.unit})" if problem.shop.unit else ""
    return Table(header, tuple(rows), caption=f"Machines{unit}")


def bottleneck_text(problem: Problem, schedule: Schedule) -> str:
    machine = bottleneck(problem, schedule)
    load = next(load for load in machine_loads(problem, schedule) if load.machine == machine)
    if not load.share:
        return "No machine has work that takes any time."
    idle = f"idle for {duration(problem, load.idle)}" if load.idle else "never idle"
    return (
        f"{problem.machine_name(machine)} is the bottleneck: "
        f"it is in use {float(load.share):.0%} of the time, and {idle}."
    )


def work_table(problem: Problem, schedule: Schedule, station: Station, most: int) -> Table:
    """The first `most` lines of a station's work list."""
    changes = changeovers_before(problem, station)
    changing = any(changes)
    batches = has_quantities(problem)
    rows = []
    for visit, change in zip(station.queue[:most], changes, strict=False):
        start, end = ticks_of(problem, schedule, visit)
        rows.append(
            (
                problem.job_name(visit[0]),
                *([rounded(problem.shop.jobs[visit[0]].quantity)] if batches else []),
                *([duration(problem, change) if change else ""] if changing else []),
                instant(problem, problem.exact_time(start)),
                instant(problem, problem.exact_time(end), ending=end > start),
                duration(problem, end - start),
            )
        )
    cut = f", the first {most:,} of {len(station.queue):,}" if len(station.queue) > most else ""
    extras = ["Quantity"] * batches + ["Changeover first"] * changing
    return Table(
        ("Job", *extras, "Start", "End", "Takes"),
        tuple(rows),
        jobs=tuple(job for job, _ in station.queue[:most]),
        caption=f"Work list: {station.name}{cut}",
    )


def comparison_table(results: Sequence[Result], best: Result) -> Table:
    """The first row is `best`, the answer itself; the other methods follow, the better first."""
    problem = best.problem
    others = sorted((r for r in results if r.method != best.method), key=lambda r: r.cost)
    ranked = [best, *others]
    least = min(result.cost for result in ranked)

    def behind(cost: int) -> str:
        if cost == least:
            return "best here"
        relative = least > 0 and problem.objective not in DUE_OBJECTIVES
        share = f" ({percent_above(cost, least)})" if relative else ""
        return f"+{rounded(problem.exact_cost(cost - least))}{share}"

    rows = (
        (method_title(r.method), rounded(problem.exact_cost(r.cost)), behind(r.cost), _order(r))
        for r in ranked
    )
    marked = ((row, 1) for row, result in enumerate(ranked) if result.cost == least)
    header = ("Method", "Value", "Behind", "Order")
    return Table(header, tuple(rows), frozenset(marked), caption="Methods side by side")


def times_html(problem: Problem, schedule: Schedule, page: int = 0) -> Markup:
    return table_html(times_table(problem, schedule, _page(problem, schedule, page)), "fs-times")


def jobs_html(problem: Problem, schedule: Schedule, page: int = 0) -> Markup:
    return table_html(jobs_table(problem, schedule, _page(problem, schedule, page)), "fs-jobs")


def limits_html(problem: Problem, schedule: Schedule) -> Markup:
    """The bottleneck, and each machine's load as a number and as a bar."""
    table = loads_table(problem, schedule)
    rows = tuple(
        (*row, tag("span", tag("span", style=f"width:{row[-1]}"), class_="fs-meter"))
        for row in table.rows
    )
    metered = Table((*table.header, ""), rows, caption=table.caption)
    lead = tag("p", bottleneck_text(problem, schedule))
    return tag("div", lead, table_html(metered), class_="fs-limits")


def work_lists_html(problem: Problem, schedule: Schedule, most: int = _CELLS_A_PAGE) -> Markup:
    """A list for each station, of about `most` lines in all."""
    used = [station for station in stations(problem, schedule) if station.queue]
    each = most if problem.operation_count <= most else max(1, most // len(used))
    lists = (table_html(work_table(problem, schedule, station, each)) for station in used)
    return tag("div", *lists, class_="fs-work")


def comparison_html(results: Sequence[Result], best: Result) -> Markup:
    return table_html(comparison_table(results, best), "fs-comparison")


def _page(problem: Problem, schedule: Schedule, page: int) -> list[int]:
    first = page_size(problem) * min(max(page, 0), page_count(problem) - 1)
    return jobs_in_turn(problem, schedule)[first : first + page_size(problem)]


def _unit(problem: Problem) -> str:
    shop = problem.shop
    return f" ({shop.unit})" if shop.unit and not shop.calendar else ""


def _part(problem: Problem, jobs: Sequence[int]) -> str:
    whole = problem.job_count
    return f", {len(jobs):,} of {whole:,} jobs" if len(jobs) < whole else ""


def _order(result: Result) -> str:
    if (names := result.order) is None:
        return "differs by machine"
    return ", ".join(names[:_MOST_IN_ORDER]) + (", …" if len(names) > _MOST_IN_ORDER else "")
