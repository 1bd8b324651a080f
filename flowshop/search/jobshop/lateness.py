"""The greatest lateness as a makespan: each job ends with a wait that makes up for its due date."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

from flowshop.model.bounds import unhindered_completions
from flowshop.model.precedence import respecting
from flowshop.model.problem import Problem
from flowshop.model.schedule import Queues
from flowshop.search.incumbent import Incumbent, Plan, Search
from flowshop.search.jobshop.dispatch import dispatch
from flowshop.search.jobshop.network import Network


def as_makespan(
    problem: Problem, best: Incumbent, search: Callable[[Problem, Incumbent], Search]
) -> Search:
    """Runs a search for the makespan, whose costs all exceed the lateness by the last due date."""
    dues = _dues(problem)
    shift, machines = max(dues), problem.machine_count
    extended = with_deliveries(problem, [shift - due for due in dues])
    deliveries = delivery_queues(problem)

    def outer() -> Incumbent:
        plan = replace(best.plan, queues=best.plan.queues + deliveries)
        return Incumbent(plan, best.cost + shift, best.bound + shift)

    inner = outer()
    steps = chain(_most_urgent_first(extended, inner), search(extended, inner))
    while not best.proved:
        inner.take(outer())
        next(steps, None)
        best.offer(Plan(queues=inner.plan.queues[:machines]), inner.cost - shift)
        best.raise_bound(inner.bound - shift)
        best.work, inner.work = best.work + inner.work, 0
        yield


def _most_urgent_first(extended: Problem, best: Incumbent) -> Search:
    """The search's own starts favour short operations, which suits due dates badly."""
    network = Network(extended)
    time, tail = network.time, [0] * network.size  # Unlike the network's, it follows "after" too.
    for job in reversed(respecting(range(extended.job_count), extended.arcs)):
        for op in reversed(network.jobs[job]):
            after = network.job_after[op]
            rests = (time[other] + tail[other] for other in network.followers.get(op, ()))
            tail[op] = max([network.wait[after] + time[after] + tail[after], *rests])
    plan = network.plan_of((yield from dispatch(network, tail)))
    best.offer(plan, plan.schedule(extended).cost(extended))


def _dues(problem: Problem) -> list[int]:
    """A due date that is missing or very far becomes one that still cannot decide the cost."""
    least_cost = problem.cost(unhindered_completions(problem))
    far = last_end(problem) - least_cost
    return [far if due is None else min(due, far) for due in problem.dues]


def last_end(problem: Problem) -> int:
    """No job ends later, whatever the queues."""
    return max(problem.releases) + sum(map(sum, problem.times + problem.lags))


def delivery_queues(problem: Problem) -> Queues:
    """What `with_deliveries` adds to the queues of a plan."""
    return tuple((((job, len(route)),),) for job, route in enumerate(problem.routes))


def with_deliveries(problem: Problem, waits: list[int]) -> Problem:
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
