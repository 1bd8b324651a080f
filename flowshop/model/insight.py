"""What limits a schedule."""

from dataclasses import dataclass
from itertools import pairwise

from flowshop.model.problem import ANY_MODE, UNLIMITED, Mode, Problem, TaskLink
from flowshop.model.schedule import Schedule, Visit


@dataclass(frozen=True)
class Load:
    """Open ticks over all of a machine's units, from the start until the last job ends.

    `share` is the part that is not idle.
    """

    machine: int
    busy: int
    changing: int
    idle: int
    share: float


def mode_of(problem: Problem, schedule: Schedule, visit: Visit) -> Mode:
    job, step = visit
    task = problem.task_of(visit)
    return problem.tasks[task].modes[problem.mode_on(task, schedule.machines[job][step])]


def frees(problem: Problem, schedule: Schedule, visit: Visit, resource: int) -> int:
    """When an operation lets go of a resource: after its end, if it blocks its machine."""
    job, step = visit
    end = schedule.ends[job][step]
    if not problem.tasks[problem.task_of(visit)].blocks or schedule.machines[job][step] != resource:
        return end
    following = schedule.step_after(visit)
    return end if following is None else max(end, schedule.starts[job][following])


def changeover_before(problem: Problem, machine: int, before: Visit | None, visit: Visit) -> int:
    """None is counted before work that has begun."""
    table = problem.resources[machine].changeovers
    if table is None or problem.tasks[problem.task_of(visit)].begun:
        return 0
    return table.between(before and before[0], visit[0])


def machine_loads(problem: Problem, schedule: Schedule) -> list[Load]:
    """Outside machines have no load."""
    makespan, loads = max(schedule.completions), []
    for machine, units in enumerate(schedule.queues):
        resource = problem.resources[machine]
        if resource.capacity == UNLIMITED:
            continue
        worked = problem.calendars[resource.hours].worked if resource.hours else int
        busy = changing = 0
        for queue in units:
            free = 0
            for before, visit in zip([None, *queue], queue, strict=False):
                start = max(free, schedule.starts[visit[0]][visit[1]])
                free = max(start, frees(problem, schedule, visit, machine))
                busy += worked(free) - worked(start)
                changing += changeover_before(problem, machine, before, visit)
        capacity = (worked(makespan) - worked(0)) * resource.capacity
        share = (busy + changing) / capacity if capacity else 0.0
        loads.append(Load(machine, busy, changing, capacity - busy - changing, share))
    return loads


def bottleneck(problem: Problem, schedule: Schedule) -> int | None:
    """The machine that is idle least, unless all are outside."""
    loads = machine_loads(problem, schedule)
    return max(loads, key=lambda load: load.share).machine if loads else None


def critical_path(problem: Problem, schedule: Schedule) -> list[Visit]:
    """A chain of operations, each held up by the one before, that ends with the last to finish."""
    queued: dict[Visit, list[tuple[int, Visit]]] = {}
    for machine, units in enumerate(schedule.queues):
        for queue in units if problem.resources[machine].capacity != UNLIMITED else ():
            for before, after in pairwise(queue):
                queued.setdefault(after, []).append((machine, before))
    linked: dict[int, list[TaskLink]] = {}
    for link in problem.links:
        if not link.to_end and applies(problem, schedule, link):
            linked.setdefault(link.target, []).append(link)

    def causes(visit: Visit) -> list[tuple[Visit, int]]:
        """What the operation waits for, and until when."""
        found = []
        for link in linked.get(problem.task_of(visit), ()):
            job, step = source = problem.visits[link.source]
            moment = (schedule.starts if link.from_start else schedule.ends)[job][step]
            found.append((source, problem.reach(link, moment)))
        for machine, before in queued.get(visit, ()):
            hours = problem.calendars[problem.resources[machine].hours]
            change = changeover_before(problem, machine, before, visit)
            found.append((before, hours.finish(frees(problem, schedule, before, machine), change)))
        job, step = visit
        steps = pairwise(schedule.walks.get(job, ()))
        return found + [((job, a), schedule.ends[job][a]) for a, b in steps if b == step]

    def held_up_by(visit: Visit) -> Visit | None:
        hours = problem.calendars[mode_of(problem, schedule, visit).start_hours]
        start = schedule.starts[visit[0]][visit[1]]
        tight = [
            (until, cause)
            for cause, until in causes(visit)
            if cause not in path and hours.worked(until) == hours.worked(start)
        ]
        return max(tight, key=lambda pair: pair[0])[1] if tight else None

    last = schedule.completions.index(max(schedule.completions))
    ends = schedule.ends[last]
    visit: Visit | None = last, max(range(len(ends)), key=lambda step: (ends[step], step))
    path: dict[Visit, None] = {}
    while visit is not None:
        path[visit] = None
        visit = None if problem.tasks[problem.task_of(visit)].begun else held_up_by(visit)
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
