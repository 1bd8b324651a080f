"""Gupta's index: Johnson's two groups, carried over to many machines."""

from operator import add

from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.rules import board
from flowshop.rules.rule import Steps
from flowshop.rules.textbook.heuristic import Ordering, heuristic, times_with


def arrange(problem: Routed) -> Ordering:
    """By falling index sign / (least sum of two consecutive times), without dividing, as the
    sum may be 0. Equal indices keep the order of the table."""
    signs = [1 if times[0] < times[-1] else -1 for times in problem.times]
    sums = [min(map(add, times, times[1:])) for times in problem.times]
    order = sorted(range(problem.job_count), key=lambda job: (-signs[job], signs[job] * sums[job]))

    def cells(job: int) -> tuple[int, str]:
        return sums[job], f"{signs[job]:+}/{problem.show_time(sums[job])}"

    def explain() -> Steps:
        early = signs.count(1)
        return (
            Step(
                "Give each job an index",
                f"The sign is + if the job is quicker on {board.stage_name(problem, 0)} than on "
                f"{board.stage_name(problem, -1)}, and − otherwise. Divide it by the job's least "
                "sum of times on two consecutive machines.",
                (times_with(problem, ["Least sum", "Index"], cells),),
            ),
            Step(
                "Sort by falling index",
                "That puts the + jobs first, by rising sum, and the − jobs last, by falling sum. "
                f"Equal indices keep the order of the table: {board.names(problem, order)}.",
                board.slots(order, [(early, "sum rises"), (len(order) - early, "sum falls")]),
            ),
        )

    return order, explain


RULE = heuristic("gupta", "Gupta's index", arrange)
