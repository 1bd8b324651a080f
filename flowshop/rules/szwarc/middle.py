"""Three machines with a heavy middle one (Szwarc 1967, section 5, Theorem 4).

The paper needs the middle machine to outweigh both others. One of them is enough here.
"""

from heapq import nsmallest
from itertools import accumulate

from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.text import listed
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.johnson import Pairs, johnson_order, path_lengths
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps


def check(problem: Routed, _: Effort) -> Fit | Declined:
    if problem.job_count == 1:
        return Declined("It chooses a first and a last job, and this shop has only one.")
    columns = list(zip(*problem.times, strict=True))
    least = min(columns[1])
    most = {step: max(columns[step]) for step in (0, 2)}
    light = [step for step in most if most[step] <= least]
    longest = [
        f"on {board.stage_name(problem, step)}, {problem.show_time(most[step])}"
        for step in light or most
    ]
    if not light:
        return Declined(
            f"{board.stage_name(problem, 1)} is not heavy: "
            f"{board.takes(problem, columns[1].index(least), 1)}, less than the longest time "
            f"{', and '.join(longest)}."
        )
    reason = (
        f"The least time on {board.stage_name(problem, 1)}, {problem.show_time(least)}, is no "
        f"less than the longest time {', and '.join(longest)}."
    )
    if len(light) == 2:
        return Fit(reason, lambda: _choose_both_ends(problem, reason))
    return Fit(reason, lambda: _choose_one_end(problem, reason, light[0]))


def _choose_both_ends(problem: Routed, reason: str) -> Answer:
    times, jobs = problem.times, range(problem.job_count)
    _, first, last = min(
        (times[i][0] + times[j][2], i, j)
        for i in nsmallest(2, jobs, key=lambda job: times[job][0])
        for j in nsmallest(2, jobs, key=lambda job: times[job][2])
        if i != j
    )
    order = [first, *(job for job in jobs if job not in (first, last)), last]
    schedule = schedule_in_order(problem, order)
    return RULE.optimal(problem, schedule, lambda: _explain_both(problem, reason, order, schedule))


def _choose_one_end(problem: Routed, reason: str, light: int) -> Answer:
    # A light first machine is a light last machine with time running backwards.
    direction = 1 if light == 2 else -1
    rows = [row[::direction] for row in problem.times]
    pairs = [row[:2] for row in rows]
    others = johnson_order(pairs)
    ends = zip(others, _makespans_by_last_job(pairs, others), strict=True)
    totals = {job: end + rows[job][2] for job, end in ends}
    chosen = min(totals, key=totals.__getitem__)
    others.remove(chosen)
    order = [*others, chosen][::direction]
    schedule = schedule_in_order(problem, order)
    return RULE.optimal(
        problem, schedule, lambda: _explain_one(problem, reason, light, totals, order, schedule)
    )


def _makespans_by_last_job(pairs: Pairs, order: list[int]) -> list[int]:
    """For each place, the makespan on two machines if its job is moved to the end."""
    lengths = path_lengths(pairs, order)
    before = list(accumulate(lengths, max, initial=0))
    after = list(accumulate(reversed(lengths), max, initial=0))[::-1]
    load = sum(a for a, _ in pairs)
    return [
        max(before[place], after[place + 1] - a + b, load + b)
        for place, (a, b) in enumerate(pairs[job] for job in order)
    ]


def _explain_both(problem: Routed, reason: str, order: list[int], schedule: Schedule) -> Steps:
    first, middle, last = board.stage_names(problem)
    show, times = problem.show_time, problem.times
    lead, load, tail = times[order[0]][0], sum(b for _, b, _ in times), times[order[-1]][2]
    ends = {order[0]: [0], order[-1]: [2]}
    table = board.job_table(
        problem,
        range(problem.job_count),
        (first, middle, last),
        times.__getitem__,
        lambda job: ends.get(job, []),
    )
    return (
        Step(
            f"{middle} never pauses",
            f"{reason} So in any order the next job is ready for {middle} in time, and {last} is "
            f"free for each job that leaves it. {middle} is one unbroken bar of {show(load)}.",
        ),
        Step(
            "Choose the lead-in and the tail",
            f"Only the first job's time on {first} and the last job's time on {last} are left to "
            "choose, and they must be different jobs. The least sum comes when "
            f"{board.takes(problem, order[0], 0)} and {board.takes(problem, order[-1], 2)}.",
            (
                table,
                *board.slots(order, [(1, "first"), (len(order) - 2, "any order"), (1, "last")]),
            ),
            source="Szwarc 1967, Theorem 4, corrected",
        ),
        Step(
            "Add the three parts",
            f"All is done at {show(lead)} + {show(load)} + {show(tail)} = "
            f"{board.makespan(problem, schedule)}, and no schedule can do with less.",
            board.chart(problem, schedule, [(lead, "lead-in ends"), (lead + load, "tail begins")]),
        ),
    )


def _explain_one(
    problem: Routed,
    reason: str,
    light: int,
    totals: dict[int, int],
    order: list[int],
    schedule: Schedule,
) -> Steps:
    stages = board.stage_names(problem)
    outer = stages.pop(light)
    end, place = ("last", len(order) - 1) if light == 2 else ("first", 0)
    table = board.job_table(
        problem,
        sorted(totals, key=totals.__getitem__),
        (f"Time on {outer}", f"Total with this job {end}"),
        lambda job: (problem.times[job][light], totals[job]),
        lambda job: [1] if job == order[place] else [],
    )
    return (
        Step(
            f"{outer} holds nothing up",
            f"{reason} So {outer} adds only the {end} job's time to what {listed(stages)} "
            "need as a two-machine shop.",
        ),
        Step(
            f"Try each job {end}",
            f"Once the {end} job is fixed, Johnson's rule on {listed(stages)} orders the "
            f"others best. Job {problem.job_name(order[place])} gives the least total.",
            (table, *board.slots(order, marked=[place])),
            source="Szwarc 1967, Theorem 4, extended",
        ),
        board.timed_step(problem, order, schedule, f"Every job was tried {end}: none does better."),
    )


RULE = Rule("szwarc-middle", "Szwarc's rule for a heavy middle machine", check, machines=3)
