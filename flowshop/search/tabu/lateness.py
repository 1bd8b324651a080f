"""The greatest lateness as a makespan: each job ends with a wait that makes up for its due date."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain

from flowshop.model.bounds import unhindered_completions
from flowshop.model.precedence import respecting
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_from_queues
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Tactic
from flowshop.search.tabu.dispatch import dispatch
from flowshop.search.tabu.network import Network


def as_makespan(
    problem: Routed, best: Incumbent, shorten: Callable[[Routed, Incumbent], Tactic]
) -> Tactic:
    """Runs a tactic for the makespan, whose costs all exceed the lateness by the last due date."""
    dues = _dues(problem)
    shift, machines = max(dues), problem.machine_count
    extended = _with_deliveries(problem, [shift - due for due in dues])
    deliveries = tuple((((job, len(route)),),) for job, route in enumerate(problem.routes))

    def inwards(make: Callable[[], Schedule]) -> Schedule:
        return schedule_from_queues(extended, make().queues + deliveries)

    def outwards(make: Callable[[], Schedule]) -> Schedule:
        return schedule_from_queues(problem, make().queues[:machines])

    inner = Incumbent(best.bound + shift)

    def take_news() -> None:
        assert best.make is not None
        inner.offer(best.cost + shift, partial(inwards, best.make))
        inner.raise_bound(best.bound + shift)

    take_news()
    for share in chain(_most_urgent_first(extended, inner), shorten(extended, inner)):
        assert inner.make is not None
        best.offer(inner.cost - shift, partial(outwards, inner.make))
        best.raise_bound(inner.bound - shift)
        yield share
        take_news()


def _most_urgent_first(extended: Routed, best: Incumbent) -> Tactic:
    """The search's own starts favour short operations, which suits due dates badly."""
    network = Network(extended)
    time, tail = network.time, [0] * network.size  # Unlike the network's, it follows "after" too.
    for job in reversed(respecting(range(extended.job_count), extended.arcs)):
        for op in reversed(network.jobs[job]):
            after = network.job_after[op]
            rests = (time[other] + tail[other] for other in network.followers.get(op, ()))
            tail[op] = max([network.wait[after] + time[after] + tail[after], *rests])
    schedule = network.schedule_of((yield from dispatch(network, tail)))
    best.offer_made(schedule, schedule.cost(extended))
    yield 1.0


def _dues(problem: Routed) -> list[int]:
    """A due date that is missing or very far becomes one that still cannot decide the cost."""
    least_cost = problem.cost(unhindered_completions(problem))
    last_end = max(problem.releases) + sum(map(sum, problem.times + problem.lags))
    far = last_end - least_cost
    return [far if due is None else min(due, far) for due in problem.dues]


def _with_deliveries(problem: Routed, waits: list[int]) -> Routed:
    """Each job's wait leads to an operation of no length, on a machine of its own."""
    jobs = problem.job_count
    return replace(
        problem,
        objective="makespan",
        routes=tuple(
            (*route, own) for own, route in enumerate(problem.routes, len(problem.counts))
        ),
        times=tuple((*times, 0) for times in problem.times),
        lags=tuple((*lags[:-1], wait, 0) for lags, wait in zip(problem.lags, waits, strict=True)),
        dues=(None,) * jobs,
        counts=problem.counts + (1,) * jobs,
        changeovers=problem.changeovers + (None,) * jobs,
    )
