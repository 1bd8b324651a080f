"""The page's start, beside that of a bare PyScript page on the stock runtime."""

import gzip
import shutil
from collections.abc import Callable
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page

from tools.downloads import PYODIDE, PYSCRIPT

BARE_PAGE = """<!doctype html>
<meta charset="utf-8">
<link rel="icon" href="data:,">
<script type="module" src="pyscript/core.js"></script>
<body data-state="loading">
<script type="py" config='{"interpreter": "./pyodide/pyodide.mjs"}'>
from pyscript import document
document.body.dataset.state = "done"
</script>
"""
# The clock stops when the page is next free to take an event.
NOTE_START = """window.started = new Promise(note => new MutationObserver(() => {
    if (document.body.dataset.state != "loading") setTimeout(() => note(performance.now()));
}).observe(document, {subtree: true, attributeFilter: ["data-state"]}))"""


def build_bare_page(folder: Path) -> None:
    shutil.copytree(PYODIDE.folder(), folder / "pyodide")
    shutil.copytree(PYSCRIPT.folder() / "dist", folder / "pyscript")
    (folder / "index.html").write_text(BARE_PAGE, encoding="utf-8")


def start_seconds(browser: Browser, urls: list[str], rounds: int) -> list[tuple[float, float]]:
    """For each page, the median first visit by the clock and in its thread's processor time."""
    visits = [[_first_visit(browser, url) for url in urls] for _ in range(rounds)]
    return [
        (median(clock for clock, _ in times), median(processor for _, processor in times))
        for times in zip(*visits, strict=True)
    ]


def _first_visit(browser: Browser, url: str) -> tuple[float, float]:
    with browser.new_context() as context:
        page = context.new_page()
        page.add_init_script(NOTE_START)
        counters = start_counters(page)
        page.goto(url)
        seconds = page.evaluate("started") / 1000, counters()["ThreadTime"]
        if page.get_attribute("body", "data-state") == "error":
            raise SystemExit(f"The page at {url} failed to start.")
        return seconds


def start_counters(page: Page) -> Callable[[], dict[str, float]]:
    """Gives a way to read Chromium's own counters. Those of time count from now."""
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable")
    return lambda: {
        item["name"]: item["value"] for item in session.send("Performance.getMetrics")["metrics"]
    }


def gzipped_bytes(site: Path, site_url: str, requests: list[str]) -> int:
    """Each file counts once, since the workers find theirs in the browser's cache."""
    names = {url.removeprefix(site_url) or "index.html" for url in requests if site_url in url}
    return sum(len(gzip.compress((site / name).read_bytes(), 6)) for name in names)
