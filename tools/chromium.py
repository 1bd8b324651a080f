"""Finds a Chromium for the tests and benchmarks, or else installs one."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import Browser, Error, Playwright, sync_playwright

from tools import debian
from tools.project import CACHE, BuildError

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
# No name resolves, so neither the browser nor a faulty page can reach another machine.
OFFLINE = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
# The address bar's pop-ups cost a second or more in every new context, even unseen. This list takes
# the place of Playwright's, so it goes on with those of its entries that bear on our tests.
# The last three record the stack at a sample of allocations. On Linux that can crash the tab, as it
# reads past the end of the separate stacks on which Pyodide runs.
LEAN = (
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,"
    "PreloadTopChromeWebUI,DestroyProfileOnBrowserClose,PaintHolding,HttpsUpgrades,MediaRouter,"
    "OptimizationHints,NetworkTimeServiceQuerying,PreconnectToSearch,AimEnabled,LensOverlay,"
    "HeapProfilerReporting,GwpAsanMalloc,GwpAsanPartitionAlloc"
)

os.environ.setdefault("PLAYWRIGHT_BROWSERS_PATH", str(CACHE / "browsers"))


def launch_chromium(playwright: Playwright) -> Browser:
    executable = _find(playwright)
    if executable is None:
        raise BuildError("No Chromium was found. `python build.py test` installs one.")
    return playwright.chromium.launch(executable_path=executable, args=[OFFLINE, LEAN])


def provide_chromium() -> None:
    """Takes the one on PATH, else Playwright's own, else Debian's package."""
    with sync_playwright() as playwright:
        if _find(playwright):
            return
    if not _download():
        _install_debian_package()


def _find(playwright: Playwright) -> str | None:
    own = playwright.chromium.executable_path
    return next(filter(None, map(shutil.which, NAMES)), own if Path(own).exists() else None)


def _download() -> bool:
    """Whether Playwright's Chromium arrived and starts: a bare system may lack its libraries."""
    print("Fetching Playwright's Chromium", flush=True)
    command = [sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"]
    if subprocess.run(command, capture_output=True, check=False).returncode:
        return False
    with sync_playwright() as playwright:
        try:
            launch_chromium(playwright).close()
        except Error:
            return False
    return True


def _install_debian_package() -> None:
    advice = (
        "Playwright's Chromium could not be downloaded or started. Put a Chromium on PATH "
        "(on Debian: sudo apt-get install chromium) and try again."
    )
    if not debian.can_install():
        raise BuildError(advice)
    debian.install("chromium", "fonts-liberation", failure=advice)
