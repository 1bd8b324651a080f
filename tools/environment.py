"""The project's own Python environment, with the locked tools of one group installed."""

import os
import sys
from pathlib import Path
from typing import Literal

from tools.project import CACHE, REQUIREMENTS, ROOT, run

ENVIRONMENT = CACHE / "venv"
PIP_OPTIONS = ("--quiet", "--disable-pip-version-check", "--no-cache-dir", "--require-hashes")


def prepare_environment(group: Literal["build", "test"]) -> Path:
    """The environment's Python. Sets up only what is missing or out of date."""
    python = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    # An environment survives neither a move of the project nor a change of interpreter.
    origin, made_for = ENVIRONMENT / "origin.txt", f"{ROOT}\n{sys.version}".encode()
    if not (python.exists() and _holds(origin, made_for)):
        print(f"Making a Python environment in {ENVIRONMENT}", flush=True)
        advice = "Python could not make an environment. On Debian or Ubuntu, install python3-venv."
        run(sys.executable, "-m", "venv", "--clear", ENVIRONMENT, failure=advice)
        origin.write_bytes(made_for)

    lock, installed = REQUIREMENTS / f"{group}.txt", ENVIRONMENT / f"{group}.txt"
    if not _holds(installed, lock.read_bytes()):
        print(f"Installing the {group} tools", flush=True)
        advice = f"pip could not install the {group} tools. Check the network and try again."
        run(python, "-m", "pip", "install", *PIP_OPTIONS, "-r", lock, failure=advice)
        installed.write_bytes(lock.read_bytes())
    return python


def _holds(path: Path, content: bytes) -> bool:
    return path.exists() and path.read_bytes() == content
