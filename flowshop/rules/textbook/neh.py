"""Nawaz, Enscore and Ham: insert the jobs, longest first, each at its best place."""

from collections.abc import Iterable, Sequence

from flowshop.model.explanation import Step, Table
from flowshop.model.numbers import counted
from flowshop.model.routed import Routed
from flowshop.rules import board
from flowshop.rules.textbook.heuristic import Ordering, heuristic, leaving_times, times_with


def arrange(problem: Routed) -> Ordering:
    """Equal totals keep the order of the table, and the earliest of equally good places wins."""
    ranking = sorted(range(problem.job_count), key=lambda job: -sum(problem.times[job]))
    order = ranking[:1]
    for job in ranking[1:]:
        makespans = insertions(problem, order, job)
        order.insert(makespans.index(min(makespans)), job)
    return order, lambda: _explain(problem, ranking, order)


def insertions(problem: Routed, order: Sequence[int], job: int) -> list[int]:
    """The makespan with `job` at each place, all in O(nm) by Taillard's heads and tails."""
    heads = leaving_times([problem.times[other] for other in order])
    tails = leaving_times([problem.times[other][::-1] for other in reversed(order)])
    makespans = []
    for head, tail in zip(heads, reversed(tails), strict=True):
        end = longest = 0
        for free, time, rest in zip(head, problem.times[job], reversed(tail), strict=True):
            end = (free if free > end else end) + time
            if end + rest > longest:
                longest = end + rest
        makespans.append(longest)
    return makespans


def _ranking_step(problem: Routed, ranking: list[int]) -> Step:
    return Step(
        "Rank the jobs by total time",
        "Long jobs are the hardest to fit in, so they are placed first. Equal totals keep the "
        f"order of the table: {board.names(problem, ranking)}.",
        (times_with(problem, ["Total"], lambda job: [sum(problem.times[job])]),),
    )


def steps_until(problem: Routed, ranking: list[int], placed: list[int]) -> Iterable[Step]:
    """The insertions that led to the order `placed`, and the next one."""
    yield _ranking_step(problem, ranking)
    for count in range(1, min(len(placed) + 1, len(ranking))):
        yield _insertion(problem, sorted(ranking[:count], key=placed.index), ranking[count])


def _explain(problem: Routed, ranking: list[int], final: list[int]) -> Iterable[Step]:
    yield from steps_until(
        problem, ranking, sorted(ranking[: board.MAX_STEPS - 1], key=final.index)
    )
    if len(ranking) > board.MAX_STEPS:
        more = counted(len(ranking) - board.MAX_STEPS, "more job")
        yield Step("Go on in the same way", f"Insert {more}.", board.slots(final))


def _insertion(problem: Routed, order: list[int], job: int) -> Step:
    makespans = insertions(problem, order, job)
    best = makespans.index(min(makespans))
    tried = [[*order[:place], job, *order[place:]] for place in range(len(makespans))]
    rows = tuple(
        (board.names(problem, jobs), problem.show_time(makespan))
        for jobs, makespan in zip(tried, makespans, strict=True)
    )
    tie = (
        " Of equally good places, take the earliest."
        if makespans.count(makespans[best]) > 1
        else ""
    )
    return Step(
        f"Insert job {problem.job_name(job)}",
        f"Try it at each of the {len(tried)} places, leaving the others in their order. Place "
        f"{best + 1} is best, with {rows[best][1]}.{tie}",
        (
            Table(("Order", "Total time"), rows, frozenset({(best, 1)})),
            *board.slots(tried[best], marked=[best]),
        ),
    )


RULE = heuristic(
    "neh",
    "Nawaz, Enscore and Ham (NEH)",
    arrange,
    work=lambda jobs, machines: jobs * jobs * (machines + 4),
)
