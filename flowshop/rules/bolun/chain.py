"""Monotone jobs whose profiles do not cross (Bolun, Consequences 6, 8 and 9)."""

from collections.abc import Iterable

from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.bolun.job_types import (
    MONOTONE,
    JobType,
    grouped,
    job_type,
    profiles,
    scope_remark,
    types_step,
)
from flowshop.rules.nested import Crossing, nested_order
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps

Groups = dict[JobType, list[int]]


def check(problem: Routed, _: Effort) -> Fit | Declined:
    times = problem.times
    for job, row in enumerate(times):
        if job_type(row) is JobType.MIXED:
            return Declined(
                f"The times of job {problem.job_name(job)}, {board.numbers(problem, row)}, both "
                "rise and fall.",
                lambda: (types_step(problem),),
            )
    groups = grouped(problem, range(problem.job_count))
    rising = nested_order(groups[JobType.RISING], lambda job: times[job][:-1])
    if isinstance(rising, Crossing):
        return _crossed(problem, rising)
    falling = nested_order(groups[JobType.FALLING], lambda job: [-t for t in times[job][1:]])
    if isinstance(falling, Crossing):
        return _crossed(
            problem, Crossing(falling.high, falling.low, falling.under + 1, falling.over + 1)
        )
    groups |= {JobType.RISING: rising, JobType.FALLING: falling}
    return Fit(
        "Every job is rising, constant or falling, and within each type the profiles are nested.",
        lambda: _answer(problem, groups),
    )


def _crossed(problem: Routed, crossing: Crossing) -> Declined:
    low, high, under, over = crossing
    times, show = problem.times, problem.show_time
    reason = (
        f"Two {job_type(times[low]).value} jobs cross: {board.takes(problem, low, under)}, less "
        f"than job {problem.job_name(high)}'s {show(times[high][under])}, but "
        f"{show(times[low][over])} on {board.stage_name(problem, over)}, more than its "
        f"{show(times[high][over])}."
    )
    crossed = Step(
        "Two profiles cross",
        "Neither job lies below the other, so the rule cannot say which goes first.",
        profiles(problem, [low, high], [under, over]),
    )
    return Declined(reason, lambda: (types_step(problem), crossed))


def _answer(problem: Routed, groups: Groups) -> Answer:
    order = [job for kind in MONOTONE for job in groups[kind]]
    schedule = schedule_in_order(problem, order)
    return RULE.optimal(
        problem, schedule, lambda: _explain(problem, groups, order, schedule), among_all=False
    )


def _explain(problem: Routed, groups: Groups, order: list[int], schedule: Schedule) -> Steps:
    return (
        types_step(problem),
        *_sorting(problem, groups),
        Step(
            "Join the groups",
            "Rising jobs go first, then constant jobs in any order, then falling jobs. Wherever "
            "two neighbours stand against this order, swapping them never costs time.",
            board.slots(order, [(len(groups[kind]), kind.value) for kind in MONOTONE]),
            source="Bolun, Statement 8 and Consequence 9",
        ),
        board.timed_step(problem, order, schedule, scope_remark(problem)),
    )


def _sorting(problem: Routed, groups: Groups) -> Iterable[Step]:
    steps = range(len(problem.routes[0]))
    for kind, ignored, first, result in (
        (JobType.RISING, -1, "lowest", "Statement 10 and Consequence 6"),
        (JobType.FALLING, 0, "highest", "Statement 11 and Consequence 8"),
    ):
        if len(groups[kind]) > 1:
            yield Step(
                f"Sort the {kind.value} jobs",
                f"Leaving {board.stage_name(problem, ignored)} aside, their profiles never "
                f"cross. The {first} goes first: {board.names(problem, groups[kind])}.",
                profiles(problem, groups[kind], set(steps) - {steps[ignored]}),
                source=f"Bolun, {result}, corrected",
            )


RULE = Rule("bolun-chain", "Bolun's rule for nested monotone jobs", check)
