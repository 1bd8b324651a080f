import random
from itertools import islice

import pytest

from flowshop.model.shorthand import flow_shop, job_shop
from flowshop.search import tabu
from flowshop.search.scheduler import Team
from flowshop.search.tabu import improve
from flowshop.search.tabu.fixed import FixedNetwork
from flowshop.search.tabu.improve import Relinking
from flowshop.wasm import interpreted
from tests.brute_force import optimum
from tests.certificates import certify_bound
from tests.search.driving import poor_start, shorten_steps, standing, steps_of
from tests.search.tabu.shops import (
    benchmark,
    classic_problem,
    mixed_problem,
    tiny_problem,
)
from tests.shops import general, random_shop, routes_of


def run(problem, steps, *, seed=0, role=0, best=None):
    """The incumbent after at most so many steps, and its cost, bound and work after each."""
    best = best or poor_start(problem)
    search = islice(steps_of(problem, best, seed, role), steps)
    trace = [(best.cost, best.bound, best.work) for _ in search]
    assert best.schedule.cost(problem) == best.cost
    return best, trace


@pytest.fixture
def short_steps(monkeypatch):
    """Steps so short that even a tiny shop takes many."""
    shorten_steps(monkeypatch, 300)


@pytest.mark.parametrize("longest", [1, 5, 10**12])
def test_it_proves_the_optimum_of_brute_force(longest):
    rng = random.Random(longest)
    for _ in range(60):
        problem = tiny_problem(rng, longest)
        best, _ = run(problem, 200, role=rng.randrange(2))
        assert best.cost == best.bound == optimum(problem)
        certify_bound(general(problem), best.bound)


@pytest.mark.usefixtures("short_steps")
def test_a_run_that_is_cut_short_claims_nothing_false():
    rng = random.Random(1)
    unproved = 0
    for _ in range(60):
        problem = mixed_problem(rng, 6, 4, rng.choice([3, 30]))
        least = poor_start(problem)
        for _ in steps_of(problem, least, 0, 1):
            assert least.bound <= least.cost
        best, trace = run(problem, rng.randint(1, 30), seed=rng.randrange(9), role=rng.randrange(3))
        assert all(bound <= least.cost <= cost for cost, bound, _ in trace)
        unproved += not best.proved
    assert unproved >= 10


@pytest.mark.parametrize("longest", [9, 10**11])
@pytest.mark.parametrize("flow", [False, True])
def test_compiled_equals_interpreted(flow, longest, monkeypatch):
    shorten_steps(monkeypatch, 20_000)
    monkeypatch.setattr(improve, "FIRST_PATIENCE", 20)
    rng = random.Random(4)
    if flow:
        problem = routes_of(random_shop(rng, 7, 6, longest=longest), any_order=True)
    else:
        problem = classic_problem(rng, 7, 6, longest)
    compiled = standing(run(problem, 25)[0])
    with interpreted():
        assert standing(run(problem, 25)[0]) == compiled


def test_a_seed_repeats_and_other_seeds_and_roles_differ():
    problem = classic_problem(random.Random(2), 15, 15, 99)
    first = run(problem, 7, seed=1, role=2)
    assert standing(run(problem, 7, seed=1, role=2)[0]) == standing(first[0])
    assert run(problem, 7, seed=2, role=2)[0].schedule != first[0].schedule
    assert run(problem, 7, seed=1, role=3)[0].schedule != first[0].schedule


@pytest.mark.parametrize(("name", "value"), [("ft06", 55), ("ft10", 930), ("la16", 945)])
def test_it_proves_published_optima(name, value):
    best, _ = run(benchmark(name), 300)
    assert best.cost == best.bound == value


def test_the_next_run_starts_from_what_another_worker_found(monkeypatch):
    problem = classic_problem(random.Random(3), 15, 15, 99)
    other, _ = run(problem, 8, role=2)
    monkeypatch.setattr(improve, "FIRST_PATIENCE", 5)
    best = poor_start(problem)
    team = Team(best, 0, 0)
    team.effort = 10**6
    relinking = Relinking(team, FixedNetwork(problem), best)
    steps = relinking.tactic()
    next(steps)
    assert relinking.tabu.record > other.cost
    best.take_schedule(other)
    next(steps)
    assert relinking.tabu.record <= other.cost


def test_very_short_runs_reach_an_optimum_through_renewed_pools(monkeypatch):
    monkeypatch.setattr(improve, "MOST_PATIENCE", 100)
    monkeypatch.setattr(FixedNetwork, "breeding", improve.Breeding(8, fruitless_runs=2))
    problem = benchmark("la19")
    best = poor_start(problem)
    best.raise_bound(842)
    run(problem, 1_500, role=2, best=best)
    assert best.cost == 842


def test_free_orders_beat_the_best_common_order():
    shop = flow_shop([[1, 4, 4, 1], [4, 1, 1, 4]])
    problem = routes_of(shop, any_order=True)
    best, _ = run(problem, 50)
    assert optimum(routes_of(shop)) == 14
    assert best.cost == best.bound == 12


@pytest.mark.parametrize(
    ("routes", "value"),
    [
        ([[("A", 2), ("A", 3), ("B", 1)]], 6),
        ([[("A", 2), ("A", 3)], [("A", 4)]], 9),
        ([[("A", 0), ("B", 0)], [("B", 0), ("A", 0)]], 0),
    ],
    ids=["one job", "one machine", "no time at all"],
)
def test_the_smallest_shops(routes, value):
    best, _ = run(routes_of(job_shop(routes), any_order=True), 20)
    assert best.cost == best.bound == value


def test_a_shop_too_large_for_the_exact_search_still_meets_its_bound():
    problem = classic_problem(random.Random(5), 4_000, 3, 99)
    best, _ = run(problem, 100)
    assert best.cost == best.bound


@pytest.mark.parametrize(
    ("extras", "objective", "flow", "handled"),
    [
        (("after", "lags", "releases", "quantities", "weights"), "makespan", False, True),
        ((), "makespan", True, False),
        (("dues", "after", "lags", "releases"), "max-lateness", False, True),
        (("dues", "twins"), "max-lateness", False, False),
        ((), "total-completion", False, False),
        (("setups",), "makespan", False, False),
        (("twins",), "makespan", False, False),
    ],
)
def test_it_takes_only_what_it_can_prove(extras, objective, flow, handled):
    shop = random_shop(random.Random(0), 6, 6, flow=flow, extras=extras)
    assert tabu.handles(routes_of(shop, objective)) is handled
