"""The page's figures, in Chromium: `python -m benchmarks.browser [PART ...]`."""

import argparse
import json
import random
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import median
from time import monotonic

from playwright.sync_api import Browser, FilePayload, Page, sync_playwright

from benchmarks.browser_start import build_bare_page, gzipped_bytes, start_counters, start_seconds
from benchmarks.instances import Instance, instances
from benchmarks.records import RESULTS, markdown, percent_above
from benchmarks.seeded_shops import shops_for_each_search
from flowshop.formats.problem_json import dump_problem
from flowshop.model.lowering import lower
from flowshop.run import Run
from tools.chromium import launch_chromium
from tools.page_python import run_python
from tools.server import serving
from tools.site import build_site

SEARCH_SECONDS = 10
START_ROUNDS, SPEED_ROUNDS = 15, 3
WARM_UP_EDITS, MEMORY_EDITS = 120, 600
SEARCH_MILLISECONDS = 500
PROBES = Path(__file__).with_name("browser_probes.py")
HEAP = "Python's heap"  # It keeps the greatest size that was ever needed.
FIRST_TIME_CELL = "#cell_0_1"

# Milliseconds from a key's press to the first frame that is drawn once `condition` holds.
TIME_NEXT_KEY = """condition => { timed = new Promise(note => addEventListener("input", key => {
    const drawn = () => setTimeout(() => note(performance.now() - key.timeStamp));
    const look = () => document.body.matches(condition) ? drawn() : requestAnimationFrame(look);
    requestAnimationFrame(look);
}, {once: true, capture: true})) }"""
NOTE_STALLS = """window.stalls = [0];
new PerformanceObserver(tasks => stalls.push(...tasks.getEntries().map(task => task.duration)))
    .observe({type: "longtask"})"""


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str = ""
    target: str = ""


@dataclass(frozen=True)
class Bench:
    """`folder` is served at `url`, and holds the site and the bare page."""

    browser: Browser
    folder: Path
    url: str

    @contextmanager
    def visit(self, requests: list[str] | None = None) -> Iterator[Page]:
        """The page, with its first worker ready."""
        with self.browser.new_context(viewport={"width": 1280, "height": 900}) as context:
            context.set_default_timeout(120_000)
            if requests is not None:
                context.on("request", lambda request: requests.append(request.url))
            page = context.new_page()
            page.goto(f"{self.url}site/")
            _wait_for(page, "done")
            page.wait_for_timeout(5000)
            yield page


def start(bench: Bench) -> Iterator[Figure]:
    build_bare_page(bench.folder / "bare")
    urls = [f"{bench.url}site/", f"{bench.url}bare/"]
    ours, bare = start_seconds(bench.browser, urls, START_ROUNDS)
    yield Figure("Start of our page", ours[0], "s")
    yield Figure("Start of a bare PyScript page", bare[0], "s")
    yield Figure("Our start over the bare one", ours[0] / bare[0], target="at most 0.65")
    yield Figure("The same in processor time of the page's thread", ours[1] / bare[1])


def size(bench: Bench) -> Iterator[Figure]:
    requests: list[str] = []
    with bench.visit(requests):
        total = gzipped_bytes(bench.folder / "site", f"{bench.url}site/", requests)
    yield Figure("First visit, gzipped", total / 1e6, "MB", "at most 9")


def kernel(bench: Bench) -> Iterator[Figure]:
    text = _text(_instance("flow", "ta051"))
    with bench.visit() as page:
        fast, slow = (_probe(page, f"insertion_speed({text!r}, {on}, 2)") for on in (True, False))
    yield Figure("Insertion kernel on ta051, compiled", fast / 1e6, "million cells/s")
    yield Figure("The same, interpreted", slow / 1e6, "million cells/s")
    yield Figure("Compiled over interpreted", fast / slow, target="at least 100")


def quality(bench: Bench) -> Iterator[Figure]:
    instance = _instance("flow", "ta051")
    with bench.visit() as page:
        began = monotonic()
        _open(page, _text(instance), "solving")
        page.wait_for_timeout(1000 * (SEARCH_SECONDS - (monotonic() - began)))
        value = int(page.get_by_test_id("value").inner_text().replace(",", ""))
    yield Figure(f"ta051, {SEARCH_SECONDS} s after it is opened", value)
    gap = percent_above(value, instance.upper)
    yield Figure(f"The same above the best known, {instance.upper}", gap, "%", "at most 1.5")


def speed(bench: Bench) -> Iterator[Figure]:
    """The two take turns, as a shared machine's speed drifts. Each page compiles its kernels."""
    for title, instance in (
        ("flow shop ta051", _instance("flow", "ta051")),
        ("job shop ta41", _instance("job", "ta41")),
    ):
        in_page = in_command = 0.0
        for _ in range(SPEED_ROUNDS):
            with bench.visit() as page:
                call = f"await search_speed({_text(instance)!r}, {SEARCH_SECONDS})"
                in_page += _probe(page, call)
            run, began = Run(lower(instance.shop())), monotonic()
            run.advance(SEARCH_SECONDS)
            in_command += run.best.work / (monotonic() - began)
            run.close()
        name = f"One worker's speed over the command's, {title}"
        yield Figure(name, 100 * in_page / in_command, "%", "at least 80")


def edits(bench: Bench) -> Iterator[Figure]:
    with bench.visit() as page:
        for jobs, machines, kind in ((6, 2, "a rule"), (6, 4, "the search")):
            _open(page, _random_table(jobs, machines), "done")
            times = [_edit(page, turn, "[data-state=done]") for turn in range(30)]
            name = f"Edit to answer, {jobs}×{machines} by {kind}"
            yield Figure(f"{name}, median", median(times), "ms", "at most 100")
            yield Figure(f"{name}, slowest of {len(times)}", max(times), "ms")


def large(bench: Bench) -> Iterator[Figure]:
    with bench.visit() as page:
        _open(page, _random_table(500, 20), "solving")
        page.wait_for_timeout(5000)
        page.evaluate(NOTE_STALLS)
        times = []
        for turn in range(10):
            times.append(_edit(page, turn, "body"))
            page.wait_for_timeout(3000)
        stall = page.evaluate("Math.max(...stalls)")
    yield Figure("Key to next frame, 500×20 while searching, median", median(times), "ms")
    yield Figure(f"The same, slowest of {len(times)}", max(times), "ms")
    yield Figure("Longest stall of the page meanwhile", stall, "ms")


def memory(bench: Bench) -> Iterator[Figure]:
    """The first round imports modules and fills the undo list, so it is left out."""
    texts = [dump_problem(shop) for shop in shops_for_each_search()]
    with bench.visit() as page:
        readings, failures = [], 0
        for count in (WARM_UP_EDITS, MEMORY_EDITS):
            for text in texts:
                _open(page, text, "solving")
                failures += sum(not _searches(page, turn) for turn in range(count // len(texts)))
            readings.append(_memory(page))
    yield Figure("Edits whose search failed", failures, target="0")
    before, after = readings
    for (name, unit), value in before.items():
        yield Figure(f"{name} before {MEMORY_EDITS} edits", value, unit)
        yield Figure(
            "The same after them", after[name, unit], unit, "" if name == HEAP else "level"
        )


PARTS: dict[str, Callable[[Bench], Iterator[Figure]]] = {
    part.__name__: part for part in (start, size, kernel, quality, speed, edits, large, memory)
}


def _instance(key: str, name: str) -> Instance:
    return next(instance for instance in instances(key) if instance.name == name)


def _text(instance: Instance) -> str:
    return instance.path.read_text(encoding="utf-8")


def _random_table(jobs: int, machines: int) -> str:
    rng = random.Random(0)
    rows = [[f"J{j}", *(str(rng.randint(1, 99)) for _ in range(machines))] for j in range(jobs)]
    return "\n".join(map(",".join, [["Job", *(f"M{k + 1}" for k in range(machines))], *rows]))


def _probe(page: Page, expression: str) -> float:
    return float(run_python(page, PROBES.read_text("utf-8"), expression))


def _wait_for(page: Page, state: str) -> None:
    page.wait_for_selector(f"body[data-state={state}]", state="attached")


def _open(page: Page, text: str, state: str) -> None:
    earlier = page.get_by_test_id("value").inner_text()
    file = FilePayload(name="shop.txt", mimeType="text/plain", buffer=text.encode())
    page.set_input_files("input[type=file]", file)
    page.get_by_test_id("value").filter(has_not_text=earlier).wait_for()
    _wait_for(page, state)


def _edit(page: Page, turn: int, condition: str) -> float:
    page.locator(FIRST_TIME_CELL).select_text()
    page.evaluate(TIME_NEXT_KEY, condition)
    page.keyboard.press(str(1 + turn % 9))
    return float(page.evaluate("timed"))


def _searches(page: Page, turn: int) -> bool:
    """Whether an edit starts a search that gets as far as the workers without a fault."""
    page.get_by_label(re.compile("^(M1|Due),")).first.fill(str(1 + turn))
    page.wait_for_timeout(SEARCH_MILLISECONDS)
    return page.locator("body[data-state=error], #banners .warning").count() == 0


def _memory(page: Page) -> dict[tuple[str, str], float]:
    python = run_python(page, PROBES.read_text("utf-8"), "python_memory()")
    page.request_gc()
    counters = start_counters(page)()
    return {
        (HEAP, "MB"): python["heap"] / 1e6,
        ("In use in that heap", "MB"): python["in use"] / 1e6,
        ("Python objects", ""): python["objects"],
        ("JavaScript's heap", "MB"): counters["JSHeapUsedSize"] / 1e6,
        ("Page nodes", ""): counters["Nodes"],
    }


def _record(browser: str, figures: dict[str, list[Figure]]) -> None:
    """Parts that were not run keep their earlier figures."""
    path = RESULTS / "browser.json"
    RESULTS.mkdir(exist_ok=True)
    saved = json.loads(path.read_bytes()) if path.exists() else {}
    for part, found in figures.items():
        saved[part] = {"browser": browser, "figures": [asdict(figure) for figure in found]}
    path.write_bytes(f"{json.dumps(saved, indent=1, ensure_ascii=False)}\n".encode())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - PARTS.keys():
        parser.error(f"there is no part {min(unknown)!r}; choose from {', '.join(PARTS)}")
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        build_site(Path(scratch, "site"))
        with serving(Path(scratch)) as url, launch_chromium(playwright) as browser:
            bench, version = Bench(browser, Path(scratch), url), f"Chromium {browser.version}"
            figures = {part: list(PARTS[part](bench)) for part in parts}
    _record(version, figures)
    rows = [
        (figure.name, f"{round(figure.value, 2):,g} {figure.unit}".strip(), figure.target)
        for found in figures.values()
        for figure in found
    ]
    print(markdown((version, "measured", "target"), rows))


if __name__ == "__main__":
    main()
