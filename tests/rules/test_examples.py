"""The examples that the page's menu lists."""

import json
from pathlib import Path

import pytest

import flowshop
from flowshop.rules import RULES
from flowshop.views.figures import figure_html
from tests.rules.shops import assert_sound, figures_of

FOLDERS = [Path(__file__).parents[2] / "examples" / name for name in ("papers", "textbook")]
INDEX = [
    entry | {"path": folder / entry["file"]}
    for folder in FOLDERS
    for entry in json.loads((folder / "index.json").read_text(encoding="utf-8"))
]
VALUES = {
    "szwarc-table-1.json": 21,
    "szwarc-table-2.json": 58,
    "szwarc-table-3.json": 18,
    "szwarc-bowman.json": 24,
    "szwarc-table-4.json": 19,
    "szwarc-table-5.json": 52,
    "szwarc-table-7.json": 20,
    "levin-levner-tree.json": 121,
    "bolun-example-1.json": 29,
}


def test_the_index_lists_every_file_and_every_method():
    files = {path.name for folder in FOLDERS for path in folder.iterdir()} - {"index.json"}
    assert {entry["file"] for entry in INDEX} == files >= VALUES.keys()
    unshown = {rule.id for rule in RULES} - {entry.get("method") for entry in INDEX}
    assert unshown == {"bolun-transitivity"}


@pytest.mark.parametrize("entry", INDEX, ids=lambda entry: entry["file"])
def test_each_example_is_solved_and_explained_by_its_method(entry):
    result = flowshop.solve(flowshop.read(entry["path"]), method=entry.get("method"))
    assert result.method == entry.get("method", "search")
    if entry["file"] in VALUES:
        assert (result.value, result.status) == (VALUES[entry["file"]], "optimal")
    assert_sound(result.steps)
    drawn = [figure_html(result.problem, figure) for figure in figures_of(result.steps)]
    assert drawn
    assert all(drawn)
