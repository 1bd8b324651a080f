"""The part of the site that is ours: the wheel, and a bundle of the page's code and examples."""

import contextlib
import pickle
import shutil
import tempfile
import time
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from tools.archives import make_zip, unzip
from tools.bytecode import compiled
from tools.project import ROOT, Files, cached_folder, fingerprint, read_files, write_files
from web.runtime.precompiled import BYTECODE

BUNDLE = "page.zip"
WORKER = "worker.py"
SERVED_STYLE = "served.css"
BYTECODE_KEPT_SECONDS = 3600


def application_files(standard_library: Path) -> Files:
    wheel_name, wheel = _wheel()
    package = {name: source for name, source in unzip(wheel).items() if name.endswith(".py")}
    page = read_files(ROOT, "web/**/*.py")
    bytecode = _compiled_once(package | page, standard_library)

    # One file for the whole package, as each file to unpack adds to the start-up.
    package_bytecode = {name: bytecode.pop(f"{name}c") for name in package}
    data = {
        name: data for name, data in read_files(ROOT, "web/app/**/*").items() if name not in page
    }
    bundle = bytecode | data | read_files(ROOT, "examples/**/*")
    bundle[BYTECODE] = pickle.dumps(package_bytecode, protocol=5)
    return {
        wheel_name: wheel,
        BUNDLE: make_zip(bundle),
        WORKER: page[f"web/{WORKER}"],
        SERVED_STYLE: (ROOT / "web" / "runtime" / SERVED_STYLE).read_bytes(),
    }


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
