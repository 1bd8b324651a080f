"""The dominance order: each job in turn dominates all that remain (after Bolun, Statement 1)."""

from collections.abc import Iterable
from itertools import combinations

from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.bolun.dominance import (
    dominance_figures,
    dominance_order,
    dominates,
    objection,
    why,
)
from flowshop.rules.bolun.job_types import profiles, scope_remark, types_step
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps

_STEPS_PER_OPERATION = 14
"""The `Effort` of sorting an operation into its machine's two lines, and of walking them."""
_MEANING = (
    "Job x dominates job y if min(x on U, y on V) ≤ min(x on V, y on U) for every machine U and "
    "later machine V. Then x directly before y is never worse than y directly before x, whatever "
    "surrounds them."
)


def check(problem: Routed, effort: Effort) -> Fit | Declined:
    jobs = range(problem.job_count)
    # Two jobs of which neither dominates settle it without any sorting.
    for x, y in combinations(jobs[: board.MAX_COLUMNS], 2):
        if not dominates(problem, x, y) and not dominates(problem, y, x):
            return _declined(problem, f"{why(problem, x, y)}; and {why(problem, y, x)}")
    effort.spend(_STEPS_PER_OPERATION * problem.operation_count)
    order, rest = dominance_order(dict(enumerate(problem.times)))
    if rest:
        rival = next(job for job in rest if not dominates(problem, rest[0], job))
        return _declined(
            problem,
            f"none of the jobs {board.names(problem, rest)} dominates all the others. For one, "
            f"{why(problem, rest[0], rival)}",
        )
    return Fit(
        f"In the order {board.names(problem, order)}, each job dominates all later ones.",
        lambda: _answer(problem, order),
    )


def _declined(problem: Routed, reason: str) -> Declined:
    return Declined(f"{board.capitalised(reason)}.", lambda: _partial_order(problem))


def _answer(problem: Routed, order: list[int]) -> Answer:
    schedule = schedule_in_order(problem, order)
    return RULE.optimal(
        problem, schedule, lambda: _explain(problem, order, schedule), among_all=False
    )


def _explain(problem: Routed, order: list[int], schedule: Schedule) -> Steps:
    remark = (
        "Any other order can be turned into this one by swaps of neighbours that never lengthen "
        f"it. {scope_remark(problem)}"
    )
    return (
        *_comparisons(problem),
        *_placing(problem, order),
        board.timed_step(problem, order, schedule, remark),
    )


def _comparisons(problem: Routed) -> Steps:
    figures = dominance_figures(problem, range(problem.job_count))
    return (
        types_step(problem),
        Step("Compare every two jobs", _MEANING, figures, source="Bolun, Statement 1, corrected"),
        *_swap(problem),
    )


def _placing(problem: Routed, order: list[int]) -> Iterable[Step]:
    for place, job in enumerate(order[:-1] if len(order) <= board.MAX_STEPS else order[:1]):
        filled = [*order[: place + 1], *[None] * (len(order) - place - 1)]
        yield Step(
            f"Place job {problem.job_name(job)}",
            f"It dominates all that remain: {board.names(problem, order[place + 1 :])}. For one, "
            f"{why(problem, job, order[place + 1])}.",
            (*profiles(problem, order[place : place + 2]), *board.slots(filled, marked=[place])),
        )


def _partial_order(problem: Routed) -> Steps:
    """All that dominance says of a shop, whether or not it orders every job."""
    if problem.job_count > board.MAX_DRAWN:
        return _comparisons(problem)
    front, rest = dominance_order(dict(enumerate(problem.times)))
    back, rest = dominance_order({job: problem.times[job][::-1] for job in rest})
    fixed = Step(
        "What dominance fixes",
        "A job that dominates all the others may go first, and one that all the others dominate "
        f"may go last. In front: {board.names(problem, front)}. At the back: "
        f"{board.names(problem, back[::-1])}. Left open: {board.names(problem, rest)}. Other "
        "arrows speak only of neighbours, not of jobs with others between them.",
        board.slots(
            [*front, *[None] * len(rest), *back[::-1]],
            [(len(front), "fixed"), (len(rest), "open"), (len(back), "fixed")],
        ),
    )
    return *_comparisons(problem), fixed


def _swap(problem: Routed) -> Steps:
    """The test on two neighbours of the order as typed: if possible, two that should swap."""
    order = list(range(problem.job_count))
    if len(order) == 1:
        return ()
    x = min(
        order[:-1][: board.MAX_DRAWN],
        key=lambda x: (not dominates(problem, x + 1, x), dominates(problem, x, x + 1)),
    )
    y = x + 1
    before = schedule_in_order(problem, order)
    order[x], order[y] = y, x
    after = schedule_in_order(problem, order)
    text = (
        f"{board.capitalised(why(problem, y, x))}. {board.capitalised(why(problem, x, y))}. As "
        f"typed, all is done at {board.makespan(problem, before)}; with these two swapped, at "
        f"{board.makespan(problem, after)}."
    )
    figures = (
        *profiles(problem, [x, y], objection(problem, x, y) or objection(problem, y, x) or ()),
        *board.chart(problem, before, caption="As typed"),
        *board.chart(problem, after, caption="After the swap"),
    )
    return (Step("Swap two neighbours", text, figures),)


RULE = Rule("bolun-adjacent", "Bolun's dominance order", check, lesson=_partial_order)
