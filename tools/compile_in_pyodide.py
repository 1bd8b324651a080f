"""Runs inside Pyodide: writes a .pyc beside each .py under /sources.

Bytecode belongs to one version of Python, so the page's own interpreter has to make it.
"""

import py_compile
import sys
from pathlib import Path

SOURCES = Path("/sources")

for source in SOURCES.rglob("*.py"):
    relative = source.relative_to(SOURCES)
    # Python's own modules are known to work without their docstrings, and are smaller so.
    standard = relative.parts[0].removesuffix(".py") in sys.stdlib_module_names
    py_compile.compile(
        str(source),
        cfile=f"{source}c",
        dfile=relative.as_posix(),
        optimize=2 if standard else 0,
        doraise=True,
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )
