"""The tables of a result as rows of typed cells. The first row of each is its header."""

from collections.abc import Iterator, Sequence
from datetime import date

from flowshop.formats.export.timetable import (
    Station,
    changeovers_before,
    clock_span,
    due_of,
    has_quantities,
    jobs_in_turn,
    lateness,
    stations,
    ticks_of,
)
from flowshop.model.insight import machine_loads
from flowshop.model.numbers import plain
from flowshop.model.problem import Problem
from flowshop.model.result import Result

Cell = str | int | float | date | None
Rows = Iterator[Sequence[Cell]]


def summary_rows(result: Result) -> Rows:
    shop = result.shop
    facts: dict[str, Cell] = {
        "Shop": shop.name or None,
        "Objective": result.objective,
        "Value": result.value,
        "Lower bound": result.lower_bound,
        "Status": result.status,
        "Scope": result.scope,
        "Method": result.method,
        "Time unit": shop.unit,
        "Start": shop.clock(0),
    }
    yield ["Item", "Value"]
    yield from ([name, fact] for name, fact in facts.items() if fact is not None)


def schedule_rows(result: Result) -> Rows:
    """An operation a row; the jobs in the order in which they start."""
    problem, schedule = result.problem, result.schedule
    twins = max(problem.counts) > 1
    clocks = ["Start clock", "End clock"] if result.shop.calendar else []
    yield ["Job", "Step", "Machine", *(["Unit"] if twins else []), "Start", "End", "Time", *clocks]
    operations = iter(result.operations)
    by_job = [[next(operations) for _ in route] for route in problem.routes]
    for job in jobs_in_turn(problem, schedule):
        for step, done in enumerate(by_job[job]):
            yield [
                *(done.job, step + 1, done.machine),
                *([done.unit] if twins else []),
                *(done.start, done.end, _time(problem, problem.times[job][step])),
                *([done.start_clock, done.end_clock] if clocks else []),
            ]


def in_out_rows(result: Result) -> Rows:
    """A job a row, with when it enters and leaves each machine of a flow shop."""
    problem, schedule = result.problem, result.schedule
    names = map(problem.machine_name, problem.routes[0])
    yield ["Job", *(f"{name} {way}" for name in names for way in ("in", "out"))]
    for job in jobs_in_turn(problem, schedule):
        row: list[Cell] = [problem.job_name(job)]
        for step in range(len(problem.routes[job])):
            row += _span(problem, *ticks_of(problem, schedule, (job, step)))
        yield row


def job_rows(result: Result) -> Rows:
    problem, schedule = result.problem, result.schedule
    ends, delays = schedule.completions, lateness(problem, schedule)
    has_dues = any(delay is not None for delay in delays)
    yield ["Job", "Start", "End", *(["Due", "Late by"] if has_dues else [])]
    for job in jobs_in_turn(problem, schedule):
        row = [problem.job_name(job), *_span(problem, schedule.starts[job][0], ends[job])]
        due, delay = due_of(problem, job), delays[job]
        if due is not None and delay is not None:
            row += [due if isinstance(due, date) else plain(due), plain(max(delay, 0))]
        yield row


def machine_rows(result: Result) -> Rows:
    problem = result.problem
    yield ["Machine", "Count", "Busy", "Changeovers", "Idle", "Load %"]
    for load in machine_loads(problem, result.schedule):
        yield [
            problem.machine_name(load.machine),
            problem.counts[load.machine],
            *(_time(problem, ticks) for ticks in (load.busy, load.changing, load.idle)),
            round(100 * float(load.share), 1),
        ]


def work_lists(result: Result) -> list[tuple[str, Rows]]:
    """The name and the rows of each station that has work."""
    used = (station for station in stations(result.problem, result.schedule) if station.queue)
    return [(station.name, _work_rows(result, station)) for station in used]


def _work_rows(result: Result, station: Station) -> Rows:
    problem = result.problem
    changes = changeovers_before(problem, station)
    changing = any(changes)
    batches = has_quantities(problem)
    extras = ["Changeover first"] * changing + ["Quantity"] * batches
    yield ["Turn", "Job", "Start", "End", "Time", *extras]
    for turn, (visit, change) in enumerate(zip(station.queue, changes, strict=True), 1):
        start, end = ticks_of(problem, result.schedule, visit)
        yield [
            *(turn, problem.job_name(visit[0])),
            *(*_span(problem, start, end), _time(problem, end - start)),
            *([_time(problem, change)] if changing else []),
            *([plain(result.shop.jobs[visit[0]].quantity)] if batches else []),
        ]


def _time(problem: Problem, ticks: int) -> Cell:
    return plain(problem.exact_time(ticks))


def _span(problem: Problem, start: int, end: int) -> list[Cell]:
    return list(clock_span(problem, start, end) or (_time(problem, start), _time(problem, end)))
