"""Johnson's rule for two machines (Szwarc 1967, section 2), which many other rules reuse."""

from collections.abc import Iterable, Sequence
from heapq import merge
from itertools import accumulate

from flowshop.model.explanation import Step, Table
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.text import listed
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.rule import Answer, Effort, Fit, Rule, Steps

Pairs = Sequence[Sequence[int]]
"""Two times for each job."""


def johnson_key(a: int, b: int) -> tuple[int, int]:
    """Jobs that are quicker on the first machine by rising a, then the others by falling b."""
    return (0, a) if a < b else (1, -b)


def johnson_order(pairs: Pairs, jobs: Iterable[int] | None = None) -> list[int]:
    """The best order of `jobs`, or of all, on two machines. Equal keys keep the order given.

    >>> johnson_order([(3, 4), (5, 2), (4, 1), (6, 4), (2, 5)])
    [4, 0, 3, 1, 2]
    """
    chosen = range(len(pairs)) if jobs is None else jobs
    return sorted(chosen, key=lambda job: johnson_key(*pairs[job]))


def path_lengths(pairs: Pairs, order: Sequence[int]) -> list[int]:
    """For each place, the first machine's work up to it plus the second's from it on.

    The largest is the makespan on two machines.
    """
    behind = sum(pairs[job][1] for job in order)
    surplus = accumulate((pairs[job][0] - pairs[job][1] for job in order), initial=behind)
    return [before + pairs[job][0] for job, before in zip(order, surplus, strict=False)]


def first_breach(pairs: Iterable[Sequence[int]]) -> tuple[int, int] | None:
    """Places i < j that break Johnson's inequality min(a_i, b_j) <= min(a_j, b_i), if any.

    The inequality is not transitive, so neighbours are not enough. It fails just when a_j is
    below both a_i and b_j, or b_i is below both a_i and b_j, and one pass finds either.
    """
    most_a = (0, 0)
    least_b: tuple[int, int] | None = None
    for place, (a, b) in enumerate(pairs):
        if a < b and a < most_a[0]:
            return most_a[1], place
        if least_b and least_b[0] < b:
            return least_b[1], place
        if a > most_a[0]:
            most_a = a, place
        if b < a:
            least_b = b, place
    return None


def check(problem: Routed, _: Effort) -> Fit:
    first, second = board.stage_names(problem)
    return Fit(f"Every job goes through {first} and then {second}.", lambda: _answer(problem))


def _answer(problem: Routed) -> Answer:
    order = johnson_order(problem.times)
    schedule = schedule_in_order(problem, order)
    return RULE.optimal(problem, schedule, lambda: _explain(problem, order, schedule))


def _explain(problem: Routed, order: list[int], schedule: Schedule) -> Steps:
    first, second = board.stage_names(problem)
    show = problem.show_time
    lengths = path_lengths(problem.times, order)
    load = sum(b for _, b in problem.times)
    place = lengths.index(max(lengths))
    lead = sum(problem.times[job][0] for job in order[: place + 1])
    idle = (
        f"{second} works for {show(load)} in any order, so only its idle time can change. "
        f"Here it stands idle for {show(lengths[place] - load)}."
    )
    return (
        *johnson_steps(problem, problem.times, order, (first, second)),
        board.timed_step(problem, order, schedule, idle),
        Step(
            "Why no order is faster",
            f"The total is {first}'s work up to and including job "
            f"{problem.job_name(order[place])}, {show(lead)}, plus {second}'s work from that job "
            f"on, {show(lengths[place] - lead)}. Any other order can be turned into this one by "
            "swapping neighbours that stand against the rule, and no such swap makes the "
            "longest of these sums longer.",
            board.slots(order, marked=[place]),
            source="Szwarc 1967, section 2, after Johnson",
        ),
    )


def johnson_steps(
    problem: Routed, pairs: Pairs, order: Sequence[int], titles: tuple[str, str]
) -> Steps:
    """How Johnson's rule turns two columns of times, with these titles, into `order`."""
    first, second = titles
    front = [job for job in order if pairs[job][0] < pairs[job][1]]
    back = order[len(front) :]
    groups = Step(
        "Split the jobs in two",
        f"Mark each job's smaller time. A job that is quicker on {first} goes early, to give "
        f"{second} work soon: {board.names(problem, sorted(front))}. Any other job goes late, to "
        f"leave little to do once {first} has finished: {board.names(problem, sorted(back))}.",
        (pairs_table(problem, pairs, sorted(order), titles),),
    )
    result = Step(
        "Read off the order",
        f"The early jobs stand by rising time on {first} and the late jobs by falling time on "
        f"{second}; equal times keep the order of the table. That gives "
        f"{board.names(problem, order)}.",
        board.slots(order, [(len(front), f"{first} rises"), (len(back), f"{second} falls")]),
    )
    if len(order) > board.MAX_STEPS:
        return groups, result
    return groups, *_filling(problem, pairs, order, len(front), titles), result


def pairs_table(
    problem: Routed, pairs: Pairs, jobs: Sequence[int], titles: tuple[str, str]
) -> Table:
    """Each job's two times, with the one that decides its place marked."""

    def group(job: int) -> int:
        return johnson_key(*pairs[job])[0]

    return board.job_table(
        problem,
        jobs,
        (*titles, "Goes"),
        lambda job: (*pairs[job], "late" if group(job) else "early"),
        lambda job: [group(job)],
    )


def _filling(
    problem: Routed, pairs: Pairs, order: Sequence[int], early: int, titles: tuple[str, str]
) -> Iterable[Step]:
    filled: list[int | None] = [None] * len(order)
    from_front, from_back = range(early), reversed(range(early, len(order)))
    for place in merge(from_front, from_back, key=lambda place: min(pairs[order[place]])):
        job = filled[place] = order[place]
        name = problem.job_name(job)
        title, end = (titles[0], "first") if place < early else (titles[1], "last")
        least = min(pairs[job])
        tied = [other for other in order if other not in filled and min(pairs[other]) == least]
        rivals = listed([f"job {problem.job_name(other)}" for other in tied])
        tie = f" It ties with {rivals}, and any choice among them is as good." if tied else ""
        yield Step(
            f"Place job {name}",
            f"The smallest time left is {problem.show_time(least)}, job {name} on {title}. So it "
            f"takes the {end} free place.{tie}",
            board.slots(filled, marked=[place]),
        )


RULE = Rule("johnson", "Johnson's rule", check, machines=2)
