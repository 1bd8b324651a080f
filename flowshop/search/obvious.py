"""Reasons why no schedule exists that need no search, and that can be told in one sentence."""

from flowshop.model.hours import FOREVER
from flowshop.model.problem import Problem
from flowshop.model.text import listed
from flowshop.search.bounds import Group, Unhindered, groups, shortest, tails, unhindered
from flowshop.search.demands import length_words, moment_words, step_words

MOST_RELEASES = 30
"""The moments from which the work on a machine is added up."""

MOST_NAMED = 5


def obvious_reason(problem: Problem) -> str | None:
    """A proof in words that there is no schedule, if one is at hand."""
    has_limits = any((t.latest_start, t.latest_end) != (None, None) for t in problem.tasks)
    if not has_limits and len(problem.calendars) == 1:
        return None
    alone = unhindered(problem)
    return _never_open(alone) or _pinned_badly(alone) or _overload(alone) or _too_long(alone)


def _never_open(alone: Unhindered) -> str | None:
    """Of the tasks that never end, the one that could start first holds up the others."""
    problem, shop = alone.problem, alone.problem.shop
    stuck = [task for task, end in enumerate(alone.ends) if end >= FOREVER]
    if not stuck:
        return None
    task = min(stuck, key=alone.ready.__getitem__)
    index, place = problem.visits[task]
    job, step = shop.jobs[index], shop.jobs[index].operations[place]
    time = length_words(shop, problem.exact_time(shortest(problem, task)))
    needs = f"it needs {time}{'' if step.may_pause else ' without a pause'} on {step.place}"
    together = f" together with {listed(list(step.uses))}" if step.uses else ""
    return f"{job.name} cannot be done: {needs}, which is never open for so long{together}."


def _pinned_badly(alone: Unhindered) -> str | None:
    problem, shop = alone.problem, alone.problem.shop
    for number, task in enumerate(problem.tasks):
        if task.latest_start is not None and alone.starts[number] > task.latest_start:
            index, place = problem.visits[number]
            pin = step_words(shop, shop.jobs[index], shop.jobs[index].operations[place], "pin")
            earliest = moment_words(shop, problem.exact_time(alone.starts[number]))
            return f"{pin}, but it cannot start there before {earliest}."
    return None


def _too_long(alone: Unhindered) -> str | None:
    problem = alone.problem
    for number in reversed(range(len(problem.tasks))):
        deadline = problem.tasks[number].latest_end
        if deadline is not None and alone.ends[number] > deadline:
            job = problem.visits[number][0]
            end = moment_words(
                problem.shop, problem.exact_time(alone.completions[job]), ending=True
            )
            name = problem.job_name(job)
            return f"{name} cannot meet its deadline: even with no queue it ends at {end}."
    return None


def _overload(alone: Unhindered) -> str | None:
    """Of all sets of tasks that some machine has no room for, one of the smallest."""
    problem = alone.problem
    own = [-FOREVER if task.latest_end is None else -task.latest_end for task in problem.tasks]
    deadlines = [-tail for tail in tails(problem, own)]
    found = []
    for group in groups(problem):
        tasks = [task for task in group.work if problem.tasks[task].latest_end is not None]
        tasks.sort(key=deadlines.__getitem__)
        hours, releases = problem.calendars[group.hours], sorted({alone.ready[t] for t in tasks})
        for release in releases[:: 1 + len(releases) // MOST_RELEASES]:
            within, work = [], 0
            for task in (task for task in tasks if release <= alone.ready[task] < deadlines[task]):
                within.append(task)
                work += group.work[task]
                room = group.capacity * (hours.worked(deadlines[task]) - hours.worked(release))
                if work > room:
                    found.append((len(within), _overloaded(problem, group, within, room)))
                    break
    return min(found)[1] if found else None


def _overloaded(problem: Problem, group: Group, tasks: list[int], room: int) -> str:
    jobs = list(map(problem.job_name, sorted({problem.visits[task][0] for task in tasks})))
    who = f"{jobs[0]} cannot meet its deadline: it needs"
    if len(jobs) > 1:
        every = "both" if len(jobs) == 2 else "all"
        who = f"{listed(jobs, MOST_NAMED)} cannot {every} meet their deadlines: they need"
    work = sum(group.work[task] for task in tasks)
    needs, has = (length_words(problem.shop, problem.exact_time(ticks)) for ticks in (work, room))
    if max(group.resources) >= problem.machine_count:
        return f"{who} {needs}, and has {has}."
    machines = listed([problem.machine_name(k) for k in sorted(group.resources)], MOST_NAMED)
    are = "is" if len(group.resources) == 1 else "are"
    in_all = " in all" if group.capacity > 1 else ""
    return f"{who} {needs} on {machines}, which {are} open for {has}{in_all} in the time there is."
