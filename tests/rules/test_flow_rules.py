"""Johnson's rule and its relatives, Bolun's rules and the textbook heuristics."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations
from random import Random

import pytest

import flowshop
from flowshop.model.explanation import Graph, Profiles, Slots
from flowshop.model.timing import schedule_in_order
from flowshop.rules import Answer, attempt, lessons
from flowshop.rules.bolun.dominance import dominance_order, dominates
from flowshop.rules.johnson import first_breach
from tests.brute_force import optimum
from tests.rules.shops import answer_of, assert_sound, figures_of, flow, order_of, table, text_of


def makespan(times, order):
    problem = flow(times)
    return problem.exact_cost(schedule_in_order(problem, order).cost(problem))


def test_johnsons_slots_fill_from_both_ends():
    steps = answer_of("johnson", flow([[3, 4], [5, 2], [4, 1], [6, 4], [2, 5]])).explain()
    assert [slots.jobs for slots in figures_of(steps, Slots)[:3]] == [
        (None, None, None, None, 2),
        (4, None, None, None, 2),
        (4, None, None, 1, 2),
    ]
    assert [step.title for step in steps if "ties with job 2" in step.text] == ["Place job 5"]


def test_one_pass_finds_any_breach_of_johnsons_inequality():
    rng = Random(0)
    for _ in range(2000):
        pairs = table(rng, rng.randint(1, 4), 2, high=3)
        breaches = [
            (i, j)
            for (i, (a, b)), (j, (c, d)) in combinations(enumerate(pairs), 2)
            if min(a, d) > min(c, b)
        ]
        assert first_breach(pairs) in (breaches or [None])


def test_a_long_outer_time_in_each_job_does_not_make_johnson_3_exact():
    problem = flow([[1, 3, 4], [1, 4, 4], [4, 4, 1], [4, 2, 2]])
    answer = answer_of("johnson-3", problem)
    assert answer.bound == optimum(problem) == 15
    assert answer.schedule.cost(problem) == 16
    assert_sound(answer.explain())


def test_long_lags_prove_only_the_best_common_order():
    assert not answer_of("szwarc-lags", flow([[1, 1], [1, 1]], lags=[2, 0])).bound_is_general
    assert answer_of("szwarc-lags", flow([[1, 1], [1, 1]], lags=[1, 0])).bound_is_general


def test_a_dominating_job_may_always_go_first():
    rng, tested = Random(1), 0
    for _ in range(200):
        problem = flow(table(rng, 4, rng.randint(2, 5), high=3))
        if dominates(problem, 1, 2):
            tested += 1
            kept, swapped = (schedule_in_order(problem, o) for o in ([0, 1, 2, 3], [0, 2, 1, 3]))
            assert kept.cost(problem) <= swapped.cost(problem)
    assert tested > 40


def test_the_dominance_order_is_what_comparing_all_pairs_gives():
    rng, complete = Random(5), 0
    for _ in range(600):
        problem = flow(table(rng, rng.randint(1, 6), rng.randint(1, 4), high=rng.choice([1, 4])))
        taken, rest = [], list(range(problem.job_count))
        while first := [x for x in rest if all(dominates(problem, x, y) for y in rest)]:
            taken.append(first[0])
            rest.remove(first[0])
        assert dominance_order(dict(enumerate(problem.times))) == (taken, rest)
        complete += not rest
    assert 100 < complete < 500


def test_the_places_that_dominance_fixes_belong_to_a_best_order():
    rng, partly = Random(2), 0
    for _ in range(120):
        problem = flow(table(rng, 4, rng.randint(3, 4), high=4))
        (slots,) = figures_of(lessons(problem)["bolun-adjacent"](), Slots)
        partly += 0 < slots.jobs.count(None) < 4
        assert optimum(problem) == min(
            schedule_in_order(problem, order).cost(problem)
            for order in permutations(range(4))
            if all(fixed in (None, job) for fixed, job in zip(slots.jobs, order, strict=True))
        )
    assert partly > 10


def test_regrouping_stops_at_a_mixed_job():
    times = [[3, 2, 1], [2, 2, 2], [1, 2, 3], [1, 3, 1], [5, 4, 4], [3, 2, 2], [4, 4, 5]]
    assert order_of("bolun-blocks", flow(times)) == [3, 2, 1, 4, 7, 5, 6]


def test_regrouping_never_lengthens_the_order():
    rng, shortened = Random(3), 0
    for _ in range(200):
        rows = table(rng, 6, 4)
        problem = flow([rng.choice([row, sorted(row), sorted(row)[::-1]]) for row in rows])
        if isinstance(answer := attempt("bolun-blocks", problem), Answer):
            gain = schedule_in_order(problem, range(6)).cost(problem) - answer.schedule.cost(
                problem
            )
            assert gain >= 0
            shortened += gain > 0
    assert shortened > 50


def test_crossing_profiles_are_shown_with_the_partial_order():
    outcome = attempt("bolun-chain", flow([[5, 4, 1], [1, 1, 2], [4, 2, 2]]))
    assert "job 3 takes 2 on M2, less than job 1's 4, but 2 on M3" in outcome.reason
    assert figures_of(outcome.explain(), Profiles)[-1].marked == {1, 2}
    (graph,) = figures_of(outcome.explain(), Graph)
    assert [(node.label, node.detail) for node in graph.nodes] == [
        ("2", "rising"),
        ("1, 3", "falling"),
    ]


def textbook_palmer(times):
    m = len(times[0])
    slopes = [sum((2 * k - m - 1) * t for k, t in enumerate(row, 1)) for row in times]
    return sorted(range(len(times)), key=slopes.__getitem__, reverse=True)


def textbook_gupta(times):
    def index(job):
        row = times[job]
        least = min(row[k] + row[k + 1] for k in range(len(row) - 1))
        return (1 if row[0] < row[-1] else -1) / (least + Fraction(1, 1000))

    return sorted(range(len(times)), key=index, reverse=True)


def textbook_cds(times):
    orders = [
        [job - 1 for job in order_of("johnson", flow([[sum(r[:k]), sum(r[-k:])] for r in times]))]
        for k in range(1, len(times[0]))
    ]
    return min(orders, key=lambda order: makespan(times, order))


def textbook_neh(times):
    order = []
    for job in sorted(range(len(times)), key=lambda job: sum(times[job]), reverse=True):
        tried = ([*order[:place], job, *order[place:]] for place in range(len(order) + 1))
        order = min(tried, key=lambda jobs: makespan([times[j] for j in jobs], range(len(jobs))))
    return order


@pytest.mark.parametrize("textbook", [textbook_palmer, textbook_gupta, textbook_cds, textbook_neh])
def test_heuristics_give_the_textbook_order(textbook):
    rng, method = Random(4), textbook.__name__.removeprefix("textbook_")
    for _ in range(40):
        times = table(rng, rng.randint(1, 6), rng.randint(2, 5))
        assert order_of(method, flow(times)) == [job + 1 for job in textbook(times)]
    answer = answer_of(method, flow(table(rng, 40, 35)))
    assert answer.bound is None
    assert_sound(answer.explain())


@pytest.mark.parametrize("method", ["palmer", "gupta", "cds", "neh"])
@pytest.mark.parametrize("objective", ["total-completion", "max-lateness", "late-jobs"])
def test_heuristics_keep_their_order_and_are_scored_on_the_objective_asked(method, objective):
    plain = flowshop.flow_shop(table(Random(6), 6, 4, high=9))
    jobs = [replace(job, due=20, weight=weight) for weight, job in enumerate(plain.jobs, 1)]
    shop = replace(plain, jobs=jobs, objective=objective)
    result = flowshop.solve(shop, method=method)
    assert result.order == flowshop.solve(plain, method=method).order
    assert result.value == flowshop.evaluate(shop, result.order).value
    assert f"For {objective}, its order scores {result.value}." in text_of(result.steps)
