"""Dense schedules for open shops."""

from dataclasses import replace
from random import Random

import pytest

from flowshop import flow_shop, solve
from flowshop.model.lowering import lower
from flowshop.search import dense
from flowshop.wasm import interpreted
from tests.search.driving import check, driven, poor_start, shorten_steps


def open_shop(rng, size, times, releases=(0,)):
    rows = [[rng.choice(times) for _ in range(size - 1)] + [1] for _ in range(size)]
    shop = flow_shop(rows)
    jobs = (replace(job, any_route=True, release=rng.choice(releases)) for job in shop.jobs)
    return replace(shop, jobs=tuple(jobs))


def searched(problem):
    best = poor_start(problem)
    return driven(best, lambda team: dense.dense_schedules(team, problem, best), 4)


@pytest.mark.parametrize("seed", range(20))
def test_its_schedules_pass_the_checker_compiled_or_not(seed, monkeypatch):
    monkeypatch.setattr("flowshop.search.scheduler.slowdown", lambda: 1)
    shorten_steps(monkeypatch, 2_000)
    problem = lower(open_shop(Random(seed), 5, [None, 0, 1, 3, 3, 8], releases=[0, 0, 4]))
    assert dense.handles(problem)
    best = searched(problem)
    check(problem, best)
    with interpreted():
        assert searched(problem).schedule == best.schedule


def test_a_large_open_shop_ends_with_its_busiest_machine_or_job():
    result = solve(open_shop(Random(0), 16, range(1, 100)), step_limit=200)
    assert result.status == "optimal"
