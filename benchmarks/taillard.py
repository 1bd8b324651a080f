"""Taillard's flow, job and open shops, made from his seeds by his generator.

E. Taillard, "Benchmarks for basic scheduling problems", European Journal of Operational
Research 64 (1993). Each is written in the layout in which it is usually passed round.
"""

import csv
from functools import cache
from pathlib import Path

from tools.project import cached_folder, fingerprint, write_files

SEEDS = Path(__file__).with_name("taillard_seeds.csv")
MULTIPLIER, MODULUS = 16807, 2**31 - 1
SHORTEST, LONGEST = 1, 99

Matrix = list[list[int]]


class Lehmer:
    """The paper's random numbers."""

    def __init__(self, seed: int) -> None:
        self._state = seed

    def between(self, low: int, high: int) -> int:
        self._state = self._state * MULTIPLIER % MODULUS
        return low + self._state * (high - low + 1) // MODULUS


def random_times(seed: int, rows: int, columns: int) -> Matrix:
    numbers = Lehmer(seed)
    return [[numbers.between(SHORTEST, LONGEST) for _ in range(columns)] for _ in range(rows)]


def random_routes(seed: int, jobs: int, machines: int) -> Matrix:
    numbers = Lehmer(seed)
    routes = [list(range(machines)) for _ in range(jobs)]
    for route in routes:
        for step in range(machines):
            other = numbers.between(step, machines - 1)
            route[step], route[other] = route[other], route[step]
    return routes


@cache
def taillard_folder() -> Path:
    """All 260 files, under the names that they have in a folder of public data."""
    recipe = {path.name: path.read_bytes() for path in (SEEDS, Path(__file__))}

    def fill(folder: Path) -> None:
        seeds = csv.DictReader(SEEDS.read_text(encoding="utf-8").splitlines())
        write_files(folder, {row["file"]: _text(row).encode() for row in seeds})

    return cached_folder(f"taillard-{fingerprint(recipe)}", fill)


def _text(seeds: dict[str, str]) -> str:
    jobs, machines = int(seeds["jobs"]), int(seeds["machines"])
    if seeds["file"].startswith("flowshop/"):
        rows = random_times(int(seeds["time_seed"]), machines, jobs)
    else:
        times = random_times(int(seeds["time_seed"]), jobs, machines)
        routes = random_routes(int(seeds["machine_seed"]), jobs, machines)
        steps = [list(zip(*job, strict=True)) for job in zip(routes, times, strict=True)]
        if seeds["file"].startswith("jobshop/"):
            rows = [[number for step in job for number in step] for job in steps]
        else:
            rows = [[time for _, time in sorted(job)] for job in steps]
    return "".join(" ".join(map(str, row)) + "\n" for row in [[jobs, machines], *rows])
