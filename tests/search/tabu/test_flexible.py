"""The tabu search for shops with choices, twins, outside steps and assemblies."""

from dataclasses import replace
from random import Random

import pytest

from flowshop.model.lowering import lower
from flowshop.model.result import Result
from flowshop.search.tabu import flexible, improve
from flowshop.search.tabu.flexible import FlexibleNetwork
from flowshop.search.tabu.improve import Relinking
from flowshop.wasm import interpreted
from tests.search.driving import check, driven, poor_start, shorten_steps
from tests.wide_brute_force import wide_optimum
from tests.wide_shops import random_wide_shop

FIELDS = ["options", "needs", "outside", "count", "zeros", "lag", "wait", "release", "after"]


def handled_problem(seed, **size):
    rng = Random(seed)
    while True:
        shop = random_wide_shop(rng, rng.sample(FIELDS, 6), **size)
        has_dues = any(job.due is not None for job in shop.jobs)
        objective = rng.choice(["makespan", "max-lateness"]) if has_dues else "makespan"
        problem = lower(replace(shop, objective=objective, any_order=True))
        if flexible.handles(problem):
            return problem


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    shorten_steps(monkeypatch, 20_000)
    monkeypatch.setattr(improve, "FIRST_PATIENCE", 30)


def searched(problem, steps):
    best = poor_start(problem)
    network = FlexibleNetwork(problem, best.bound)
    return driven(best, lambda team: Relinking(team, network, best).tactic(), steps)


@pytest.mark.parametrize("seed", range(80))
def test_it_reaches_the_optimum_of_small_shops(seed):
    problem = handled_problem(seed)
    best = searched(problem, 60)
    check(problem, best)
    assert problem.exact_cost(best.cost) == wide_optimum(problem.shop)


@pytest.mark.parametrize("seed", range(25))
def test_every_move_leaves_a_schedule_at_the_cost_that_the_kernel_has(seed):
    problem = handled_problem(seed, jobs=6, operations=24, machines=3)
    best = poor_start(problem)
    network = FlexibleNetwork(problem, best.bound)
    with interpreted():
        tabu = network.load()
    tabu.queues[:] = network.queues_of(best)
    assert tabu.read_queues() - network.shift <= best.cost
    tabu.begin(1000)
    for _ in range(25):
        tabu.run(1, -1)
        schedule = network.schedule_of(tabu.order[:] + tabu.option[:])
        result = Result(problem, schedule, best.bound, "any-order", "test")
        assert result.cost == tabu.makespan - network.shift


def test_a_shop_with_more_than_choices_and_assemblies_is_refused():
    for field in ("max_wait", "blocking", "uses", "setups", "deadline", "teardown"):
        shops = (random_wide_shop(Random(seed), ["options", field]) for seed in range(20))
        verdicts = {flexible.handles(lower(shop, "makespan", True)) for shop in shops}
        assert False in verdicts, field
