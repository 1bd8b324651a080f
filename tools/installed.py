"""Runs the library's tests on an installed copy: `python -m tools.installed wheel` or `git`.

The copy is installed for the Python that runs this, outside the checkout. Further arguments go to
pytest. From git, it is the last commit that is installed.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from argparse import ArgumentParser
from pathlib import Path

from tools.project import ROOT, BuildError, run

# All that the tests read, but for the package itself.
COPIED = ("benchmarks", "docs", "examples", "tests", "tools", "web")
# These need the page's tools, or read the checkout's source.
LEFT_OUT = ("tests/browser", "tests/tools", "tests/test_docs.py", "tests/test_layers.py")


def install(source: str, scratch: Path) -> Path:
    """The Python of a new environment that has the package."""
    venv.create(scratch / "venv", with_pip=True)
    python = scratch / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    pip = (python, "-m", "pip", "--quiet", "--disable-pip-version-check")
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT, failure="No wheel was built.")
        address = next(scratch.glob("*.whl")).as_uri()
    else:
        # The pip of Python 3.11 refuses a URL without a host.
        address = "git+" + ROOT.as_uri().replace("file://", "file://localhost", 1)
    packages = (f"flowshop[png] @ {address}", "pytest", "pytest-xdist")
    run(*pip, "install", *packages, failure=f"The package could not be installed from {address}.")
    return python


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("source", choices=["wheel", "git"])
    arguments, for_pytest = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        python, outside = install(arguments.source, Path(scratch)), Path(scratch, "outside")
        for folder in COPIED:
            shutil.copytree(ROOT / folder, outside / folder)
        shutil.copy(ROOT / "pyproject.toml", outside)
        options = ["-q", "-o", "testpaths=tests", *(f"--ignore={path}" for path in LEFT_OUT)]
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        command = [str(python), "-m", "pytest", *options, *for_pytest]
        return subprocess.run(command, cwd=outside, env=environment, check=False).returncode


if __name__ == "__main__":
    try:
        sys.exit(main())
    except BuildError as error:
        sys.exit(str(error))
