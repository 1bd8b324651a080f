"""Jobs that each take one time on every machine (Bolun, Statements 5, 6 and 12)."""

from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.bolun.job_types import profiles
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps

ALL_CONSTANT = "Each job takes the same time on every machine."


def check(problem: Routed, _: Effort) -> Fit | Declined:
    return varying_job(problem) or Fit(ALL_CONSTANT, lambda: _answer(problem))


def varying_job(problem: Routed) -> Declined | None:
    for job, times in enumerate(problem.times):
        if times.count(times[0]) < len(times):
            step = next(step for step, time in enumerate(times) if time != times[0])
            return Declined(
                f"It needs constant jobs, but {board.takes(problem, job, 0)} and "
                f"{problem.show_time(times[step])} on {board.stage_name(problem, step)}."
            )
    return None


def _answer(problem: Routed) -> Answer:
    schedule = schedule_in_order(problem, range(problem.job_count))
    return RULE.optimal(problem, schedule, lambda: _explain(problem, schedule))


def _explain(problem: Routed, schedule: Schedule) -> Steps:
    jobs, show = range(problem.job_count), problem.show_time
    times = [row[0] for row in problem.times]
    longest, further = times.index(max(times)), len(problem.routes[0]) - 1
    begins = schedule.starts[longest][0]
    name = problem.job_name(longest)
    markers = [(begins, f"{name} starts"), (begins + sum(problem.times[longest]), f"{name} ends")]
    return (
        Step("All jobs are constant", ALL_CONSTANT, profiles(problem, jobs)),
        Step(
            "Follow the longest job",
            f"The longest chain of work runs along the first machine to job {name}, down through "
            "all machines with it, and along the last machine to the end. It holds every job "
            f"once and job {name} on each further machine: {show(sum(times))} + {further:,} × "
            f"{show(times[longest])} = {board.makespan(problem, schedule)}.",
            board.chart(problem, schedule, markers),
            source="Bolun, Statement 6, formula (16)",
        ),
        Step(
            "Shuffle the jobs",
            "That sum does not depend on the order, and overtaking cannot shorten it. So the "
            "order as typed is optimal, and so is every other, such as its reverse: "
            f"{board.names(problem, jobs[::-1])}.",
            board.chart(problem, schedule_in_order(problem, jobs[::-1])),
            source="Bolun, Statements 4 and 5, and Consequence 2",
        ),
    )


RULE = Rule("bolun-constant", "Bolun's rule for constant jobs", check)
