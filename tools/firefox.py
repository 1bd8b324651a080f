"""Finds a stock Firefox for the test of the main job, or else installs one."""

import os
import shutil

from tools import debian
from tools.project import BuildError

NAMES = ("firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox")
ADVICE = "Put Firefox on PATH (on Debian: sudo apt-get install firefox-esr)."


def find_firefox() -> str | None:
    return next(filter(None, map(shutil.which, NAMES)), None)


def provide_firefox() -> None:
    """A person may do without it, and is told so. Continuous integration may not."""
    if find_firefox():
        return
    if debian.can_install():
        debian.install("firefox-esr", failure=f"Firefox could not be installed. {ADVICE}")
    elif os.environ.get("CI"):
        raise BuildError(f"The tests need Firefox. {ADVICE}")
    else:
        print(f"The test in Firefox will be skipped. {ADVICE}", flush=True)
