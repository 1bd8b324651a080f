"""Swaps and kicks for a job shop's weighted tardiness."""

from random import Random

import pytest

from flowshop.search.tabu import tardiness
from flowshop.search.tabu.network import Network
from flowshop.wasm import interpreted
from tests.brute_force import optimum
from tests.search.driving import check, driven, poor_start, shorten_steps
from tests.shops import random_shop, routes_of

EXTRAS = ("dues", "weights", "releases", "lags")


def problem_for(seed, jobs, machines):
    rng = Random(seed)
    shop = random_shop(rng, jobs, machines, flow=False, extras=EXTRAS)
    problem = routes_of(shop, rng.choice(["total-tardiness", "total-completion"]), True)
    assert tardiness.handles(problem)
    return problem


@pytest.mark.parametrize("seed", range(40))
def test_it_reaches_the_optimum_of_small_shops(seed, monkeypatch):
    shorten_steps(monkeypatch, 50_000)
    problem = problem_for(seed, 3, 3)
    best = poor_start(problem)
    driven(best, lambda team: tardiness.kicking(team, problem, best), 10)
    check(problem, best)
    assert best.cost == optimum(problem)


@pytest.mark.parametrize("seed", range(15))
def test_every_swap_and_kick_leaves_a_schedule_at_the_cost_that_the_kernel_has(seed):
    problem = problem_for(seed, 7, 4)
    network = Network(problem)
    with interpreted():
        kernel = tardiness.load_kicks(network)
    kernel.queues[:] = network.queues_of(poor_start(problem))
    kernel.adopt()
    for _ in range(40):
        kernel.search(1, 5.0)
        queues = network.queues_in_order(kernel.order[1:])
        assert network.schedule_of(queues).cost(problem) == kernel.cost
