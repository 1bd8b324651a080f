"""The examples: each folder of examples/ lists its own in an index.json."""

import json
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from flowshop import rules
from flowshop.formats.problem_json import load_problem
from flowshop.model.lowering import lower
from flowshop.model.routed import routed
from web.app.state.work import Work

_FOLDER = Path(__file__).parents[3] / "examples"
FIRST = "first-steps/workshop.json"


@dataclass(frozen=True)
class Example:
    """`explain` is a method for Reasons to open on, where the point is that it fails."""

    title: str
    group: str
    file: str
    method: str | None = None
    note: str = ""
    explain: str = ""


@cache
def examples() -> dict[str, Example]:
    """By file. The papers' long list comes last."""
    indexes = sorted(_FOLDER.glob("*/index.json"), key=lambda p: (p.parent.name == "papers", p))
    return {
        f"{index.parent.name}/{entry['file']}": Example(**entry)
        for index in indexes
        for entry in json.loads(index.read_text(encoding="utf-8"))
    }


def open_example(file: str) -> Work:
    """Its method is fixed only where it would not be chosen anyway, so edits stay solvable."""
    method = examples()[file].method
    shop = load_problem((_FOLDER / file).read_text(encoding="utf-8"))
    routes = routed(lower(shop)) if method else None
    answer = rules.recognise(routes) if routes else None
    if answer and answer.method == method and answer.bound is not None:
        method = None
    return replace(Work.of(shop), method=method, example=file)
