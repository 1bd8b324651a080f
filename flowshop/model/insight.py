"""What limits a schedule."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from operator import attrgetter

from flowshop.model.hours import FOREVER
from flowshop.model.problem import ANY_MODE, UNLIMITED, Mode, Problem, TaskLink
from flowshop.model.schedule import Schedule, Visit

_TARGET = attrgetter("target")


@dataclass(frozen=True)
class Load:
    """Ticks over all of a machine's units, from now until the last job ends.

    `share` is the part of its open time that is not idle.
    """

    machine: int
    busy: int
    changing: int
    idle: int
    closed: int
    share: float


def mode_of(problem: Problem, schedule: Schedule, visit: Visit) -> Mode:
    job, step = visit
    task = problem.task_of(visit)
    return problem.tasks[task].modes[problem.mode_on(task, schedule.machines[job][step])]


def frees(problem: Problem, schedule: Schedule, visit: Visit, resource: int) -> int:
    """When a resource is rid of an operation. For its machine that may be after its end."""
    job, step = visit
    task, leaves = problem.tasks[problem.task_of(visit)], schedule.ends[job][step]
    if schedule.machines[job][step] != resource:
        return leaves
    if task.blocks and (following := schedule.step_after(visit)) is not None:
        leaves = max(leaves, schedule.starts[job][following])
    return problem.calendars[problem.resources[resource].hours].finish(leaves, task.teardown)


def keeps_machines(problem: Problem) -> bool:
    """Whether `frees` can ever be later than an operation's end."""
    return any(task.blocks or task.teardown for task in problem.tasks)


def changeover_before(problem: Problem, machine: int, before: Visit | None, visit: Visit) -> int:
    """None is counted before work that has begun."""
    table = problem.resources[machine].changeovers
    if table is None or problem.tasks[problem.task_of(visit)].begun:
        return 0
    return table.between(before and before[0], visit[0])


def now_of(problem: Problem) -> int:
    """The first tick that is still to be planned."""
    return max(0, problem.shop.timescale.plan_time(problem.shop.now) // problem.tick)


def units_of(problem: Problem, schedule: Schedule, machine: int) -> int:
    """An outside machine counts as one, and so do identical machines that nothing needs."""
    return max(1, problem.resources[machine].capacity) if any(schedule.queues[machine]) else 1


def machine_loads(problem: Problem, schedule: Schedule) -> list[Load]:
    """Outside machines have no load."""
    now = now_of(problem)
    until = max(now, *schedule.completions)
    is_plain = not (
        problem.shop.timescale.is_clock
        or keeps_machines(problem)
        or any(map(attrgetter("begun"), problem.tasks))
    )
    starts, ends, loads = schedule.starts, schedule.ends, []
    for machine, queues in enumerate(schedule.queues):
        resource = problem.resources[machine]
        if resource.capacity == UNLIMITED:
            continue
        if is_plain and resource.changeovers is None:  # The same, many times faster.
            busy = sum([ends[j][s] - starts[j][s] for queue in queues for j, s in queue])
            changing = 0
        else:
            busy, changing = _time_in_use(problem, schedule, machine, now, until)
        hours, units = problem.calendars[resource.hours], units_of(problem, schedule, machine)
        capacity = (hours.worked(until) - hours.worked(now)) * units
        idle, closed = capacity - busy - changing, (until - now) * units - capacity
        share = (busy + changing) / capacity if capacity else 0.0
        loads.append(Load(machine, busy, changing, idle, closed, share))
    return loads


def _time_in_use(
    problem: Problem, schedule: Schedule, machine: int, now: int, until: int
) -> tuple[int, int]:
    """The open ticks in which it is busy, and those in which it is changed over.

    A changeover begins as soon as the machine is free, so some of it may lie in the past.
    """
    number = problem.resources[machine].hours
    worked = problem.calendars[number].worked if number else int
    first, last, busy, changing = worked(now), worked(until), 0, 0
    for queue in schedule.queues[machine]:
        before, free, held = None, worked(0), []
        for visit in queue:
            if change := changeover_before(problem, machine, before, visit):
                changing += max(0, free + change - max(free, first))
            before, free = visit, worked(frees(problem, schedule, visit, machine))
            held.append((worked(schedule.starts[visit[0]][visit[1]]), min(free, last)))
        counted = first
        for start, end in sorted(held):  # History may overlap.
            busy += max(0, end - max(start, counted))
            counted = max(counted, end)
    return busy, changing


def critical_path(problem: Problem, schedule: Schedule) -> list[Visit]:
    """A chain of operations, each held up by the one before, that ends with the last to finish."""
    tasks, firsts, starts = problem.tasks, problem.first_tasks, schedule.starts
    links = sorted(problem.links, key=_TARGET)
    targets = list(map(_TARGET, links))

    @cache
    def ahead_on(machine: int) -> list[dict[Visit, Visit]]:
        """For each of its units, the operation before each one."""
        queues = schedule.queues[machine] if machine < problem.machine_count else ()
        return [dict(zip(queue[1:], queue, strict=False)) for queue in queues]

    def causes(visit: Visit, task: int, mode: Mode) -> Iterator[tuple[Visit, int]]:
        """What the operation waits for, and until when."""
        for link in links[bisect_left(targets, task) : bisect_right(targets, task)]:
            if not link.to_end and applies(problem, schedule, link):
                job = bisect_right(firsts, link.source) - 1
                step = link.source - firsts[job]
                moment = (starts if link.from_start else schedule.ends)[job][step]
                yield (job, step), problem.reach(link, moment) if link.legs else moment
        for machine, _ in mode.holds:
            for ahead in ahead_on(machine):
                if before := ahead.get(visit):
                    free = frees(problem, schedule, before, machine)
                    if change := changeover_before(problem, machine, before, visit):
                        hours = problem.calendars[problem.resources[machine].hours]
                        free = hours.finish(free, change)
                    yield before, free
        job, step = visit
        for earlier, later in pairwise(schedule.walks.get(job, ())):
            if later == step:
                yield (job, earlier), schedule.ends[job][earlier]

    def held_up_by(visit: Visit) -> Visit | None:
        """The last cause to pass, if the operation could not have started in between."""
        task, start = firsts[visit[0]] + visit[1], starts[visit[0]][visit[1]]
        if tasks[task].begun:
            return None
        modes = tasks[task].modes
        mode = modes[0] if len(modes) == 1 else mode_of(problem, schedule, visit)
        latest, passes = None, -FOREVER
        for cause, until in causes(visit, task, mode):
            if until > passes and cause not in path:
                if until == start:
                    return cause
                latest, passes = cause, until
        return latest if problem.calendars[mode.start_hours].opening(passes) == start else None

    last = schedule.completions.index(max(schedule.completions))
    ends = schedule.ends[last]
    visit: Visit | None = last, max(range(len(ends)), key=lambda step: (ends[step], step))
    path: dict[Visit, None] = {}
    while visit is not None:
        path[visit] = None
        visit = held_up_by(visit)
    return list(reversed(path))


def applies(problem: Problem, schedule: Schedule, link: TaskLink) -> bool:
    """Whether the modes and the routes taken put the link in force."""
    for task, mode in ((link.source, link.source_mode), (link.target, link.target_mode)):
        if mode != ANY_MODE:
            job, step = problem.visits[task]
            if problem.tasks[task].modes[mode].machine != schedule.machines[job][step]:
                return False
    if not link.if_next:
        return True
    first, second = (problem.visits[task] for task in link.turn)
    return schedule.step_after(first) == second[1]
