"""The fewest late jobs on one machine (Moore 1968, in the form that he credits to Hodgson)."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import accumulate
from typing import NamedTuple

from flowshop.model.explanation import Step, Table
from flowshop.model.question import Question
from flowshop.model.routed import Routed
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.rule import Answer, Declined, Effort, Fit
from flowshop.rules.textbook import MOORE
from flowshop.rules.textbook.dues import Rank, dues_of, one_machine_verdict, time_text
from flowshop.rules.textbook.outcome import concluded

_PROOF = Step(
    "Why no order has fewer late jobs",
    "Each time a job was late, the jobs up to it could not all be on time, in any order. Setting "
    "aside the longest of them costs one job, as any other choice would, and leaves the most "
    "time for those that follow.",
    source="Moore 1968",
)


class Removal(NamedTuple):
    """The job at `place` in the order of due dates would end at `end`, so `longest` makes way."""

    place: int
    end: int
    longest: int


def check(problem: Routed, _: Effort) -> Fit | Declined:
    return one_machine_verdict(MOORE, problem, "the number of late jobs", lambda: _answer(problem))


def _answer(problem: Routed) -> Answer:
    dues = dues_of(problem)
    by_due = sorted(range(problem.job_count), key=dues.__getitem__)
    removals = list(_removals(problem, dues, by_due))
    late = {removal.longest for removal in removals}
    order = sorted(by_due, key=late.__contains__)

    def steps() -> Iterator[Step]:
        yield from _sifting(problem, dues, by_due, removals)
        on_time = len(order) - len(late)
        yield Step(
            "Read off the order",
            "The jobs that are left are all on time in the order of their due dates. Those set "
            f"aside follow in any order, here by due date too: {board.names(problem, order)}.",
            board.slots(order, [(on_time, "on time"), (len(late), "set aside")]),
        )

    return concluded(MOORE, problem, schedule_in_order(problem, order), steps, _PROOF)


def _removals(problem: Routed, dues: list[Rank], by_due: list[int]) -> Iterator[Removal]:
    kept: list[tuple[int, int]] = []
    end = 0
    for place, job in enumerate(by_due):
        end += problem.times[job][0]
        heappush(kept, (-problem.times[job][0], -place))
        if end > dues[job]:
            longest = by_due[-heappop(kept)[1]]
            yield Removal(place, end, longest)
            end -= problem.times[longest][0]


def removal_title(problem: Question, job: int) -> str:
    return f"Set job {problem.job_name(job)} aside"


def _sifting(
    problem: Routed, dues: list[Rank], by_due: list[int], removals: list[Removal]
) -> Iterator[Step]:
    yield Step(
        "Sort by due date",
        f"That gives {board.names(problem, by_due)}; equal dates keep the order of the table. "
        "Now find the first job that is late, set aside the longest job up to it, and repeat. "
        "Of equally long jobs, the later one is set aside.",
        (_timed(problem, dues, by_due, None),),
    )
    kept = list(by_due)
    for place, end, longest in removals[: board.MAX_STEPS]:
        job = by_due[place]
        yield Step(
            removal_title(problem, longest),
            f"The first late job is {problem.job_name(job)}: it ends at {problem.show_time(end)} "
            f"and is due at {time_text(problem, dues[job])}. The longest job up to it is "
            f"{problem.job_name(longest)}, with {problem.show_time(problem.times[longest][0])}.",
            (_timed(problem, dues, kept, (job, longest)),),
        )
        kept.remove(longest)
    if (more := len(removals) - board.MAX_STEPS) > 0:
        yield Step("Go on in the same way", f"That sets aside {more:,} more.")


def _timed(
    problem: Routed, dues: list[Rank], jobs: list[int], late_and_longest: tuple[int, int] | None
) -> Table:
    shown = jobs[: board.MAX_DRAWN]
    ends = dict(zip(shown, accumulate(problem.times[job][0] for job in shown), strict=True))
    late, longest = late_and_longest or (None, None)
    return board.job_table(
        problem,
        jobs,
        ("Time", "Done", "Due date"),
        lambda job: (problem.times[job][0], ends[job], time_text(problem, dues[job])),
        lambda job: ([0] if job == longest else []) + ([1, 2] if job == late else []),
    )
