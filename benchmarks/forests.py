"""How the time for precedence forests grows with the jobs, reading and checking included.

python -m benchmarks.forests
"""

import gc
import sys
from argparse import ArgumentParser
from collections.abc import Callable
from itertools import pairwise
from random import Random
from statistics import mean
from time import process_time

import flowshop
from benchmarks.records import markdown, save

MOST_JOBS = 100_000
MOST_GROWTH = 15
MOST_RUNS = 10

Parent = Callable[[Random, int], int]
SHAPES: dict[str, Parent] = {
    "chain": lambda rng, job: job - 1,
    "star": lambda rng, job: 0,
    "random tree": lambda rng, job: rng.randrange(job),
}


def forest_csv(jobs: int, parent: Parent, direction: str) -> str:
    """A table of one tree, its rows shuffled. An out-tree begins at its root, an in-tree ends."""
    rng = Random(jobs)
    after: list[list[str]] = [[] for _ in range(jobs)]
    for job in range(1, jobs):
        up = parent(rng, job)
        earlier, later = (up, job) if direction == "out" else (job, up)
        after[later].append(f"J{earlier}")
    rows = [
        f'J{job},{rng.randint(1, 999)},{rng.randint(1, 999)},"{", ".join(after[job])}"'
        for job in range(jobs)
    ]
    rng.shuffle(rows)
    return "\n".join(["Job,Saw,Drill,After", *rows])


def seconds_for(text: str) -> float:
    """The processor time from the text to a checked, proved result."""
    gc.collect()
    began = process_time()
    result = flowshop.solve(flowshop.parse(text))
    spent = process_time() - began
    if (result.method, result.status) != ("levin-levner", "optimal"):
        sys.exit(f"The forest was not recognised: {result!r}")
    return spent


def mean_seconds(jobs: int, parent: Parent, direction: str) -> float:
    """Smaller sizes are repeated, so that each is measured for long enough."""
    text = forest_csv(jobs, parent, direction)
    runs = min(MOST_RUNS, max(1, MOST_JOBS // jobs))
    return mean(seconds_for(text) for _ in range(runs))


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=MOST_JOBS, help="in the largest of three sizes")
    largest = parser.parse_args().jobs
    if largest < 200:
        parser.error("--jobs must be 200 or more")
    sizes = largest // 100, largest // 10, largest
    seconds_for(forest_csv(10, SHAPES["chain"], "out"))  # Keeps imports out of the figures.
    records, lines, worst = [], [], 0.0
    for shape, parent in SHAPES.items():
        for direction in ("out", "in"):
            seconds = [mean_seconds(jobs, parent, direction) for jobs in sizes]
            growth = max(more / less for less, more in pairwise(seconds))
            worst = max(worst, growth)
            lines.append([shape, direction, *(f"{s:.3f}" for s in seconds), f"{growth:.1f}"])
            records += [
                {"shape": shape, "direction": direction, "jobs": jobs, "seconds": f"{spent:.4f}"}
                for jobs, spent in zip(sizes, seconds, strict=True)
            ]
    titles = (f"{jobs:,} jobs (s)" for jobs in sizes)
    print(markdown(["Shape", "Direction", *titles, "Most growth for 10 times the jobs"], lines))
    if largest != MOST_JOBS:  # A sample must not replace the full results, nor be judged as they.
        return
    save("forests", records)
    if worst > MOST_GROWTH:
        sys.exit(f"Ten times the jobs took {worst:.1f} times as long, above {MOST_GROWTH}.")


if __name__ == "__main__":
    main()
