"""Quick lower bounds for any problem. Each ignores some demands, which can only lower the cost."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from flowshop.model.hours import FOREVER
from flowshop.model.precedence import respecting
from flowshop.model.problem import ANY_MODE, Problem, TaskLink
from flowshop.model.question import FORBIDDEN
from flowshop.search.crowding import Stay, most_crowded

MOST_GROUPS = 40
"""Sets of machines among which tasks may choose, that are bounded as one."""


@dataclass(frozen=True)
class Unhindered:
    """When each task would be ready, start and end if none ever had to queue. FOREVER is never."""

    problem: Problem
    ready: list[int]
    starts: list[int]
    ends: list[int]

    @cached_property
    def completions(self) -> list[int]:
        problem = self.problem
        ends = [max(0, *map(self.ends.__getitem__, finals)) for finals in problem.finals]
        for job in problem.open_routes:
            planned = [task for task in problem.tasks_of(job) if not problem.tasks[task].begun]
            if planned:
                work = sum(shortest(problem, task) for task in planned)
                ends[job] = max(ends[job], min(self.starts[task] for task in planned) + work)
        return ends


@dataclass(frozen=True)
class Group:
    """Resources with `capacity` units in all, and the tasks that must take some, with the work."""

    resources: frozenset[int]
    capacity: int
    hours: int
    work: dict[int, int]


def shortest(problem: Problem, task: int) -> int:
    return min(mode.duration for mode in problem.tasks[task].modes)


def sure_links(problem: Problem) -> list[TaskLink]:
    """The links that put two tasks in order whatever is chosen, in an order that follows them."""

    def is_sure(task: int, mode: int) -> bool:
        return mode == ANY_MODE or len(problem.tasks[task].modes) == 1

    links = [
        link
        for link in problem.links
        if link.is_order and is_sure(link.source, link.source_mode)
        if is_sure(link.target, link.target_mode)
    ]
    order = respecting(range(len(problem.tasks)), [link[:2] for link in links])
    rank = dict(zip(order, range(len(order)), strict=True))
    return sorted(links, key=lambda link: rank[link.source])


def unhindered(problem: Problem) -> Unhindered:
    tasks, calendars = problem.tasks, problem.calendars
    ready = [task.begun[0] if task.begun else task.earliest for task in tasks]
    ends = [task.begun[1] if task.begun else -FOREVER for task in tasks]
    starts = list(ready)
    is_timed = [task.begun is not None for task in tasks]

    def time(number: int) -> None:
        opened = [(m, calendars[m.start_hours].opening(ready[number])) for m in tasks[number].modes]
        starts[number], is_timed[number] = min(start for _, start in opened), True
        end = min(calendars[mode.hours].finish(start, mode.duration) for mode, start in opened)
        ends[number] = min(max(ends[number], end), FOREVER)

    for link in sure_links(problem):
        if not is_timed[link.source]:
            time(link.source)
        moment = problem.reach(link, (starts if link.from_start else ends)[link.source])
        events = ends if link.to_end else ready
        events[link.target] = min(max(events[link.target], moment), FOREVER)
    for number in range(len(tasks)):
        if not is_timed[number]:
            time(number)
    return Unhindered(problem, ready, starts, ends)


def groups(problem: Problem) -> Iterator[Group]:
    """Each resource alone, and each set of machines that some task chooses among."""
    work: list[dict[int, int]] = [{} for _ in problem.resources]
    choices: dict[frozenset[int], list[int]] = {}
    for number, task in enumerate(problem.tasks):
        if not task.begun:
            time = shortest(problem, number)
            for resource, amount in task.modes[0].holds:
                if all((resource, amount) in mode.holds for mode in task.modes[1:]):
                    work[resource][number] = amount * time
            choices.setdefault(frozenset(mode.machine for mode in task.modes), []).append(number)
    for index, each in enumerate(problem.resources):
        if work[index]:
            yield Group(frozenset({index}), each.capacity, each.hours, work[index])
    limited = [k for k in choices if len(k) > 1 and all(problem.resources[m].capacity for m in k)]
    limited.sort(key=lambda machines: -len(choices[machines]) / len(machines))
    for machines in dict.fromkeys([frozenset().union(*limited), *limited[:MOST_GROUPS]]):
        if machines:
            within = (task for some in choices if some <= machines for task in choices[some])
            capacity = sum(problem.resources[machine].capacity for machine in machines)
            hours = {problem.resources[machine].hours for machine in machines}
            common = hours.pop() if len(hours) == 1 else 0
            yield Group(machines, capacity, common, {t: shortest(problem, t) for t in within})


def lower_bound(problem: Problem) -> int:
    """No schedule of any class costs less."""
    alone = unhindered(problem)
    bound = problem.cost(alone.completions)
    if problem.objective != "makespan" and (
        problem.objective != "max-lateness" or problem.due_hours
    ):
        return bound
    dues = [0] * problem.job_count if problem.objective == "makespan" else problem.dues
    own = [-FOREVER if (due := dues[job]) is None else -due for job, _ in problem.visits]
    after = tails(problem, own)
    for group in groups(problem):
        bound = max(bound, _peak(problem, group, alone.starts, after))
        if all(work == shortest(problem, task) for task, work in group.work.items()):
            dated = (task for task in group.work if after[task] > -FOREVER // 2)
            stays = [Stay(t, alone.starts[t], group.work[t], after[t]) for t in dated]
            bound = int(max(bound, most_crowded(stays, group.capacity)[0]))
    return bound


def tails(problem: Problem, own: list[int]) -> list[int]:
    """By task, its own tail, or a later task's with the work up to there, whichever is longer."""
    longest = list(own)
    for link in reversed(sure_links(problem)):
        if not link.from_start and all(ticks >= 0 or not hours for hours, ticks in link.legs):
            gap = sum(ticks for _, ticks in link.legs)
            work = 0 if link.to_end else shortest(problem, link.target)
            longest[link.source] = max(longest[link.source], gap + work + longest[link.target])
    return longest


def _peak(problem: Problem, group: Group, heads: list[int], tails: list[int]) -> int:
    """Of the tasks with the longest tails, however many, one ends only when all are done.

    Each but the first on a unit also needs the least changeover that can come before it.
    """
    hours, leads = problem.calendars[group.hours], _least_changeovers(problem, group)
    peak, opens, work, longest_lead = -FOREVER, FOREVER, 0, 0
    for task in sorted(group.work, key=tails.__getitem__, reverse=True):
        opens, longest_lead = min(opens, heads[task]), max(longest_lead, leads.get(task, 0))
        work += group.work[task] + leads.get(task, 0)
        each = -(-work // group.capacity) - longest_lead
        if each > 0 and tails[task] > -FOREVER // 2:
            peak = max(peak, hours.reach(opens, each) + tails[task])
    return peak


def _least_changeovers(problem: Problem, group: Group) -> dict[int, int]:
    machine, *others = group.resources
    table = problem.resources[machine].changeovers
    if others or table is None:
        return {}
    tasks = enumerate(problem.tasks)
    visitors = [number for number, task in tasks if any(m.machine == machine for m in task.modes)]
    kinds = {task: table.kinds[problem.visits[task][0]] for task in visitors}
    counts = Counter(kinds.values())
    least = {}
    for kind in counts:
        times = (table.times[other][kind] for other in counts if other != kind or counts[kind] > 1)
        least[kind] = min((time for time in times if time != FORBIDDEN), default=0)
    return {task: least[kinds[task]] for task in group.work}
