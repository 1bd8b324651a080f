from random import Random

import pytest

from flowshop import Job, Machine, Operation, Shop, solve
from flowshop.evidence.pricing import find_prices
from flowshop.model.lowering import lower
from flowshop.model.question import SUM_OBJECTIVES
from flowshop.search import pricing
from flowshop.search.anneal.layout import Layout
from flowshop.search.pricing import Pricing
from flowshop.wasm import interpreted
from tests.brute_force import optimum
from tests.certificates import facts_of, outcome_of
from tests.search.driving import driven, poor_start, searched
from tests.search.known import known_optima
from tests.shops import EXTRAS, general, random_shop, routes_of

each_sum = pytest.mark.parametrize("objective", SUM_OBJECTIVES)


def priced(problem, best=None):
    best = best or poor_start(problem)
    prices = Pricing(Layout(problem), best)
    if prices.applies and best.found:
        prices.worths()  # Loads the kernel, so that it outlives the search.
        driven(best, prices.tactic, 1000)
    return best.bound, prices


@each_sum
@pytest.mark.parametrize(("longest", "slots"), [(2, 25), (30, 25), (30, 2), (10**12, 3)])
def test_the_bound_is_true_and_often_met(objective, longest, slots, monkeypatch):
    monkeypatch.setattr(pricing, "MOST_SLOTS", slots)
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
    monkeypatch.setattr(pricing, "FIRST_TRIALS", 3)
    monkeypatch.setattr(pricing, "TRIALS", 3)
    problem = lower(random_shop(Random(6), 8, 3, flow=False, extras=EXTRAS), objective)
    bound, prices = priced(problem)
    with interpreted():
        same_bound, same_prices = priced(problem)
    assert (bound, prices.worths()) == (same_bound, same_prices.worths())


def linked_shop():
    """Shortest first would give 45, but each short job must wait for a long one."""
    jobs = [Job(f"long {k}", [Operation("M", 4)]) for k in range(3)]
    jobs += [Job(f"short {k}", [Operation("M", 1)], after=[f"long {k}"]) for k in range(3)]
    return Shop(jobs), 57


def crewed_shop():
    """Each takes both of the crew, so the jobs queue although their machines differ."""
    jobs = [Job(str(k), [Operation(f"M{k}", k + 1, uses={"Crew": 2})]) for k in range(5)]
    return Shop(jobs, [*(Machine(f"M{k}") for k in range(5)), Machine("Crew", count=2)]), 35


@pytest.mark.parametrize("make", [linked_shop, crewed_shop])
def test_links_and_crews_are_priced_and_the_verifier_agrees(make):
    shop, least = make()
    result = solve(shop, objective="total-completion")
    assert priced(result.problem)[0] == result.value == least
    assert outcome_of(find_prices(result, facts_of(result.problem), least)).bound == least


def test_a_job_is_worth_less_for_taking_more_of_a_scarce_machine():
    times = {"short": 2, "middling": 5, "long": 8, "hopeless": 11}
    jobs = [Job(name, [Operation("M", time)], due=10) for name, time in times.items()]
    short, middling, long, hopeless = priced(lower(Shop(jobs), "late-jobs"))[1].worths()
    assert short > middling > long > hopeless == 0
