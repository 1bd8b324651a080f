"""How long a planner's edits hold the page up, in a week of 60 orders and 300 operations."""

import json
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.records import markdown
from benchmarks.week import shop_with_an_operator
from flowshop.formats.problem_json import dump_problem
from tools.chromium import launch_chromium
from tools.server import serving
from tools.site import build_site

ORDERS, REPEATS = 60, 5


def settle(page: Page) -> None:
    page.wait_for_timeout(1200)
    page.wait_for_selector("body[data-state=done]", timeout=120_000)
    page.wait_for_timeout(600)


def longest_stall(browser: Browser, page: Page, edit: Callable[[], None]) -> int:
    """The longest task of the page's thread, in milliseconds of processor time, from the edit until
    its plan stands."""
    browser.start_tracing(page=page, categories=["toplevel"])
    edit()
    settle(page)
    events = json.loads(browser.stop_tracing())["traceEvents"]
    named = (e for e in events if e.get("args", {}).get("name") == "CrRendererMain")
    threads = {(event["pid"], event["tid"]) for event in named}
    longest: int = max(e.get("tdur", 0) for e in events if (e["pid"], e["tid"]) in threads)
    return round(longest / 1000)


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
            stalls = {
                name: [longest_stall(browser, page, partial(edit, turn)) for turn in range(REPEATS)]
                for name, edit in edits(page).items()
            }
    rows = [[name, f"{median(each)} ms", f"{max(each)} ms"] for name, each in stalls.items()]
    print(markdown(["Edit", "Longest stall, median", "Worst"], rows))


if __name__ == "__main__":
    main()
