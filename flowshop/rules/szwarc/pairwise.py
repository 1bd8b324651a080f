"""A job shop solved two jobs at a time (Szwarc 1967, section 3). It may yield no schedule."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise

from flowshop.model.errors import DeadlockError
from flowshop.model.explanation import Arrow, Gallery, Graph, Node, Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.text import listed
from flowshop.model.timing import schedule_from_queues
from flowshop.rules import board
from flowshop.rules.johnson import path_lengths
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps
from flowshop.rules.szwarc.akers import turns
from flowshop.rules.szwarc.akers_friedman import deadlock_step, revisit
from flowshop.rules.szwarc.plane import Plane

_MAX_JOBS_DRAWN = 6
"""Six jobs already make 15 diagrams."""
_MAX_PAIRS_TOLD = 6
_MAX_ROUTE_DRAWN = 20
_FIRST_TRIED = 12
_STEPS_PER_PAIR = 300
"""The `Effort` of each pair, beside what its plane spends."""

Cycle = tuple[int, int, int]
"""Three jobs that must each go before the next, and the last before the first."""


@dataclass
class Pairing:
    """What the pairs' best paths ask of the machines. A tie goes to the job earlier in `ranking`.

    `hardest` is the longest time that a pair needs, and that pair, or else the only job.
    """

    ranking: Sequence[int]
    queues: list[list[int]]
    hardest: tuple[int, tuple[int, ...]]
    cycles: dict[int, Cycle] = field(default_factory=dict)


def check(problem: Routed, effort: Effort) -> Fit | Declined:
    if declined := revisit(problem):
        return declined
    pairing = pair_up(problem, range(problem.job_count), effort)
    schedule = combine(problem, pairing)
    if isinstance(schedule, Declined):
        return schedule
    return Fit(
        "The best paths of all pairs fit together into one schedule.",
        lambda: _answer(problem, pairing, schedule),
    )


def pair_up(problem: Routed, ranking: Sequence[int], effort: Effort) -> Pairing:
    """Adds the jobs to the machines' queues in turn, and stops at one that has no place."""
    alone = sum(problem.times[ranking[0]]), (ranking[0],)
    pairing = Pairing(ranking, [[] for _ in problem.counts], alone)
    for count, job in enumerate(ranking):
        if count == _FIRST_TRIED:  # Most shops have failed by now. The others pay in advance.
            effort.spend(_STEPS_PER_PAIR * len(ranking) * (len(ranking) - 1) // 2)
        leader = {}
        for earlier in ranking[:count]:
            plane = Plane(problem, earlier, job, effort)
            leader[earlier] = _leaders(problem, plane)
            if plane.length > pairing.hardest[0] or count == 1:
                pairing.hardest = plane.length, plane.jobs
        for machine in problem.routes[job]:
            queue = pairing.queues[machine]
            ahead = [leader[other][machine] == other for other in queue]
            for place in range(len(queue) - 1):
                if ahead[place + 1] and not ahead[place]:
                    pairing.cycles[machine] = job, queue[place], queue[place + 1]
            queue.insert(sum(ahead), job)
        if pairing.cycles:
            break
    return pairing


def _leaders(problem: Routed, plane: Plane) -> dict[int, int]:
    """Which of the two jobs each machine serves first."""
    if problem.is_flow_shop:
        # Operations of no length could overtake for no gain, and so start a cycle.
        stages = list(zip(*(problem.times[job] for job in plane.jobs), strict=True))
        if max(path_lengths(stages, range(len(stages)))) == plane.length:
            return dict.fromkeys(problem.routes[0], plane.jobs[0])
    return {problem.routes[job][step]: job for job, step in reversed(turns(problem, plane))}


def combine(problem: Routed, pairing: Pairing) -> Schedule | Declined:
    """The earliest schedule with the pairs' orders, unless they form a cycle or a deadlock."""
    if pairing.cycles:
        demands = [
            "on {}, job {} before {}, {} before {} and {} before {}".format(
                problem.machine_name(machine), *map(problem.job_name, (x, y, y, z, z, x))
            )
            for machine, (x, y, z) in sorted(pairing.cycles.items())
        ]
        return Declined(
            f"The pairs' best paths go round in a cycle: {'; '.join(demands[:3])}.",
            lambda: pairing_steps(problem, pairing),
        )
    queues = [
        [[(job, problem.routes[job].index(machine)) for job in queue]]
        for machine, queue in enumerate(pairing.queues)
    ]
    try:
        return schedule_from_queues(problem, queues)
    except DeadlockError as error:
        ring = deadlock_step(problem, error)
        return Declined(
            f"The pairs give each machine an order, but no schedule. {ring.text}",
            lambda: (*pairing_steps(problem, pairing), ring),
        )


def _answer(problem: Routed, pairing: Pairing, schedule: Schedule) -> Answer:
    loads = [sum(problem.times[job][step] for job, step in units[0]) for units in schedule.queues]
    needed, pair = pairing.hardest
    bound = max(needed, *loads)

    def explain() -> Steps:
        show, gap = problem.show_time, schedule.cost(problem) - bound
        jobs = listed([f"job {problem.job_name(job)}" for job in pair])
        verdict = (
            f"The schedule ends {show(gap)} later than that, so a faster one may exist."
            if gap
            else "The schedule reaches that, so it is optimal."
        )
        closing = Step(
            "Time the orders and compare with a bound",
            f"The orders do not deadlock, and all is done at {board.makespan(problem, schedule)}. "
            f"It takes {show(needed)} to do just {jobs}, "
            f"and {problem.machine_name(loads.index(max(loads)))} has {show(max(loads))} of work, "
            f"so nothing ends before {show(bound)}. {verdict}",
            board.chart(problem, schedule),
        )
        return *pairing_steps(problem, pairing), closing

    return RULE.candidate(schedule, explain, bound)


def pairing_steps(problem: Routed, pairing: Pairing) -> Steps:
    """The grid of pair diagrams and each machine's arrows, for all jobs or a telling few."""
    jobs, sample = list(pairing.ranking), ""
    if len(jobs) > _MAX_JOBS_DRAWN:
        chosen = next(iter(pairing.cycles.values()), {*pairing.hardest[1], *jobs[:2]})
        jobs = [job for job in jobs if job in chosen]
        sample = f" Only jobs {board.names(problem, jobs)} are shown."
    planes = [Plane(problem, *pair) for pair in combinations(jobs, 2)]
    diagrams = [
        plane.diagram(
            f"{listed(list(map(problem.job_name, plane.jobs)))}: {problem.show_time(plane.length)}",
            marked=any({*plane.jobs} <= {*cycle} for cycle in pairing.cycles.values()),
        )
        for plane in planes
        if max(plane.end) <= _MAX_ROUTE_DRAWN
    ]
    lengths = "".join(
        " Jobs {} and {} need {}.".format(
            *map(problem.job_name, plane.jobs), problem.show_time(plane.length)
        )
        for plane in (planes if len(planes) <= _MAX_PAIRS_TOLD else ())
    )
    graphs = list(_machine_graphs(problem, pairing, jobs, planes))
    outcome = (
        "The marked arrows go round in a cycle, so that machine has no order that suits all pairs."
        if pairing.cycles
        else "On every machine the arrows line the jobs up in one order."
    )
    return (
        Step(
            "Solve every pair of jobs",
            "Find the shortest Akers path for each two jobs, as if they were alone in the shop, "
            f"and note which goes first on each machine that they share.{sample}{lengths}",
            (Gallery(tuple(diagrams)),) if diagrams else (),
            source="Szwarc 1967, section 3",
        ),
        Step(
            "Collect the arrows of each machine",
            f"An arrow leads from the job that goes first to the other. {outcome}",
            (Gallery(tuple(graphs)),) if graphs else (),
        ),
    )


def _machine_graphs(
    problem: Routed, pairing: Pairing, jobs: list[int], planes: list[Plane]
) -> Iterable[Graph]:
    leaders = {plane.jobs: _leaders(problem, plane) for plane in planes}
    visited = sorted({machine for job in jobs for machine in problem.routes[job]})
    for machine in list(dict.fromkeys([*pairing.cycles, *visited]))[: board.MAX_COLUMNS]:
        served = [job for job in jobs if machine in problem.routes[job]]
        cycle = pairing.cycles.get(machine, ())
        marked = set(pairwise([*cycle, *cycle[:1]]))
        arcs = [
            (x, y) if leaders[x, y][machine] == x else (y, x) for x, y in combinations(served, 2)
        ]
        caption = problem.machine_name(machine)
        if not pairing.cycles:
            caption += f": {board.names(problem, pairing.queues[machine])}"
        yield Graph(
            tuple(Node(problem.job_name(job), "", (job,), job in cycle) for job in served),
            tuple(Arrow(served.index(x), served.index(y), "", (x, y) in marked) for x, y in arcs),
            "ring",
            caption,
        )


RULE = Rule(
    "szwarc-pairwise",
    "Szwarc's pairwise method",
    check,
    flow_shops_only=False,
    automatic=False,
)
