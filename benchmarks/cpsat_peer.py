"""OR-Tools CP-SAT as a peer, for the makespan of plain shops."""

from itertools import combinations, pairwise

from ortools.sat.python import cp_model

from flowshop.model.routed import Routed
from flowshop.model.timing import schedule_in_order
from flowshop.search.start import order_as_typed

MOST_JOBS_TO_PRESOLVE = 20
"""In a larger flow shop, presolving the pairs uses up most of the time."""

Starts = list[list[cp_model.IntVar]]


def solve(problem: Routed, seconds: float, workers: int) -> int | None:
    """The makespan that it reaches, or None. Building the model is not counted in `seconds`."""
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    starts = _add_operations(model, problem)
    if problem.same_order:
        _add_common_order(model, problem, starts)
        if problem.job_count > MOST_JOBS_TO_PRESOLVE:
            solver.parameters.cp_model_presolve = False
            solver.parameters.cp_model_probing_level = 0
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value) if found else None


def _add_operations(model: cp_model.CpModel, problem: Routed) -> Starts:
    """The usual job-shop model. Each job's row of starts ends with the makespan."""
    makespan = model.new_int_var(0, problem.horizon, "")
    intervals: list[list[cp_model.IntervalVar]] = [[] for _ in problem.counts]
    starts = []
    for route, times in zip(problem.routes, problem.times, strict=True):
        starts.append([*(model.new_int_var(0, problem.horizon, "") for _ in route), makespan])
        for machine, time, (start, then) in zip(route, times, pairwise(starts[-1]), strict=True):
            intervals[machine].append(model.new_fixed_size_interval_var(start, time, ""))
            model.add(then >= start + time)
    for visits in intervals:
        model.add_no_overlap(visits)
    model.minimize(makespan)
    return starts


def _add_common_order(model: cp_model.CpModel, problem: Routed, starts: Starts) -> None:
    """One choice for each pair of jobs, with the order as typed as a complete first solution."""
    typed = schedule_in_order(problem, order_as_typed(problem))
    model.add_hint(starts[0][-1], typed.cost(problem))
    for row, moments in zip(starts, typed.starts, strict=True):
        for start, moment in zip(row[:-1], moments, strict=True):
            model.add_hint(start, moment)
    for first, second in combinations(range(problem.job_count), 2):
        in_order = model.new_bool_var("")
        model.add_hint(in_order, True)
        for before, after, chosen in (first, second, in_order), (second, first, ~in_order):
            for step, time in enumerate(problem.times[before]):
                model.add(starts[after][step] >= starts[before][step] + time).only_enforce_if(
                    chosen
                )
