"""Check my answer: the schedule that follows from the user's own order."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from flowshop.model.errors import InputError, MethodError
from flowshop.model.lowering import lower
from flowshop.model.problem import Problem
from flowshop.model.result import Result
from flowshop.model.schedule import Schedule, Visit
from flowshop.model.shop import Objective, Shop
from flowshop.model.timing import schedule_in_turns, turns_along
from flowshop.run import scope_of
from flowshop.search.forms import Forms
from flowshop.search.start import first_bound, in_order

GIVEN = "given"


def evaluate(
    shop: Shop,
    order: Sequence[str] | Mapping[str, Sequence[str]],
    *,
    objective: Objective | None = None,
    any_order: bool | None = None,
) -> Result:
    """The earliest schedule in which the machines take the named jobs in this order.

    Give one order for all machines, or one for each machine by its name. A job that visits a
    machine twice is named twice there, and one with a choice where it is to run. Raises
    DeadlockError if the orders wait in a ring.

    >>> from flowshop import flow_shop
    >>> evaluate(flow_shop([[3, 2], [1, 4]]), ["1", "2"]).value
    9
    """
    forms = Forms(lower(shop, objective, any_order))
    problem = forms.problem
    if isinstance(order, Mapping):
        schedule = _by_machine(forms, order)
    else:
        once = dict.fromkeys(range(problem.job_count), (1, 1))
        jobs = _positions(problem, order, once, "The order")
        _check_precedence(problem, jobs, "The order")
        schedule = in_order(forms, jobs)
    if schedule is None:
        raise MethodError(
            "No timing of this order was found that keeps the shop's deadlines, pins, greatest "
            "waits and forbidden changeovers."
        )
    if schedule.common_order is None and problem.same_order:
        forms = Forms(replace(problem, same_order=False))
    bound = first_bound(forms)
    scope = scope_of(forms, schedule.cost(problem), bound)
    return Result(forms.problem, schedule, bound, scope, GIVEN)


def _by_machine(forms: Forms, orders: Mapping[str, Sequence[str]]) -> Schedule | None:
    problem = forms.problem
    machines = [machine.name for machine in problem.shop.machines]
    for name in orders:
        if name not in machines:
            raise InputError(f"There is no machine {name}. The machines are {', '.join(machines)}.")
    queues = _queues(problem, [orders.get(name, ()) for name in machines])
    turns = turns_along(problem, queues)
    if forms.routed:
        return schedule_in_turns(forms.routed, turns)
    from flowshop.search.anneal.given import tasks_in_order
    from flowshop.search.listing import Listing

    modes = [0] * len(problem.tasks)
    for machine, queue in enumerate(queues):
        for task in map(problem.task_of, queue):
            modes[task] = problem.mode_on(task, machine)
    sequence = [task for task in map(problem.task_of, turns) if not problem.tasks[task].begun]
    blank = [0] * len(modes)
    return tasks_in_order(forms.layout, Listing(sequence, modes, blank, blank), keeps_units=False)


def _queues(problem: Problem, orders: Sequence[Sequence[str]]) -> list[list[Visit]]:
    """An operation with a choice goes to a machine that lists its job. History is not listed."""
    able: list[dict[int, list[int]]] = [{} for _ in orders]
    for number, task in enumerate(problem.tasks):
        for mode in () if task.begun else task.modes:
            able[mode.machine].setdefault(problem.visits[number][0], []).append(number)
    listed = []
    for machine, (names, tasks) in enumerate(zip(orders, able, strict=True)):
        place = f"The order for {problem.machine_name(machine)}"
        wanted = {
            job: (sum(len(problem.tasks[task].modes) == 1 for task in own), len(own))
            for job, own in tasks.items()
        }
        listed.append(_positions(problem, names, wanted, place))
        _check_precedence(problem, listed[-1], place)
    machine_of = _machines_chosen(problem, list(map(Counter, listed)))
    queues = []
    for machine, jobs in enumerate(listed):
        own = {
            j: (t for t in tasks if machine_of[t] == machine) for j, tasks in able[machine].items()
        }
        queues.append([problem.visits[next(own[job])] for job in jobs])
    return queues


def _machines_chosen(problem: Problem, places: list[Counter[int]]) -> dict[int, int]:
    """Matches each task to a machine that lists its job, moving earlier ones aside if need be."""
    taken: dict[tuple[int, int], list[int]] = {}

    def seat(task: int, tried: set[int]) -> bool:
        job = problem.visits[task][0]
        for machine in (mode.machine for mode in problem.tasks[task].modes):
            if machine not in tried:
                tried.add(machine)
                seated = taken.setdefault((job, machine), [])
                if len(seated) == places[machine][job]:
                    moved = next((other for other in seated if seat(other, tried)), None)
                    if moved is None:
                        continue
                    seated.remove(moved)
                seated.append(task)
                return True
        return False

    for number, (job, step) in enumerate(problem.visits):
        if not problem.tasks[number].begun and not seat(number, set()):
            where = problem.shop.jobs[job].operations[step].place
            raise InputError(f"No order lists job {problem.job_name(job)} for its step on {where}.")
    for machine, counts in enumerate(places):
        for job in (job for job in counts if counts[job] > len(taken.get((job, machine), ()))):
            raise InputError(
                f"The orders list job {problem.job_name(job)} more often than it has steps, "
                f"for one on {problem.machine_name(machine)}."
            )
    return {task: machine for (_, machine), tasks in taken.items() for task in tasks}


def _positions(
    problem: Problem, names: Sequence[str], wanted: dict[int, tuple[int, int]], place: str
) -> list[int]:
    """The jobs that `names` lists. `wanted` gives the least and the most times for each."""
    position, jobs = problem.shop.job_index, []
    for name in map(str, names):
        if name not in position:
            raise InputError(f"{place} lists {name}, but no job has that name.")
        if position[name] not in wanted:
            raise InputError(f"{place} lists job {name}, which does not visit that machine.")
        jobs.append(position[name])
    listed = Counter(jobs)
    for job, (least, most) in wanted.items():
        times = max(least, min(listed[job], most))
        if times and not listed[job]:
            raise InputError(f"{place} leaves out job {problem.job_name(job)}.")
        if listed[job] != times:
            counts = f"{_times(listed[job])} instead of {_times(times)}"
            raise InputError(f"{place} lists job {problem.job_name(job)} {counts}.")
    return jobs


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count} times")


def _check_precedence(problem: Problem, jobs: list[int], place: str) -> None:
    last = {job: turn for turn, job in enumerate(jobs)}
    first = {job: turn for turn, job in reversed(list(enumerate(jobs)))}
    for before, after in problem.job_arcs:
        if before in last and after in first and first[after] < last[before]:
            raise InputError(
                f"{place} puts job {problem.job_name(after)} before job "
                f"{problem.job_name(before)}, but it must come after."
            )
