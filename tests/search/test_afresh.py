"""Neighbourhoods that begin again, in job shops whose tasks block."""

from dataclasses import replace
from random import Random

import pytest

from flowshop import job_shop
from flowshop.model.lowering import lower
from flowshop.search import afresh, traits
from flowshop.search.engine.tactics import Learning
from flowshop.search.forms import Forms
from tests.search.driving import check, driven, poor_start, shorten_steps
from tests.wide_brute_force import wide_optimum


@pytest.mark.parametrize("seed", range(6))
def test_the_best_survives_every_new_beginning(seed, monkeypatch):
    shorten_steps(monkeypatch, 200_000)
    monkeypatch.setattr(afresh, "GRACE_PER_PAIR", 50_000)
    starts, in_order = [], afresh.in_order
    monkeypatch.setattr(afresh, "in_order", lambda *a, **k: starts.append(a) or in_order(*a, **k))
    rng = Random(seed)
    routes = [[(k, rng.randint(0, 5)) for k in range(3)[::way]] for way in (1, -1)]
    shop = job_shop(routes)
    jobs = (
        replace(job, operations=tuple(replace(step, blocking=True) for step in job.operations))
        for job in shop.jobs
    )
    problem = lower(replace(shop, jobs=tuple(jobs)))
    assert traits.is_tight(problem)
    best = poor_start(problem)

    def tactic(team):
        return afresh.resolving_afresh(team, Forms(problem), Learning(team, best, problem), best, 9)

    driven(best, tactic, 40)
    check(problem, best)
    assert problem.exact_cost(best.cost) == wide_optimum(problem.shop)
    assert len(starts) > 1
