"""What the textbook heuristics share: their condition, and an order offered without a proof."""

from collections.abc import Callable, Iterable, Sequence

from flowshop.model.explanation import Step, Table
from flowshop.model.routed import Feature, Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps

Ordering = tuple[list[int], Callable[[], Iterable[Step]]]
"""An order, and how it came about."""


def heuristic(
    method_id: str,
    title: str,
    arrange: Callable[[Routed], Ordering],
    work: Callable[[int, int], int] = lambda jobs, machines: jobs * machines,
) -> Rule:
    """A rule that orders any plain flow shop for the makespan, and is scored on any objective.

    `work` tells its steps from the size.
    """

    def check(problem: Routed, effort: Effort) -> Fit | Declined:
        machines = len(problem.routes[0])
        if machines == 1:
            return Declined("It needs at least 2 machines, and this shop has 1.")
        effort.spend(work(problem.job_count, machines))
        aim = "" if problem.objective == "makespan" else f" for makespan, not {problem.objective}"
        return Fit(f"It orders any flow shop{aim}, and proves nothing.", lambda: answer(problem))

    def answer(problem: Routed) -> Answer:
        order, steps = arrange(problem)
        schedule = schedule_in_order(problem, order)

        def explain() -> Steps:
            return *steps(), board.timed_step(problem, order, schedule, _remark(problem, schedule))

        return rule.candidate(schedule, explain)

    weights = frozenset({Feature.WEIGHTS})
    rule = Rule(method_id, title, check, objective=None, features=weights, automatic=False)
    return rule


def _remark(problem: Routed, schedule: Schedule) -> str:
    if problem.objective == "makespan":
        return "A heuristic does not promise that this is the best."
    return (
        "The heuristic aims at that makespan alone, whatever the objective. For "
        f"{problem.objective}, its order scores {problem.show_cost(schedule.cost(problem))}."
    )


def times_with(
    problem: Routed, header: Iterable[str], cells: Callable[[int], Iterable[int | str]]
) -> Table:
    """Each job's times, unless there are too many machines, and then some stressed columns."""
    machines, titles = board.stage_names(problem), list(header)
    width = len(machines) if len(machines) <= board.MAX_COLUMNS else 0
    return board.job_table(
        problem,
        range(problem.job_count),
        (*machines[:width], *titles),
        lambda job: (*problem.times[job][:width], *cells(job)),
        lambda _: range(width, width + len(titles)),
    )


def leaving_times(rows: Sequence[Sequence[int]]) -> list[list[int]]:
    """When each machine is free after 0, 1, 2, … of the jobs with these times."""
    table = [[0] * len(rows[0])]
    for times in rows:
        end, ends = 0, []
        for free, time in zip(table[-1], times, strict=True):
            end = (free if free > end else end) + time
            ends.append(end)
        table.append(ends)
    return table
