"""The part of the site that is ours: the wheel, and a bundle of the page's code and examples."""

import contextlib
import json
import shutil
import tempfile
import time
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from tools.archives import make_zip, unzip
from tools.bytecode import compiled
from tools.downloads import PYODIDE_PYTHON, PYSCRIPT
from tools.project import ROOT, Files, cached_folder, fingerprint, read_files, write_files

BUNDLE = "page.zip"
WORKER = "worker.py"
SERVED_STYLE = "served.css"
BYTECODE_KEPT_SECONDS = 3600
CACHE_TAG = f"cpython-{PYODIDE_PYTHON.replace('.', '')}"


def application_files(standard_library: Path) -> Files:
    wheel_name, wheel = _wheel()
    return {
        wheel_name: wheel,
        BUNDLE: make_zip(_code(wheel, standard_library) | read_files(ROOT, "examples/**/*")),
        WORKER: (ROOT / "web" / WORKER).read_bytes(),
        SERVED_STYLE: (ROOT / "web" / "runtime" / SERVED_STYLE).read_bytes(),
    }


def _code(wheel: bytes, standard_library: Path) -> Files:
    """The bytecode of the package, of the page and of PyScript's own Python."""
    package = {name: source for name, source in unzip(wheel).items() if name.endswith(".py")}
    page, pyscript = read_files(ROOT, "web/**/*.py"), _pyscript_sources()
    bytecode = _compiled_once(package | page | pyscript, standard_library)
    for name in pyscript:
        cached = f"pyscript/__pycache__/{Path(name).stem}.{CACHE_TAG}.pyc"
        bytecode[cached] = bytecode.pop(f"{name}c")
    return bytecode


def _pyscript_sources() -> Files:
    """What PyScript writes beside the bundle on every visit, and would then have to compile."""
    module = (PYSCRIPT.folder() / "src" / "stdlib" / "pyscript.js").read_text(encoding="utf-8")
    sources = json.loads(module[module.index("{") : module.rindex("}") + 1])["pyscript"]
    return {f"pyscript/{name}": source.encode() for name, source in sources.items()}


def _wheel() -> tuple[str, bytes]:
    with tempfile.TemporaryDirectory() as scratch:
        (built,) = WheelBuilder(str(ROOT)).build(directory=scratch, versions=["standard"])
        return Path(built).name, Path(built).read_bytes()


def _compiled_once(sources: Files, standard_library: Path) -> Files:
    def fill(draft: Path) -> None:
        # Every change to the source leaves a folder here. A recent one may be in another's use.
        for earlier in draft.parent.iterdir():
            with contextlib.suppress(OSError):
                if time.time() - earlier.stat().st_mtime > BYTECODE_KEPT_SECONDS:
                    shutil.rmtree(earlier)
        write_files(draft, compiled(sources, standard_library))

    name = f"bytecode/{standard_library.parent.name}-{fingerprint(sources)}"
    return read_files(cached_folder(name, fill))
