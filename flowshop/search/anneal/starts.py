"""Job orders from dispatching rules, for the annealing to start from."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from math import inf

from flowshop.model.precedence import respecting
from flowshop.model.problem import Problem
from flowshop.model.question import DUE_OBJECTIVES
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tasks import COUNT, SUM
from flowshop.search.start import pressing_first


def starting_orders(layout: Layout) -> Iterator[list[int]]:
    """Each rule's order, then the same with like jobs batched. All keep the jobs' precedence."""
    problem, loads = layout.problem, layout.loads
    bottleneck = loads.index(max(loads))
    pace = [0.0] * problem.job_count
    for job, task, time in zip(layout.job, problem.tasks, layout.times, strict=True):
        uses = sum(amount for mode in task.modes for k, amount in mode.holds if k == bottleneck)
        pace[job] += uses and time * uses / len(task.modes) / layout.counts[bottleneck]
    for priority in _priorities(layout, pace):
        order = _dispatch(problem, priority, pace)
        for variant in (order, *_batchings(problem, order, loads)):
            yield respecting(variant, problem.job_arcs)
        if any(layout.must_stay):
            yield pressing_first(problem, order)


def _priorities(layout: Layout, pace: Sequence[float]) -> Iterator[Sequence[float]]:
    problem = layout.problem
    times = [layout.times[first:stop] for first, stop in pairwise(problem.first_tasks)]
    work = list(map(sum, times))
    if problem.objective == "makespan":
        yield list(map(_front_load, times))
        yield range(problem.job_count)
    if problem.objective in DUE_OBJECTIVES:
        yield [due - total / 2 for due, total in zip(layout.due, work, strict=True)]
    if layout.shape == SUM:
        yield [t / w if w else inf for t, w in zip(work, layout.weight, strict=True)]
    if layout.shape == COUNT:
        yield _moore(layout, work, pace)


def _front_load(times: Sequence[int]) -> float:
    """Low for a job whose times rise along its route, which Palmer's rule takes first."""
    middle = (len(times) - 1) / 2
    return sum((middle - step) * time for step, time in enumerate(times))


def _moore(layout: Layout, work: Sequence[int], pace: Sequence[float]) -> list[float]:
    """By due date, but whenever the bottleneck falls behind, the least worthy job goes last."""
    priority: list[float] = list(layout.due)
    kept: list[tuple[float, int]] = []
    busy = 0.0
    for job in sorted(range(len(work)), key=layout.due.__getitem__):
        heappush(kept, (layout.weight[job] / pace[job] if pace[job] else inf, job))
        busy += pace[job]
        while kept and priority[job] < inf and busy + work[job] - pace[job] > layout.due[job]:
            _, dropped = heappop(kept)
            priority[dropped] = inf
            busy -= pace[dropped]
    return priority


def _dispatch(problem: Problem, priority: Sequence[float], pace: Sequence[float]) -> list[int]:
    """Whenever the bottleneck would be free, take the first of the jobs released by then."""
    releases = [problem.tasks[stop - 1].earliest for stop in problem.first_tasks[1:]]
    coming = sorted(range(problem.job_count), key=releases.__getitem__, reverse=True)
    waiting: list[tuple[float, int]] = []
    order: list[int] = []
    now = 0.0
    while coming or waiting:
        if not waiting:
            now = max(now, releases[coming[-1]])
        while coming and releases[coming[-1]] <= now:
            job = coming.pop()
            heappush(waiting, (priority[job], job))
        order.append(heappop(waiting)[1])
        now += pace[order[-1]]
    return order


def _batchings(problem: Problem, order: list[int], loads: Sequence[float]) -> Iterator[list[int]]:
    """`order` in ever longer stretches, each sorted by kind on the busiest changing machine."""
    changing = [index for index, each in enumerate(problem.resources) if each.changeovers]
    table = problem.resources[max(changing, key=loads.__getitem__, default=0)].changeovers
    if table is None:
        return
    stretch = len(table.times)
    while stretch < len(order):
        stretch *= 4
        yield [
            job
            for first in range(0, len(order), stretch)
            for job in sorted(order[first : first + stretch], key=table.kinds.__getitem__)
        ]
