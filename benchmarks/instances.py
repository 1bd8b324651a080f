"""The public instances and their best known values, read from a folder beside the project."""

import csv
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import flowshop
from flowshop.model.shop import Objective, Shop

DATA = Path(__file__).parents[2] / "shared" / "benchmarks"

OBJECTIVES: dict[str, Objective] = {
    "makespan": "makespan",
    "total_flow_time": "total-completion",
    "total_weighted_tardiness": "total-tardiness",
}


def with_due_dates(shop: Shop) -> Shop:
    """Singer and Pinedo's: due at 1.3 times its work; the first fifth weigh 4, and the last 1."""
    fifth = len(shop.jobs) // 5
    weights = [4] * fifth + [2] * (len(shop.jobs) - 2 * fifth) + [1] * fifth
    jobs = (
        replace(job, weight=weight, due=13 * sum(step.time for step in job.operations) // 10)
        for job, weight in zip(shop.jobs, weights, strict=True)
    )
    return replace(shop, jobs=tuple(jobs))


class Set(NamedTuple):
    """`source` and `objective` pick its rows from the tables of bounds."""

    title: str
    source: str
    objective: str = "makespan"
    option: str | None = None  # of the reader
    change: Callable[[Shop], Shop] | None = None


SETS = {
    "flow": Set("Taillard flow shops", "taillard-flowshop"),
    "completion": Set("The same, total completion time", "taillard-flowshop", "total_flow_time"),
    "no-wait-flow": Set("The same, no waiting", "taillard-flowshop-nowait", option="no_wait"),
    "blocking-flow": Set("The same, blocking", "taillard-flowshop-blocking", option="blocking"),
    "setups": Set("Flow shops with changeovers", "flowshop-setups"),
    "job": Set("Taillard job shops", "taillard-jobshop"),
    "la": Set("Lawrence job shops", "la"),
    "ft": Set("Fisher and Thompson job shops", "ft"),
    "no-wait-job": Set("No-wait job shops", "jobshop-nowait", option="no_wait"),
    "blocking-job": Set("Blocking job shops", "jobshop-blocking-swap", option="blocking"),
    "tardiness": Set(
        "Job shops, weighted tardiness",
        "jobshop-tardiness-f1.3",
        "total_weighted_tardiness",
        change=with_due_dates,
    ),
    "brandimarte": Set("Brandimarte flexible shops", "flexible-brandimarte"),
    "hurink": Set("Hurink flexible shops", "flexible-hurink"),
    "dauzere": Set("Dauzère flexible shops", "flexible-dauzere"),
    "assembly": Set("Assembly shops", "assembly-birgin"),
    "open": Set("Taillard open shops", "taillard-openshop", option="any_route"),
}


@dataclass(frozen=True)
class Instance:
    """The optimum lies from `lower` to `upper`, the best known value.

    That value is `verified` unless it comes from a short run, and so is no record.
    """

    set: str
    name: str
    file: str
    size: str
    objective: Objective
    lower: int
    upper: int
    verified: bool

    def shop(self) -> Shop:
        kind = SETS[self.set]
        options: dict[str, Any] = {kind.option: True} if kind.option else {}
        # A square matrix does not show which way it lies.
        if self.file.startswith("flowshop/"):
            options["orientation"] = "machines-in-rows"
        with warnings.catch_warnings(action="ignore"):
            shop = flowshop.read(DATA / self.file, **options)
        return kind.change(shop) if kind.change else shop


def instances(key: str) -> list[Instance]:
    if not DATA.is_dir():
        raise SystemExit(f"The benchmark needs the public instances and bounds.csv in {DATA}.")
    kind = SETS[key]
    tables = (path.read_text(encoding="utf-8") for path in sorted(DATA.glob("bounds*.csv")))
    found = [
        Instance(
            key,
            row["name"],
            row["file"],
            f"{row['jobs']}×{row['machines']}",
            OBJECTIVES[kind.objective],
            int(row["lower"]),
            int(row["upper"]),
            "UNVERIFIED" not in row["source"],
        )
        for table in tables
        for row in csv.DictReader(table.splitlines())
        if row["objective"] == kind.objective and _family(row["set"]) == kind.source
    ]
    return first_of_each_size(found) if key == "completion" else found


def _family(name: str) -> str:
    """Hurink's three sets count as one."""
    return name.rpartition("-")[0] if name.endswith("data") else name


def first_of_each_size(found: Iterable[Instance]) -> list[Instance]:
    first: dict[str, Instance] = {}
    for instance in found:
        first.setdefault(instance.size, instance)
    return list(first.values())
