"""The papers' results can be found by number, and Szwarc's counts are reproduced."""

import re
from itertools import permutations
from pathlib import Path
from random import Random

import pytest

import flowshop
from flowshop.course.optimum import all_optimal

ROOT = Path(__file__).parents[2]
PLENTY = 10**8


def example(name):
    return flowshop.read(ROOT / "examples" / "papers" / f"{name}.json")


@pytest.mark.parametrize(
    ("name", "method", "cited"),
    [
        ("szwarc-table-4", "szwarc-two-routes", "Theorem 1|Theorem 2"),
        ("szwarc-table-5", "szwarc-three", "Theorem 3"),
        ("heavy-middle", "szwarc-middle", "Theorem 4"),
        ("szwarc-table-7", "szwarc-lags", "Theorem 5"),
        ("levin-levner-tree", "levin-levner", "the Lemma|the Theorem"),
        ("constant-jobs", "bolun-constant", "Statement 6|Consequence 2"),
        ("shortest-first", "bolun-spt", "Statement 7|Consequence 3"),
        ("regrouping", "bolun-blocks", "Statement 9"),
        ("nested-profiles", "bolun-chain", "Consequence 6|Consequence 8|Consequence 9"),
    ],
)
def test_an_explanation_cites_what_it_uses(name, method, cited):
    text = flowshop.explain(example(name), method)
    assert all(re.search(f"Source: .*{words}", text) for words in cited.split("|"))


def test_the_manual_lists_every_numbered_result():
    text = (ROOT / "docs" / "methods.md").read_text(encoding="utf-8")
    for kind, last in (("Sz Theorem", 5), ("Bo Statement", 12), ("Bo Consequence", 9)):
        assert all(f"| {kind} {number} |" in text for number in range(1, last + 1))


def optimal_among(result, programmes):
    values = (flowshop.evaluate(result.shop, {"A": a, "B": b}).value for a, b in programmes)
    return sum(value == result.value for value in values)


def test_every_programme_that_szwarc_counts_is_optimal():
    rng, kinds = Random(1), set()
    for _ in range(60):
        routes = ["AB", "AB", "BA", "BA"]
        shop = flowshop.job_shop([[(m, rng.randint(0, 4)) for m in route] for route in routes])
        result = flowshop.solve(shop, method="szwarc-two-routes")
        claimed = int(re.search(r"= (\d+)", result.steps[-1].text)[1])
        us, vs = list(permutations("12")), list(permutations("34"))
        feeding = [(u + v, w + x) for u in us for v in vs for w in vs for x in us]
        assert claimed <= optimal_among(result, feeding) <= all_optimal(result, PLENTY).count
        kinds.add(claimed)
    assert kinds == {4, 16}


def test_the_errata_of_the_counts():
    level = [[("A", 1), ("B", 1)]] * 2 + [[("B", 1), ("A", 1)]] * 2
    assert all_optimal(flowshop.solve(flowshop.job_shop(level))).count == 28
    result = flowshop.solve(example("szwarc-table-4"))
    vs = list(permutations("67"))
    one_order = [(u + v, w + u) for u in permutations("12345") for v in vs for w in vs]
    assert optimal_among(result, one_order) == 240
    assert all_optimal(result, PLENTY).count == 12_468
