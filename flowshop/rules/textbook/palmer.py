"""Palmer's slope index: jobs whose times grow along the route go first."""

from operator import mul

from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.rules import board
from flowshop.rules.rule import Steps
from flowshop.rules.textbook.heuristic import Ordering, heuristic, times_with


def arrange(problem: Routed) -> Ordering:
    """By falling slope. Equal slopes keep the order of the table."""
    machines = len(problem.routes[0])
    weights = range(1 - machines, machines, 2)
    slopes = [sum(map(mul, weights, times)) for times in problem.times]
    order = sorted(range(problem.job_count), key=lambda job: -slopes[job])

    def explain() -> Steps:
        return (
            Step(
                "Give each job a slope",
                f"Weigh the machines, from first to last, by {board.shortened(weights, str)}, and "
                "add up each job's weighted times. A job that is short early and long late gets "
                "a high slope.",
                (times_with(problem, ["Slope"], lambda job: [slopes[job]]),),
            ),
            Step(
                "Sort by falling slope",
                "High slopes fill the later machines soon, and low slopes empty them quickly at "
                f"the end. Ties keep the order of the table: {board.names(problem, order)}.",
                board.slots(order),
            ),
        )

    return order, explain


RULE = heuristic("palmer", "Palmer's slope index", arrange)
