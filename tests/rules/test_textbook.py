"""The textbook rules: exact ones against brute force, dispatching against its definition."""

import subprocess
import sys
from dataclasses import replace
from itertools import permutations
from random import Random

import pytest

import flowshop
from benchmarks.textbook import OBJECTIVES, large_shop
from flowshop import Job, Operation, Shop
from flowshop.model.lowering import lower
from flowshop.rules import attempt, recognise
from tests.brute_force import optimum
from tests.rules.shops import (
    answer_of,
    assert_sound,
    free,
    no_wait_shop,
    one_machine,
    open_shop,
    table,
    text_of,
)
from tests.shops import random_problems, routes_of
from tests.wide_brute_force import wide_optimum

DISPATCHING = ["fcfs", "spt", "lpt", "wspt", "edd", "slack", "critical-ratio"]
HOMEWORK = one_machine([6, 2, 8, 3, 9], dues=[8, 6, 18, 15, 23], weights=[3, 1, 1, 1, 9])


@pytest.mark.parametrize(
    ("method", "order"),
    [
        ("fcfs", "ABCDE"),
        ("spt", "BDACE"),
        ("lpt", "ECADB"),
        ("wspt", "EABDC"),
        ("edd", "BADCE"),
        ("slack", "ABCDE"),
        ("critical-ratio", "ABCDE"),
        ("moore", "BADEC"),
        ("lawler", "BADCE"),
    ],
)
def test_orders_worked_by_hand(method, order):
    result = flowshop.solve(HOMEWORK, method=method, objective="total-tardiness")
    assert "".join(result.order) == order
    assert_sound(result.steps)


def test_the_steps_give_the_means_and_the_distance_from_the_best():
    shop = one_machine([6, 2, 8, 3, 9], dues=[8, 6, 18, 15, 23])
    result = flowshop.solve(shop, method="spt", objective="total-tardiness")
    assert (result.value, result.lower_bound, result.status) == (9, 6, "feasible")
    for words in ("65 ÷ 5 = 13", "9 ÷ 5 = 1.8, with 3 jobs late", "3 behind"):
        assert words in text_of(result.steps)


def test_the_critical_ratio_is_recomputed_and_the_other_reading_is_told():
    result = flowshop.solve(one_machine([5, 4, 1], dues=[5, 9, 5]), method="critical-ratio")
    assert result.order == ["A", "C", "B"]
    assert "another order: A, B, C" in text_of(result.steps)


def test_due_dates_between_ticks_are_kept_whatever_the_objective():
    shop = one_machine([10, 10], dues=[10.5, 10.25])
    assert flowshop.solve(shop, method="edd", objective="makespan").order == ["B", "A"]


@pytest.mark.parametrize("method", DISPATCHING)
def test_dispatching_is_feasible_and_its_bound_is_the_optimum(method):
    bounded = 0
    for problem in random_problems(Random(method), 60, jobs=3, machines=2):
        answer = answer_of(method, problem)
        assert_sound(answer.explain())
        if answer.bound is not None:
            assert answer.bound == optimum(free(problem))
            bounded += 1
    assert bounded > 30


def test_no_machine_passes_over_a_shorter_job_or_idles_while_one_waits():
    rng = Random(1)
    for _ in range(80):
        routes = [[(rng.choice("ABC"), rng.randint(1, 4)) for _ in range(3)] for _ in range(5)]
        problem = routes_of(flowshop.job_shop(routes))
        schedule = answer_of("spt", problem).schedule
        for (queue,) in schedule.queues:
            idle_from = 0
            for place, (job, step) in enumerate(queue):
                arrived = {(j, s): schedule.ends[j][s - 1] if s else 0 for j, s in queue[place:]}
                start = schedule.starts[job][step]
                assert start == max(idle_from, min(arrived.values()))
                there = [(problem.times[j][s], j) for (j, s), at in arrived.items() if at <= start]
                assert min(there) == (problem.times[job][step], job)
                idle_from = schedule.ends[job][step]


def no_wait_makespan(times):
    handed_over = done = 0
    for a, b in times:
        handed_over = max(handed_over + a, done)
        done = handed_over + b
    return done


def test_gilmore_and_gomory_find_the_best_order():
    rng = Random(2)
    for _ in range(400):
        times = table(rng, rng.randint(1, 6), 2, high=rng.choice([2, 5, 30]))
        result = flowshop.solve(no_wait_shop(times))
        assert (result.method, result.status) == ("gilmore-gomory", "optimal")
        assert result.value == min(map(no_wait_makespan, permutations(times)))
        assert_sound(result.steps)


@pytest.mark.parametrize("make", [no_wait_shop, open_shop])
def test_the_rules_for_wider_shops_are_best_among_all_schedules(make):
    rng = Random(3)
    for _ in range(8):
        shop = replace(make(table(rng, rng.randint(2, 3), 2, high=3)), any_order=True)
        result = flowshop.solve(shop)
        assert result.method != "search"
        assert (result.value, result.status) == (wide_optimum(shop), "optimal")


def test_gonzalez_and_sahni_reach_the_loads_or_the_longest_job():
    rng = Random(4)
    for _ in range(500):
        times = table(rng, rng.randint(1, 7), 2, high=rng.choice([2, 5, 30]))
        shop = open_shop(times)
        lone = [Job(f"lone {m}", [Operation(m, rng.randint(0, 9))]) for m in ("M1", "M2")]
        lone = rng.sample(lone, rng.randint(0, 2))
        result = flowshop.solve(Shop([*shop.jobs, *lone]))
        steps = [step for job in result.shop.jobs for step in job.operations]
        loads = [sum(step.time for step in steps if step.machine == m) for m in ("M1", "M2")]
        assert (result.method, result.value) == ("gonzalez-sahni", max(*loads, *map(sum, times)))
        assert_sound(result.steps)


@pytest.mark.parametrize(
    ("make", "method"), [(no_wait_shop, "gilmore-gomory"), (open_shop, "gonzalez-sahni")]
)
@pytest.mark.parametrize(
    ("job", "step"),
    [
        ({"deadline": 50}, {}),
        ({"release": 2}, {}),
        ({"after": ["2"]}, {}),
        ({"needs": ["2"]}, {}),
        ({}, {"teardown": 1}),
        ({}, {"max_wait": 2}),
        ({}, {"max_wait": 2, "wait": 1}),
        ({}, {"blocking": True, "max_wait": None}),
    ],
)
def test_a_wider_rule_declines_all_that_it_has_not_opted_in_to(make, method, job, step):
    first, second = make([[3, 2], [1, 4]]).jobs
    steps = [replace(first.operations[0], **step), first.operations[1]]
    problem = lower(Shop([replace(first, operations=steps, **job), second]))
    assert attempt(method, problem).reason.startswith(("It would ignore", "It needs"))
    assert recognise(problem) is None


def test_an_open_shop_with_one_fixed_route_is_declined():
    first, second = open_shop([[3, 2], [1, 4]]).jobs
    problem = lower(Shop([first, replace(second, any_route=False)]))
    assert "that of job 2 is fixed" in attempt("gonzalez-sahni", problem).reason


@pytest.mark.parametrize("method", OBJECTIVES)
def test_the_automatic_choice_proves_thousands_of_jobs(method):
    result = flowshop.solve(large_shop(method, 2000))
    assert (result.method, result.status) == (method, "optimal")
    assert_sound(result.steps)


@pytest.mark.parametrize("method", OBJECTIVES)
def test_each_exact_rule_gets_its_certificate(method):
    certificate = flowshop.certify(flowshop.solve(large_shop(method, 40)))
    assert certificate.complete
    assert certificate.check().holds


def test_johnsons_rule_loads_none_of_the_textbook_files():
    script = (
        "import sys, flowshop; flowshop.solve(flowshop.flow_shop([[3, 2], [1, 4]]));"
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "flowshop.rules.johnson" in loaded
    assert not any(name in loaded for name in ("dispatch", "moore", "gomory", "optima"))
