"""Why neighbours that each pass Bolun's test do not make a best order (Statement 2)."""

from collections.abc import Sequence
from itertools import pairwise, permutations

from flowshop.model.explanation import Arrow, Graph, Node, Step
from flowshop.model.routed import Feature, Routed
from flowshop.rules import board
from flowshop.rules.rule import Declined, Effort, Rule, Steps

_STANDARD = (Node("x", "(2, 1)"), Node("y", "(1, 1)"), Node("z", "(1, 2)"))


def check(problem: Routed, _: Effort) -> Declined:
    return Declined(
        "This is a lesson on the test for neighbouring jobs, and gives no schedule. For an order "
        "built on that test, use bolun-adjacent.",
        lambda: lesson(problem),
    )


def passes(x: Sequence[int], y: Sequence[int]) -> bool:
    """Bolun's condition (2): Johnson's inequality on every two consecutive machines."""
    steps = zip(pairwise(x), pairwise(y), strict=True)
    return all(min(a, d) <= min(b, c) for (a, b), (c, d) in steps)


def broken_triangle(problem: Routed) -> tuple[int, int, int] | None:
    """Three of the first few jobs, each passing before the next but not before the third."""
    times = problem.times[: board.MAX_DRAWN]
    jobs = range(len(times))
    holds = {(x, y) for x, y in permutations(jobs, 2) if passes(times[x], times[y])}
    triangles = (
        (x, y, z)
        for x, y in sorted(holds)
        for z in jobs
        if z != x and (y, z) in holds and (x, z) not in holds
    )
    return next(triangles, None)


def lesson(problem: Routed) -> Steps:
    found = broken_triangle(problem)
    if found:
        nodes = tuple(
            Node(problem.job_name(job), board.numbers(problem, problem.times[job]), (job,))
            for job in found
        )
        opening, closing = "It happens in this shop.", ""
    else:
        nodes = _STANDARD
        among = f"the first {board.MAX_DRAWN}" if problem.job_count > board.MAX_DRAWN else "these"
        opening = f"It does not happen among {among} jobs, so take three others on two machines."
        closing = " The order x, y, z takes 6, and z, y, x takes 5."
    x, y, z = (f"{node.label} {node.detail}" for node in nodes)
    arrows = (Arrow(0, 1, "passes"), Arrow(1, 2, "passes"), Arrow(0, 2, "fails", marked=True))
    return (
        Step(
            "A test for neighbours",
            "Bolun lets one job go directly before another if Johnson's rule allows it on every "
            "two consecutive machines. If that carried over from neighbours to all pairs, one "
            "could simply sort by it. With ties it need not carry over.",
            source="Bolun, Statement 1, condition (2)",
        ),
        Step(
            "A triangle that does not close",
            f"{opening} Job {x} may go before {y}, and that before {z}. Yet the first may not go "
            f"before the third.{closing}",
            (Graph(nodes, arrows, "ring"),),
            source="Bolun, Statement 2 and Consequence 1, which fail with ties",
        ),
        Step(
            "When it is safe",
            "The middle job takes equally long on two consecutive machines, and so ties with "
            "both of the others there. Without such a job, or with strict inequalities, the test "
            "does carry over. Otherwise check all pairs, never just the neighbours.",
        ),
    )


RULE = Rule(
    "bolun-transitivity",
    "Bolun's test is not transitive",
    check,
    objective=None,
    features=frozenset(Feature),
    automatic=False,
    lesson=lesson,
)
