from contextlib import nullcontext
from dataclasses import replace
from itertools import islice
from random import Random

import pytest
from flowshop.search.jobshop import punctual

from flowshop.model.lowering import lower
from flowshop.model.result import Result
from flowshop.wasm import interpreted
from tests.search.general.test_general import anneal, prove
from tests.search.jobshop.shops import classic_problem, mixed_problem, poor_start
from tests.shops import random_shop


@pytest.fixture(autouse=True)
def short_steps(monkeypatch):
    monkeypatch.setattr(punctual, "STEP_EFFORT", 50_000)


def dated(rng, problem, latest):
    """The same shop with weights from 0, and due dates that may be negative, far or missing."""

    def due(job):
        near = rng.randint(-latest // 10, latest)
        return rng.choice([near] * 6 + [1000 * latest, None if job else near])

    jobs = enumerate(problem.shop.jobs)
    jobs = [replace(job, due=due(index), weight=rng.randint(0, 4)) for index, job in jobs]
    return lower(replace(problem.shop, jobs=jobs), "late-jobs", any_order=True)


def searched(problem, steps, best=None):
    best = best or poor_start(problem)
    for _ in islice(punctual.search(problem, best, 0, lambda: [1.0] * problem.job_count), steps):
        assert Result(problem, best.plan.schedule(problem), 0, "any-order", "").cost == best.cost
    return best


@pytest.mark.parametrize("longest", [2, 20, 10**9])
def test_it_nearly_always_meets_the_proved_optimum(longest):
    rng = Random(longest)
    problems = [dated(rng, mixed_problem(rng, 6, 3, longest), 5 * longest) for _ in range(30)]
    gaps = [searched(problem, 6).cost - prove(problem).cost for problem in problems]
    assert min(gaps) == 0
    assert gaps.count(0) >= 28


def test_compiled_equals_interpreted():
    def run(mode, seed):
        rng = Random(seed)
        with mode:
            return searched(dated(rng, mixed_problem(rng, 9, 4, 9), 40), 2)

    for seed in range(5):
        assert run(nullcontext(), seed) == run(interpreted(), seed)


def test_it_goes_on_from_the_annealers_plan():
    rng = Random(1)
    problem = dated(rng, classic_problem(rng, 50, 6, 99), 2000)
    best = anneal(problem, 4)
    annealed = best.cost
    assert searched(problem, 200, best).cost < annealed


@pytest.mark.parametrize(
    ("extra", "handled"), [("weights", True), ("after", True), ("setups", False), ("twins", False)]
)
def test_it_takes_only_what_tabu_search_can_time(extra, handled):
    shop = random_shop(Random(0), 6, 6, flow=False, extras=["dues", extra])
    assert punctual.handles(lower(shop, "late-jobs")) is handled
