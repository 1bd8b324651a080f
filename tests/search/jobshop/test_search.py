import random
from itertools import islice

import pytest
from flowshop.search.jobshop.improve import Improver
from flowshop.search.jobshop.network import Network

from flowshop.model.lowering import lower
from flowshop.model.shorthand import flow_shop, job_shop
from flowshop.search import jobshop
from flowshop.search.incumbent import Incumbent, Plan
from flowshop.wasm import interpreted
from tests.brute_force import optimum
from tests.search.jobshop.shops import (
    benchmark,
    classic_problem,
    mixed_problem,
    poor_start,
    tiny_problem,
)
from tests.shops import random_shop


def run(problem, steps, *, seed=0, role=0, best=None):
    """The incumbent after at most so many steps, and its cost, bound and work after each."""
    best = best or poor_start(problem)
    search = islice(jobshop.search(problem, best, seed, role), steps)
    trace = [(best.cost, best.bound, best.work) for _ in search]
    assert best.plan.schedule(problem).cost(problem) == best.cost
    return best, trace


@pytest.fixture
def short_steps(monkeypatch):
    """Steps so short that even a tiny shop takes many."""
    monkeypatch.setattr(jobshop, "FIRST_EFFORT", 300)
    monkeypatch.setattr(jobshop, "STEP_EFFORT", 300)


@pytest.mark.parametrize("longest", [1, 5, 10**12])
def test_it_proves_the_optimum_of_brute_force(longest):
    rng = random.Random(longest)
    for _ in range(60):
        problem = tiny_problem(rng, longest)
        best, _ = run(problem, 200, role=rng.randrange(2))
        assert best.cost == best.bound == optimum(problem)


@pytest.mark.usefixtures("short_steps")
def test_a_run_that_is_cut_short_claims_nothing_false():
    rng = random.Random(1)
    unproved = 0
    for _ in range(60):
        problem = mixed_problem(rng, 6, 4, rng.choice([3, 30]))
        least = poor_start(problem)
        for _ in jobshop.search(problem, least, 0, 1):
            assert least.bound <= least.cost
        best, trace = run(problem, rng.randint(1, 30), seed=rng.randrange(9), role=rng.randrange(3))
        assert all(bound <= least.cost <= cost for cost, bound, _ in trace)
        unproved += not best.proved
    assert unproved >= 10


@pytest.mark.parametrize("longest", [9, 10**11])
@pytest.mark.parametrize("flow", [False, True])
def test_compiled_equals_interpreted(flow, longest, monkeypatch):
    monkeypatch.setattr(jobshop, "STEP_EFFORT", 20_000)
    monkeypatch.setattr(jobshop.improve, "FIRST_PATIENCE", 20)
    rng = random.Random(4)
    if flow:
        problem = lower(random_shop(rng, 7, 6, longest=longest), any_order=True)
    else:
        problem = classic_problem(rng, 7, 6, longest)
    compiled = run(problem, 25)
    with interpreted():
        assert run(problem, 25) == compiled


def test_a_seed_repeats_and_other_seeds_and_roles_differ():
    problem = classic_problem(random.Random(2), 15, 15, 99)
    first = run(problem, 7, seed=1, role=2)
    assert run(problem, 7, seed=1, role=2) == first
    assert run(problem, 7, seed=2, role=2)[0].plan != first[0].plan
    assert run(problem, 7, seed=1, role=3)[0].plan != first[0].plan


@pytest.mark.parametrize(("name", "value"), [("ft06", 55), ("ft10", 930), ("la16", 945)])
def test_it_proves_published_optima(name, value):
    best, _ = run(benchmark(name), 300)
    assert best.cost == best.bound == value


def test_the_next_run_starts_from_what_another_worker_found(monkeypatch):
    problem = classic_problem(random.Random(3), 15, 15, 99)
    other, _ = run(problem, 8, role=2)
    monkeypatch.setattr(jobshop.improve, "FIRST_PATIENCE", 5)
    best = poor_start(problem)
    improver = Improver(Network(problem), best, "")
    improver.step(10**6)
    assert improver.tabu.record > other.cost
    best.offer(other.plan, other.cost)
    improver.step(10**6)
    assert improver.tabu.record <= other.cost


def test_very_short_runs_reach_an_optimum_through_renewed_pools(monkeypatch):
    monkeypatch.setattr(jobshop.improve, "MOST_PATIENCE", 100)
    monkeypatch.setattr(jobshop.improve, "FRUITLESS_RUNS_PER_MEMBER", 2)
    problem = benchmark("la19")
    best = poor_start(problem)
    best.raise_bound(842)
    run(problem, 1_500, role=2, best=best)
    assert best.cost == 842


def test_free_orders_beat_the_best_common_order():
    shop = flow_shop([[1, 4, 4, 1], [4, 1, 1, 4]])
    problem = lower(shop, any_order=True)
    best, _ = run(problem, 50, best=Incumbent(Plan(order=(0, 1)), 14, 0))
    assert optimum(lower(shop)) == 14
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
    best, _ = run(lower(job_shop(routes), any_order=True), 20)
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
    assert jobshop.handles(lower(shop, objective)) is handled
