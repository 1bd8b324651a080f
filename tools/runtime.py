"""The part of the site that changes only with a pin: Pyodide, PyScript and others' wheels."""

import json
from pathlib import Path

from tools.archives import make_zip, unzip
from tools.bytecode import COMPILER, PACKER, compiled
from tools.downloads import PYODIDE, PYSCRIPT, page_wheels
from tools.project import ROOT, Files, cached_folder, fingerprint, read_files, write_files

SITE_CUSTOMIZE = ROOT / "web" / "runtime" / "sitecustomize.py"
STANDARD_PACK = "standard.pack"  # As `sitecustomize.py` calls it.
STANDARD_LIBRARY = "python_stdlib.zip"
PYODIDE_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
# PyScript loads its error plug-in even when told not to use it.
PYSCRIPT_FILES = ("core.js", "core-*.js", "error-*.js")

# Consoles, debuggers, servers, mail and the like: no use to a page, and a third of the download.
UNUSED_MODULES = frozenset(
    """
    __hello__ __phello__ _pyio _pyrepl antigravity bdb cProfile cmd compileall configparser ctypes
    doctest filecmp fileinput ftplib getopt getpass imaplib mailbox modulefinder
    multiprocessing netrc optparse pdb pickletools plistlib poplib profile pstats pty pyclbr pydoc
    rlcompleter sched shelve smtplib socketserver sqlite3 symtable tabnanny this timeit tomllib
    trace tty unittest wave wsgiref xmlrpc zipapp
    """.split()  # noqa: SIM905
)
# Python imports these before the pack of all the others is open, so they stay plain files.
BEFORE_THE_PACK = (
    "_py_warnings.py",
    "compression/",
    "encodings/__init__.py",
    "encodings/aliases.py",
    "encodings/utf_8.py",
    "enum.py",
    "importlib/__init__.py",
    "importlib/_abc.py",
    "types.py",
    "warnings.py",
)


def runtime_folder() -> Path:
    makers = (Path(__file__), COMPILER.with_name("bytecode.py"), COMPILER, PACKER, SITE_CUSTOMIZE)
    recipe = {path.name: path.read_bytes() for path in makers}
    pins = {package.name: package.sha512.encode() for package in (PYODIDE, PYSCRIPT)}
    name = f"runtime-{fingerprint(recipe | pins | page_wheels())}"
    return cached_folder(name, lambda draft: write_files(draft, _runtime_files()))


def _runtime_files() -> Files:
    pyodide, pyscript = PYODIDE.folder(), PYSCRIPT.folder() / "dist"
    files = {name: (pyodide / name).read_bytes() for name in PYODIDE_FILES}
    for pattern in PYSCRIPT_FILES:
        files |= read_files(pyscript, pattern)

    # With no packages listed, Pyodide can never go looking for one elsewhere.
    lock = json.loads((pyodide / "pyodide-lock.json").read_bytes()) | {"packages": {}}
    files["pyodide-lock.json"] = json.dumps(lock).encode()

    wheels = page_wheels()
    micropip = next(name for name in wheels if name.startswith("micropip-"))
    files[STANDARD_LIBRARY] = _standard_library(pyodide / STANDARD_LIBRARY, wheels.pop(micropip))
    return files | wheels


def _standard_library(stock: Path, micropip: bytes) -> bytes:
    """Trimmed and compiled, with micropip and PyScript's own Python inside."""
    print("Compiling the page's standard library", flush=True)
    files = {
        name: content
        for name, content in (unzip(stock.read_bytes()) | unzip(micropip)).items()
        if name.split("/")[0].removesuffix(".py") not in UNUSED_MODULES
    }
    data = {name: content for name, content in files.items() if not name.endswith(".py")}
    loose = {name: content for name, content in files.items() if name.startswith(BEFORE_THE_PACK)}
    packed = {name: files[name] for name in files.keys() - data.keys() - loose.keys()}
    pack, bytecode = compiled(packed | _pyscript_sources(), loose | _pack_opener(), stock)
    return make_zip(data | bytecode | {STANDARD_PACK: pack})


def _pack_opener() -> Files:
    return {
        "sitecustomize.py": SITE_CUSTOMIZE.read_bytes(),
        **read_files(ROOT, "web/__init__.py"),
        **read_files(ROOT, "web/runtime/__init__.py"),
        PACKER.relative_to(ROOT).as_posix(): PACKER.read_bytes(),
    }


def _pyscript_sources() -> Files:
    """What PyScript writes to files on every visit, and would then have to compile."""
    module = (PYSCRIPT.folder() / "src" / "stdlib" / "pyscript.js").read_text(encoding="utf-8")
    sources = json.loads(module[module.index("{") : module.rindex("}") + 1])["pyscript"]
    return {f"pyscript/{name}": source.encode() for name, source in sources.items()}
