"""What the first release gave for its manual's examples, which users' programs may rely on.

That release wrote first-release.json, so never edit it. Later releases may add fields and columns.
Of a rule's schedule it holds the first two operations, and of a search's only their fields.
"""

import csv
import json
import shlex
from pathlib import Path

import pytest
from openpyxl import load_workbook

from flowshop.cli import main
from flowshop.formats import Options

ROOT = Path(__file__).parents[1]
THEN = json.loads((ROOT / "tests" / "first-release.json").read_text(encoding="utf-8"))


def as_far_as(now, then):
    """`now` without what has been added at the end of a list or to an object."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: as_far_as(now[key], then[key]) for key in now.keys() & then.keys()}
    if isinstance(now, list) and isinstance(then, list):
        return list(map(as_far_as, now, then))
    return now


def test_its_pages_and_examples_are_still_there():
    assert [name for name in THEN["files"] if not (ROOT / name).exists()] == []


def test_its_roles_and_choices_are_still_taken():
    for role in THEN["roles"]:
        assert Options(roles={"A": role}).roles == {"A": role}
    for option, words in THEN["choices"].items():
        assert [getattr(Options(**{option: word}), option) for word in words] == words


@pytest.mark.parametrize("case", THEN["readings"], ids=lambda case: case["text"][:30])
def test_a_table_gives_the_same_problem(case, tmp_path):
    table, written = tmp_path / "jobs.txt", tmp_path / "problem.json"
    table.write_text(case["text"], encoding="utf-8")
    assert main(["solve", str(table), "--problem", str(written), *shlex.split(case["flags"])]) == 0
    problem = json.loads(written.read_text(encoding="utf-8"))
    # A column that was left out then, such as the customer, is kept now, and that takes format 2.
    if [job.pop("notes") for job in problem["jobs"] if "notes" in job]:
        problem["format"] = 1
    assert problem == case["problem"]


@pytest.mark.parametrize("case", THEN["answers"], ids=lambda case: case["command"])
def test_a_command_gives_the_same_answer(case, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert main([*shlex.split(case["command"]), "--json", "--time-limit", "60"]) == case["exit"]
    if "json" in case:
        answer = json.loads(capsys.readouterr().out)
        assert as_far_as(answer, case["json"]) == case["json"]
        assert answer["operations"][0].keys() >= set(case.get("fields", ()))


@pytest.mark.parametrize("case", THEN["tables"], ids=lambda case: case["file"])
def test_exported_columns_keep_their_titles_and_places(case, tmp_path):
    table, book = tmp_path / "plan.csv", tmp_path / "plan.xlsx"
    flags = ["--step-limit", "1", "--csv", str(table), "--xlsx", str(book)]
    assert main(["solve", str(ROOT / case["file"]), *flags]) == 0
    titles = next(csv.reader(table.read_text(encoding="utf-8-sig").splitlines()))
    assert as_far_as(titles, case["csv"]) == case["csv"]
    sheets = {sheet.title: [cell.value for cell in sheet[1]] for sheet in load_workbook(book)}
    assert as_far_as(sheets, case["sheets"]) == case["sheets"]
