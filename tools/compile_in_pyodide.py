"""Runs inside Pyodide: compiles each .py under /sources, and packs our own into one file.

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

if (SOURCES / "web").is_dir():
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(SOURCES))
    from web.runtime.precompiled import BYTECODE, pack

    # The rest of web/ runs before the pack is in use, and so stays in plain files.
    packages: dict[str, dict[str, bytes]] = {}
    for file in sorted([*SOURCES.glob("flowshop/**/*.pyc"), *SOURCES.glob("web/app/**/*.pyc")]):
        package = ".".join(file.parent.relative_to(SOURCES).parts)
        packages.setdefault(package, {})[file.stem] = file.read_bytes()
        file.unlink()
    (SOURCES / BYTECODE).write_bytes(pack(packages))
