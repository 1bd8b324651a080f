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

_ROOT = Path(__file__).parents[3]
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
def example_files() -> dict[str, str]:
    """The JSON texts by their paths. The page gets them in one file, beside its bytecode."""
    folder = _ROOT / "examples"
    if not folder.is_dir():
        return dict(json.loads(_ROOT.with_name("examples.json").read_bytes()))
    files = sorted(folder.glob("*/*.json"))
    return {f"{file.parent.name}/{file.name}": file.read_text(encoding="utf-8") for file in files}


@cache
def examples() -> dict[str, Example]:
    """By file. The papers' long list comes last."""
    files = example_files()
    folders = [path.removesuffix("/index.json") for path in files if path.endswith("/index.json")]
    return {
        f"{folder}/{entry['file']}": Example(**entry)
        for folder in sorted(folders, key=lambda folder: folder == "papers")
        for entry in json.loads(files[f"{folder}/index.json"])
    }


def open_example(file: str) -> Work:
    """Its method is fixed only where it would not be chosen anyway, so edits stay solvable."""
    method = examples()[file].method
    shop = load_problem(example_files()[file])
    routes = routed(lower(shop)) if method else None
    answer = rules.recognise(routes) if routes else None
    if answer and answer.method == method and answer.bound is not None:
        method = None
    return replace(Work.of(shop), method=method, example=file)
