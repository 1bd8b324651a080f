"""Why a searched result can be trusted, with the user's own numbers."""

from flowshop.model.bounds import machine_bounds, unhindered_completions
from flowshop.model.explanation import Chart, Step, Table
from flowshop.model.insight import critical_path
from flowshop.model.problem import Problem
from flowshop.model.result import WHAT_TO_TRY, Conflict
from flowshop.model.schedule import Schedule
from flowshop.search.forms import Forms
from flowshop.search.start import as_typed, first_bound

_MOST_ROWS = 40
_MOST_CHARTED = 400


def search_steps(forms: Forms, schedule: Schedule) -> tuple[Step, ...]:
    """How the search came to this schedule."""
    problem, typed = forms.problem, as_typed(forms)
    text, charts = "Taking the jobs as they are listed would break a demand of the shop.", []
    if typed is not None:
        text = f"Taking the jobs as they are listed gives {problem.show_cost(typed.cost(problem))}."
        if problem.operation_count <= _MOST_CHARTED:
            charts.append(Chart(typed, caption="The order as typed"))
    start = Step("Start from the order as typed", text, tuple(charts))
    how = "moves operations to other places in their machines' queues"
    if problem.same_order:
        how = "takes a few jobs out of the order and puts each back where it fits best"
    elif any(len(task.modes) > 1 for task in problem.tasks):
        how += " and to other machines"
    improved = Step(
        "Improve it",
        f"The search {how}, over and over, and keeps the best schedule that it meets. "
        f"That one gives {problem.show_cost(schedule.cost(problem))}.",
    )
    if problem.objective != "makespan":
        return start, improved
    return start, improved, _critical_step(problem, schedule)


def bound_steps(forms: Forms, cost: int, bound: int) -> tuple[Step, ...]:
    """Where the lower bound comes from, and what it says of this cost."""
    problem, simple = forms.problem, first_bound(forms)
    steps = [_simple_bound_step(forms, simple)]
    rivals = "order kept on all machines" if problem.same_order else "schedule"
    if bound > simple:
        steps.append(
            Step(
                "Raise the bound",
                "The search works out sharper bounds. Where the shop is small enough, it also "
                "builds schedules choice by choice, and drops each branch that cannot win. "
                f"That has ruled out every {rivals} below {problem.show_cost(bound)}.",
            )
        )
    if bound == cost:
        text = f"The schedule meets the bound, {problem.show_cost(cost)}, so no {rivals} beats it."
        return (*steps, Step("Proved", text))
    text = f"The best {rivals} lies from {problem.show_cost(bound)} to {problem.show_cost(cost)}."
    return (*steps, Step("Not proved", f"{text} This one may be the best already."))


def no_schedule_steps(conflict: Conflict | None) -> tuple[Step, ...]:
    if conflict is None:
        return (Step("Nothing found yet", WHAT_TO_TRY),)
    steps = [Step("Why no schedule exists", conflict.reason)]
    if conflict.demands:
        table = Table(("Demand",), tuple((words,) for words in conflict.demands[:_MOST_ROWS]))
        text = "No schedule keeps these demands together, so at least one of them must give way."
        steps.append(Step("What must give way", text, (table,)))
    return tuple(steps)


def _simple_bound_step(forms: Forms, bound: int) -> Step:
    problem = forms.routed
    if problem is None:
        text = (
            "Each job needs time for its own route, and each machine for the work that only it "
            f"can do. So the value is at least {forms.problem.show_cost(bound)}."
        )
        return Step("What no schedule can beat", text)
    title, least = "What no schedule can beat", problem.show_cost(bound)
    if bound == problem.cost(unhindered_completions(problem)):
        return Step(title, f"Even if no job ever had to queue, the value would be {least}.")
    if problem.objective != "makespan":
        text = "Even if jobs queued at one machine only, in the best order for that machine,"
        return Step(title, f"{text} the value would be at least {least}.")
    bounds = sorted(machine_bounds(problem), key=lambda each: -each.total)[:_MOST_ROWS]
    table = Table(
        ("Machine", "Earliest start", "Its work", "Least time after", "Together"),
        tuple(
            (
                problem.machine_name(each.machine),
                *map(problem.show_time, (each.head, each.work, each.tail, each.total)),
            )
            for each in bounds
        ),
        marked=frozenset({(0, 4)}),
    )
    text = (
        "A machine must wait for its first job, then do all its work, and its last job must still "
        f"finish. For {problem.machine_name(bounds[0].machine)} that adds up to {least}."
    )
    return Step(title, text, (table,))


def _critical_step(problem: Problem, schedule: Schedule) -> Step:
    path = critical_path(problem, schedule)
    rows = tuple(
        (
            problem.job_name(job),
            problem.machine_name(schedule.machines[job][step]),
            _moment(problem, schedule.starts[job][step], ending=False),
            _moment(problem, schedule.ends[job][step], ending=True),
        )
        for job, step in path[:_MOST_ROWS]
    )
    table = Table(
        ("Job", "Machine", "Start", "End"),
        rows,
        jobs=tuple(job for job, _ in path[:_MOST_ROWS]),
        caption=f"The first {_MOST_ROWS} of {len(path):,}" if len(path) > _MOST_ROWS else "",
    )
    text = (
        "Each of these operations waits for the one before it (the critical path). "
        "To finish sooner, this chain must be broken or shortened."
    )
    return Step("What decides the total time", text, (table,))


def _moment(problem: Problem, ticks: int, *, ending: bool) -> str:
    moment = problem.shop.clock(problem.exact_time(ticks), ending=ending)
    return problem.show_time(ticks) if moment is None else moment.isoformat(" ", "minutes")
