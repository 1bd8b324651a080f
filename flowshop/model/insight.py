"""What limits a schedule, and the plain schedules to measure it against."""

from dataclasses import dataclass
from itertools import pairwise

from flowshop.model.precedence import respecting
from flowshop.model.problem import Problem
from flowshop.model.schedule import Schedule, Visit, precedence_visits, schedule_in_order


@dataclass(frozen=True)
class Load:
    """Ticks over all of a machine's units until the last job ends; `share` is the part not idle."""

    machine: int
    busy: int
    changing: int
    idle: int
    share: float


def machine_loads(problem: Problem, schedule: Schedule) -> list[Load]:
    makespan = max(schedule.completions(problem))
    loads = []
    for machine, units in enumerate(schedule.queues):
        busy = sum(problem.times[job][step] for queue in units for job, step in queue)
        pairs = (pair for queue in units for pair in pairwise(queue))
        changing = 0
        if problem.changeovers[machine]:
            changing = sum(problem.changeover(machine, a, b) for (a, _), (b, _) in pairs)
        capacity = makespan * problem.counts[machine]
        share = (busy + changing) / capacity if capacity else 0.0
        loads.append(Load(machine, busy, changing, capacity - busy - changing, share))
    return loads


def bottleneck(problem: Problem, schedule: Schedule) -> int:
    """The machine that is idle least."""
    return max(machine_loads(problem, schedule), key=lambda load: load.share).machine


def critical_path(problem: Problem, schedule: Schedule) -> list[Visit]:
    """A chain of operations, each held up by the one before, that ends with the last to finish."""
    ahead = {
        after: before
        for units in schedule.queues
        for queue in units
        for before, after in pairwise(queue)
    }
    required: dict[Visit, list[Visit]] = {}
    for before, after in precedence_visits(problem):
        required.setdefault(after, []).append(before)

    def held_up_by(job: int, step: int) -> Visit | None:
        causes = [((job, step - 1), problem.lags[job][step - 1])] if step else []
        if before := ahead.get((job, step)):
            causes.append((before, problem.changeover(problem.routes[job][step], before[0], job)))
        causes += [(earlier, 0) for earlier in required.get((job, step), ())]
        start = schedule.starts[job][step]
        for (other, other_step), wait in causes:
            end = schedule.starts[other][other_step] + problem.times[other][other_step]
            if end + wait == start and (other, other_step) not in path:
                return other, other_step
        return None

    ends = schedule.completions(problem)
    last = ends.index(max(ends))
    path: dict[Visit, None] = {}
    visit: Visit | None = last, len(problem.routes[last]) - 1
    while visit is not None:
        path[visit] = None
        visit = held_up_by(*visit)
    return list(reversed(path))


def order_as_typed(problem: Problem) -> list[int]:
    return respecting(range(problem.job_count), problem.arcs)


def order_by_due_date(problem: Problem) -> list[int]:
    """Jobs without a due date go last."""
    dues = [problem.shop.due_time(job) for job in problem.shop.jobs]
    order = sorted(range(problem.job_count), key=lambda job: (dues[job] is None, dues[job] or 0))
    return respecting(order, problem.arcs)


def as_typed(problem: Problem) -> Schedule:
    """Every machine takes the jobs in the order of the table."""
    return schedule_in_order(problem, order_as_typed(problem))


def earliest_due_first(problem: Problem) -> Schedule | None:
    """Every machine takes the jobs by due date. None if no job has one."""
    if all(job.due is None for job in problem.shop.jobs):
        return None
    return schedule_in_order(problem, order_by_due_date(problem))
