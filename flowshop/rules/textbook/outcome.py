"""How a textbook rule's answer ends: its measures, and its proof or its distance from the best."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from flowshop.model.explanation import Figure, Step
from flowshop.model.numbers import counted
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.rules import board, recognise
from flowshop.rules.optima import least_cost
from flowshop.rules.rule import Answer, Rule, Steps
from flowshop.rules.textbook.dues import Rank, dues_of, ratio_text, time_text


def concluded(
    rule: Rule,
    problem: Routed,
    schedule: Schedule,
    steps: Callable[[], Iterable[Step]],
    proof: Step | None,
) -> Answer:
    """Optimal by the `proof` where the rule is exact. Elsewhere the best value is its bound."""

    def explain(*ending: Step) -> Steps:
        return *steps(), _measures_step(problem, schedule), *ending

    if proof and rule.is_exact(problem):
        return rule.optimal(problem, schedule, lambda: explain(proof))
    known = _best_known(problem)
    if known is None:
        return rule.candidate(schedule, explain)
    distance = _distance_step(problem, schedule.cost(problem), *known)
    return rule.candidate(schedule, lambda: explain(distance), known[0])


def _best_known(problem: Routed) -> tuple[int, str] | None:
    """The least cost among all schedules, if it is quick to find, and how it was found."""
    answer = recognise(problem)
    if answer and answer.bound_is_general and answer.bound == answer.schedule.cost(problem):
        return answer.bound, f"The exact method {answer.method}"
    least = least_cost(problem)
    return None if least is None else (least, "Trying every order")


def _distance_step(problem: Routed, cost: int, least: int, how: str) -> Step:
    show = problem.show_cost
    verdict = f"this one is {show(cost - least)} behind" if cost > least else "this one is optimal"
    return Step(
        "Compare with the best",
        f"For {problem.objective}, the rule promises nothing on such a shop, and gives "
        f"{show(cost)}. {how} shows that the best schedule gives {show(least)}, so {verdict}.",
    )


def _measures_step(problem: Routed, schedule: Schedule) -> Step:
    ends, dues, count = schedule.completions, dues_of(problem), problem.job_count
    flows = [end - release for end, release in zip(ends, problem.releases, strict=True)]
    delays: list[Rank] = [max(0, end - due) for end, due in zip(ends, dues, strict=True)]
    has_dues = any(job.due is not None for job in problem.shop.jobs)

    def mean(total: Rank) -> str:
        value = Fraction(total) * problem.tick / count
        return f"{time_text(problem, total)} ÷ {count:,} = {ratio_text(value)}"

    def cells(job: int) -> list[int | str]:
        row: list[int | str] = [schedule.starts[job][0], ends[job], flows[job]]
        if has_dues:
            row += [time_text(problem, dues[job]), time_text(problem, delays[job])]
        return row

    text = (
        f"All is done at {board.makespan(problem, schedule)}. A job's flow time runs from its "
        f"release to its end, and the mean is {mean(sum(flows))}."
    )
    if has_dues:
        text += (
            f" Its tardiness is how long after its due date it ends, if at all, and the mean is "
            f"{mean(sum(delays))}, with {counted(sum(map(bool, delays)), 'job')} late."
        )
    order = schedule.common_order or sorted(range(count), key=ends.__getitem__)
    header = ["Starts", "Done", "Flow time"] + (["Due", "Tardiness"] if has_dues else [])
    table = board.job_table(problem, order, header, cells, lambda job: [4] if delays[job] else [])
    figures: tuple[Figure, ...] = (table, *board.chart(problem, schedule))
    return Step("Work out the measures", text, figures)
