"""Constant jobs, shortest first, for the least total completion time (Bolun, Statement 7)."""

from fractions import Fraction
from itertools import accumulate

from flowshop.model.explanation import Step
from flowshop.model.numbers import show
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.bolun.constant import ALL_CONSTANT, varying_job
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps


def check(problem: Routed, _: Effort) -> Fit | Declined:
    return varying_job(problem) or Fit(ALL_CONSTANT, lambda: _answer(problem))


def _answer(problem: Routed) -> Answer:
    order = sorted(range(problem.job_count), key=lambda job: problem.times[job][0])
    schedule = schedule_in_order(problem, order)
    return RULE.optimal(problem, schedule, lambda: _explain(problem, order, schedule))


def _explain(problem: Routed, order: list[int], schedule: Schedule) -> Steps:
    ends = schedule.completions
    shown = order[: board.MAX_DRAWN]
    totals = zip(shown, accumulate(ends[job] for job in shown), strict=True)
    means = {
        job: show(round(Fraction(problem.exact_time(total), count), 2))
        for count, (job, total) in enumerate(totals, 1)
    }
    table = board.job_table(
        problem,
        order,
        ("Time", "Done at", "Mean so far"),
        lambda job: (problem.times[job][0], ends[job], means[job]),
        lambda _: [0],
    )
    markers = [(ends[job], problem.job_name(job)) for job in order[: board.MAX_STEPS]]
    return (
        Step(
            "Put the shortest first",
            f"{ALL_CONSTANT} A job delays all that follow it by its own time, so the short ones "
            f"go first: {board.names(problem, order)}.",
            board.slots(order),
            source="Bolun, Statement 7",
        ),
        Step(
            "Add up the completions",
            "Each job is done after the times of all jobs up to it, plus its own time on each "
            "further machine. No schedule can have finished that many jobs sooner, so the sum, "
            f"{problem.show_time(sum(ends))}, is the least possible.",
            (table,),
            source="Bolun, Consequence 3, formula (18)",
        ),
        Step(
            "The makespan stays the same",
            f"The last job is done at {board.makespan(problem, schedule)}, as in every order of "
            "constant jobs. Finishing the others early costs nothing.",
            board.chart(problem, schedule, markers),
            source="Bolun, Statement 6",
        ),
    )


RULE = Rule("bolun-spt", "Bolun's shortest-first rule", check, objective="total-completion")
