"""Forests and series-parallel orders."""

from itertools import permutations
from random import Random

import pytest

from flowshop.model.explanation import Graph, Nesting
from flowshop.rules import Answer, attempt, recognise
from tests.brute_force import optimum
from tests.rules.shops import (
    answer_of,
    any_arcs,
    assert_sound,
    figures_of,
    flow,
    forest_arcs,
    table,
    text_of,
)

TIMES = [[6, 13], [3, 13], [4, 16], [20, 8], [7, 18], [14, 5], [19, 1], [12, 9], [2, 20], [9, 15]]
TREE = [(1, 2), (1, 3), (3, 4), (3, 5), (3, 6), (4, 7), (4, 8), (6, 9)]


def closure_of(arcs):
    closure = set(arcs)
    while more := {(x, z) for x, y in closure for middle, z in closure if y == middle} - closure:
        closure |= more
    return closure


def is_forest(closure):
    direct = closure - {(x, z) for x, y in closure for middle, z in closure if y == middle}
    return any(len({arc[end] for arc in direct}) == len(direct) for end in (0, 1))


def has_an_n(jobs, closure):
    return any(
        {arc for arc in closure if {*arc} <= {a, b, c, d}} == {(a, c), (b, c), (b, d)}
        for a, b, c, d in permutations(range(jobs), 4)
    )


def test_just_the_forests_and_the_series_parallel_orders_are_recognised():
    rng, seen = Random(0), set()
    for _ in range(200):
        jobs = rng.randint(4, 6)
        arcs = any_arcs(rng, jobs)
        problem, closure = flow(table(rng, jobs, 2), arcs=arcs), closure_of(arcs)
        outcomes = [attempt(method, problem) for method in ("levin-levner", "levin-levner-sp")]
        applies = tuple(isinstance(outcome, Answer) for outcome in outcomes)
        assert applies == (is_forest(closure), not has_an_n(jobs, closure))
        seen.add(applies)
        if applies[1]:
            assert outcomes[1].bound == optimum(problem)
    assert len(seen) == 3


def test_the_two_procedures_agree_on_larger_forests():
    rng = Random(1)
    for _ in range(40):
        problem = flow(table(rng, 40, 2, high=20), arcs=forest_arcs(rng, 40))
        assert (
            answer_of("levin-levner", problem).bound == answer_of("levin-levner-sp", problem).bound
        )


def test_the_papers_tree_collapses_by_its_three_merges():
    steps = answer_of("levin-levner", flow(TIMES, arcs=TREE)).explain()
    graphs = figures_of(steps, Graph)
    made = [(node.label, node.detail) for graph in graphs for node in graph.nodes if node.marked]
    assert made == [("5, 9", "(7, 36)"), ("4, 5, 9", "(20, 37)"), ("7, 10", "(27, 15)")]
    assert "the best would be 120, so it costs 1." in text_of(steps)


def test_a_diamond_is_drawn_as_nested_boxes():
    answer = recognise(flow(TIMES[:4], arcs=[(0, 1), (0, 2), (1, 3), (2, 3)]))
    assert answer.method == "levin-levner-sp"
    boxes = Nesting("series", (0, Nesting("parallel", (1, 2)), 3))
    assert figures_of(answer.explain(), Nesting) == [boxes]


def test_refusals_name_the_jobs_in_the_way():
    problem = flow(TIMES[:5], arcs=[(0, 2), (1, 2), (1, 3)])
    assert "job 3 follows the separate branches 1 and 2" in attempt("levin-levner", problem).reason
    assert "jobs 1, 2, 3, 4 split neither" in attempt("levin-levner-sp", problem).reason


@pytest.mark.parametrize("method", ["levin-levner", "levin-levner-sp"])
def test_a_long_chain_with_redundant_arcs_needs_no_recursion(method):
    jobs = 3000
    arcs = [(job - gap, job) for job in range(jobs) for gap in (1, 2) if job >= gap]
    problem = flow(table(Random(2), jobs, 2), arcs=arcs)
    answer = answer_of(method, problem)
    assert answer.schedule.common_order == tuple(range(jobs))
    assert_sound(answer.explain())


def test_the_boxes_are_also_given_in_words():
    problem = flow([[1, 2]] * 5, arcs=[(0, 1), (0, 2), (1, 3), (2, 3)])
    opening = answer_of("levin-levner-sp", problem).explain()[0]
    assert "Here: (1 then (2 beside 3) then 4) beside 5." in opening.text
