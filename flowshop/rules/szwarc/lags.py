"""Two machines with a least wait between them (Szwarc 1967, section 6, Theorem 5)."""

from flowshop.model.explanation import Step
from flowshop.model.routed import Feature, Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.johnson import Pairs, johnson_order, johnson_steps
from flowshop.rules.rule import Answer, Effort, Fit, Rule, Steps


def check(problem: Routed, _: Effort) -> Fit:
    first, second = board.stage_names(problem)
    longest = problem.show_time(max(problem.lags)[0])
    return Fit(
        f"Every job goes through {first} and then {second}; the longest lag is {longest}.",
        lambda: _answer(problem),
    )


def lengthened(problem: Routed) -> Pairs:
    rows = zip(problem.times, problem.lags, strict=True)
    return [(a + lag, b + lag) for (a, b), (lag, _) in rows]


def _answer(problem: Routed) -> Answer:
    pairs = lengthened(problem)
    order = johnson_order(pairs)
    schedule = schedule_in_order(problem, order)
    proof = _why_overtaking_fails(problem, pairs, schedule.cost(problem))
    return RULE.optimal(
        problem,
        schedule,
        lambda: _explain(problem, pairs, order, schedule, proof),
        among_all=proof is not None,
    )


def _why_overtaking_fails(problem: Routed, pairs: Pairs, makespan: int) -> str | None:
    show, longest = problem.show_time, max(problem.lags)[0]
    for step, other in ((0, 1), (1, 0)):
        least = min(pair[step] for pair in pairs)
        load = sum(times[other] for times in problem.times)
        shortest = f"the least lengthened time on {board.stage_name(problem, step)}"
        if longest <= least:
            return f"the longest lag, {show(longest)}, is within {shortest}, {show(least)}"
        if makespan == load + least:
            return (
                f"every schedule needs the work of {board.stage_name(problem, other)}, "
                f"{show(load)}, plus {shortest}, {show(least)}"
            )
    return None


def _explain(
    problem: Routed, pairs: Pairs, order: list[int], schedule: Schedule, proof: str | None
) -> Steps:
    first, second = board.stage_names(problem)
    titles = f"{first} + lag", f"{second} + lag"
    table = board.job_table(
        problem,
        range(problem.job_count),
        (first, "Lag", second, *titles),
        lambda job: (
            problem.times[job][0],
            problem.lags[job][0],
            problem.times[job][1],
            *pairs[job],
        ),
        lambda _: (3, 4),
    )
    scope = (
        f"Letting jobs overtake between the machines cannot help either: {proof}."
        if proof
        else "With lags this long, letting one job overtake another between the machines might "
        "still be faster; the rule does not say."
    )
    return (
        Step(
            "Lengthen both times by the lag",
            "A waiting job occupies neither machine. Adding its lag to both of its times adds "
            "the same amount to the total of every order, so the two-machine rule can decide.",
            (table,),
            source="Szwarc 1967, Theorem 5",
        ),
        *johnson_steps(problem, pairs, order, titles),
        board.timed_step(problem, order, schedule, f"Each job waits out its lag before {second}."),
        Step(
            "What is proved",
            f"No order kept on both machines is faster. {scope}",
            source="Szwarc 1967, Theorem 5, which holds among common orders",
        ),
    )


RULE = Rule(
    "szwarc-lags",
    "Szwarc's rule for two machines with lags",
    check,
    features=frozenset({Feature.LAGS}),
    machines=2,
)
