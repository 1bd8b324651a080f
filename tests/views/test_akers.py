from flowshop import flow_shop, job_shop
from flowshop.model.explanation import AkersDiagram
from flowshop.model.lowering import lower
from flowshop.model.routed import routed
from flowshop.rules import akers_diagram, akers_path
from flowshop.views.akers import akers_svg, path_svg
from tests.views.cases import mixed_results, texts, tree, typed


def stops(svg):
    found = tree(svg).iterfind(".//*[@data-moment]")
    return {int(stop.get("data-moment")): stop.get("aria-label") for stop in found}


def test_each_meeting_on_a_machine_is_a_labelled_rectangle():
    problem = routed(lower(job_shop([[("A", 2), ("B", 2), ("A", 2)], [("A", 3), ("C", 3)]])))
    svg = akers_svg(problem, akers_diagram(problem, 0, 1))
    assert texts(svg, ".//g/title") == ["Both jobs need A"] * 2


def test_the_path_carries_its_moments():
    problem = routed(lower(flow_shop([[3, 2], [1, 4]])))
    found = stops(akers_svg(problem, akers_diagram(problem, 0, 1)))
    assert list(found) == list(range(8))
    assert found[4] == "At 4: 3 done on job 1, 4 on job 2"


def test_moments_follow_the_schedule_when_both_jobs_wait():
    result = typed(flow_shop([[1, 9], [1, 1], [1, 1]]))
    problem = routed(result.problem)
    diagram = AkersDiagram((1, 2), akers_path(problem, result.schedule, 1, 2))
    assert not stops(akers_svg(problem, diagram))
    found = stops(path_svg(problem, result.schedule, (1, 2)))
    assert max(found) == 12
    assert found[11] == "At 11: 2 done on job 2, 1 on job 3"


def test_corner_labels_and_trials_are_drawn():
    problem = routed(lower(flow_shop([[3, 2], [1, 4]])))
    diagram = AkersDiagram((0, 1), (), trials=(((0, 0), (1, 1)),), labels=(((3, 1), "F = 4"),))
    assert {"F = 4", "Tried"} <= set(texts(akers_svg(problem, diagram)))


def test_any_two_jobs_of_any_shop_fit_the_width():
    for result in mixed_results(40):
        problem = routed(result.problem)
        if problem.job_count > 1:
            svg = akers_svg(problem, akers_diagram(problem, 1, 0), width=300)
            dots = [float(dot.get("cx")) for dot in tree(svg).iter("circle")]
            assert all(0 <= x <= 300 for x in dots)
            assert float(tree(svg)[0].get("height")) < 500
