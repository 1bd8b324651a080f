"""Two machines that each job may visit in either order (Gonzalez and Sahni 1976)."""

from dataclasses import dataclass, replace

from flowshop.model.explanation import Step
from flowshop.model.problem import Problem
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule, Visit
from flowshop.model.timing import schedule_at
from flowshop.rules import board
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Steps
from flowshop.rules.szwarc.akers_friedman import revisit
from flowshop.rules.textbook import GONZALEZ_SAHNI


@dataclass(frozen=True)
class Arrangement:
    """The `pivot` goes from `second` to `first`, and all others from `first` to `second`.

    `times` holds each job's time on these two, or 0 where it skips one.
    """

    first: int
    second: int
    times: list[tuple[int, int]]
    pivot: int
    early: list[int]
    late: list[int]


def check(problem: Routed, _: Effort) -> Declined:
    return Declined("It needs jobs that may take two machines in either order, and none may.")


def check_wider(whole: Problem, problem: Routed, _: Effort) -> Fit | Declined:
    machines = sorted(set().union(*set(problem.routes)))
    if len(machines) != 2:
        return Declined(f"It needs exactly 2 machines, and this shop has {len(machines):,}.")
    for job in whole.shop.jobs:
        if len(job.operations) > 1 and not job.any_route:
            return Declined(f"It needs open routes, but that of job {job.name} is fixed.")
    if whole.links:
        return Declined("It would ignore that this shop limits the waits between steps.")
    one, other = map(problem.machine_name, machines)
    return revisit(problem) or Fit(
        f"Every job may take {one} and {other} in either order.",
        lambda: _answer(problem, _plan(problem, *machines)),
    )


def _plan(problem: Routed, first: int, second: int) -> Arrangement:
    rows = (dict(zip(*row, strict=True)) for row in zip(problem.routes, problem.times, strict=True))
    times = [(row.get(first, 0), row.get(second, 0)) for row in rows]
    pivot = max(range(len(times)), key=lambda job: min(times[job]))
    if times[pivot][0] > times[pivot][1]:
        return _plan(problem, second, first)
    early = [job for job, (a, b) in enumerate(times) if a <= b and job != pivot]
    late = [job for job, (a, b) in enumerate(times) if a > b]
    return Arrangement(first, second, times, pivot, early, late)


def _answer(problem: Routed, plan: Arrangement) -> Answer:
    others = [*plan.early, *plan.late]
    turns = [
        (plan.pivot, plan.second),
        *((job, machine) for job in others for machine in (plan.first, plan.second)),
        (plan.pivot, plan.first),
    ]
    starts = [[0] * len(route) for route in problem.routes]
    queues: list[list[Visit]] = [[] for _ in problem.counts]
    walks: dict[int, tuple[int, ...]] = {}
    ready, free = [0] * problem.job_count, [0] * problem.machine_count
    for job, machine in turns:
        if machine in problem.routes[job]:
            step = problem.routes[job].index(machine)
            starts[job][step] = max(ready[job], free[machine])
            ready[job] = free[machine] = starts[job][step] + problem.times[job][step]
            queues[machine].append((job, step))
            walks[job] = (*walks.get(job, ()), step)
    schedule = schedule_at(problem, starts, [[queue] for queue in queues])
    schedule = replace(schedule, walks={job: walk for job, walk in walks.items() if len(walk) > 1})
    return GONZALEZ_SAHNI.optimal(problem, schedule, lambda: _explain(problem, plan, schedule))


def _explain(problem: Routed, plan: Arrangement, schedule: Schedule) -> Steps:
    first, second = problem.machine_name(plan.first), problem.machine_name(plan.second)
    pivot, times = problem.job_name(plan.pivot), plan.times
    table = board.job_table(
        problem,
        range(len(times)),
        (first, second, "Smaller"),
        lambda job: (*times[job], min(times[job])),
        lambda job: [2] if job == plan.pivot else [],
    )
    queues = [
        figure
        for machine in (plan.first, plan.second)
        for figure in board.slots(
            [job for job, _ in schedule.queues[machine][0]],
            caption=board.queue_caption(problem, machine),
        )
    ]
    return (
        Step(
            "Choose the pivot",
            f"Take each job's smaller time. The largest of these belongs to job {pivot}, on "
            f"{first}. So job {pivot} opens {second} and closes {first}.",
            (table,),
        ),
        Step(
            "Send the others the opposite way",
            f"They go through {first} and then {second}. Those that are no longer on {first} than "
            f"on {second} lead: {board.names(problem, plan.early)}. The others follow: "
            f"{board.names(problem, plan.late)}. Within each group any order will do.",
            tuple(queues),
        ),
        _verdict(problem, plan, schedule),
    )


def _verdict(problem: Routed, plan: Arrangement, schedule: Schedule) -> Step:
    longest = max(range(len(plan.times)), key=lambda job: sum(plan.times[job]))
    loads = zip((plan.first, plan.second), map(sum, zip(*plan.times, strict=True)), strict=True)
    bounds = [(f"All the work of {problem.machine_name(m)}", load) for m, load in loads]
    bounds.append((f"The longest job, {problem.job_name(longest)}", sum(plan.times[longest])))
    return Step(
        "Why no schedule is faster",
        "No schedule can beat any of these three times, and this one reaches the largest: all is "
        f"done at {board.makespan(problem, schedule)}.",
        (board.bounds_table(problem, bounds), *board.chart(problem, schedule)),
        "Gonzalez and Sahni 1976",
    )
