from dataclasses import replace
from itertools import islice
from random import Random

import pytest

from flowshop.search.engine.tactics import Learning
from tests.brute_force import optimum
from tests.search.driving import driven, poor_start, steps_of
from tests.search.tabu.shops import classic_problem, mixed_problem, tiny_problem
from tests.shops import general, random_shop, routes_of


def dated(rng, problem, longest):
    """The same shop with due dates that may be negative, very far, or missing."""

    def due(job):
        near = rng.randint(-longest, 6 * longest)
        return rng.choice([near, near, near, 1000 * longest, None if job else near])

    jobs = [replace(job, due=due(index)) for index, job in enumerate(problem.shop.jobs)]
    return routes_of(replace(problem.shop, jobs=jobs), "max-lateness", any_order=True)


def searched(problem, steps=500, role=0):
    best = poor_start(problem)
    for _ in islice(steps_of(problem, best, 0, role), steps):
        assert best.schedule.cost(problem) == best.cost
    return best


@pytest.mark.parametrize("longest", [1, 9, 10**9])
def test_it_proves_the_optimum_of_brute_force(longest):
    rng = Random(longest)
    for _ in range(40):
        problem = dated(rng, tiny_problem(rng, longest), longest)
        best = searched(problem, role=rng.randrange(2))
        assert best.cost == best.bound == optimum(problem)


def test_it_agrees_with_the_engine_alone_beyond_brute_force():
    rng = Random(1)
    for _ in range(40):
        problem = dated(rng, mixed_problem(rng, 6, 4, 20), 20)
        ours, theirs = searched(problem), poor_start(problem)
        driven(
            theirs, lambda team, of=problem: Learning(team, team.best, general(of)).proving(), 500
        )
        assert ours.bound == ours.cost == theirs.cost == theirs.bound


def test_a_large_shop_starts_near_its_bound():
    shop = random_shop(Random(3), 1000, 3, flow=False, extras=["dues"], longest=20)
    jobs = [replace(job, due=job.due and job.due // 2) for job in shop.jobs]
    best = searched(routes_of(replace(shop, jobs=jobs), "max-lateness"), 4)
    assert 0 < best.bound <= best.cost < 1.1 * best.bound


def test_it_takes_what_another_worker_found():
    rng = Random(2)
    problem = dated(rng, classic_problem(rng, 12, 8, 99), 99)
    other = searched(problem, 10, role=2)
    best = poor_start(problem)
    steps = steps_of(problem, best, 0, 0)
    next(steps)
    best.take(other)
    list(islice(steps, 500))
    assert best.bound == best.cost == best.schedule.cost(problem) <= other.cost
