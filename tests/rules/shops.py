"""Seeded random shops that meet each rule's condition, and what every answer must satisfy."""

from dataclasses import replace
from itertools import combinations, zip_longest

from flowshop.model.explanation import AkersDiagram, Gallery, Graph, Slots, Table
from flowshop.model.job import Job
from flowshop.model.machine import Machine
from flowshop.model.operation import Operation
from flowshop.model.result import Result
from flowshop.model.shop import Shop
from flowshop.model.shorthand import flow_shop, job_shop
from flowshop.rules import Answer, attempt
from tests.shops import random_shop, routes_of


def flow(times, *, arcs=(), lags=(), objective="makespan"):
    """A flow shop. Arcs count jobs from 0, and lags follow the first machine."""
    jobs = list(flow_shop(times).jobs)
    for before, after in arcs:
        jobs[after] = replace(jobs[after], after=(*jobs[after].after, jobs[before].name))
    for job, lag in enumerate(lags):
        first, *rest = jobs[job].operations
        jobs[job] = replace(jobs[job], operations=(replace(first, lag=lag), *rest))
    return routes_of(Shop(jobs, objective=objective))


def routed(routes):
    return routes_of(job_shop(routes))


def one_machine(times, *, dues=(), weights=()):
    """A shop of jobs A, B, C and so on."""
    rows = zip_longest(times, dues, weights)
    return Shop(
        [
            Job(chr(65 + job), [Operation("M", time)], due=due, weight=weight or 1)
            for job, (time, due, weight) in enumerate(rows)
        ]
    )


def no_wait_shop(times):
    return Shop(
        [
            Job(str(job), [Operation("M1", a, max_wait=0), Operation("M2", b)])
            for job, (a, b) in enumerate(times, 1)
        ]
    )


def open_shop(times):
    return Shop([replace(job, any_route=True) for job in flow_shop(times).jobs])


def free(problem):
    return replace(problem, same_order=False)


def table(rng, jobs, machines, low=0, high=5):
    return [[rng.randint(low, high) for _ in range(machines)] for _ in range(jobs)]


def forest_arcs(rng, jobs):
    """An out-forest or an in-forest, in any numbering, with some redundant arcs."""
    ancestors, arcs = [], []
    for job in range(jobs):
        parent = rng.randrange(-1, job)
        ancestors.append([] if parent < 0 else [parent, *ancestors[parent]])
        arcs += [(up, job) for up in ancestors[job] if up == parent or rng.random() < 0.3]
    direction = rng.choice([1, -1])
    return _renumbered(rng, jobs, [arc[::direction] for arc in arcs])


def series_parallel_arcs(rng, jobs):
    """A series-parallel order with its direct arcs and some of the implied ones."""
    parts, closure = [[job] for job in range(jobs)], set()
    while len(parts) > 1:
        rng.shuffle(parts)
        one, other = parts.pop(), parts.pop()
        if rng.random() < 0.5:
            closure |= {(x, y) for x in one for y in other}
        parts.append(one + other)
    implied = {(x, z) for x, y in closure for middle, z in closure if y == middle}
    return [arc for arc in sorted(closure) if arc not in implied or rng.random() < 0.3]


def any_arcs(rng, jobs):
    arcs = [arc for arc in combinations(range(jobs), 2) if rng.random() < 0.4]
    return _renumbered(rng, jobs, arcs)


def _renumbered(rng, jobs, arcs):
    number = rng.sample(range(jobs), jobs)
    rng.shuffle(arcs)
    return [(number[before], number[after]) for before, after in arcs]


def _two_machines(rng, jobs):
    return flow(table(rng, jobs, 2))


def _two_jobs(rng, _):
    def route():
        return [(rng.choice("ABC"), rng.randint(0, 3)) for _ in range(rng.randint(1, 4))]

    return routed([route(), route()]) if rng.random() < 0.8 else flow(table(rng, 2, 4))


def _lags(rng, jobs):
    longest = rng.choice([2, 8])
    return flow(table(rng, jobs, 2), lags=[rng.randint(0, longest) for _ in range(jobs)])


def _forest(rng, jobs):
    return flow(table(rng, jobs, 2), arcs=forest_arcs(rng, jobs))


def _series_parallel(rng, jobs):
    return flow(table(rng, jobs, 2), arcs=series_parallel_arcs(rng, jobs))


def _outweighed_middle(rng, jobs):
    direction = rng.choice([1, -1])
    rows = [[rng.randint(3, 6), rng.randint(0, 3), rng.randint(0, 6)] for _ in range(jobs)]
    return flow([row[::direction] for row in rows])


def _light_middle(rng, jobs):
    if rng.random() < 0.5:
        return _outweighed_middle(rng, jobs)
    return flow([[a, rng.randint(0, min(a, c)), c] for a, c in table(rng, jobs, 2)])


def _heavy_middle(rng, jobs):
    direction, most = rng.choice([1, -1]), rng.choice([3, 8])
    rows = [
        [rng.randint(0, most), rng.randint(3, 6), rng.randint(0, 3)] for _ in range(max(2, jobs))
    ]
    return flow([row[::direction] for row in rows])


def _two_routes(rng, jobs):
    routes = [
        rng.choice(["AB", "BA"]),
        *rng.choices(["AB", "BA", "AB", "BA", "A", "B"], k=jobs - 1),
    ]
    return routed([[(machine, rng.randint(0, 4)) for machine in route] for route in routes])


def _constant(rng, jobs, objective="makespan"):
    machines = rng.randint(1, 4)
    return flow([[rng.randint(0, 4)] * machines for _ in range(jobs)], objective=objective)


def _nested(rng, jobs):
    machines, rows = rng.randint(2, 5), []
    level = {1: [0] * (machines - 1), -1: [0] * (machines - 1)}
    for _ in range(jobs):
        direction = rng.choice([1, 1, 0, -1, -1])
        if direction:
            level[direction] = sorted(time + rng.randint(0, 2) for time in level[direction])
            rows.append([*level[direction], level[direction][-1] + rng.randint(0, 4)][::direction])
        else:
            rows.append([rng.randint(0, 6)] * machines)
    return flow(rng.sample(rows, jobs))


def _pairwise_exact(rng, jobs):
    return rng.choice([_two_machines, _outweighed_middle, _two_routes])(rng, max(2, jobs))


def _alone(objective, *extras):
    def make(rng, jobs):
        return routes_of(random_shop(rng, jobs, 1, extras=["dues", *extras]), objective)

    return make


def _alike(rng, jobs):
    machines = [Machine("M1", count=rng.randint(1, 3) if jobs < 5 else 1)]
    return routes_of(Shop(flow_shop(table(rng, jobs, 1)).jobs, machines), "total-completion")


MEETING = {
    "fcfs": _alone("makespan", "releases"),
    "spt": _alike,
    "wspt": _alone("total-completion", "weights"),
    "edd": _alone("max-lateness"),
    "moore": _alone("late-jobs"),
    "lawler": _alone("max-lateness", "after"),
    "johnson": _two_machines,
    "akers": _two_jobs,
    "szwarc-lags": _lags,
    "levin-levner": _forest,
    "levin-levner-sp": _series_parallel,
    "johnson-3": _light_middle,
    "szwarc-middle": _heavy_middle,
    "szwarc-two-routes": _two_routes,
    "bolun-constant": _constant,
    "bolun-spt": lambda rng, jobs: _constant(rng, jobs, "total-completion"),
    "bolun-chain": _nested,
    "bolun-adjacent": _nested,
    "szwarc-pairwise-exact": _pairwise_exact,
}
"""For each exact rule, a maker of problems of about so many jobs that it must solve."""


def answer_of(method, problem):
    """The method's answer, which must exist and pass the checker."""
    answer = attempt(method, problem)
    assert isinstance(answer, Answer), answer.reason
    Result(
        free(problem),
        answer.schedule,
        answer.bound or answer.schedule.cost(problem),
        "any-order",
        method,
    )
    return answer


def order_of(method, problem):
    """The method's order, with jobs counted from 1."""
    return [job + 1 for job in answer_of(method, problem).schedule.common_order]


def figures_of(steps, kind=object):
    found = [figure for step in steps for figure in step.figures]
    found += [inner for figure in found if isinstance(figure, Gallery) for inner in figure.figures]
    return [figure for figure in found if isinstance(figure, kind)]


def text_of(steps):
    return " ".join(f"{step.title}. {step.text}" for step in steps)


def assert_sound(steps):
    """The explanation is short, and its figures point only at things that they hold."""
    assert 0 < len(steps) <= 30
    assert all(step.title and 0 < len(step.text) < 1500 for step in steps)
    for figure in figures_of(steps):
        if isinstance(figure, Table):
            assert len(figure.rows) <= 30
            assert {len(row) for row in figure.rows} == {len(figure.header)}
            assert all(r < len(figure.rows) and c < len(figure.header) for r, c in figure.marked)
        elif isinstance(figure, Graph):
            assert 0 < len(figure.nodes) <= 30
            assert all(max(a.source, a.target) < len(figure.nodes) for a in figure.arrows)
        elif isinstance(figure, Slots):
            assert all(0 <= place < len(figure.jobs) for place in figure.marked)
            assert all(0 <= low < high <= len(figure.jobs) for low, high, _ in figure.brackets)
        elif isinstance(figure, AkersDiagram):
            assert list(figure.path) == sorted(figure.path)
