"""How long a planner's edits hold the page up, in a week of 60 orders and 300 operations."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, sync_playwright

from benchmarks.records import markdown
from benchmarks.week import shop_with_an_operator
from flowshop.formats.problem_json import dump_problem
from tools.chromium import launch_chromium
from tools.server import serving
from tools.site import build_site

ORDERS, REPEATS = 60, 5
_WATCH = """window.stalls = [];
new PerformanceObserver(list => stalls.push(...list.getEntries().map(each => each.duration)))
    .observe({type: 'longtask'})"""


def settle(page: Page) -> None:
    page.wait_for_timeout(1200)
    page.wait_for_selector("body[data-state=done]", timeout=120_000)
    page.wait_for_timeout(600)


def longest_stall(page: Page, edit: Callable[[int], None]) -> list[int]:
    """In milliseconds, from the edit until its plan stands. The browser reports none below 50."""
    stalls = []
    for turn in range(REPEATS):
        page.evaluate("stalls.length = 0")
        edit(turn)
        settle(page)
        stalls.append(round(page.evaluate("Math.max(0, ...stalls)")))
    return stalls


def edits(page: Page) -> dict[str, Callable[[int], None]]:
    def type_a_time(turn: int) -> None:
        page.locator(f"#cell_{10 + turn}_3").focus()
        page.keyboard.press("8")
        page.keyboard.press("Enter")

    def mark_as_done(_: int) -> None:
        page.locator(".task:not(.done) [data-click='week.done']").first.click()

    def move_a_bar(turn: int) -> None:
        page.locator(f'#gantt .fs-op[data-job="{ORDERS - 1 - turn}"][data-step="4"]').focus()
        for key in ("Enter", "ArrowRight", "Enter"):
            page.keyboard.press(key)

    return {"Mark as done": mark_as_done, "Move a bar": move_a_bar, "Type a time": type_a_time}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        build_site(Path(folder))
        with serving(Path(folder)) as address, launch_chromium(playwright) as browser:
            page = browser.new_page()
            page.goto(address)
            settle(page)
            data = dump_problem(shop_with_an_operator(ORDERS)).encode()
            page.set_input_files("#file", {"name": "week.json", "mimeType": "", "buffer": data})
            settle(page)
            page.click("#adopt")
            settle(page)
            page.evaluate(_WATCH)
            stalls = {name: longest_stall(page, edit) for name, edit in edits(page).items()}
    rows = [[name, f"{median(each)} ms", f"{max(each)} ms"] for name, each in stalls.items()]
    print(markdown(["Edit", "Longest stall, median", "Worst"], rows))


if __name__ == "__main__":
    main()
