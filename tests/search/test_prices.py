from random import Random

import pytest

from flowshop import Job, Operation, Shop
from flowshop.model.lowering import lower
from flowshop.model.question import SUM_OBJECTIVES
from flowshop.search import prices
from flowshop.search.anneal.layout import Layout
from flowshop.search.prices import Pricing
from flowshop.wasm import interpreted
from tests.brute_force import optimum
from tests.search.driving import driven, poor_start, searched
from tests.search.known import known_optima
from tests.shops import EXTRAS, general, random_shop, routes_of

each_sum = pytest.mark.parametrize("objective", SUM_OBJECTIVES)


def priced(problem, best=None):
    best = best or poor_start(problem)
    pricing = Pricing(Layout(problem), best)
    if pricing.applies and best.found:
        pricing.worths()  # Loads the kernel, so that it outlives the search.
        driven(best, pricing.tactic, 1000)
    return best.bound, pricing


@each_sum
@pytest.mark.parametrize(("longest", "slots"), [(2, 25), (30, 25), (30, 2), (10**12, 3)])
def test_the_bound_is_true_and_often_met(objective, longest, slots, monkeypatch):
    monkeypatch.setattr(prices, "SLOTS_PER_OPERATION", slots)
    rng = Random(longest)
    gaps = []
    for _ in range(25):
        extras = ["dues", *(extra for extra in EXTRAS if rng.random() < 0.3)]
        shop = random_shop(rng, 3, 2, flow=rng.random() < 0.3, extras=extras, longest=longest)
        problem = routes_of(shop, objective, any_order=True)
        gaps.append(optimum(problem) - priced(general(problem))[0])
    assert min(gaps) >= 0
    assert gaps.count(0) >= 5 or slots < 25


def test_the_bound_is_true_whatever_the_fields():
    raised = 0
    for problem, least in known_optima():
        if least is not None:
            bound = priced(problem)[0]
            assert bound <= least
            raised += bound > poor_start(problem).bound
    assert raised >= 20


@each_sum
def test_the_bound_comes_near_the_cost_of_a_larger_shop(objective):
    shop = random_shop(Random(1), 30, 3, flow=False, extras=["dues", "weights"], longest=9)
    jobs = [Job(job.name, job.operations, due=30, weight=job.weight) for job in shop.jobs]
    problem = lower(Shop(jobs), objective)
    best = searched(problem, 20, role=2)
    best.bound = 0
    assert 0.75 * best.cost < priced(problem, best)[0] <= best.cost


@each_sum
def test_compiled_equals_interpreted(objective, monkeypatch):
    monkeypatch.setattr(prices, "TRIALS", 3)
    problem = lower(random_shop(Random(6), 8, 3, flow=False, extras=EXTRAS), objective)
    bound, pricing = priced(problem)
    with interpreted():
        same_bound, same_pricing = priced(problem)
    assert (bound, pricing.worths()) == (same_bound, same_pricing.worths())


def test_a_job_is_worth_less_for_taking_more_of_a_scarce_machine():
    times = {"short": 2, "middling": 5, "long": 8, "hopeless": 11}
    jobs = [Job(name, [Operation("M", time)], due=10) for name, time in times.items()]
    short, middling, long, hopeless = priced(lower(Shop(jobs), "late-jobs"))[1].worths()
    assert short > middling > long > hopeless == 0
