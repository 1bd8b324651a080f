"""Runs inside Pyodide: writes a .pyc beside each .py under /sources, and for the page's own
sources also the code that importing them generates.

Bytecode belongs to one version of Python, so the page's own interpreter has to make it.
"""

import marshal
import py_compile
import sys
from importlib import import_module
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
    from web.runtime.generated import GENERATED, record

    generated = record()
    # The first paint needs what the start needs, and no browser.
    for module in ("micropip", "web.app.prerender", "web.app.state.keeper"):
        import_module(module)
    (SOURCES / GENERATED).write_bytes(marshal.dumps(generated))
