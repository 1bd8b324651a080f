"""Sizes and times of certificates, and the share of our proofs that has one. Fails on a refusal."""

import json
from argparse import ArgumentParser
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from random import Random
from statistics import median
from time import process_time

import flowshop
from benchmarks.instances import SETS, add_data_option, instances, sets_at_hand
from benchmarks.records import RESULTS, markdown, save, saved
from flowshop import Result
from flowshop.model.lowering import lower
from flowshop.model.result import Scope
from tools.project import ROOT

HEADER = ["Shops", "Certified", "Median size", "Largest", "Longest making", "Longest check"]


def measured(group: str, name: str, result: Result) -> dict[str, object]:
    """In processor seconds. A certificate for a lower bound is checked too."""
    began = process_time()
    certificate = flowshop.certify(result)
    made = process_time()
    if not (finding := certificate.check()):
        raise SystemExit(f"{name}: {finding}")
    row = {
        "group": group,
        "name": name,
        "argument": certificate.proof.partition("\nby ")[2].partition("\n")[0],
        "complete": certificate.complete,
        "claimed": result.lower_bound,
        "certified": certificate.result.lower_bound,
        "bytes": len(certificate.proof),
        "making": round(made - began, 2),
        "checking": round(process_time() - made, 2),
    }
    print(*row.values(), flush=True)
    return row


def solved_shops(data: Path) -> Iterator[tuple[str, str, Result]]:
    for seed in range(20):
        rng = Random(seed)
        routes = ([(k, rng.randint(1, 99)) for k in rng.sample(range(10), 10)] for _ in range(10))
        yield "Seeded 10×10 job shops", str(seed), flowshop.solve(flowshop.job_shop(routes))
    for case in json.loads((ROOT / "tests" / "shops.json").read_text(encoding="utf-8")):
        shop = flowshop.parse(json.dumps(case["shop"]))
        yield "Small shops that mix all fields", case["case"], flowshop.solve(shop)
    for path in sorted((ROOT / "examples").glob("*/*.json")):
        if path.name != "index.json" and path.parent.name not in ("shops", "first-steps"):
            yield "The rules' examples", path.stem, flowshop.solve(flowshop.read(path))
    classics = {
        "flow": ("ta001 to ta010", 10),
        "ft": ("ft06 and ft10", 2),
        "la": ("la01 to la20", 20),
    }
    for key in sets_at_hand(classics, data):
        title, count = classics[key]
        for instance in instances(key, data)[:count]:
            yield title, instance.name, flowshop.solve(instance.shop())


def proved_bounds(key: str, data: Path) -> Iterator[tuple[str, str, Result]]:
    """The optima that `benchmarks.standard` has proved, as bounds. They are not searched again."""
    optima = {row["name"]: int(row["value"]) for row in saved(key) if row["proved"] == "True"}
    for instance in instances(key, data):
        if instance.name in optima:
            problem = lower(instance.shop(), instance.objective)
            bound = optima[instance.name] // problem.exact_cost(1)
            scope: Scope = "same-order" if problem.same_order else "any-order"
            yield SETS[key].title, instance.name, Result(problem, None, bound, scope, "search")


def summary(rows: Iterable[dict[str, str]]) -> Iterator[list[object]]:
    """Sizes and times are those of the complete certificates."""
    groups: dict[str, list[dict[str, str]]] = {}
    for row in rows:
        groups.setdefault(row["group"], []).append(row)
    for title, group in groups.items():
        whole = [row for row in group if row["complete"] == "True"]
        sizes = [int(row["bytes"]) / 1000 for row in whole] or [0]
        seconds = (max([0, *(float(row[key]) for row in whole)]) for key in ("making", "checking"))
        yield [
            title,
            f"{len(whole)} of {len(group)}",
            *(f"{size:,.{int(size < 10)}f} kB" for size in (median(sizes), max(sizes))),
            *(f"{each:.2f} s" for each in seconds),
        ]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--sets", nargs="*", choices=SETS, help="default: all that have results")
    add_data_option(parser)
    arguments = parser.parse_args()
    keys = [key for key in SETS if (RESULTS / f"{key}.csv").exists()]
    keys = sets_at_hand(keys if arguments.sets is None else arguments.sets, arguments.data)
    parts = [solved_shops(arguments.data), *(proved_bounds(key, arguments.data) for key in keys)]
    fresh = [measured(*each) for part in parts for each in part]
    groups, kept = {row["group"] for row in fresh}, []
    with suppress(FileNotFoundError):
        kept = [row for row in saved("certificates") if row["group"] not in groups]
    save("certificates", [*fresh, *kept])
    print(markdown(HEADER, summary(saved("certificates"))))


if __name__ == "__main__":
    main()
