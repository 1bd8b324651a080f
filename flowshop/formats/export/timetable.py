"""A schedule as people read it, for files and views alike: by station, by job, on the clock."""

from dataclasses import dataclass
from datetime import date, datetime

from flowshop.model.errors import InputError
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem
from flowshop.model.schedule import Schedule, Visit


@dataclass(frozen=True)
class Station:
    """One machine, or one of several identical ones, and what it serves in turn."""

    name: str
    machine: int
    queue: tuple[Visit, ...]


def stations(problem: Problem, schedule: Schedule) -> list[Station]:
    """Every station of the shop; in a flow shop, in the order that the jobs pass them."""
    route = problem.routes[0] if problem.is_flow_shop else ()
    found = []
    for machine in dict.fromkeys([*route, *range(problem.machine_count)]):
        name, count = problem.machine_name(machine), problem.counts[machine]
        queues = schedule.queues[machine]
        for unit in range(count):
            queue = queues[unit] if unit < len(queues) else ()
            found.append(Station(name if count == 1 else f"{name} #{unit + 1}", machine, queue))
    return found


def changeovers_before(problem: Problem, station: Station) -> list[int]:
    """The ticks of changeover that precede each visit in the station's queue."""
    if problem.changeovers[station.machine] is None:
        return [0] * len(station.queue)
    jobs = [job for job, _ in station.queue]
    return [
        problem.changeover(station.machine, jobs[turn - 1], job) if turn else 0
        for turn, job in enumerate(jobs)
    ]


def has_quantities(problem: Problem) -> bool:
    return any(job.quantity != 1 for job in problem.shop.jobs)


def jobs_in_turn(problem: Problem, schedule: Schedule) -> list[int]:
    """The jobs in the order in which they start."""
    order = schedule.common_order
    return list(order or sorted(range(problem.job_count), key=schedule.starts.__getitem__))


def ticks_of(problem: Problem, schedule: Schedule, visit: Visit) -> tuple[int, int]:
    """When an operation starts and ends."""
    job, step = visit
    start = schedule.starts[job][step]
    return start, start + problem.times[job][step]


def clock_span(problem: Problem, start: int, end: int) -> tuple[datetime, datetime] | None:
    """The clock times of work between two ticks, if the shop has a calendar."""
    began = problem.shop.clock(problem.exact_time(start))
    if began is None:
        return None
    ended = problem.shop.clock(problem.exact_time(end), ending=True) or began
    return began, max(began, ended)


def due_of(problem: Problem, job: int) -> Number | date | None:
    """A job's due date as it was given, or on the clock if a calendar reaches that far."""
    due = problem.shop.jobs[job].due
    if due is None or isinstance(due, date):
        return due
    try:
        return problem.shop.clock(due, ending=True) or due
    except InputError:
        return due


def lateness(problem: Problem, schedule: Schedule) -> list[Number | None]:
    """How long after its due date each job ends, in the user's numbers, whatever the objective."""
    shop = problem.shop
    return [
        None if (due := shop.due_time(job)) is None else problem.exact_time(end) - due
        for job, end in zip(shop.jobs, schedule.completions, strict=True)
    ]
