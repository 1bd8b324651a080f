"""The part of the site that is ours: the wheel, all our bytecode, and the examples."""

import contextlib
import json
import shutil
import tempfile
import time
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from tools.archives import unzip
from tools.bytecode import compiled
from tools.project import ROOT, Files, cached_folder, fingerprint, read_files
from web.app.state.examples import example_files

PACK = "flowshop.pack"
EXAMPLES = "examples.json"
WORKER = "worker.py"
SERVED_STYLE = "served.css"
BYTECODE_KEPT_SECONDS = 3600


def application_files(standard_library: Path) -> Files:
    wheel_name, wheel = _wheel()
    package = {name: source for name, source in unzip(wheel).items() if name.endswith(".py")}
    return {
        wheel_name: wheel,
        PACK: _compiled_once(package | read_files(ROOT, "web/**/*.py"), standard_library),
        EXAMPLES: json.dumps(example_files()).encode(),
        WORKER: (ROOT / "web" / WORKER).read_bytes(),
        SERVED_STYLE: (ROOT / "web" / "runtime" / SERVED_STYLE).read_bytes(),
    }


def _wheel() -> tuple[str, bytes]:
    with tempfile.TemporaryDirectory() as scratch:
        (built,) = WheelBuilder(str(ROOT)).build(directory=scratch, versions=["standard"])
        return Path(built).name, Path(built).read_bytes()


def _compiled_once(sources: Files, standard_library: Path) -> bytes:
    def fill(draft: Path) -> None:
        # Every change to the source leaves a folder here. A recent one may be in another's use.
        for earlier in draft.parent.iterdir():
            with contextlib.suppress(OSError):
                if time.time() - earlier.stat().st_mtime > BYTECODE_KEPT_SECONDS:
                    shutil.rmtree(earlier)
        pack, _ = compiled(sources, {}, standard_library)
        (draft / PACK).write_bytes(pack)

    name = f"bytecode/{standard_library.parent.name}-{fingerprint(sources)}"
    return (cached_folder(name, fill) / PACK).read_bytes()
