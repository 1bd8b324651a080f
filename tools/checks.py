"""Lint, types and all tests: `python -m tools.checks`, in an environment with the test tools."""

import os
import subprocess
import sys

from tools.chromium import provide_chromium
from tools.downloads import AXE
from tools.firefox import provide_firefox
from tools.project import ROOT, BuildError
from tools.runtime import runtime_folder

# Each test process runs a browser with workers of its own.
MOST_TEST_PROCESSES = 4


def failed_checks() -> list[str]:
    """Runs every check, even after one has failed."""
    processes = min(os.cpu_count() or 1, MOST_TEST_PROCESSES)
    tests = f"pytest -q -n {processes} --dist worksteal"
    checks = ["ruff check", "ruff format --check", "mypy", tests]
    return [check for check in checks if not _passes(check)]


def _passes(check: str) -> bool:
    print(f"\n$ {check}", flush=True)
    command = [sys.executable, "-m", *check.split()]
    return subprocess.run(command, cwd=ROOT, check=False).returncode == 0


if __name__ == "__main__":
    try:
        provide_chromium()
        provide_firefox()
        runtime_folder()
        AXE.folder()
    except BuildError as error:
        sys.exit(str(error))
    if failed := failed_checks():
        sys.exit(f"Failed: {', '.join(failed)}")
