"""Each folder imports only from those above it, and only the page knows the browser."""

import ast
import sys
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "flowshop"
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
            home = ".".join(filter(None, ["flowshop.verify" if node.level else "", node.module]))
            yield from (f"{home}.{alias.name}" for alias in node.names)


def test_imports_go_one_way():
    for path in PACKAGE.rglob("*.py"):
        layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if layer in ("__init__", "__main__"):
            continue
        allowed = ["wasm"] if layer == "wasm" else LAYERS[: LAYERS.index(layer) + 1]
        for name in imports(path):
            root, _, rest = name.partition(".")
            assert root not in ("pyscript", "pyodide", "web"), f"{path} imports {name}"
            assert root != "flowshop" or rest.split(".")[0] in allowed, f"{path} imports {name}"


def test_the_checker_needs_only_the_standard_library():
    for path in (PACKAGE / "verify").glob("*.py"):
        assert "import flowshop" not in path.read_text(encoding="utf-8")
        assert "from flowshop" not in path.read_text(encoding="utf-8")
        others = {name for name in imports(path) if not name.startswith("flowshop.verify.")}
        assert {name.partition(".")[0] for name in others} <= sys.stdlib_module_names, path


def modules(*folders):
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    names = {path: ".".join(path.relative_to(ROOT).with_suffix("").parts) for path in paths}
    return {name.removesuffix(".__init__"): path for path, name in names.items()}


def test_there_is_no_import_circle():
    """Imports inside functions count, and so do those that are only for types."""
    paths = modules("flowshop", "web", "tools", "benchmarks")
    graph = {
        name: {each if each in paths else each.rpartition(".")[0] for each in imports(path)}
        for name, path in paths.items()
    }
    assert "flowshop.verify.work" in graph["flowshop.verify.schedules"]
    TopologicalSorter(graph).prepare()  # Raises CycleError, which names the circle.


def test_no_two_classes_share_a_name():
    """The checker stands apart, since it states the model again on purpose."""
    homes = defaultdict(list)
    for module, path in modules("flowshop", "web").items():
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                homes[node.name, module.startswith("flowshop.verify")].append(module)
    shared = {name: found for (name, _), found in homes.items() if len(found) > 1}
    assert shared == {}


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
