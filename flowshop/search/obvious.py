"""Reasons why no schedule exists that need no search, and that can be told in one sentence."""

from flowshop.model.hours import FOREVER
from flowshop.model.problem import Problem
from flowshop.model.result import Conflict
from flowshop.model.text import listed
from flowshop.search.bounds import Group, Unhindered, groups, tails, unhindered
from flowshop.search.demands import deadline_words, length_words, moment_words, step_words

MOST_RELEASES = 30
"""The moments from which the work on a machine is added up."""

MOST_NAMED = 5


def obvious_conflict(problem: Problem) -> Conflict | None:
    has_limits = any((t.latest_start, t.latest_end) != (None, None) for t in problem.tasks)
    if not has_limits and len(problem.calendars) == 1:
        return None
    alone = unhindered(problem)
    return _never_open(alone) or _pinned_badly(alone) or _overload(alone) or _too_long(alone)


def _never_open(alone: Unhindered) -> Conflict | None:
    problem, shop = alone.problem, alone.problem.shop
    for number, (index, place) in enumerate(problem.visits):
        job, task = shop.jobs[index], problem.tasks[number]
        if alone.ends[number] >= FOREVER and not _finishes_from(problem, number, task.earliest):
            step = job.operations[place]
            needs = listed([step.place, *step.uses])
            time = length_words(shop, problem.exact_time(min(m.duration for m in task.modes)))
            are = "are never open together" if step.uses else "is never open"
            demands = () if step.may_pause else (step_words(shop, job, step, "may_pause"),)
            stretch = " without a pause" if demands else ""
            reason = f"{job.name} cannot be done: it needs {time}{stretch}, and {needs} {are}"
            return Conflict(f"{reason} for that long.", demands)
    return None


def _finishes_from(problem: Problem, task: int, ready: int) -> bool:
    calendars = problem.calendars
    return any(
        calendars[mode.hours].finish(calendars[mode.start_hours].opening(ready), mode.duration)
        < FOREVER
        for mode in problem.tasks[task].modes
    )


def _pinned_badly(alone: Unhindered) -> Conflict | None:
    problem, shop = alone.problem, alone.problem.shop
    for number, task in enumerate(problem.tasks):
        if task.latest_start is not None and alone.starts[number] > task.latest_start:
            index, place = problem.visits[number]
            job = shop.jobs[index]
            pin = step_words(shop, job, job.operations[place], "pin")
            if alone.starts[number] >= FOREVER:
                return Conflict(f"{pin}, but it cannot start then, or at any later time.", (pin,))
            earliest = moment_words(shop, problem.exact_time(alone.starts[number]))
            return Conflict(f"{pin}, but it cannot start there before {earliest}.", (pin,))
    return None


def _too_long(alone: Unhindered) -> Conflict | None:
    problem, shop = alone.problem, alone.problem.shop
    for index, job in enumerate(shop.jobs):
        tasks = problem.tasks_of(index)
        limits = [limit for t in tasks if (limit := problem.tasks[t].latest_end) is not None]
        ends = [alone.ends[task] for task in tasks if not problem.tasks[task].begun]
        if limits and limits[0] < max(ends) < FOREVER:
            end = moment_words(shop, problem.exact_time(max(ends)), ending=True)
            reason = f"{job.name} cannot meet its deadline: even with no queue it ends at {end}."
            return Conflict(reason, (deadline_words(shop, job), *_pins(problem, index)))
    return None


def _pins(problem: Problem, index: int) -> list[str]:
    job = problem.shop.jobs[index]
    return [step_words(problem.shop, job, step, "pin") for step in job.operations if step.pin]


def _overload(alone: Unhindered) -> Conflict | None:
    """Of all sets of deadlines that some machine has no room for, one with the fewest jobs."""
    problem = alone.problem
    own = [-FOREVER if task.latest_end is None else -task.latest_end for task in problem.tasks]
    deadlines = [-tail for tail in tails(problem, own)]
    found = []
    for group in groups(problem):
        tasks = [task for task in group.work if problem.tasks[task].latest_end is not None]
        tasks.sort(key=deadlines.__getitem__)
        hours, releases = problem.calendars[group.hours], sorted({alone.starts[t] for t in tasks})
        for release in releases[:: 1 + len(releases) // MOST_RELEASES]:
            within, work = [], 0
            for task in (task for task in tasks if release <= alone.starts[task] < deadlines[task]):
                within.append(task)
                work += group.work[task]
                room = group.capacity * (hours.worked(deadlines[task]) - hours.worked(release))
                if work > room:
                    found.append(_overloaded(problem, group, within, room, release))
                    break
    return min(found, key=lambda conflict: len(conflict.demands), default=None)


def _overloaded(
    problem: Problem, group: Group, tasks: list[int], room: int, begin: int
) -> Conflict:
    shop, needed, work = problem.shop, [], 0
    for task in sorted(tasks, key=group.work.__getitem__, reverse=True):
        if work <= room:
            needed.append(task)
            work += group.work[task]
    indices = sorted({problem.visits[task][0] for task in needed})
    jobs = [shop.jobs[index] for index in indices]
    names = listed([job.name for job in jobs], MOST_NAMED)
    who = f"{names} cannot meet its deadline: it needs"
    if len(jobs) > 1:
        who = (
            f"{names} cannot {'both' if len(jobs) == 2 else 'all'} meet their deadlines: they need"
        )
    is_machine = max(group.resources) < problem.machine_count
    where = "on its route, which has time"
    if is_machine:
        machines = listed([problem.machine_name(k) for k in sorted(group.resources)], MOST_NAMED)
        where = f"on {machines}, which {'is' if len(group.resources) == 1 else 'are'} open"
    needs, has = (length_words(shop, problem.exact_time(ticks)) for ticks in (work, room))
    in_all = " in all" if group.capacity > 1 else ""
    since = f" from {moment_words(shop, problem.exact_time(begin))} on" if begin else ""
    demands = [deadline_words(shop, job) for job in jobs]
    demands += (pin for index in indices for pin in _pins(problem, index))
    return Conflict(f"{who} {needs} {where} for {has}{in_all}{since}.", tuple(demands))
