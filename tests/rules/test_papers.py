"""Every worked example and counterexample of the papers."""

import json
from pathlib import Path

import pytest

import flowshop
from flowshop.model.explanation import Graph
from flowshop.rules import Declined, attempt, deadlock_ring, lessons
from flowshop.rules.bolun.dominance import dominates
from tests.rules.shops import answer_of, assert_sound, figures_of, flow, order_of, routed

PAPERS = Path(__file__).with_name("papers.json")
CASES = {case["id"]: case for case in json.loads(PAPERS.read_text(encoding="utf-8"))}

# Where the corrected method does not simply reach the optimum and prove it.
DECLINED = {
    "cx-four-machines-overtaking": "exactly 3 machines",
    "cx-pairwise-cycle": "cycle: on C",
    "cx-pairwise-deadlock": "deadlock",
    "cx-pairwise-dominant-middle": "light middle",
    "cx-bolun-transitivity": "gives no schedule",
    "cx-bolun-consequence-1": "gives no schedule",
    "cx-bolun-no-chain": "Two rising jobs cross",
}
UNPROVED = ("cx-theorem-3", "cx-pairwise-suboptimal")
WITHOUT_BOUND = ("akers-friedman", "bolun-blocks")


def problem_of(case):
    if case["kind"] == "job":
        return routed(case["routes"])
    return flow(
        case["times"],
        arcs=[(before - 1, after - 1) for before, after in case.get("precedence", ())],
        lags=case.get("lags", ()),
        objective=case["objective"].replace("_", "-"),
    )


def case_named(name):
    return CASES[name], problem_of(CASES[name])


def value_of(problem, order):
    if isinstance(order, dict):
        names = {machine: list(map(str, jobs)) for machine, jobs in order.items()}
        return flowshop.evaluate(problem.shop, names).value
    return flowshop.evaluate(problem.shop, list(map(str, order))).value


@pytest.mark.parametrize("name", CASES)
def test_the_named_method(name):
    case, problem = case_named(name)
    method = case["method"]
    assert_sound(attempt(method, problem).explain())
    if name in DECLINED:
        with pytest.raises(flowshop.MethodError, match=DECLINED[name]):
            flowshop.solve(problem.shop, method=method)
        return
    result = flowshop.solve(problem.shop, method=method)
    assert result.method == method
    assert result.lower_bound <= case["optimum"] <= result.value
    if name.startswith(UNPROVED):
        assert (result.value, result.status) == (case["literal_rule"]["value"], "feasible")
    elif method in WITHOUT_BOUND:
        assert result.value <= value_of(problem, range(1, problem.job_count + 1))
    else:
        assert (result.value, result.status) == (case["optimum"], "optimal")
    if result.scope == "any-order":
        assert result.lower_bound <= case.get("optimum_any_order", case["optimum"])


@pytest.mark.parametrize("name", CASES)
def test_the_automatic_choice_proves_the_optimum(name):
    case, problem = case_named(name)
    result = flowshop.solve(problem.shop, step_limit=200)
    assert (result.value, result.status) == (case["optimum"], "optimal")
    assert value_of(problem, case["optimal_order"]) == case["optimum"]
    if case.get("optimum_any_order", case["optimum"]) < case["optimum"]:
        assert result.scope == "same-order"
        overtaking = flowshop.solve(problem.shop, any_order=True, step_limit=200)
        assert overtaking.value == case["optimum_any_order"]


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case["printed"]])
def test_the_printed_orders(name):
    case, problem = case_named(name)
    printed = case["printed"]
    assert value_of(problem, printed["order"]) == case["printed_order_value"]
    if "baseline" in printed:
        assert value_of(problem, printed["baseline"]["order"]) == printed["baseline"]["value"]
    if case["kind"] == "flow" and case["method"] != "bolun-chain":
        assert order_of(case["method"], problem) == printed["order"]


@pytest.mark.parametrize("name", ["szwarc-akers-example", "szwarc-bowman-example"])
def test_the_printed_machine_orders(name):
    case, problem = case_named(name)
    queues = answer_of(case["method"], problem).schedule.queues
    orders = {problem.machine_name(k): [j + 1 for j, _ in q] for k, (q,) in enumerate(queues)}
    assert orders == case["printed"]["order"]


def test_the_deadlock_that_the_printed_criterion_misses():
    case, problem = case_named("cx-akers-friedman-deadlock")
    with pytest.raises(flowshop.DeadlockError) as caught:
        value_of(problem, case["literal_rule"]["order"])
    assert len(deadlock_ring(problem, caught.value.ring).arrows) == 6


def test_the_orders_that_the_printed_criterion_rejects():
    case, problem = case_named("cx-akers-friedman-feasible")
    assert value_of(problem, case["literal_rule"]["order"]) == case["literal_rule"]["value"]


def test_ties_by_job_number_make_the_pairs_cycle_on_both_machines():
    _, problem = case_named("cx-pairwise-ties")
    outcome = attempt("szwarc-pairwise", problem)
    assert isinstance(outcome, Declined)
    assert "on M1" in outcome.reason
    assert "on M2" in outcome.reason


def test_the_pairs_miss_the_optimum_with_a_heavy_middle_machine():
    case, problem = case_named("cx-pairwise-dominant-middle")
    assert order_of("szwarc-pairwise", problem) == case["literal_rule"]["order"]
    assert answer_of("szwarc-middle", problem).bound == case["optimum"]


def test_the_corrected_neighbour_test_refuses_the_printed_one():
    _, problem = case_named("cx-bolun-statement-1")
    assert dominates(problem, 1, 0)
    assert not dominates(problem, 0, 1)


@pytest.mark.parametrize("name", ["cx-bolun-transitivity", "cx-bolun-consequence-1"])
def test_the_lesson_finds_the_broken_triangle(name):
    _, problem = case_named(name)
    (graph,) = figures_of(lessons(problem)["bolun-transitivity"](), Graph)
    assert [node.label for node in graph.nodes] == ["1", "2", "3"]
    assert [(arrow.source, arrow.target) for arrow in graph.arrows if arrow.marked] == [(0, 2)]
