"""Check my answer: the schedule that follows from the user's own order."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from flowshop.model.bounds import lower_bound
from flowshop.model.errors import InputError
from flowshop.model.problem import Problem
from flowshop.model.result import Result, scope_of
from flowshop.model.schedule import (
    Schedule,
    Visit,
    feasible_turns,
    schedule_in_order,
    schedule_in_turns,
)
from flowshop.model.shop import Objective, Shop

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
    machine twice is named twice there. Raises DeadlockError if the orders wait in a ring.

    >>> from flowshop import flow_shop
    >>> evaluate(flow_shop([[3, 2], [1, 4]]), ["1", "2"]).value
    9
    """
    problem = Problem.of(shop, objective, any_order)
    if isinstance(order, Mapping):
        schedule = _by_machine(problem, order)
    else:
        jobs = _positions(problem, order, dict.fromkeys(range(problem.job_count), 1), "The order")
        _check_after(problem, jobs, "The order")
        schedule = schedule_in_order(problem, jobs)
    if schedule.common_order(problem) is None:
        problem = replace(problem, same_order=False)
    bound = lower_bound(problem)
    return Result(problem, schedule, bound, scope_of(problem, schedule.cost(problem), bound), GIVEN)


def _by_machine(problem: Problem, orders: Mapping[str, Sequence[str]]) -> Schedule:
    machines = [machine.name for machine in problem.shop.machines]
    for name in orders:
        if name not in machines:
            raise InputError(f"There is no machine {name}. The machines are {', '.join(machines)}.")
    steps: list[dict[int, list[int]]] = [{} for _ in machines]
    for job, route in enumerate(problem.routes):
        for step, machine in enumerate(route):
            steps[machine].setdefault(job, []).append(step)
    queues: list[list[Visit]] = []
    for name, visits in zip(machines, steps, strict=True):
        place = f"The order for {name}"
        wanted = {job: len(job_steps) for job, job_steps in visits.items()}
        jobs = _positions(problem, orders.get(name, ()), wanted, place)
        _check_after(problem, jobs, place)
        queues.append([(job, visits[job].pop(0)) for job in jobs])
    return schedule_in_turns(problem, feasible_turns(problem, [[queue] for queue in queues]))


def _positions(
    problem: Problem, names: Sequence[str], wanted: dict[int, int], place: str
) -> list[int]:
    """The jobs that `names` lists, which must be each of `wanted` as often as it says."""
    position = {job.name: index for index, job in enumerate(problem.shop.jobs)}
    jobs = []
    for name in map(str, names):
        if name not in position:
            raise InputError(f"{place} lists {name}, but no job has that name.")
        if position[name] not in wanted:
            raise InputError(f"{place} lists job {name}, which does not visit that machine.")
        jobs.append(position[name])
    listed = Counter(jobs)
    for job, times in wanted.items():
        if not listed[job]:
            raise InputError(f"{place} leaves out job {problem.job_name(job)}.")
        if listed[job] != times:
            counts = f"{_times(listed[job])} instead of {_times(times)}"
            raise InputError(f"{place} lists job {problem.job_name(job)} {counts}.")
    return jobs


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count} times")


def _check_after(problem: Problem, jobs: list[int], place: str) -> None:
    last = {job: turn for turn, job in enumerate(jobs)}
    first = {job: turn for turn, job in reversed(list(enumerate(jobs)))}
    for before, after in problem.arcs:
        shared = set(problem.routes[before]) & set(problem.routes[after])
        if shared and before in last and after in first and first[after] < last[before]:
            raise InputError(
                f"{place} puts job {problem.job_name(after)} before job "
                f"{problem.job_name(before)}, but it must come after."
            )
