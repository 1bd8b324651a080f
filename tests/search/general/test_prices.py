from random import Random

import pytest
from flowshop.search.general.layout import Layout
from flowshop.search.general.prices import Pricer

from flowshop.model.job import Job
from flowshop.model.lowering import lower
from flowshop.model.operation import Operation
from flowshop.model.question import SUM_OBJECTIVES
from flowshop.model.shop import Shop
from flowshop.search.general import prices
from flowshop.wasm import interpreted
from tests.brute_force import optimum
from tests.search.general.test_general import anneal, poor_start, prove, rich_problem
from tests.shops import EXTRAS, random_shop

each_sum = pytest.mark.parametrize("objective", SUM_OBJECTIVES)


def priced(problem, best=None):
    best = best or poor_start(problem)
    pricer = Pricer(Layout(problem), best)
    while pricer.share:
        pricer.step(20_000)
    return best.bound, pricer


@each_sum
@pytest.mark.parametrize(("longest", "slots"), [(2, 25), (30, 25), (30, 2), (10**12, 3)])
def test_the_bound_is_true_and_often_met(objective, longest, slots, monkeypatch):
    monkeypatch.setattr(prices, "SLOTS_PER_OPERATION", slots)
    rng = Random(longest)
    gaps = []
    for _ in range(25):
        extras = ["dues", *(extra for extra in EXTRAS if rng.random() < 0.3)]
        shop = random_shop(rng, 3, 2, flow=rng.random() < 0.3, extras=extras, longest=longest)
        problem = lower(shop, objective, any_order=True)
        gaps.append(optimum(problem) - priced(problem)[0])
    assert min(gaps) >= 0
    assert gaps.count(0) >= 5 or slots < 25


@each_sum
def test_the_bound_is_true_beyond_brute_force(objective):
    for seed in range(10):
        problem = rich_problem(seed, 6, 3, objective, "job")
        best = prove(problem)
        assert priced(problem, best)[0] == best.cost


@each_sum
def test_the_bound_comes_near_the_cost_of_a_larger_shop(objective):
    shop = random_shop(Random(1), 30, 3, flow=False, extras=["dues", "weights"], longest=9)
    jobs = [Job(job.name, job.operations, due=30, weight=job.weight) for job in shop.jobs]
    problem = lower(Shop(jobs), objective)
    best = anneal(problem, 15)
    assert 0.75 * best.cost < priced(problem, best)[0] <= best.cost


@each_sum
def test_compiled_equals_interpreted(objective, monkeypatch):
    monkeypatch.setattr(prices, "TRIALS", 10)
    problem = rich_problem(6, 8, 3, objective, "job")
    bound, pricer = priced(problem)
    with interpreted():
        same_bound, same_pricer = priced(problem)
    assert (bound, pricer.worths()) == (same_bound, same_pricer.worths())


def test_a_job_is_worth_less_for_taking_more_of_a_scarce_machine():
    times = {"short": 2, "middling": 5, "long": 8, "hopeless": 11}
    jobs = [Job(name, [Operation("M", time)], due=10) for name, time in times.items()]
    short, middling, long, hopeless = priced(lower(Shop(jobs), "late-jobs"))[1].worths()
    assert short > middling > long > hopeless == 0
