"""Each folder imports only from those above it, and only the page knows the browser."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "flowshop"
SOLVING = [
    "verify",
    "model",
    "wasm",
    "rules",
    "search",
    "run",
    "replan",
    "promise",
    "solve",
    "evaluate",
]
LAYERS = [*SOLVING, "course", "formats", "evidence", "views", "library", "cli"]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            # A copy of the checker's folder must run under any name.
            assert node.level == 0 or path.parent.name == "verify", f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_go_one_way():
    for path in PACKAGE.rglob("*.py"):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if layer in ("__init__", "__main__"):
            continue
        allowed = {"wasm": ["wasm"], "verify": []}.get(layer, LAYERS[: LAYERS.index(layer) + 1])
        for name in imports(path):
            root, _, rest = name.partition(".")
            assert root not in ("pyscript", "pyodide", "web"), f"{path} imports {name}"
            assert root != "flowshop" or rest.split(".")[0] in allowed, f"{path} imports {name}"


def test_the_model_has_no_import_circle():
    paths = {f"flowshop.model.{path.stem}": path for path in (PACKAGE / "model").glob("*.py")}
    graph = {name: {each.rpartition(".")[0] for each in imports(paths[name])} for name in paths}
    assert len(list(TopologicalSorter(graph).static_order())) >= len(paths)


def test_input_goes_one_way_from_bytes_to_a_shop():
    """A stage may call on those before it, and all stand apart from the exports."""
    stages = ["spelling", "files", "cells", "meaning", "benchmarks", "building", "grid", "sources"]
    for path in (PACKAGE / "formats").rglob("*.py"):
        own = path.relative_to(PACKAGE).parts[1].removesuffix(".py")
        if own not in stages:
            continue
        for name in imports(path):
            used = name.removeprefix("flowshop.formats.").partition(".")[0]
            assert used not in [*stages[stages.index(own) + 1 :], "export"], f"{path}: {name}"
