"""The flow-shop search as its driver sees it."""

from itertools import islice
from random import Random

import pytest

from flowshop.model.shorthand import flow_shop, job_shop
from flowshop.search import flow
from flowshop.search.flow import improving, lineup, proving
from tests.brute_force import optimum
from tests.search.driving import check, poor_start, searched, shorten_steps, standing, steps_of
from tests.search.flow.harness import EXTRAS, cost_of, random_problem
from tests.shops import public_file, random_shop, routes_of

each_objective = pytest.mark.parametrize("objective", flow.OBJECTIVES)


@pytest.fixture
def tiny_steps(monkeypatch):
    """Treat small shops as large ones, so that every tactic runs and is often interrupted."""
    shorten_steps(monkeypatch, 300)
    monkeypatch.setattr(proving, "CHEAP_PROBE", 100)
    monkeypatch.setattr(lineup, "FEW_JOBS", 0)
    monkeypatch.setattr(lineup, "SOON", 0)
    monkeypatch.setattr(lineup, "LATER", 0)


def taillard(name, objective):
    jobs, _, *times = map(int, public_file(f"flowshop/taillard/{name}.txt").read_text().split())
    return routes_of(flow_shop(times[job::jobs] for job in range(jobs)), objective)


def test_it_declines_what_it_would_get_wrong():
    rng = Random(0)
    shop = random_shop(rng, 6, 3, extras=[*EXTRAS, "dues"])
    assert flow.handles(routes_of(shop, "makespan"))
    assert flow.handles(routes_of(shop, "total-completion"))
    assert not flow.handles(routes_of(shop, "total-tardiness"))
    assert not flow.handles(routes_of(shop, any_order=True))
    assert not flow.handles(routes_of(random_shop(rng, 6, 6, extras=["setups"])))
    assert not flow.handles(routes_of(job_shop([[("A", 1), ("B", 2)], [("B", 1), ("A", 2)]])))


@each_objective
def test_small_shops_end_proved_at_the_optimum(objective):
    rng = Random(3)
    for _ in range(40):
        problem = random_problem(rng, objective)
        best = searched(problem, steps=5)
        assert best.bound == best.cost == cost_of(problem, best.order) == optimum(problem)
        check(problem, best)


@each_objective
@pytest.mark.usefixtures("tiny_steps")
def test_wherever_it_stops_the_value_is_real_and_the_bound_is_true(objective):
    rng = Random(4)
    for seed in range(60):
        problem = random_problem(rng, objective, jobs=rng.randint(2, 6))
        least, best, role = optimum(problem), poor_start(problem), seed % 3
        for _ in islice(steps_of(problem, best, seed, role), 300 if role else 5000):
            assert best.bound <= least <= best.cost == cost_of(problem, best.order)
        assert best.proved or role > 0


@each_objective
@pytest.mark.usefixtures("tiny_steps")
def test_orders_from_other_workers_may_arrive_at_any_step(objective):
    rng = Random(5)
    for seed in range(20):
        problem = random_problem(rng, objective, jobs=6, machines=4)
        least, best = optimum(problem), poor_start(problem)
        for _ in steps_of(problem, best, seed, role=0):
            if rng.random() < 0.2:
                other = searched(problem, rng.randint(1, 8), seed=rng.randrange(99), role=1)
                best.take_schedule(other)
            assert best.bound <= least <= best.cost == cost_of(problem, best.order)
        assert best.proved


@each_objective
def test_a_seed_repeats_and_roles_differ(objective):
    problem = routes_of(random_shop(Random(6), 40, 12, longest=99), objective)
    first = standing(searched(problem, steps=10, seed=1))
    assert standing(searched(problem, steps=10, seed=1)) == first
    assert standing(searched(problem, steps=10, seed=2)) != first
    assert standing(searched(problem, steps=10, seed=1, role=1)) != first


@each_objective
def test_a_larger_shop_with_every_feature_gets_a_much_better_valid_order(objective):
    problem = routes_of(random_shop(Random(7), 70, 6, extras=EXTRAS, longest=99), objective)
    best = searched(problem, steps=14)
    assert best.bound <= best.cost == cost_of(problem, best.order)
    assert best.cost < 0.98 * poor_start(problem).cost


@each_objective
def test_twelve_jobs_with_correlated_times_on_sixty_machines_are_proved(objective):
    rng = Random(8)
    sizes, speeds = ([rng.randint(10, 90) for _ in range(count)] for count in (12, 60))
    times = [[size + speed + rng.randint(0, 5) for speed in speeds] for size in sizes]
    assert searched(routes_of(flow_shop(times), objective), steps=30).proved


def test_a_shop_too_large_for_neh_improves_the_order_it_was_given(monkeypatch):
    monkeypatch.setattr(improving, "MOST_NEH_CELLS", 0)
    problem = routes_of(random_shop(Random(9), 200, 5, longest=99))
    best = searched(problem, steps=1)
    assert cost_of(problem, best.order) == best.cost < poor_start(problem).cost


@pytest.mark.parametrize(("name", "known"), [("ta001", 1278), ("ta011", 1582), ("ta071", 5770)])
def test_taillards_optima_are_proved(name, known):
    best = searched(taillard(name, "makespan"), steps=150)
    assert best.cost == best.bound == known


@pytest.mark.parametrize(
    ("objective", "best_known"), [("makespan", 3846), ("total-completion", 125_831)]
)
def test_ta051_soon_comes_near_the_best_known(objective, best_known):
    assert searched(taillard("ta051", objective), steps=50).cost <= 1.015 * best_known
