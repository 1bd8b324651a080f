"""Two machines, visited in either order or singly (Szwarc 1967, section 4; Jackson's rule)."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import factorial, prod

from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule, Visit
from flowshop.model.timing import schedule_at
from flowshop.rules import board
from flowshop.rules.johnson import johnson_order, pairs_table, path_lengths
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps
from flowshop.rules.szwarc.akers_friedman import revisit

_MOST_MULTIPLIED_OUT = 7
"""With larger groups, a count is left as factorials, since it could pass 15 digits."""


@dataclass(frozen=True)
class Side:
    """A machine's jobs: those that go on to the other, those that stay, and those that come."""

    machine: int
    other: int
    leaving: list[int]
    staying: list[int]
    coming: list[int]

    @property
    def queue(self) -> tuple[Visit, ...]:
        firsts = [(job, 0) for job in (*self.leaving, *self.staying)]
        return (*firsts, *[(job, 1) for job in self.coming])


def check(problem: Routed, _: Effort) -> Fit | Declined:
    machines = sorted(set().union(*set(problem.routes)))
    if len(machines) != 2:
        return Declined(f"It needs exactly 2 machines, and this shop has {len(machines):,}.")
    one, other = map(problem.machine_name, machines)
    return revisit(problem) or Fit(
        f"Every job visits {one}, {other} or both, once each.", lambda: _answer(problem, *machines)
    )


def _answer(problem: Routed, a: int, b: int) -> Answer:
    routed: dict[tuple[int, ...], list[int]] = {(a, b): [], (b, a): [], (a,): [], (b,): []}
    for job, route in enumerate(problem.routes):
        routed[route].append(job)
    there, back = (johnson_order(problem.times, routed[route]) for route in ((a, b), (b, a)))
    sides = Side(a, b, there, routed[a,], back), Side(b, a, back, routed[b,], there)
    schedule = _timed(problem, sides)
    return RULE.optimal(problem, schedule, lambda: _explain(problem, sides, schedule))


def _timed(problem: Routed, sides: tuple[Side, Side]) -> Schedule:
    """No first operation waits for a second, so two passes time them all."""
    starts: list[tuple[int, ...]] = [()] * problem.job_count
    free = [0] * problem.machine_count
    for side in sides:
        for job in (*side.leaving, *side.staying):
            starts[job] = (free[side.machine],)
            free[side.machine] += problem.times[job][0]
    for side in sides:
        for job in side.coming:
            start = max(free[side.machine], starts[job][0] + problem.times[job][0])
            starts[job] += (start,)
            free[side.machine] = start + problem.times[job][1]
    queues = {side.machine: side.queue for side in sides}
    return schedule_at(problem, starts, [[queues.get(k, ())] for k in range(len(free))])


def _explain(problem: Routed, sides: tuple[Side, Side], schedule: Schedule) -> Steps:
    sets = [
        f"{label}: {board.names(problem, sorted(jobs))}."
        for side in sides
        for jobs, label in _groups(problem, side)[:2]
        if jobs
    ]
    queues = [
        figure
        for side in sides
        for figure in board.slots(
            [job for job, _ in side.queue],
            [(len(jobs), label) for jobs, label in _groups(problem, side)],
            marked=range(len(side.leaving)),
            caption=board.queue_caption(problem, side.machine),
        )
    ]
    return (
        Step("Group the jobs by route", " ".join(sets)),
        *(_sorting(problem, side) for side in sides if side.leaving),
        Step(
            "Feed the other machine first",
            "Each machine begins with the jobs that the other is waiting for, goes on with those "
            "that need it alone, and ends with those that come from the other.",
            tuple(queues),
            source="Szwarc 1967, Theorem 1",
        ),
        _verdict(problem, sides, schedule),
        *_counting(problem, sides),
    )


def _groups(problem: Routed, side: Side) -> list[tuple[list[int], str]]:
    here, there = problem.machine_name(side.machine), problem.machine_name(side.other)
    return [
        (side.leaving, f"{here} then {there}"),
        (side.staying, f"{here} only"),
        (side.coming, f"{there} then {here}"),
    ]


def _sorting(problem: Routed, side: Side) -> Step:
    here, there = problem.machine_name(side.machine), problem.machine_name(side.other)
    table = pairs_table(problem, problem.times, side.leaving, (here, there))
    return Step(
        f"Sort the jobs that start on {here}",
        f"By themselves they are a two-machine flow shop. Johnson's rule puts those quicker on "
        f"{here} first, by rising time there, and the others last, by falling time on {there}: "
        f"{board.names(problem, side.leaving)}.",
        (table,),
        source="Szwarc 1967, Theorem 2",
    )


def _verdict(problem: Routed, sides: tuple[Side, Side], schedule: Schedule) -> Step:
    def terms() -> Iterable[tuple[str, int]]:
        for side in sides:
            load = sum(problem.times[job][step] for job, step in side.queue)
            yield f"all the work of {problem.machine_name(side.machine)}", load
            alone = max(path_lengths(problem.times, side.leaving), default=0)
            yield f"the jobs that visit {_groups(problem, side)[0][1]}, by themselves", alone

    bounds = list(terms())
    largest, _ = max(bounds, key=lambda bound: bound[1])
    return Step(
        "Why no schedule is faster",
        f"No schedule can beat any of these four times. The largest is for {largest}, and "
        f"this schedule reaches it: all is done at {board.makespan(problem, schedule)}.",
        (board.bounds_table(problem, bounds), *board.chart(problem, schedule)),
    )


def _counting(problem: Routed, sides: tuple[Side, Side]) -> Steps:
    """The paper's counts, for its own case: both routes, and no job on one machine alone."""
    if any(side.staying or not side.leaving for side in sides):
        return ()

    def work(jobs: list[int], step: int) -> int:
        return sum(problem.times[job][step] for job in jobs)

    slow, quick = sorted(sides, key=lambda side: -work(side.leaving, 0))
    here, there = problem.machine_name(slow.machine), problem.machine_name(quick.machine)
    is_level = work(slow.leaving, 0) == work(quick.leaving, 0)
    if is_level or work(slow.coming, 1) >= work(quick.coming, 1):
        free = [len(side.leaving) for side in sides]
        why = "Neither machine waits" if is_level else f"{here} ends last and never waits"
        why += " as long as each feeds the other first, however the jobs stand within the groups"
    else:
        free = [len(quick.leaving)]
        why = (
            f"The jobs that start on {there} are all done there before {here} wants them. So they "
            f"may stand in any order on each machine, beside Johnson's order of the others"
        )
    count = " × ".join(f"({jobs:,}!)²" for jobs in free)
    if max(free) <= _MOST_MULTIPLIED_OUT:
        count += f" = {prod(map(factorial, free)) ** 2:,}"
    text = (
        f"{why}. So the number of optimal programmes, each an order for both machines, is at "
        f"least {count}. The paper counts only these; there may be more."
    )
    return (
        Step("Count the optimal programmes", text, source="Szwarc 1967, section 4, cases 1 to 3"),
    )


RULE = Rule(
    "szwarc-two-routes",
    "Szwarc's rule for two machines, routes both ways",
    check,
    flow_shops_only=False,
)
