"""The least maximum lateness on one machine, under any "after" (Lawler 1973)."""

from collections.abc import Iterator

from flowshop.model.explanation import Step
from flowshop.model.precedence import respecting
from flowshop.model.routed import Routed
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.rule import Answer, Declined, Effort, Fit
from flowshop.rules.textbook import LAWLER
from flowshop.rules.textbook.dues import Rank, dues_of, one_machine_verdict, time_text
from flowshop.rules.textbook.outcome import concluded

_PROOF = Step(
    "Why no order does better",
    "Take the job with the worst lateness, and all jobs before it. In any order, the last of them "
    "ends no sooner than all their work is done, and it is one that none of them must follow. Of "
    "those, the rule chose the one that is least late there.",
    source="Lawler 1973",
)


def check(problem: Routed, _: Effort) -> Fit | Declined:
    return one_machine_verdict(LAWLER, problem, "the worst lateness", lambda: _answer(problem))


def _answer(problem: Routed) -> Answer:
    dues = dues_of(problem)
    latest_first = sorted(range(problem.job_count), key=dues.__getitem__)[::-1]
    order = respecting(latest_first, [(after, before) for before, after in problem.arcs])[::-1]
    schedule = schedule_in_order(problem, order)
    return concluded(LAWLER, problem, schedule, lambda: _steps(problem, dues, order), _PROOF)


def _steps(problem: Routed, dues: list[Rank], order: list[int]) -> Iterator[Step]:
    end = sum(times[0] for times in problem.times)
    yield Step(
        "Work from the back",
        f"In any order, the last job ends at {problem.show_time(end)}. It must be one that no "
        "other job has to follow. Of those, take the one that would be least late, which is the "
        "one due last; of equals, the lower in the table. Then do the same with the rest.",
    )
    for place in range(len(order))[::-1][: board.MAX_STEPS]:
        yield _placing(problem, dues, order, place, end)
        end -= problem.times[order[place]][0]
    if len(order) > board.MAX_STEPS:
        text = f"That gives {board.names(problem, order)}."
        yield Step("Go on in the same way", text, board.slots(order))


def _placing(problem: Routed, dues: list[Rank], order: list[int], place: int, end: int) -> Step:
    job, left = order[place], set(order[: place + 1])
    free = sorted(left - {before for before, after in problem.arcs if after in left})
    table = board.job_table(
        problem,
        free,
        ("Due date", "Lateness there"),
        lambda each: (time_text(problem, dues[each]), time_text(problem, end - dues[each])),
        lambda each: [1] if each == job else [],
    )
    choice = f"Only job {problem.job_name(job)} may stand there."
    if len(free) > 1:
        choice = (
            f"It is open to {board.jobs_named(problem, free)}, and none of them is due later than "
            f"job {problem.job_name(job)}."
        )
    return Step(
        f"Place job {problem.job_name(job)}",
        f"The last free place ends at {problem.show_time(end)}. {choice}",
        (table, *board.slots([*[None] * place, *order[place:]], marked=[place])),
    )
