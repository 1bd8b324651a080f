"""Runs inside Pyodide: writes a .pyc beside each .py under /sources.

Bytecode belongs to one version of Python, so the page's own interpreter has to make it.
"""

import py_compile
from pathlib import Path

SOURCES = Path("/sources")

for source in SOURCES.rglob("*.py"):
    py_compile.compile(
        str(source),
        cfile=f"{source}c",
        dfile=source.relative_to(SOURCES).as_posix(),
        doraise=True,
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )
