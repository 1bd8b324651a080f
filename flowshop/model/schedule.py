"""Schedules, and how an order or a set of machine queues becomes one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from flowshop.model.errors import DeadlockError
from flowshop.model.precedence import find_cycle, respecting
from flowshop.model.problem import Problem, Rows

Visit = tuple[int, int]
"""An operation, as (job, step)."""

Queues = tuple[tuple[tuple[Visit, ...], ...], ...]
"""[machine][unit] lists the visits that one of a machine's identical units serves, in turn."""


@dataclass(frozen=True)
class Schedule:
    """When each operation starts, as `starts[job][step]` in ticks, and who is served where.

    The queues are kept because start times alone do not order operations that take no time.
    """

    starts: Rows
    queues: Queues

    def completions(self, problem: Problem) -> list[int]:
        """When each job ends."""
        return [row[-1] + times[-1] for row, times in zip(self.starts, problem.times, strict=True)]

    def cost(self, problem: Problem) -> int:
        return problem.cost(self.completions(problem))

    def common_order(self, problem: Problem) -> tuple[int, ...] | None:
        """The job order, if this is a flow shop and every machine keeps the same one."""
        if not problem.is_flow_shop or max(problem.counts) > 1:
            return None
        orders = {tuple([job for job, _ in self.queues[k][0]]) for k in problem.routes[0]}
        return orders.pop() if len(orders) == 1 else None


def schedule_in_order(problem: Problem, order: Iterable[int]) -> Schedule:
    """The earliest schedule in which every machine takes the jobs in `order`, in any shop.

    The order must respect "after": see `precedence.respecting`.
    """
    routes = problem.routes
    return schedule_in_turns(
        problem, ((job, step) for job in order for step in range(len(routes[job])))
    )


def schedule_in_turns(problem: Problem, turns: Iterable[Visit]) -> Schedule:
    """The schedule in which operations join their machines' queues in this order.

    Among identical machines, an operation takes the one on which it can start first.
    """
    queues: list[list[list[Visit]]] = [[[] for _ in range(count)] for count in problem.counts]
    free = [[0] * count for count in problem.counts]
    simple = [n == 1 and not t for n, t in zip(problem.counts, problem.changeovers, strict=True)]
    routes, times, lags = problem.routes, problem.times, problem.lags
    starts: list[list[int]] = [[] for _ in routes]
    ready = list(problem.releases)
    required: dict[Visit, list[Visit]] = {}
    if max(problem.counts) > 1:  # On a single machine the queue itself keeps "after".
        for before, after in precedence_visits(problem):
            required.setdefault(after, []).append(before)

    def first_free_unit(visit: Visit, machine: int) -> tuple[int, int]:
        ends = (starts[job][step] + times[job][step] for job, step in required.get(visit, ()))
        earliest = max([ready[visit[0]], *ends])
        opens = [
            end + (problem.changeover(machine, queue[-1][0], visit[0]) if queue else 0)
            for end, queue in zip(free[machine], queues[machine], strict=True)
        ]
        return min((max(earliest, moment), unit) for unit, moment in enumerate(opens))

    for visit in turns:
        job, step = visit
        machine = routes[job][step]
        if simple[machine]:
            start, unit = max(ready[job], free[machine][0]), 0
        else:
            start, unit = first_free_unit(visit, machine)
        starts[job].append(start)
        queues[machine][unit].append(visit)
        free[machine][unit] = end = start + times[job][step]
        ready[job] = end + lags[job][step]
    return Schedule(tuple(map(tuple, starts)), _frozen(queues))


def feasible_turns(problem: Problem, queues: Sequence[Sequence[Sequence[Visit]]]) -> list[Visit]:
    """All operations, each after those that it waits for. Raises DeadlockError on a ring."""
    visits = [(job, step) for job, route in enumerate(problem.routes) for step in range(len(route))]
    index = {visit: number for number, visit in enumerate(visits)}
    arcs = [(index[before], index[after]) for before, after, _ in waits(problem, queues)]
    turns = respecting(range(len(visits)), arcs)
    if len(turns) < len(visits):
        raise _deadlock(problem, [visits[number] for number in find_cycle(len(visits), arcs)])
    return [visits[number] for number in turns]


def schedule_from_queues(problem: Problem, queues: Sequence[Sequence[Sequence[Visit]]]) -> Schedule:
    """The earliest schedule with these queues. Raises DeadlockError if they wait in a ring."""
    causes: dict[Visit, list[tuple[Visit, int]]] = {}
    for before, after, wait in waits(problem, queues):
        causes.setdefault(after, []).append((before, wait))
    starts: list[list[int]] = [[] for _ in problem.routes]
    for visit in feasible_turns(problem, queues):
        start = problem.releases[visit[0]]
        for (job, step), wait in causes.get(visit, ()):
            start = max(start, starts[job][step] + problem.times[job][step] + wait)
        starts[visit[0]].append(start)
    return Schedule(tuple(map(tuple, starts)), _frozen(queues))


def waits(
    problem: Problem, queues: Sequence[Sequence[Sequence[Visit]]]
) -> Iterable[tuple[Visit, Visit, int]]:
    """Every (before, after, wait): `after` starts at least `wait` ticks after `before` ends."""
    for job, lags in enumerate(problem.lags):
        for step in range(len(lags) - 1):
            yield (job, step), (job, step + 1), lags[step]
    for machine, units in enumerate(queues):
        for queue in units:
            for before, after in pairwise(queue):
                yield before, after, problem.changeover(machine, before[0], after[0])
    for before, after in precedence_visits(problem):
        yield before, after, 0


def precedence_visits(problem: Problem) -> Iterable[tuple[Visit, Visit]]:
    """What "after" asks of operations: on each shared machine, one job's last visit ends before
    the other's first begins."""
    for earlier, later in problem.arcs:
        last = {machine: step for step, machine in enumerate(problem.routes[earlier])}
        for step, machine in enumerate(problem.routes[later]):
            if machine in last:
                yield (earlier, last.pop(machine)), (later, step)


def _frozen(queues: Sequence[Sequence[Sequence[Visit]]]) -> Queues:
    return tuple(tuple(map(tuple, units)) for units in queues)


def _deadlock(problem: Problem, ring: list[Visit]) -> DeadlockError:
    first, *others = (
        f"{problem.job_name(job)} on {problem.machine_name(problem.routes[job][step])}"
        for job, step in ring
    )
    chain = ", which waits for ".join([*others, first])
    return DeadlockError(f"These orders deadlock: {first} waits for {chain}.", tuple(ring))
