"""Runs inside Pyodide, and compiles the Python files that `bytecode.py` has laid out for it.

Bytecode belongs to one version of Python, so the page's own interpreter has to make it.
"""

import py_compile
import runpy
import sys
from pathlib import Path

ROOT = Path("/sources")


def sources(folder: str) -> dict[str, Path]:
    top = ROOT / folder
    return {file.relative_to(top).as_posix(): file for file in top.rglob("*.py")}


def optimisation(name: str) -> int:
    """Python's own modules are known to work without their docstrings, and are smaller so."""
    return 2 if name.split("/")[0].removesuffix(".py") in sys.stdlib_module_names else 0


for name, file in sources("loose").items():
    py_compile.compile(
        str(file),
        cfile=str(ROOT / "made" / f"{name}c"),
        dfile=name,
        optimize=optimisation(name),
        doraise=True,
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )

codes = {
    name: compile(file.read_bytes(), name, "exec", dont_inherit=True, optimize=optimisation(name))
    for name, file in sources("packed").items()
}
pack = runpy.run_path(str(ROOT / "precompiled.py"))["pack"]
(ROOT / "pack").write_bytes(pack(codes))
