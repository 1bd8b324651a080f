"""Whether machine orders can be carried out (Akers and Friedman; Szwarc 1967, section 3)."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from flowshop.model.errors import DeadlockError
from flowshop.model.explanation import Arrow, Figure, Graph, Node, Step
from flowshop.model.precedence import find_cycle
from flowshop.model.routed import Feature, Routed
from flowshop.model.schedule import Schedule, Visit
from flowshop.model.text import listed
from flowshop.model.timing import precedence_visits, schedule_from_queues, schedule_in_order, waits
from flowshop.rules import board
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps


def check(problem: Routed, _: Effort) -> Fit | Declined:
    """The orders under test are those of the table: each machine takes its jobs as typed."""
    if declined := revisit(problem):
        return declined
    for (before, step), (after, _step) in precedence_visits(problem):
        if before > after:
            first, second = problem.job_name(after), problem.job_name(before)
            return Declined(
                f"As typed, {problem.machine_name(problem.routes[before][step])} takes job "
                f"{first} before job {second}, but {first} must come after {second}: a deadlock.",
                lambda: _explain_deadlock(problem),
            )
    return Fit("With the jobs as typed, no operations wait in a ring.", lambda: _answer(problem))


def revisit(problem: Routed) -> Declined | None:
    """An order of jobs tells a machine what to do only if no job comes to it twice."""
    for job, route in enumerate(problem.routes[:1] if problem.is_flow_shop else problem.routes):
        seen: set[int] = set()
        for machine in route:
            if machine in seen:
                return Declined(
                    f"No job may visit a machine twice, but job {problem.job_name(job)} returns "
                    f"to {problem.machine_name(machine)}."
                )
            seen.add(machine)
    return None


def deadlock_ring(problem: Routed, ring: Sequence[Visit]) -> Graph:
    """Operations that each wait for the next, and the last for the first."""
    nodes = [_node(problem, visit) for visit in ring]
    if len(ring) > board.MAX_DRAWN:
        kept = board.MAX_DRAWN - 1
        nodes[kept:] = [Node("…", f"{len(ring) - kept:,} more")]
    arrows = (Arrow(k, (k + 1) % len(nodes), "waits for", True) for k in range(len(nodes)))
    caption = "Each operation waits for the next, so none can start."
    return Graph(tuple(nodes), tuple(arrows), "ring", caption)


def deadlock_step(problem: Routed, error: DeadlockError) -> Step:
    text = str(error) if len(error.ring) <= board.MAX_DRAWN else "These orders deadlock."
    return Step("A ring of waits", text, (deadlock_ring(problem, error.ring),))


def _node(problem: Routed, visit: Visit, remark: str = "") -> Node:
    job, step = visit
    machine = problem.machine_name(problem.routes[job][step])
    return Node(problem.job_name(job), f"on {machine}{remark}", (job,))


def _as_typed(problem: Routed) -> Schedule:
    return schedule_in_order(problem, range(problem.job_count))


def _answer(problem: Routed) -> Answer:
    schedule = _as_typed(problem)
    return RULE.candidate(schedule, lambda: _explain(problem, schedule))


def _explain(problem: Routed, schedule: Schedule) -> Steps:
    return (
        Step(
            "Draw who waits for whom",
            "Let each machine take its jobs as typed. Join each operation to the next of its job "
            "and to the next on its machine. The orders can be carried out exactly when these "
            "arrows form no ring. Here every arrow leads on within a job or to a later job, so "
            "there is none.",
            _network(problem, schedule),
            source="Szwarc 1967, section 3, after Akers and Friedman, corrected",
        ),
        Step(
            "Time the operations",
            "Follow the arrows, starting each operation as soon as all that it waits for is "
            f"over. All is done at {board.makespan(problem, schedule)}. This tests and times the "
            "given orders; it does not look for better ones.",
            board.chart(problem, schedule),
        ),
        *lesson(problem),
    )


def _network(problem: Routed, schedule: Schedule) -> tuple[Figure, ...]:
    if problem.operation_count > board.MAX_DRAWN:
        return ()
    nodes = {
        (job, step): _node(problem, (job, step), f" at {problem.show_time(start)}")
        for job, starts in enumerate(schedule.starts)
        for step, start in enumerate(starts)
    }
    place = {visit: index for index, visit in enumerate(nodes)}
    arrows = (Arrow(place[one], place[other]) for one, other, _ in waits(problem, schedule.queues))
    return (Graph(tuple(nodes.values()), tuple(dict.fromkeys(arrows))),)


def _explain_deadlock(problem: Routed) -> Steps:
    try:
        schedule_from_queues(problem, _as_typed(problem).queues)
    except DeadlockError as error:
        return (deadlock_step(problem, error),)
    return ()


def lesson(problem: Routed) -> Steps:
    """Whether the routes of this shop allow a deadlock at all, with one that they do allow."""
    title = "Can machine orders deadlock here?"
    ring = _possible_ring(problem)
    if not ring:
        text = (
            "A deadlock needs machines in a ring, with a job that goes from each to the next. "
            "All routes here lead through the machines in one direction, so the routes alone "
            "never make orders deadlock."
        )
        return (Step(title, text),)
    if len(ring) > board.MAX_DRAWN:
        return (Step(title, f"Yes: {len(ring):,} operations could wait in a ring."),)
    orders = [
        f"{problem.machine_name(problem.routes[job][step])} takes job {problem.job_name(other)} "
        f"before job {problem.job_name(job)}"
        for (job, step), (other, _) in pairwise([*ring, ring[0]])
        if other != job
    ]
    if not orders:
        text = (
            f"Yes. Job {problem.job_name(ring[0][0])} returns to a machine, which would wait for "
            "ever if it were told to serve the later visit first."
        )
    else:
        text = (
            f"Yes. Suppose that {listed(orders)}. Then each machine waits for a job that "
            "is still held up at another."
        )
    return (Step(title, text, (deadlock_ring(problem, ring),)),)


def _possible_ring(problem: Routed) -> list[Visit]:
    """A ring of waits that some machine orders would cause, or an empty list."""
    carrier: dict[tuple[int, int], Visit] = {}
    for job, route in enumerate(problem.routes):
        for step, move in enumerate(pairwise(route)):
            carrier.setdefault(move, (job, step))
    machines = find_cycle(problem.machine_count, list(carrier))

    def visits() -> Iterable[Visit]:
        for later, earlier in pairwise([*machines, *machines[:1]]):
            job, step = carrier[earlier, later]
            yield from ((job, step + 1), (job, step))

    return list(dict.fromkeys(visits()))


RULE = Rule(
    "akers-friedman",
    "Akers and Friedman's deadlock test",
    check,
    objective=None,
    features=frozenset(
        {Feature.PRECEDENCE, Feature.LAGS, Feature.RELEASES, Feature.WEIGHTS, Feature.CHANGEOVERS}
    ),
    flow_shops_only=False,
    automatic=False,
    lesson=lesson,
)
