"""Schedules, and how an order or a set of machine queues becomes one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from flowshop.model.errors import DeadlockError
from flowshop.model.precedence import Arc, find_cycle, respecting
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
    """The earliest schedule in which every machine takes the jobs in `order`.

    It works for any shop. Among identical machines a job takes the one that is ready first.
    The order must respect "after": see `precedence.respecting`.
    """
    queues: list[list[list[Visit]]] = [[[] for _ in range(count)] for count in problem.counts]
    free = [[0] * count for count in problem.counts]
    simple = [n == 1 and not t for n, t in zip(problem.counts, problem.changeovers, strict=True)]
    starts: list[tuple[int, ...]] = [()] * problem.job_count
    predecessors: dict[int, list[int]] = {}
    if max(problem.counts) > 1:  # On a single machine the queue itself keeps "after".
        for before, after in problem.arcs:
            predecessors.setdefault(after, []).append(before)

    def first_free_unit(job: int, machine: int, ready: int) -> tuple[int, int]:
        for before in predecessors.get(job, ()):
            for step, visited in enumerate(problem.routes[before]):
                if visited == machine:
                    ready = max(ready, starts[before][step] + problem.times[before][step])
        opens = [
            end + (problem.changeover(machine, queue[-1][0], job) if queue else 0)
            for end, queue in zip(free[machine], queues[machine], strict=True)
        ]
        return min((max(ready, moment), unit) for unit, moment in enumerate(opens))

    for job in order:
        ready, row = problem.releases[job], []
        times, lags = problem.times[job], problem.lags[job]
        for step, machine in enumerate(problem.routes[job]):
            if simple[machine]:
                start, unit = max(ready, free[machine][0]), 0
            else:
                start, unit = first_free_unit(job, machine, ready)
            row.append(start)
            queues[machine][unit].append((job, step))
            free[machine][unit] = end = start + times[step]
            ready = end + lags[step]
        starts[job] = tuple(row)
    return Schedule(tuple(starts), _frozen(queues))


def schedule_from_queues(problem: Problem, queues: Sequence[Sequence[Sequence[Visit]]]) -> Schedule:
    """The earliest schedule with these queues. Raises DeadlockError if they wait in a ring."""
    visits = [(job, step) for job, route in enumerate(problem.routes) for step in range(len(route))]
    index = {visit: number for number, visit in enumerate(visits)}
    arcs: list[Arc] = []
    gaps: list[list[tuple[int, int]]] = [[] for _ in visits]
    for before, after, wait in waits(problem, queues):
        arcs.append((index[before], index[after]))
        gaps[index[after]].append((index[before], problem.times[before[0]][before[1]] + wait))
    turns = respecting(range(len(visits)), arcs)
    if len(turns) < len(visits):
        raise _deadlock(problem, [visits[number] for number in find_cycle(len(visits), arcs)])
    starts = [problem.releases[job] for job, _ in visits]
    for number in turns:
        for earlier, gap in gaps[number]:
            starts[number] = max(starts[number], starts[earlier] + gap)
    rows = tuple(
        tuple(starts[index[job, 0] : index[job, 0] + len(route)])
        for job, route in enumerate(problem.routes)
    )
    return Schedule(rows, _frozen(queues))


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
