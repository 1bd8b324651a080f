"""Regrouping runs of monotone jobs, which never lengthens an order (Bolun, Statement 9)."""

from collections.abc import Iterable
from itertools import groupby, pairwise

from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.bolun.job_types import JobType, grouped, job_type, types_step
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps


def check(problem: Routed, _: Effort) -> Fit | Declined:
    """The order to regroup is that of the table."""
    monotone = (job_type(times) is not JobType.MIXED for times in problem.times)
    first = next((job for job, both in enumerate(pairwise(monotone)) if all(both)), None)
    if first is not None:
        return Fit(
            f"Jobs {problem.job_name(first)} and {problem.job_name(first + 1)} stand together as "
            "typed, and the times of neither both rise and fall.",
            lambda: _answer(problem),
        )
    job = 0 if job_type(problem.times[0]) is JobType.MIXED else 1
    if job == problem.job_count:
        return Fit("The only job is monotone, and a run by itself.", lambda: _answer(problem))
    return Declined(
        "No two monotone jobs stand together as typed. The times of job "
        f"{problem.job_name(job)}, for one, both rise and fall: "
        f"{board.numbers(problem, problem.times[job])}.",
        lambda: (types_step(problem),),
    )


def _runs(problem: Routed) -> Iterable[tuple[bool, list[int]]]:
    """The order as typed in stretches, each of monotone jobs or each of mixed ones."""
    stretches = groupby(
        range(problem.job_count), lambda job: job_type(problem.times[job]) is not JobType.MIXED
    )
    return ((monotone, list(jobs)) for monotone, jobs in stretches)


def _answer(problem: Routed) -> Answer:
    groups = [
        (kind, jobs) for _, run in _runs(problem) for kind, jobs in grouped(problem, run).items()
    ]
    schedule = schedule_in_order(problem, [job for _, jobs in groups for job in jobs])
    return RULE.candidate(schedule, lambda: _explain(problem, groups, schedule))


def _explain(problem: Routed, groups: list[tuple[JobType, list[int]]], schedule: Schedule) -> Steps:
    typed = range(problem.job_count)
    before = schedule_in_order(problem, typed)
    order = [job for _, jobs in groups for job in jobs]
    runs = [(len(run), "run" if monotone else "") for monotone, run in _runs(problem)]
    saved = before.cost(problem) - schedule.cost(problem)
    return (
        types_step(problem),
        Step(
            "Find the runs",
            f"As typed, all is done at {board.makespan(problem, before)}. A run is a stretch of "
            "that order without a mixed job. The rule does not reach across a mixed job.",
            (*board.slots(typed, runs), *board.chart(problem, before)),
        ),
        Step(
            "Regroup each run",
            "Within a run, move the rising jobs to the front and the falling jobs to the back, "
            "keeping the order inside each type. That only ever swaps neighbours in a way that "
            "cannot lengthen the schedule.",
            board.slots(order, [(len(jobs), kind.value) for kind, jobs in groups]),
            source="Bolun, Statement 9 and Consequence 4",
        ),
        board.timed_step(
            problem,
            order,
            schedule,
            f"That saves {problem.show_time(saved) if saved else 'nothing'}. The rule improves "
            "an order; it does not prove it best.",
        ),
    )


RULE = Rule("bolun-blocks", "Bolun's regrouping of monotone jobs", check, automatic=False)
