import random
from itertools import combinations
from pathlib import Path

import pytest

import flowshop
from flowshop.course.comparison import rivals
from flowshop.model.explanation import Arrow, Graph, Nesting, Node, Profiles, Slots, Step, Table
from flowshop.model.lowering import lower
from flowshop.views.figures import figure_html
from flowshop.views.steps import step_html, steps_html
from flowshop.views.terminal import steps_text
from tests.views.cases import HOSTILE, named, texts, tree

PROBLEM = lower(named("ABCD", ["Saw", "Drill"]))
PAPERS = sorted((Path(__file__).parents[2] / "examples" / "papers").glob("*.json"))


def node_boxes(html):
    groups = (group for group in tree(html).iter("g") if group.find("rect") is not None)
    keys = ("x", "y", "width", "height")
    return [[float(group.find("rect").get(key)) for key in keys] for group in groups]


@pytest.mark.parametrize("shape", ["layers", "ring"])
@pytest.mark.parametrize("width", [328, 700])
def test_nodes_never_overlap_or_leave_the_picture(shape, width):
    for seed in range(15):
        rng = random.Random(seed)
        count = rng.randint(1, 10)
        nodes = tuple(Node(HOSTILE * rng.randint(0, 2), "(3, 4)" * (n % 2)) for n in range(count))
        pairs = (pair for pair in combinations(range(count), 2) if rng.random() < 0.3)
        graph = Graph(nodes, tuple(Arrow(*pair) for pair in pairs), shape)
        html = figure_html(PROBLEM, graph, width=width)
        svg, boxes = tree(html).find(".//svg"), node_boxes(html)
        assert len(boxes) == count
        for x, y, wide, tall in boxes:
            assert 0 <= x <= float(svg.get("width")) - wide
            assert 0 <= y <= float(svg.get("height")) - tall
        for (x, y, wide, tall), (a, b, across, down) in combinations(boxes, 2):
            assert x + wide <= a or a + across <= x or y + tall <= b or b + down <= y


def test_a_parent_stands_over_the_middle_of_its_children():
    graph = Graph((Node("1"), Node("2"), Node("3")), (Arrow(0, 1), Arrow(0, 2)))
    parent, left, right = node_boxes(figure_html(PROBLEM, graph))
    assert parent[0] == pytest.approx((left[0] + right[0]) / 2, abs=0.2)
    assert parent[1] < left[1] == right[1]


def test_slots_keep_their_order_inside_nested_brackets():
    slots = Slots((2, None, 0, 1), frozenset({2}), ((2, 3, "inner"), (2, 4, "outer")))
    html = figure_html(PROBLEM, slots)
    assert texts(html, "figure") == ["CAinnerBouter"]
    assert texts(html, ".//*[@class='fs-slot fs-marked']") == ["A"]


def test_nestings_profiles_and_marked_cells():
    nesting = Nesting("series", (0, Nesting("parallel", (1, 2))))
    assert texts(figure_html(PROBLEM, nesting), ".//*[@aria-label='in any order']") == ["BC"]
    profiles = Profiles((0, 3), ("rising", ""))
    assert {"A · rising", "D", "Saw"} <= set(texts(figure_html(PROBLEM, profiles)))
    table = Table(("Job", "a"), (("A", "1"), ("B", "2")), frozenset({(1, 1)}))
    assert texts(figure_html(PROBLEM, table), ".//*[@class='fs-number fs-marked']") == ["2"]


def test_a_long_explanation_folds_its_middle():
    steps = [Step(f"T{number}", "Text") for number in range(12)]
    assert texts(step_html(PROBLEM, steps, 2), ".//h3") == ["Step 3 of 12 T2"]
    assert len(texts(steps_html(PROBLEM, steps), ".//details//h3")) == 8
    assert texts(steps_html(PROBLEM, steps), ".//summary") == ["Steps 3 to 10"]
    assert "<details" not in steps_html(PROBLEM, steps[:8])


@pytest.mark.parametrize("path", [p for p in PAPERS if p.stem != "index"], ids=lambda p: p.stem)
def test_every_explanation_of_the_papers_can_be_shown(path):
    for result in (entry.result for entry in rivals(lower(flowshop.read(path)))[1:]):
        html = steps_html(result.problem, result.steps)
        assert len(texts(html, ".//h3")) == len(result.steps)
        assert result.steps[-1].title in steps_text(result.problem, result.steps)
