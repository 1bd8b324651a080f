"""Akers's plane, the pairwise method and deadlocks."""

from itertools import accumulate, pairwise, product
from random import Random

from flowshop.model.explanation import AkersDiagram, Graph
from flowshop.model.timing import schedule_in_order
from flowshop.rules import akers_diagram, akers_path, attempt, deadlock_ring, lessons
from tests.rules.shops import (
    MEETING,
    answer_of,
    assert_sound,
    figures_of,
    flow,
    order_of,
    routed,
    text_of,
)

TABLE_3 = [
    [("A", 5), ("B", 2), ("C", 4), ("D", 1), ("E", 3)],
    [("A", 4), ("C", 2), ("E", 1), ("D", 2), ("B", 2)],
]


def test_the_path_of_the_papers_example():
    diagram = akers_diagram(routed(TABLE_3), 0, 1)
    assert diagram.path == ((0, 0), (5, 0), (9, 4), (11, 4), (12, 5), (12, 7), (15, 10), (15, 11))


def test_the_last_picture_labels_the_time_still_needed():
    steps = answer_of("akers", routed(TABLE_3)).explain()
    labels = dict(figures_of(steps, AkersDiagram)[-1].labels)
    assert labels == {(0, 0): "18", (5, 0): "13", (11, 4): "7", (12, 7): "4", (15, 11): "0"}


def test_paths_take_the_optimum_and_enter_no_rectangle():
    rng = Random(0)
    for _ in range(150):
        problem = MEETING["akers"](rng, 2)
        answer = answer_of("akers", problem)
        xs, ys = (list(accumulate(times, initial=0)) for times in problem.times)
        boxes = [
            (xs[i], xs[i + 1], ys[j], ys[j + 1])
            for (i, one), (j, other) in product(*map(enumerate, problem.routes))
            if one == other
        ]
        for path in akers_diagram(problem, 0, 1).path, akers_path(problem, answer.schedule, 0, 1):
            assert (path[0], path[-1]) == ((0, 0), (xs[-1], ys[-1]))
            points = [
                (x + (u > x) * t, y + (v > y) * t)
                for (x, y), (u, v) in pairwise(path)
                for t in (0.5 + whole for whole in range(max(u - x, v - y)))
            ]
            assert len(points) == answer.bound
            assert not any(a < x < b and c < y < d for x, y in points for a, b, c, d in boxes)


def test_an_operation_of_no_length_waits_its_turn():
    problem = routed([[("A", 5)], [("B", 2), ("A", 0), ("B", 3)]])
    assert answer_of("akers", problem).bound == 7


def test_operations_of_no_length_start_no_cycle_in_an_exact_case():
    assert order_of("szwarc-pairwise-exact", flow([[3, 0, 0], [6, 3, 6], [3, 1, 1]])) == [2, 3, 1]


def test_a_path_leaves_out_the_time_in_which_both_jobs_wait():
    problem = flow([[1, 1], [9, 9], [2, 2]])
    path = akers_path(problem, schedule_in_order(problem, [0, 1, 2]), 0, 2)
    assert path == ((0, 0), (2, 0), (2, 4))


def test_long_routes_need_no_recursion():
    route = [(step, 1) for step in range(1500)]
    problem = routed([route, route[::-1]])
    assert_sound(answer_of("akers", problem).explain())
    assert answer_of("akers", routed([[("A", 1)] * 1500, [("A", 1)]])).bound == 1501


def test_a_cycle_is_marked_in_the_pairs_and_on_its_machine():
    problem = routed([[("A", 4), ("C", 4)], [("B", 3), ("C", 1)], [("A", 2), ("C", 1)]])
    steps = attempt("szwarc-pairwise", problem).explain()
    assert [diagram.marked for diagram in figures_of(steps, AkersDiagram)] == [True] * 3
    marked = {
        (graph.caption, graph.nodes[arrow.source].label, graph.nodes[arrow.target].label)
        for graph in figures_of(steps, Graph)
        for arrow in graph.arrows
        if arrow.marked
    }
    assert marked == {("C", "2", "1"), ("C", "1", "3"), ("C", "3", "2")}


def test_orders_as_typed_that_break_after_are_a_ring():
    outcome = attempt("akers-friedman", flow([[1, 2], [2, 1]], arcs=[(1, 0)]))
    assert "M1 takes job 1 before job 2, but 1 must come after 2" in outcome.reason
    assert figures_of(outcome.explain(), Graph)[0].shape == "ring"


def test_the_lesson_finds_orders_that_would_deadlock():
    problem = routed([[(one, 1), (other, 1)] for one, other in ("AB", "BC", "CA")])
    text = text_of(lessons(problem)["akers-friedman"]())
    for machine, first, second in ("A31", "B12", "C23"):
        assert f"{machine} takes job {first} before job {second}" in text
    assert "never" in text_of(lessons(flow([[1, 2], [2, 1]]))["akers-friedman"]())


def test_a_long_ring_is_cut_short():
    problem = flow([[1]] * 100)
    graph = deadlock_ring(problem, [(job, 0) for job in range(100)])
    assert (len(graph.nodes), graph.nodes[-1].detail) == (30, "71 more")
