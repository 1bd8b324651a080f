"""A schedule as the kernels hold it, and the way to and from a `Schedule`."""

from collections.abc import Sequence
from dataclasses import replace
from heapq import heappop, heappush
from itertools import chain, pairwise
from typing import NamedTuple

from flowshop.model.insight import applies, frees
from flowshop.model.precedence import respecting
from flowshop.model.problem import UNLIMITED, Problem
from flowshop.model.question import Rows
from flowshop.model.schedule import Schedule, Visit


class Listing(NamedTuple):
    """`sequence` has the tasks that have not begun, by their starts, and in turn where they tie.

    The rest is by task. A `unit` counts within its machine, and matters where that has changeovers.
    """

    sequence: Sequence[int]
    mode: Sequence[int]
    unit: Sequence[int]
    start: Sequence[int]


def schedule_of(problem: Problem, listing: Listing) -> Schedule:
    starts, ends, machines = list(listing.start[: len(problem.tasks)]), [], []
    for number, task in enumerate(problem.tasks):
        mode = task.modes[listing.mode[number]]
        machines.append(mode.machine)
        if task.begun:
            starts[number] = task.begun[0]
            ends.append(task.begun[1])
        elif mode.hours:
            ends.append(problem.calendars[mode.hours].finish(starts[number], mode.duration))
        else:
            ends.append(starts[number] + mode.duration)
    jobs, visits = list(pairwise(problem.first_tasks)), problem.visits

    def by_job(flat: list[int]) -> Rows:
        return tuple([tuple(flat[first:stop]) for first, stop in jobs])

    walks = {
        job: [visits[task][1] for queue in problem.resources[own].history for task in queue]
        for job, own in problem.open_routes.items()
    }
    for job, step in map(visits.__getitem__, listing.sequence if walks else ()):
        if job in walks:
            walks[job].append(step)
    timed = Schedule(
        by_job(starts),
        by_job(ends),
        by_job(machines),
        (),
        {job: tuple(steps) for job, steps in walks.items()},
    )
    users: list[list[tuple[int, int]]] = [[] for _ in problem.resources]
    for number in listing.sequence:
        for resource, amount in problem.tasks[number].modes[listing.mode[number]].holds:
            users[resource].append((number, amount))
    queues = (
        _lanes(problem, timed, [task for task, on in enumerate(machines) if on == index])
        if resource.capacity == UNLIMITED
        else _queues(problem, timed, index, users[index], listing.unit)
        for index, resource in enumerate(problem.resources[: problem.machine_count])
    )
    return replace(timed, queues=tuple(tuple(map(tuple, units)) for units in queues))


def _queues(
    problem: Problem,
    timed: Schedule,
    index: int,
    users: Sequence[tuple[int, int]],
    units: Sequence[int],
) -> list[list[Visit]]:
    """Where units are alike, each task takes the first ones that are free."""
    resource, visits = problem.resources[index], problem.visits
    queues = [[visits[task] for task in history] for history in resource.history]
    queues += ([] for _ in range(resource.capacity - len(queues)))
    if resource.capacity == 1 or resource.changeovers:
        for task, _ in users:
            queues[units[task] if resource.capacity > 1 else 0].append(visits[task])
        return queues
    free = [unit for unit, queue in enumerate(queues) if not queue]
    busy = sorted((frees(problem, timed, q[-1], index), unit) for unit, q in enumerate(queues) if q)
    for task, amount in users:
        job, step = visit = visits[task]
        while busy and busy[0][0] <= timed.starts[job][step]:
            heappush(free, heappop(busy)[1])
        for unit in [heappop(free) for _ in range(amount)]:
            queues[unit].append(visit)
            heappush(busy, (frees(problem, timed, visit, index), unit))
    return queues


def _lanes(problem: Problem, timed: Schedule, tasks: Sequence[int]) -> list[list[Visit]]:
    """As many queues as an outside machine has jobs at once."""
    lanes: list[list[Visit]] = []
    busy: list[tuple[int, int]] = []
    visits = (problem.visits[task] for task in tasks)
    for start, end, visit in sorted(
        (timed.starts[j][s], timed.ends[j][s], (j, s)) for j, s in visits
    ):
        if busy and busy[0][0] <= start:
            lane = heappop(busy)[1]
        else:
            lane = len(lanes)
            lanes.append([])
        lanes[lane].append(visit)
        heappush(busy, (end, lane))
    return lanes or [[]]


def listing_of(problem: Problem, schedule: Schedule) -> Listing:
    tasks, first = problem.tasks, problem.first_tasks
    starts = list(chain.from_iterable(schedule.starts))
    modes = [
        problem.mode_on(task, machine) if len(tasks[task].modes) > 1 else 0
        for task, machine in enumerate(chain.from_iterable(schedule.machines))
    ]
    units = [0] * len(tasks)
    for machine, queues in enumerate(schedule.queues):
        for unit, queue in enumerate(queues[1:], 1):
            for job, step in queue:
                if schedule.machines[job][step] == machine:
                    units[first[job] + step] = unit
    planned = [number for number, task in enumerate(tasks) if not task.begun]
    sequence = sorted(planned, key=starts.__getitem__)
    if problem.has_instant_tasks:
        sequence = _ties_in_turn(problem, schedule, sequence, starts)
    return Listing(sequence, modes, units, starts)


def _ties_in_turn(
    problem: Problem, schedule: Schedule, sequence: list[int], starts: list[int]
) -> list[int]:
    """Among tasks that start together, queues, walks and routes say which goes first."""
    limited = (k for k in range(problem.machine_count) if problem.resources[k].capacity)
    chains = [queue for machine in limited for queue in schedule.queues[machine]]
    chains += (tuple((job, step) for step in walk) for job, walk in schedule.walks.items())
    arcs = [pair for visits in chains for pair in pairwise(map(problem.task_of, visits))]
    arcs += (
        link[:2] for link in problem.links if link.is_order and applies(problem, schedule, link)
    )
    planned = set(sequence)
    ties = [(a, b) for a, b in arcs if starts[a] == starts[b] and a in planned and b in planned]
    return respecting(sequence, ties)
