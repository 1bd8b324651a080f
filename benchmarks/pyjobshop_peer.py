"""PyJobShop, on OR-Tools CP-SAT, as a peer: the same problem, in the same class of schedules."""

from itertools import pairwise, permutations
from typing import Any

from pyjobshop import Model, ScheduledTask, Solution

from flowshop.model.precedence import respecting
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule, Visit
from flowshop.model.timing import precedence_visits, schedule_from_queues, schedule_in_order
from flowshop.search.start import order_as_typed, order_by_due_date
from flowshop.verify.schedules import checked_value

MOST_JOBS_UNAIDED = 20

OBJECTIVE_WEIGHTS = {
    "makespan": "weight_makespan",
    "total-completion": "weight_total_flow_time",
    "total-tardiness": "weight_total_tardiness",
    "max-lateness": "weight_max_tardiness",
    "late-jobs": "weight_tardy_jobs",
}


def solve(problem: Routed, seconds: float, workers: int) -> int | None:
    """The cost of PyJobShop's schedule in the problem's units, or None if it finds none.

    Building the model is not counted in `seconds`, and needless waits are taken out.
    """
    model = _model(problem)
    # Changeovers and a common order become circuits. On large ones it finds nothing by itself, so
    # it gets the schedule that our own search starts from, and skips the slow probing.
    aids: dict[str, Any] = {}
    if (problem.same_order or any(problem.changeovers)) and problem.job_count > MOST_JOBS_UNAIDED:
        aids = {"initial_solution": _first_solution(model, problem), "cp_model_probing_level": 0}
    result = model.solve(time_limit=seconds, display=False, num_workers=workers, **aids)
    if not result.best.tasks:
        return None
    schedule = _schedule(problem, result.best.tasks)
    value = checked_value(problem.shop, schedule, problem.tick, problem.objective)
    cost = schedule.cost(problem)
    if value != problem.exact_cost(cost):
        raise RuntimeError(f"The checker finds the value {value} for PyJobShop's schedule.")
    return cost


def _visits(problem: Routed, machine: int | None = None) -> list[Visit]:
    return [
        (job, step)
        for job, route in enumerate(problem.routes)
        for step, visited in enumerate(route)
        if machine in (None, visited)
    ]


def _is_pooled(problem: Routed, machine: int) -> bool:
    """Identical machines solve best as one resource, if it never matters which serves whom."""
    return (
        problem.counts[machine] > 1
        and problem.changeovers[machine] is None
        and all(problem.times[job][step] for job, step in _visits(problem, machine))
    )


def _dues(problem: Routed) -> list[int]:
    # PyJobShop has maximum tardiness only, which is lateness once every job is surely late.
    dated = [due for due in problem.dues if due is not None]
    shift = max(0, *dated) if problem.objective == "max-lateness" else 0
    return [problem.horizon if due is None else due - shift for due in problem.dues]


def _model(problem: Routed) -> Model:
    model = Model()
    jobs = [
        model.add_job(weight=weight, release_date=release, due_date=due)
        for weight, release, due in zip(
            problem.weights, problem.releases, _dues(problem), strict=True
        )
    ]
    tasks = {
        visit: model.add_task(jobs[visit[0]], latest_end=problem.horizon)
        for visit in _visits(problem)
    }
    for job, lags in enumerate(problem.lags):
        for step, lag in enumerate(lags[:-1]):
            model.add_end_before_start(tasks[job, step], tasks[job, step + 1], lag)
    for before, after in precedence_visits(problem):
        model.add_end_before_start(tasks[before], tasks[after])
    units = [_add_machine(model, problem, k, tasks) for k in range(problem.machine_count)]
    if problem.same_order:
        for machine, following in pairwise(problem.routes[0]):
            model.add_same_sequence(units[machine][0], units[following][0])
    model.set_objective(**{OBJECTIVE_WEIGHTS[problem.objective]: 1})
    return model


def _add_machine(model: Model, problem: Routed, machine: int, tasks: dict[Visit, Any]) -> list[Any]:
    visits = _visits(problem, machine)
    if _is_pooled(problem, machine):
        pool = model.add_renewable(problem.counts[machine])
        for job, step in visits:
            model.add_mode(tasks[job, step], pool, problem.times[job][step], demands=1)
        return [pool]
    units = [model.add_machine() for _ in range(problem.counts[machine])]
    for unit in units:
        for job, step in visits:
            model.add_mode(tasks[job, step], unit, problem.times[job][step])
        for before, after in permutations(visits if problem.changeovers[machine] else (), 2):
            if changeover := problem.changeover(machine, before[0], after[0]):
                model.add_setup_time(unit, tasks[before], tasks[after], changeover)
    return units


def _first_solution(model: Model, problem: Routed) -> Solution:
    orders = filter(None, [order_as_typed(problem), order_by_due_date(problem)])
    schedules = (schedule_in_order(problem, order) for order in orders)
    schedule = min(schedules, key=lambda each: each.cost(problem))
    units = (enumerate(queues) for queues in schedule.queues)
    unit_of = {visit: unit for queues in units for unit, queue in queues for visit in queue}
    data, tasks = model.data(), []
    for task, (job, step) in enumerate(_visits(problem)):
        modes = data.task2modes(task)
        mode = modes[unit_of[job, step] % len(modes)]  # A pool has one mode for all its units.
        start = schedule.starts[job][step]
        end = start + problem.times[job][step]
        tasks.append(ScheduledTask(mode, data.modes[mode].resources, start, end))
    return Solution(data, tasks)


def _schedule(problem: Routed, scheduled: list[Any]) -> Schedule:
    tasks = dict(zip(_visits(problem), scheduled, strict=True))
    # Operations that take no time can tie, and then the jobs' order in time decides.
    by_starts = sorted(
        range(problem.job_count),
        key=lambda job: sum(tasks[job, step].start for step in range(len(problem.routes[job]))),
    )
    rank = {job: turn for turn, job in enumerate(respecting(by_starts, problem.arcs))}
    queues = []
    for machine, count in enumerate(problem.counts):
        units: list[list[Visit]] = [[] for _ in range(count)]
        pooled = _is_pooled(problem, machine)
        for visit in sorted(
            _visits(problem, machine), key=lambda v: (tasks[v].start, tasks[v].end, rank[v[0]])
        ):
            if pooled:
                queue = min(units, key=lambda queue: tasks[queue[-1]].end if queue else 0)
            else:
                queue = units[tasks[visit].resources[0] % count]  # Its units are consecutive.
            queue.append(visit)
        queues.append(units)
    return schedule_from_queues(problem, queues)
