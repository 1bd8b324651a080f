"""OR-Tools CP-SAT as a peer, for the makespan of plain shops."""

from itertools import pairwise

from ortools.sat.python import cp_model

from flowshop.model.insight import as_typed
from flowshop.model.problem import Problem


def solve(problem: Problem, seconds: float, workers: int) -> int | None:
    """The makespan that it reaches, or None. Building the model is not counted in `seconds`."""
    model = _by_position(problem) if problem.same_order else _by_interval(problem)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value) if found else None


def _by_interval(problem: Problem) -> cp_model.CpModel:
    """The usual job-shop model: an interval for each operation, none overlapping on a machine."""
    model = cp_model.CpModel()
    makespan = model.new_int_var(0, problem.horizon, "")
    intervals: list[list[cp_model.IntervalVar]] = [[] for _ in problem.counts]
    for route, times in zip(problem.routes, problem.times, strict=True):
        starts = [model.new_int_var(0, problem.horizon, "") for _ in route]
        for machine, time, (start, then) in zip(
            route, times, pairwise([*starts, makespan]), strict=True
        ):
            intervals[machine].append(model.new_fixed_size_interval_var(start, time, ""))
            model.add(then >= start + time)
    for visits in intervals:
        model.add_no_overlap(visits)
    model.minimize(makespan)
    return model


def _by_position(problem: Problem) -> cp_model.CpModel:
    """A job for each place in the order, with the order as typed as a complete first solution.

    PyJobShop, the other peer, models the same shop with intervals.
    """
    model = cp_model.CpModel()
    jobs, typed = range(problem.job_count), as_typed(problem)
    holds = [[model.new_bool_var("") for _ in jobs] for _ in jobs]
    for place in jobs:
        model.add_exactly_one(holds[place])
        model.add_exactly_one(row[place] for row in holds)
        for job in jobs:
            model.add_hint(holds[place][job], job == place)
    ends: dict[tuple[int, int], cp_model.IntVar] = {}
    for step, column in enumerate(zip(*problem.times, strict=True)):
        for place in jobs:
            time = model.new_int_var(min(column), max(column), "")
            model.add(time == cp_model.LinearExpr.weighted_sum(holds[place], column))
            ends[place, step] = end = model.new_int_var(0, typed.cost(problem), "")
            model.add(end >= ends.get((place - 1, step), 0) + time)
            model.add(end >= ends.get((place, step - 1), 0) + time)
            model.add_hint(time, column[place])
            model.add_hint(end, typed.starts[place][step] + column[place])
    model.minimize(ends[max(ends)])
    return model
