"""Solving as a whole, through the public entry."""

import pickle
import random
import threading
from dataclasses import replace
from fractions import Fraction

import pytest

from flowshop import InputError, MethodError, flow_shop, job_shop, solve
from flowshop.model.lowering import lower
from flowshop.model.routed import routed
from flowshop.run import METHODS, Run
from flowshop.search.arrays import fits_kernels
from tests.brute_force import optimum
from tests.certificates import certified
from tests.shops import general, random_problems, random_shop

OVERTAKING = flow_shop([[3, 1, 1, 3], [1, 3, 3, 1]])


def hard_shop(**kind):
    return random_shop(random.Random(1), 30, 12, longest=99, **kind)


def assert_truthful(result):
    claimed = replace(routed(result.problem), same_order=result.scope == "same-order")
    assert result.bound <= optimum(claimed)


def test_any_small_problem_is_proved_at_the_optimum():
    for problem in random_problems(random.Random(8), 120, jobs=3, machines=2):
        any_order = not problem.same_order
        result = solve(problem.shop, objective=problem.objective, any_order=any_order)
        assert (result.cost, result.status) == (optimum(problem), "optimal")
        assert result.steps
        assert_truthful(result)
        certified(result)


def test_a_named_method_declines_or_tells_the_truth():
    answered = set()
    for problem in random_problems(random.Random(9), 80, jobs=3, machines=2):
        for method in METHODS.keys() - {"search"}:
            try:
                result = Run(general(problem), method).result()
            except MethodError:
                continue
            answered.add(result.method)
            assert_truthful(result)
    assert {"johnson", "akers", "neh"} <= answered


def test_the_scope_says_what_the_proof_covers():
    assert [
        (result.value, result.status, result.scope, result.order is None)
        for result in (
            solve(OVERTAKING),
            solve(OVERTAKING, any_order=True),
            solve(OVERTAKING, method="akers"),
        )
    ] == [(11, "optimal", "same-order", False), *[(10, "optimal", "any-order", True)] * 2]
    assert solve(flow_shop([[5, 7, 3], [2, 6, 9], [8, 4, 4], [6, 6, 2]])).scope == "any-order"


@pytest.mark.parametrize("digits", [9, 13, 25])
@pytest.mark.parametrize("objective", ["makespan", "total-completion"])
def test_many_digits_never_wrap(digits, objective):
    rng = random.Random(digits)
    times = [[Fraction(rng.randrange(10**digits), 1000) for _ in range(4)] for _ in range(5)]
    routes = [[(machine, row[machine]) for machine in rng.sample(range(3), 3)] for row in times[:3]]
    for shop in flow_shop(times), job_shop(routes):
        result = solve(shop, objective=objective)
        best = optimum(routed(result.problem))
        assert result.bound <= best == result.cost
        assert result.bound >= (best if fits_kernels(routed(result.problem)) else best * 0.999999)


@pytest.mark.parametrize("kind", [{}, {"flow": False}, {"extras": ["setups", "twins"]}])
def test_a_seed_and_a_step_limit_repeat_a_run(kind):
    first, second = (solve(hard_shop(**kind), seed=4, step_limit=8) for _ in range(2))
    assert first.operations == second.operations


def test_progress_never_goes_back_and_can_stop_the_search():
    seen = []
    result = solve(hard_shop(), on_progress=lambda now: seen.append(now) or len(seen) == 6)
    assert len(seen) == 6
    assert [now.value for now in seen] == sorted((now.value for now in seen), reverse=True)
    assert [now.lower_bound for now in seen] == sorted(now.lower_bound for now in seen)
    assert result.value == seen[-1].value < solve(hard_shop(), time_limit=0).value


def test_workers_agree_on_the_optimum_and_leave_no_thread_behind():
    shop = random_shop(random.Random(2), 7, 5, longest=99)
    before = threading.active_count()
    result = solve(shop, workers=3)
    assert (result.cost, result.status) == (optimum(routed(result.problem)), "optimal")
    assert solve(hard_shop(), workers=2, step_limit=5).status == "feasible"
    assert threading.active_count() == before


@pytest.mark.parametrize("flow", [True, False])
def test_a_snapshot_carries_the_best_to_another_run(flow):
    problem = lower(hard_shop(flow=flow))
    worker, page = Run(problem), Run(problem)
    for _ in range(4):
        worker.step()
    assert worker.best.cost < page.best.cost
    page.absorb(worker.snapshot())
    assert page.result() == worker.result()


def test_a_result_survives_pickling_for_scripts_that_use_processes():
    for result in solve(OVERTAKING), solve(flow_shop([[3, 2], [1, 4]])):
        copy = pickle.loads(pickle.dumps(result))
        assert (copy.operations, copy.steps) == (result.operations, result.steps)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "jonson"}, "no method 'jonson'. Use one of: johnson"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"workers": 0}, "workers"),
        ({"seed": -1}, "seed"),
        ({"step_limit": -1}, "step limit"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(OVERTAKING, **arguments)


def test_a_tick_of_hundreds_of_digits_is_exact_and_one_of_thousands_is_refused():
    def shop(jobs):
        return job_shop([("A", Fraction(60, k)), ("B", 1)][:: (-1) ** k] for k in range(1, jobs))

    result = solve(shop(600), step_limit=3, method="search")
    assert result.lower_bound <= result.value < 700
    with pytest.raises(InputError, match="unlike fractions"):
        solve(shop(4000))
