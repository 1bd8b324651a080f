"""The public instances and their best known values. docs/benchmark-data.md names the sources."""

import csv
import os
import warnings
from argparse import ArgumentParser
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import flowshop
from benchmarks.taillard import taillard_folder
from flowshop.model.shop import Objective, Shop
from tools.project import ROOT

BEST_KNOWN = Path(__file__).with_name("best_known.csv")
DATA_VARIABLE = "FLOWSHOP_DATA"
DATA = Path(os.environ.get(DATA_VARIABLE) or ROOT / "data").resolve()
"""The folder of other people's files, unless `--data` names another."""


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
    title: str
    objective: Objective = "makespan"
    option: str | None = None  # of the reader
    change: Callable[[Shop], Shop] | None = None


SETS = {
    "flow": Set("Taillard flow shops"),
    "completion": Set("The same, total completion time", "total-completion"),
    "no-wait-flow": Set("The same, no waiting", option="no_wait"),
    "blocking-flow": Set("The same, blocking", option="blocking"),
    "setups": Set("Flow shops with changeovers"),
    "job": Set("Taillard job shops"),
    "la": Set("Lawrence job shops"),
    "ft": Set("Fisher and Thompson job shops"),
    "no-wait-job": Set("No-wait job shops", option="no_wait"),
    "blocking-job": Set("Blocking job shops", option="blocking"),
    "tardiness": Set("Job shops, weighted tardiness", "total-tardiness", change=with_due_dates),
    "brandimarte": Set("Brandimarte flexible shops"),
    "hurink": Set("Hurink flexible shops"),
    "dauzere": Set("Dauzère flexible shops"),
    "assembly": Set("Assembly shops"),
    "open": Set("Taillard open shops", option="any_route"),
}


@dataclass(frozen=True)
class Instance:
    """The optimum lies from `lower` to `upper`, the best known value.

    That value is `verified` unless it comes from a short run, and so is no record.
    """

    set: str
    name: str
    path: Path
    size: str
    objective: Objective
    lower: int
    upper: int
    verified: bool

    def shop(self) -> Shop:
        kind = SETS[self.set]
        options: dict[str, Any] = {kind.option: True} if kind.option else {}
        # A square matrix does not show which way it lies.
        if self.path.parent.name == "taillard":
            options["orientation"] = "machines-in-rows"
        with warnings.catch_warnings(action="ignore"):
            shop = flowshop.read(self.path, **options)
        return kind.change(shop) if kind.change else shop


def add_data_option(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--data",
        type=Path,
        default=DATA,
        metavar="DIR",
        help=f"the public instances other than Taillard's (default: ${DATA_VARIABLE}, or data/)",
    )


def locate(file: str, data: Path = DATA) -> Path:
    """Taillard's files are generated. Any other may be missing."""
    generated = taillard_folder() / file
    return generated if generated.exists() else data / file


def instances(key: str, data: Path = DATA) -> list[Instance]:
    found = _listed(key, data)
    for instance in found:
        if not instance.path.exists():
            raise SystemExit(
                f"The set {key!r} needs {instance.path}. Name the folder of public instances with "
                f"--data or {DATA_VARIABLE}; docs/benchmark-data.md says how to fill it."
            )
    return found


def sets_at_hand(keys: Iterable[str], data: Path = DATA) -> list[str]:
    """Those of which no file is missing. It says which are left out."""
    complete = []
    for key in keys:
        if all(instance.path.exists() for instance in _listed(key, data)):
            complete.append(key)
        else:
            print(f"Left out, as its files are not in {data}: {SETS[key].title}")
    return complete


def _listed(key: str, data: Path) -> list[Instance]:
    return [
        Instance(
            key,
            row["name"],
            locate(row["file"], data),
            row["size"],
            SETS[key].objective,
            int(row["lower"]),
            int(row["upper"]),
            row["verified"] == "yes",
        )
        for row in csv.DictReader(BEST_KNOWN.read_text(encoding="utf-8").splitlines())
        if row["set"] == key
    ]


def first_of_each_size(found: Iterable[Instance]) -> list[Instance]:
    first: dict[str, Instance] = {}
    for instance in found:
        first.setdefault(instance.size, instance)
    return list(first.values())
