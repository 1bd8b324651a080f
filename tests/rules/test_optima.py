"""Trying every order, against brute force."""

from random import Random

from flowshop.rules.optima import best_order, can_try_all, optimal_orders
from flowshop.rules.rule import Effort
from tests.brute_force import all_schedules
from tests.rules.shops import flow
from tests.shops import random_problems

PLENTY = 10**9


def test_the_best_order_and_the_count_agree_with_brute_force():
    rng, several = Random(1), 0
    problems = [
        *random_problems(rng, 200, jobs=3, machines=3),
        *random_problems(rng, 60, jobs=4, machines=2),
        *random_problems(rng, 60, jobs=5, machines=1),
    ]
    for problem in filter(can_try_all, problems):
        costs = {each.queues: each.cost(problem) for each in all_schedules(problem)}
        least = min(costs.values())
        optimal = {queues for queues, cost in costs.items() if cost == least}
        assert best_order(problem, Effort(PLENTY)).queues in optimal
        found = optimal_orders(problem, least, 3, Effort(PLENTY))
        assert (found.count, found.is_whole) == (len(optimal), True)
        listed = {schedule.queues for schedule in found.first}
        assert listed <= optimal
        assert len(listed) == min(3, len(optimal))
        several += len(optimal) > 3
    assert several > 40


def test_millions_of_orders_are_counted_without_listing_them():
    found = optimal_orders(flow([[time] for time in range(1, 11)]), 55, 2, Effort(100_000))
    assert (found.count, found.is_whole) == (3_628_800, True)


def test_a_count_that_is_cut_off_says_so():
    problem = flow([[time] for time in range(1, 11)])
    found = optimal_orders(problem, 55, 2, Effort(2000))
    assert not found.is_whole
    assert 2 < found.count < 3_628_800
    assert best_order(problem, Effort(20)) is None
