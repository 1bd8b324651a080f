"""How an order, or a set of machine queues, becomes a schedule of a routed shop."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from operator import add

from flowshop.model.errors import DeadlockError
from flowshop.model.precedence import find_cycle, respecting
from flowshop.model.problem import Problem
from flowshop.model.question import Question
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule, Visit


def schedule_at(
    problem: Routed, starts: Iterable[Sequence[int]], queues: Sequence[Sequence[Sequence[Visit]]]
) -> Schedule:
    """The schedule with these starts and queues, whatever they are."""
    rows = tuple(map(tuple, starts))
    ends = tuple([tuple(map(add, *pair)) for pair in zip(rows, problem.times, strict=True)])
    frozen = tuple(tuple(map(tuple, units)) for units in queues)
    return Schedule(rows, ends, problem.routes, frozen)


def schedule_in_order(problem: Routed, order: Iterable[int]) -> Schedule:
    """The earliest schedule in which every machine takes the jobs in `order`, in any shop.

    The order must respect "after": see `precedence.respecting`.
    """
    routes = problem.routes
    return schedule_in_turns(
        problem, ((job, step) for job in order for step in range(len(routes[job])))
    )


def schedule_in_turns(problem: Routed, turns: Iterable[Visit]) -> Schedule:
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
    return schedule_at(problem, starts, queues)


def turns_along(problem: Problem, queues: Sequence[Sequence[Visit]]) -> list[Visit]:
    """All operations, each after those that it waits for in its route and in its machine's queue.

    Raises DeadlockError on a ring.
    """
    machines = [
        [task.modes[0].machine for task in problem.tasks[a:b]]
        for a, b in pairwise(problem.first_tasks)
    ]
    for machine, queue in enumerate(queues):
        for job, step in queue:
            machines[job][step] = machine
    sure = (link for link in problem.links if link.is_order and link.reason != "after")
    pairs = [(problem.visits[link.source], problem.visits[link.target]) for link in sure]
    return _turns(problem, machines, pairs + [pair for queue in queues for pair in pairwise(queue)])


def _turns(
    problem: Question, machines: Sequence[Sequence[int]], pairs: Iterable[tuple[Visit, Visit]]
) -> list[Visit]:
    visits = [(job, step) for job, route in enumerate(machines) for step in range(len(route))]
    index = {visit: number for number, visit in enumerate(visits)}
    arcs = [(index[before], index[after]) for before, after in pairs]
    turns = respecting(range(len(visits)), arcs)
    if len(turns) < len(visits):
        ring = [visits[number] for number in find_cycle(len(visits), arcs)]
        raise _deadlock(problem, machines, ring)
    return [visits[number] for number in turns]


def schedule_from_queues(problem: Routed, queues: Sequence[Sequence[Sequence[Visit]]]) -> Schedule:
    """The earliest schedule with these queues. Raises DeadlockError if they wait in a ring."""
    causes: dict[Visit, list[tuple[Visit, int]]] = {}
    for before, after, wait in waits(problem, queues):
        causes.setdefault(after, []).append((before, wait))
    starts: list[list[int]] = [[] for _ in problem.routes]
    pairs = ((before, after) for after, found in causes.items() for before, _ in found)
    for visit in _turns(problem, problem.routes, pairs):
        start = problem.releases[visit[0]]
        for (job, step), wait in causes.get(visit, ()):
            start = max(start, starts[job][step] + problem.times[job][step] + wait)
        starts[visit[0]].append(start)
    return schedule_at(problem, starts, queues)


def waits(
    problem: Routed, queues: Sequence[Sequence[Sequence[Visit]]]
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


def precedence_visits(problem: Routed) -> Iterable[tuple[Visit, Visit]]:
    """What "after" asks of operations: on each shared machine, one job's last visit ends before
    the other's first begins."""
    for earlier, later in problem.arcs:
        last = {machine: step for step, machine in enumerate(problem.routes[earlier])}
        for step, machine in enumerate(problem.routes[later]):
            if machine in last:
                yield (earlier, last.pop(machine)), (later, step)


def _deadlock(
    problem: Question, machines: Sequence[Sequence[int]], ring: list[Visit]
) -> DeadlockError:
    first, *others = (
        f"{problem.job_name(job)} on {problem.machine_name(machines[job][step])}"
        for job, step in ring
    )
    chain = ", which waits for ".join([*others, first])
    return DeadlockError(f"These orders deadlock: {first} waits for {chain}.", tuple(ring))
