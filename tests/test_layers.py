"""Each folder imports only from those above it, and only the page knows the browser."""

import ast
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "flowshop"
SOLVING = ["model", "wasm", "rules", "search", "solve", "evaluate"]
LAYERS = [*SOLVING, "formats", "views", "library", "cli"]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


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
