"""Which rule is chosen, and how the others decline."""

from dataclasses import replace
from random import Random

import pytest

from flowshop.model.errors import InputError
from flowshop.model.routed import Feature
from flowshop.model.shop import OBJECTIVES
from flowshop.rules import RULES, Answer, Declined, attempt, checklist, lessons, recognise
from tests.rules.shops import MEETING, answer_of, assert_sound, flow, free, routed, table
from tests.shops import random_problems, random_shop, routes_of

EXTRA_OF = {
    Feature.PRECEDENCE: "after",
    Feature.LAGS: "lags",
    Feature.RELEASES: "releases",
    Feature.WEIGHTS: "weights",
    Feature.CHANGEOVERS: "setups",
    Feature.TWINS: "twins",
}
DISPATCHING = ("fcfs", "spt", "lpt", "wspt", "edd", "slack", "critical-ratio")
HANDLED = {
    **dict.fromkeys(DISPATCHING, frozenset(Feature)),
    "moore": {Feature.WEIGHTS},
    "lawler": {Feature.WEIGHTS, Feature.PRECEDENCE},
    "szwarc-lags": {Feature.LAGS},
    "levin-levner": {Feature.PRECEDENCE},
    "levin-levner-sp": {Feature.PRECEDENCE},
    "akers-friedman": set(Feature) - {Feature.TWINS},
    **{method: {Feature.WEIGHTS} for method in ("palmer", "gupta", "cds", "neh")},
}
SCHEDULING_RULES = [rule for rule in RULES if rule.id != "bolun-transitivity"]


def reason(method, problem):
    return next(verdict.reason for verdict in checklist(problem) if verdict.method == method)


def test_the_ids_are_fixed():
    szwarc = ["pairwise", "pairwise-exact", "two-routes", "three", "middle", "lags"]
    bolun = ["adjacent", "transitivity", "blocks", "chain", "constant", "spt"]
    assert sorted(rule.id for rule in RULES) == sorted(
        [
            *("johnson", "johnson-3", "levin-levner", "levin-levner-sp", "akers", "akers-friedman"),
            *(f"szwarc-{name}" for name in szwarc),
            *(f"bolun-{name}" for name in bolun),
            *("palmer", "gupta", "cds", "neh", *DISPATCHING),
            *("moore", "lawler", "gilmore-gomory", "gonzalez-sahni"),
        ]
    )


def test_an_unknown_method_is_bad_input():
    with pytest.raises(InputError, match="jonson"):
        attempt("jonson", flow([[1, 2]]))


@pytest.mark.parametrize("feature", Feature)
def test_rules_decline_the_features_that_they_do_not_handle(feature):
    rng = Random(0)
    for rule in SCHEDULING_RULES:
        if feature in HANDLED.get(rule.id, ()):
            continue
        if feature is Feature.LAGS and rule.machines == 1:
            continue  # One operation has no lag.
        objective = "total-completion" if feature is Feature.WEIGHTS else rule.objective
        shops = (
            random_shop(rng, 2, rule.machines or 2, extras=[EXTRA_OF[feature]]) for _ in range(99)
        )
        problems = (routes_of(shop, objective) for shop in shops)
        outcome = attempt(rule.id, next(p for p in problems if p.features == {feature}))
        assert isinstance(outcome, Declined)
        assert feature.value in outcome.reason or objective != rule.objective


@pytest.mark.parametrize("method", MEETING)
def test_exact_rules_claim_nothing_for_other_objectives(method):
    problem = MEETING[method](Random(0), 3)
    rule = next(rule for rule in RULES if rule.id == method)
    shop = replace(problem.shop, jobs=[replace(job, due=3) for job in problem.shop.jobs])
    for objective in set(OBJECTIVES) - {problem.objective}:
        other = routes_of(shop, objective)
        if rule.objective:
            assert f"not {objective}" in attempt(method, other).reason
        else:
            assert not rule.is_exact(other)


def test_checklist_attempt_and_explanations_agree_on_every_kind_of_shop():
    rng = Random(3)
    plain = [
        routes_of(random_shop(rng, rng.randint(1, 8), rng.randint(1, 4), flow=rng.random() < 0.7))
        for _ in range(80)
    ]
    for problem in [*plain, *random_problems(rng, 60, jobs=4, machines=3)]:
        for verdict in checklist(problem):
            outcome = attempt(verdict.method, problem)
            assert verdict.applies == isinstance(outcome, Answer)
            assert verdict.reason.endswith(".")
            assert_sound(outcome.explain())
            if verdict.applies:
                answer_of(verdict.method, problem)
        for lesson in lessons(problem).values():
            assert_sound(lesson())


@pytest.mark.parametrize("method", MEETING)
@pytest.mark.parametrize("jobs", [20, 45])
def test_explanations_of_larger_shops_stay_short(method, jobs):
    problem = MEETING[method](Random(jobs), jobs)
    assert_sound(answer_of(method, problem).explain())


def test_two_machines_get_johnson_and_two_jobs_akers():
    assert recognise(flow([[3, 2], [1, 4]])).method == "johnson"
    assert recognise(routed([[("A", 3), ("B", 2)], [("B", 1), ("A", 4)]])).method == "akers"
    assert recognise(flow([[3, 2, 5], [1, 4, 1]])).method == "akers"


def test_constant_jobs_get_their_own_rule_on_three_machines_too():
    assert recognise(flow([[3] * 3, [1] * 3, [2] * 3])).method == "bolun-constant"


def test_thousands_of_jobs_in_a_dominance_order_are_recognised():
    sizes = Random(6).sample(range(1, 3001), 3000)
    answer = recognise(flow([[size, 0, size + 1, 3002] for size in sizes]))
    assert answer.method == "bolun-adjacent"


def test_thousands_of_jobs_in_deep_trees_of_both_kinds_are_recognised():
    rng = Random(7)
    tree = [(rng.randrange(max(0, job - 30), job), job) for job in range(1, 1000)]
    arcs = [*tree, *((1000 + after, 1000 + before) for before, after in tree)]
    assert recognise(flow(table(rng, 2000, 2), arcs=arcs)).method == "levin-levner-sp"


@pytest.mark.parametrize("method", ["szwarc-pairwise", "szwarc-pairwise-exact", "bolun-blocks"])
def test_a_single_job_gets_its_schedule(method):
    problem = flow([[3, 2]])
    answer = answer_of(method, problem)
    assert answer.schedule.cost(problem) == 5
    assert_sound(answer.explain())


def test_overtaking_is_recognised_only_where_it_is_allowed():
    problem = flow([[3, 1, 1, 3], [1, 3, 3, 1]])
    assert recognise(problem) is None
    assert recognise(free(problem)).bound == 10


def test_a_refusal_gives_names_and_numbers():
    problem = flow([[3, 1, 2], [4, 9, 5], [6, 2, 7]])
    assert "job 2 takes 9 on M2, more than the least time on M1, 3" in reason("johnson-3", problem)
    assert "job 1 takes 1 on M2, less than" in reason("szwarc-middle", problem)
    assert "job 1 takes 3 on M1 and 1 on M2" in reason("bolun-constant", problem)
    assert "job 1, (3, 1, 2), both rise and fall" in reason("bolun-chain", problem)
    mixed = routed([[("A", 1), ("B", 1)], [("B", 1), ("A", 1), ("B", 1)]])
    assert "job 1 visits A, B and job 2 visits B, A, B" in reason("johnson", mixed)
    assert "job 2 returns to B" in reason("szwarc-pairwise", mixed)


def test_numbers_are_the_users_and_not_ticks():
    problem = flow([[1.5, 0.25], [3, 3]])
    assert "takes 1.5 on M1 and 0.25 on M2" in reason("bolun-constant", problem)


def test_slow_rules_are_skipped_unless_named():
    problem = flow(table(Random(4), 200, 10, high=99))
    assert reason("neh", problem).startswith("Skipped")
    assert "does not dominate" in reason("bolun-adjacent", problem)
    assert "cycle" in reason("szwarc-pairwise", problem)
    assert isinstance(attempt("neh", problem), Answer)


def test_even_a_named_rule_declines_what_would_take_minutes():
    problem = flow(table(Random(5), 5000, 2))
    for method in ("neh", "szwarc-pairwise-exact"):
        assert "too long on 5,000 jobs" in attempt(method, problem).reason


def test_lessons_are_offered_only_where_they_are_true():
    assert set(lessons(flow([[1, 2]]))) == {
        "akers-friedman",
        "bolun-adjacent",
        "bolun-transitivity",
    }
    assert "bolun-adjacent" not in lessons(flow([[1, 2]], lags=[1]))
