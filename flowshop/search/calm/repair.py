"""The earlier plan in the shop as it is now: as it stands, or else in its order."""

from collections.abc import Sequence

from flowshop.model.plan import Place
from flowshop.model.precedence import respecting
from flowshop.model.problem import UNLIMITED, Problem
from flowshop.model.question import DUE_OBJECTIVES
from flowshop.model.schedule import Schedule
from flowshop.search.bounds import shortest, sure_links, unhindered
from flowshop.search.forms import Forms
from flowshop.search.listing import Listing, schedule_of
from flowshop.verify.schedules import checked_value
from flowshop.verify.work import BreachError
from flowshop.wasm import interpreted

Places = Sequence[Place | None]

MOST_PATIENCE, WORK_PER_TASK, SPARE_WORK = 100, 150, 200_000
"""Where queues contradict a greatest wait, mending never ends. These give up in about a second."""


def as_it_stands(problem: Problem, places: Places) -> Schedule | None:
    """Every waiting task on its old machine at its old start, if that still is a schedule."""
    if any(not (old or task.begun) for task, old in zip(problem.tasks, places, strict=True)):
        return None
    listing = old_listing(problem, places)._replace(
        start=[old.start if old else 0 for old in places]
    )
    listing = listing._replace(sequence=sorted(listing.sequence, key=listing.start.__getitem__))
    try:
        schedule = schedule_of(problem, listing)
        checked_value(problem.shop, schedule, problem.tick, problem.objective)
    except (BreachError, IndexError):  # The second, where identical machines have run out.
        return None
    return None if problem.same_order and schedule.common_order is None else schedule


def old_listing(problem: Problem, places: Places, *, new_last: bool = False) -> Listing:
    """The tasks in their old order and on their old machines, as far as pins and links allow.

    New tasks go in as early as they can start, unless they have no date to meet or go last.
    """
    tasks, modes, units = problem.tasks, [], []
    for task, old in zip(tasks, places, strict=True):
        machines = [mode.machine for mode in task.modes]
        fastest = min(range(len(machines)), key=lambda mode: task.modes[mode].duration)
        modes.append(machines.index(old.machine) if old and old.machine in machines else fastest)
        capacity = problem.resources[machines[modes[-1]]].capacity
        units.append(old.unit if old and old.unit < capacity else 0)
    moments = _moments(problem, places, new_last=new_last)
    planned = [number for number, task in enumerate(tasks) if not task.begun]
    if problem.same_order:
        lasts = (moments[stop - 1] for stop in problem.first_tasks[1:])
        order = [job for _, job in sorted(zip(lasts, range(problem.job_count), strict=True))]
        jobs = respecting(order, problem.job_arcs)
        sequence = [task for job in jobs for task in problem.tasks_of(job) if not tasks[task].begun]
    else:
        ordering = (link[:2] for link in problem.links if link.is_order)
        arcs = [(a, b) for a, b in ordering if not (tasks[a].begun or tasks[b].begun)]
        sequence = respecting(sorted(planned, key=moments.__getitem__), arcs)
    return Listing(sequence, modes, units, [start for start, _ in moments])


def _moments(problem: Problem, places: Places, *, new_last: bool) -> list[tuple[int, int]]:
    """When each task should start and end. What a pin waits for is brought forward for it."""
    tasks = problem.tasks
    soonest = [] if all(places) else unhindered(problem).starts
    behind = max((old.end for old in places if old), default=0)

    def can_wait(task: int) -> bool:
        is_undated = (
            problem.dues[problem.visits[task][0]] is None and tasks[task].latest_end is None
        )
        return new_last or (is_undated and problem.objective in DUE_OBJECTIVES)

    moments = [
        (old.start, old.end) if old else (soonest[task] + behind * can_wait(task),) * 2
        for task, old in enumerate(places)
    ]
    limits = {k: task.latest_start for k, task in enumerate(tasks) if task.latest_start is not None}
    pinned = set(limits)
    for link in reversed(sure_links(problem) if limits else ()):
        if link.target in limits and link.source not in pinned:
            latest = limits[link.target] - shortest(problem, link.source)
            limits[link.source] = min(latest, limits.get(link.source, latest))
    for task, latest in limits.items():
        if task in pinned or latest < moments[task][0]:
            moments[task] = latest, latest
    return moments


def timed(forms: Forms, listing: Listing) -> Schedule | None:
    """Each machine takes its tasks in the listed order, round those that are pinned to a time.

    None if that breaks a demand. The decoder is interpreted, so that nothing is compiled.
    """
    from flowshop.search.anneal.board import Board
    from flowshop.search.anneal.jobs import PATIENCE_PER_TASK

    problem, layout = forms.problem, forms.layout
    with interpreted(checked=False):
        board = layout.load(Board, {})
    tasks, (modes, board.tasks.unit[:]) = board.tasks, layout.modes_and_units(listing)
    pinned = [t for t in listing.sequence if problem.tasks[t].latest_start is not None]
    pinned = [] if problem.same_order else pinned
    board.units.look_back, board.units.keeps_units = 1 + len(pinned), True
    board.patience = min(PATIENCE_PER_TASK * problem.job_count, MOST_PATIENCE)
    allowance = WORK_PER_TASK * len(listing.sequence) + SPARE_WORK
    for task in listing.sequence:
        tasks.choose(task, modes[task])
    for task in pinned:
        board.add(task)
    latest: dict[int, int] = {}
    for task in listing.sequence:
        if not tasks.is_timed[task]:
            machine = tasks.machine[task]
            if pinned and problem.resources[machine].capacity != UNLIMITED:
                tasks.earliest[task] = max(tasks.earliest[task], latest.get(machine, 0))
            board.add(task)
            latest[machine] = tasks.start[task]
            if board.breach() or tasks.work > allowance:
                return None
    if board.breach():
        return None
    return schedule_of(problem, layout.listing(tasks, board.listed[: board.length]))
