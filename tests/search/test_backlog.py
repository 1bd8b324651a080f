"""The bound from the work that must be done by each moment, against the brute force."""

from dataclasses import replace
from random import Random

import pytest

from flowshop import job_shop, solve
from flowshop.model.lowering import lower
from flowshop.model.question import SUM_OBJECTIVES
from flowshop.search import backlog
from flowshop.search.forms import Forms
from flowshop.search.incumbent import Incumbent
from flowshop.search.start import first_bound
from tests.search.driving import driven
from tests.wide_brute_force import wide_optimum
from tests.wide_shops import random_wide_shop


def bound_of(problem):
    best = Incumbent(-1)
    return driven(best, lambda team: backlog.backlog_bound(team, Forms(problem), best), 99)


@pytest.mark.parametrize("moments", [3, 200])
def test_it_never_passes_the_optimum_and_often_beats_the_first_bound(moments, monkeypatch):
    monkeypatch.setattr(backlog, "MOMENTS", moments)
    rng, gains = Random(moments), 0
    for _ in range(110):
        shop = random_wide_shop(rng, jobs=4, operations=5)
        if shop.objective in SUM_OBJECTIVES and (optimum := wide_optimum(shop)) is not None:
            problem = lower(shop)
            bound = bound_of(problem).bound
            assert problem.exact_cost(bound) <= optimum, shop
            gains += bound > first_bound(Forms(problem))
    assert gains > 0 or moments == 3


def test_an_overloaded_shop_gets_a_bound_of_half_its_tardiness():
    rng = Random(0)
    shop = job_shop([[(k, rng.randint(1, 99)) for k in range(5)] for _ in range(400)])
    jobs = tuple(replace(job, due=rng.randint(0, 9000)) for job in shop.jobs)
    result = solve(replace(shop, jobs=jobs), objective="total-tardiness", step_limit=120)
    assert result.value / 2 < result.lower_bound <= result.value
