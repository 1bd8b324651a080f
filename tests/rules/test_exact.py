"""Every claim of a proof, against brute force."""

from math import factorial, prod
from random import Random

import pytest

from flowshop.rules import RULES, Answer, attempt, recognise
from tests.brute_force import optimum
from tests.rules.shops import MEETING, answer_of, assert_sound, flow, free, routed, table
from tests.shops import random_problems


def few_free_orders(problem):
    visits = (sum(route.count(k) for route in problem.routes) for k in range(len(problem.counts)))
    return prod(map(factorial, visits)) <= 220


def assert_bound_is_true(problem, answer):
    if answer.bound is None:
        return
    if problem.is_flow_shop:
        assert answer.bound <= optimum(problem)
    if answer.bound_is_general and few_free_orders(problem):
        assert answer.bound <= optimum(free(problem))


@pytest.mark.parametrize("method", MEETING)
def test_exact_rule_finds_the_optimum(method):
    rng = Random(method)
    for _ in range(60):
        problem = MEETING[method](rng, rng.randint(1, 5))
        answer = answer_of(method, problem)
        assert answer.bound == answer.schedule.cost(problem)
        assert_bound_is_true(problem, answer)
        assert_sound(answer.explain())


@pytest.mark.parametrize("method", ["johnson-3", "szwarc-three", "bolun-adjacent"])
def test_rule_never_overclaims_on_random_three_machine_shops(method):
    rng, proved = Random(method), 0
    for _ in range(500):
        problem = flow(table(rng, rng.randint(2, 4), 3, high=4))
        answer = attempt(method, problem)
        if isinstance(answer, Answer):
            assert answer.bound <= optimum(problem)
            proved += answer.bound == answer.schedule.cost(problem)
    assert proved >= 30


def test_pairwise_bound_is_true():
    rng, answered = Random(1), 0
    for _ in range(40):
        problem = routed(
            [[(m, rng.randint(0, 4)) for m in rng.sample("ABC", rng.randint(1, 3))] for _ in "123"]
        )
        answer = attempt("szwarc-pairwise", problem)
        if isinstance(answer, Answer):
            assert_bound_is_true(problem, answer_of("szwarc-pairwise", problem))
            answered += 1
    assert answered >= 30


def test_recognised_answers_lie_in_the_class_and_bound_it():
    answered = 0
    for problem in random_problems(Random(2), 400, jobs=3, machines=3):
        if answer := recognise(problem):
            answered += 1
            assert not problem.same_order or answer.schedule.common_order
            if answer.bound_is_general or problem.same_order:
                assert answer.bound <= optimum(problem) <= answer.schedule.cost(problem)
    assert answered >= 15


def test_every_automatic_rule_is_tested_here():
    narrow = {rule.id for rule in RULES if rule.automatic and not rule.wider}
    assert narrow <= {*MEETING, "szwarc-three"}
