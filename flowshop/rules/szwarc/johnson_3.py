"""Johnson's rule for three machines with a light middle one (Szwarc 1967, section 2)."""

from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.johnson import Pairs, johnson_order, johnson_steps, path_lengths
from flowshop.rules.machine_bound import bound_step, machine_bound
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps


def check(problem: Routed, _: Effort) -> Fit | Declined:
    first, middle, last = board.stage_names(problem)
    times, show = problem.times, problem.show_time
    reason = classical_case(problem)
    uneven = next((job for job, (a, b, c) in enumerate(times) if b > a or b > c), None)
    if reason is None and uneven is None:
        reason = f"No job takes longer on {middle} than it does on {first} or on {last}."
    if reason:
        return Fit(reason, lambda: _answer(problem, reason))
    most = max(b for _a, b, _c in times)
    short = next((job for job, (a, _b, c) in enumerate(times) if a < most and c < most), None)
    if short is None:
        weak = (
            f"Every job takes at least {show(most)}, the longest time on {middle}, on {first} or "
            f"on {last}. That suggests an order, but does not prove it."
        )
        return Fit(weak, lambda: _answer(problem, weak))
    assert uneven is not None
    return Declined(
        f"{middle} is not light: {no_classical_case(problem)}. "
        f"Job {problem.job_name(short)} is below {show(most)} on both, and job "
        f"{problem.job_name(uneven)}, {board.numbers(problem, times[uneven])}, is not shortest "
        "in the middle."
    )


def classical_case(problem: Routed) -> str | None:
    """Why the first or the last machine outweighs the middle one throughout, if it does."""
    most = max(b for _, b, _ in problem.times)
    for outer in (0, 2):
        least = min(row[outer] for row in problem.times)
        if least >= most:
            return (
                f"The longest time on {board.stage_name(problem, 1)}, {problem.show_time(most)}, "
                f"is no more than the least time on {board.stage_name(problem, outer)}, "
                f"{problem.show_time(least)}."
            )
    return None


def no_classical_case(problem: Routed) -> str:
    """The numbers that rule out both classical cases."""
    a, b, c = zip(*problem.times, strict=True)
    first, _, last = board.stage_names(problem)
    return (
        f"{board.takes(problem, b.index(max(b)), 1)}, more than the least time on {first}, "
        f"{problem.show_time(min(a))}, and on {last}, {problem.show_time(min(c))}"
    )


def summed_pairs(problem: Routed) -> Pairs:
    return [(a + b, b + c) for a, b, c in problem.times]


def _answer(problem: Routed, reason: str) -> Answer:
    pairs = summed_pairs(problem)
    order = johnson_order(pairs)
    schedule = schedule_in_order(problem, order)
    # The optimum if the middle machine could take any number of jobs at once.
    relaxed = max(path_lengths(pairs, order)) - sum(b for _, b, _ in problem.times)
    bound = relaxed
    if relaxed < schedule.cost(problem):
        bound = max(relaxed, machine_bound(problem).total)
    return RULE.candidate(
        schedule, lambda: _explain(problem, reason, order, schedule, relaxed), bound
    )


def _explain(
    problem: Routed, reason: str, order: list[int], schedule: Schedule, relaxed: int
) -> Steps:
    first, middle, last = board.stage_names(problem)
    titles = f"{first} + {middle}", f"{middle} + {last}"
    pairs, jobs = summed_pairs(problem), range(problem.job_count)
    most = max(b for _, b, _ in problem.times)
    table = board.job_table(
        problem,
        jobs,
        (first, middle, last, *titles),
        lambda job: (*problem.times[job], *pairs[job]),
        lambda job: [1] if problem.times[job][1] == most else [],
    )
    steps = (
        Step(
            "Make two machines of three",
            f"{reason} Treat {middle} as a mere delay: add its time to both neighbours, and "
            "order the jobs as for two machines.",
            (table,),
            source="Szwarc 1967, section 2, after Johnson",
        ),
        *johnson_steps(problem, pairs, order, titles),
    )
    ideal = f"Even if no job ever queued for {middle}, no order would end before "
    ideal += problem.show_time(relaxed)
    if relaxed == schedule.cost(problem):
        return *steps, board.timed_step(problem, order, schedule, f"{ideal}: it is optimal.")
    remark = f"{ideal}. Here the queue costs more, so the rule proves nothing."
    return *steps, board.timed_step(problem, order, schedule, remark), bound_step(problem, schedule)


RULE = Rule("johnson-3", "Johnson's rule for three machines", check, machines=3)
