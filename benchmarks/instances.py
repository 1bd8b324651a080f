"""The public instances and their best known values, read from a folder beside the project."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import flowshop
from flowshop.model.shop import Objective

DATA = Path(__file__).parents[2] / "shared" / "benchmarks"

# Each set's title, and its `set` and `objective` in the tables of bounds.
SETS = {
    "flow": ("Taillard flow shops", "taillard-flowshop", "makespan"),
    "completion": ("Taillard flow shops, total completion", "taillard-flowshop", "total_flow_time"),
    "la": ("Lawrence job shops", "la", "makespan"),
    "ft": ("Fisher and Thompson job shops", "ft", "makespan"),
    "job": ("Taillard job shops", "taillard-jobshop", "makespan"),
    "flexible": ("Brandimarte flexible shops", "flexible-brandimarte", "makespan"),
}


@dataclass(frozen=True)
class Instance:
    """The optimum lies from `lower` to `upper`, the best known value."""

    set: str
    name: str
    file: str
    size: str
    objective: Objective
    lower: int
    upper: int

    def shop(self) -> flowshop.Shop:
        # A square matrix does not show which way it lies.
        orientation = "machines-in-rows" if self.file.startswith("flowshop/") else None
        return flowshop.read(DATA / self.file, orientation=orientation)


def instances(key: str) -> list[Instance]:
    if not DATA.is_dir():
        raise SystemExit(f"The benchmark needs the public instances and bounds.csv in {DATA}.")
    _, source_set, source_objective = SETS[key]
    objective: Objective = "makespan" if source_objective == "makespan" else "total-completion"
    tables = (path.read_text(encoding="utf-8") for path in sorted(DATA.glob("bounds*.csv")))
    found = [
        Instance(
            key,
            row["name"],
            row["file"],
            f"{row['jobs']}×{row['machines']}",
            objective,
            int(row["lower"]),
            int(row["upper"]),
        )
        for table in tables
        for row in csv.DictReader(table.splitlines())
        if (row["set"], row["objective"]) == (source_set, source_objective)
    ]
    return first_of_each_size(found) if key == "completion" else found


def first_of_each_size(found: Iterable[Instance]) -> list[Instance]:
    first: dict[str, Instance] = {}
    for instance in found:
        first.setdefault(instance.size, instance)
    return list(first.values())
