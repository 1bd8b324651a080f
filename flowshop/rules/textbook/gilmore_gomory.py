"""Two machines between which no job may wait (Gilmore and Gomory 1964).

The makespan is the first machine's work plus its idle time, and between x and y it idles for
max(0, b of x − a of y). So the best order is the shortest round trip through the jobs and one
empty job, which stands for the start and the end.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from flowshop.model.explanation import Step, Table
from flowshop.model.numbers import counted
from flowshop.model.problem import Problem
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_at
from flowshop.rules import board
from flowshop.rules.rule import Answer, Declined, Effort, Fit
from flowshop.rules.textbook import GILMORE_GOMORY

_MOST_ROUNDS = 6
"""That a step writes out."""
_SOURCE = "Gilmore and Gomory 1964"


@dataclass(frozen=True)
class Matching:
    """Row k pairs the job with the kth least b, `by_b[k]`, with the successor `by_a[k]`.

    The empty job is the last of `a` and of `b`.
    """

    a: list[int]
    b: list[int]
    by_a: list[int]
    by_b: list[int]

    def idle(self, row: int) -> int:
        return max(0, self.b[self.by_b[row]] - self.a[self.by_a[row]])

    def exchange_cost(self, row: int) -> int:
        """The idle time that is added if this row and the next exchange their successors."""
        upper, lower = ((self.b[self.by_b[k]], self.a[self.by_a[k]]) for k in (row, row + 1))
        return max(0, min(lower) - max(upper))

    def successors(self) -> dict[int, int]:
        return dict(zip(self.by_b, self.by_a, strict=True))


def check(problem: Routed, _: Effort) -> Declined:
    return _may_wait(problem, 0)


def check_wider(whole: Problem, problem: Routed, _: Effort) -> Fit | Declined:
    for job, each in enumerate(whole.shop.jobs):
        if each.operations[0].max_wait != 0:
            return _may_wait(problem, job)
    first, second = board.stage_names(problem)
    reason = f"Every job goes through {first} and then, without waiting, {second}."
    return Fit(reason, lambda: _answer(problem))


def _may_wait(problem: Routed, job: int) -> Declined:
    return Declined(
        f"It needs a shop without waiting, but job {problem.job_name(job)} may wait for "
        f"{board.stage_name(problem, 1)}."
    )


def _answer(problem: Routed) -> Answer:
    a, b = ([*column, 0] for column in zip(*problem.times, strict=True))
    empty = problem.job_count
    jobs = [empty, *range(empty)]
    matching = Matching(a, b, sorted(jobs, key=a.__getitem__), sorted(jobs, key=b.__getitem__))
    exchanges = _cheapest_exchanges(matching)
    successors = matching.successors()
    for row in exchanges:
        upper, lower = matching.by_b[row : row + 2]
        successors[upper], successors[lower] = successors[lower], successors[upper]
    order = _round_from(empty, successors)[1:]
    schedule = _without_waits(problem, order)
    return GILMORE_GOMORY.optimal(
        problem, schedule, lambda: tuple(_steps(problem, matching, exchanges, order, schedule))
    )


def _round_from(start: int, successors: dict[int, int]) -> list[int]:
    jobs = [start]
    while successors[jobs[-1]] != start:
        jobs.append(successors[jobs[-1]])
    return jobs


def _rounds(matching: Matching) -> list[list[int]]:
    successors, seen, rounds = matching.successors(), set[int](), []
    for job in matching.by_b:
        if job not in seen:
            rounds.append(_round_from(job, successors))
            seen.update(rounds[-1])
    return rounds


def _cheapest_exchanges(matching: Matching) -> list[int]:
    """The rows of a least spanning tree of the rounds, in the turn in which their costs add up."""
    leader = {job: jobs[0] for jobs in _rounds(matching) for job in jobs}

    def root(job: int) -> int:
        while leader[job] != job:
            leader[job] = leader[leader[job]]
            job = leader[job]
        return job

    rows = []
    for row in sorted(range(len(leader) - 1), key=matching.exchange_cost):
        upper, lower = map(root, matching.by_b[row : row + 2])
        if upper != lower:
            leader[lower] = upper
            rows.append(row)
    return sorted(rows, key=lambda row: (1, row) if matching.idle(row) else (0, -row))


def _without_waits(problem: Routed, order: Sequence[int]) -> Schedule:
    starts, handed_over, done = [(0, 0)] * problem.job_count, 0, 0
    for job in order:
        a, b = problem.times[job]
        handed_over = max(handed_over + a, done)
        starts[job], done = (handed_over - a, handed_over), handed_over + b
    queues = {m: [(job, step) for job in order] for step, m in enumerate(problem.routes[0])}
    return schedule_at(problem, starts, [[queues.get(k, [])] for k in range(problem.machine_count)])


def _steps(
    problem: Routed, matching: Matching, exchanges: list[int], order: list[int], schedule: Schedule
) -> Iterator[Step]:
    (first, second), show = board.stage_names(problem), problem.show_time
    work, rounds = sum(matching.a), _rounds(matching)
    least = sum(map(matching.idle, range(len(matching.a))))
    added = sum(map(matching.exchange_cost, exchanges))

    def name(job: int) -> str:
        return problem.job_name(job) if job < problem.job_count else "∅"

    yield Step(
        "See the order as a round trip",
        f"{first} works for {show(work)} in any order. When y follows x, {first} must also idle "
        f"for x's time on {second} less y's time on {first}, if that is positive. Add an empty "
        "job ∅ for the start and the end. The best order is then the round trip through all jobs "
        "with the least idle time.",
    )
    circles = ", ".join(f"({board.shortened(jobs, name)})" for jobs in rounds[:_MOST_ROUNDS])
    yield Step(
        "Give each job its best successor",
        f"List the jobs by rising time on {second}, and beside them their successors by rising "
        f"time on {first}. No pairing idles less than this one, {show(least)}. Following the "
        f"successors gives {counted(len(rounds), 'round')}: {circles}"
        f"{', …' if len(rounds) > _MOST_ROUNDS else '.'}",
        (_matching_table(problem, matching, name, ()),),
    )
    if exchanges:
        pairs = [f"{name(x)} and {name(y)}" for x, y in pairwise(matching.by_b)]
        yield Step(
            "Join the rounds",
            "If two neighbouring rows lie in different rounds, exchanging their successors joins "
            "these. That costs the gap between the larger time of the upper row and the smaller "
            "of the lower, if there is one. Choose the cheapest exchanges that join all rounds. "
            "Make those whose upper row has no idle time from the bottom up, and then the others "
            f"from the top down: {board.shortened(exchanges, pairs.__getitem__)}. They cost "
            f"{show(added)} in all.",
            (_matching_table(problem, matching, name, exchanges),),
        )
    yield Step(
        "Read off the order",
        f"The round trip from ∅ is {board.names(problem, order)}. All is done at {show(work)} + "
        f"{show(least)} + {show(added)} = {board.makespan(problem, schedule)}. Every round trip "
        "has at least the idle time of the best pairing and of the cheapest way to join its "
        "rounds, so none is faster.",
        (*board.slots(order), *board.chart(problem, schedule)),
        _SOURCE,
    )


def _matching_table(
    problem: Routed, matching: Matching, name: Callable[[int], str], exchanges: Sequence[int]
) -> Table:
    (first, second), show, count = board.stage_names(problem), problem.show_time, len(matching.a)
    rows = []
    for row, (x, y) in enumerate(
        zip(matching.by_b[: board.MAX_DRAWN], matching.by_a, strict=False)
    ):
        cost = show(matching.exchange_cost(row)) if row + 1 < count else ""
        cells = name(x), show(matching.b[x]), name(y), show(matching.a[y]), show(matching.idle(row))
        rows.append((*cells, cost) if exchanges else cells)
    header = (
        "Job",
        second,
        "Successor",
        first,
        "Idle",
        *(["Exchange with next"] if exchanges else []),
    )
    return Table(
        header,
        tuple(rows),
        frozenset((row, 5) for row in exchanges if row < len(rows)),
        tuple(job if job < problem.job_count else None for job in matching.by_b[: len(rows)]),
        f"The first {len(rows)} of {count:,} rows." if len(rows) < count else "",
    )
