"""The standard sets on one worker. Fails if a value, bound or proof contradicts what is known."""

from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path
from statistics import mean

from benchmarks.instances import SETS, Instance, add_data_option, instances, sets_at_hand
from benchmarks.measure import Measured, Trial, measure_all
from benchmarks.records import markdown, percent_above, save, saved


def contradicts(instance: Instance, measured: Measured) -> bool:
    """A false proof is a bound above the best known value, so this catches those too."""
    return measured.bound > instance.upper or measured.value < instance.lower


def run(key: str, seconds: float, at_once: int, data: Path) -> None:
    chosen = instances(key, data)
    trials = [Trial(each.shop, seconds, each.objective) for each in chosen]
    rows = []
    for instance, measured in zip(chosen, measure_all(trials, at_once), strict=True):
        print(instance.name, f"{percent_above(measured.value, instance.upper):.2f}%", measured)
        if contradicts(instance, measured):
            raise SystemExit(f"This contradicts the known bounds: {instance}")
        known = {"name": instance.name, "size": instance.size, "best_known": instance.upper}
        rows.append(known | {"verified": instance.verified} | asdict(measured))
    save(key, rows)


def summary(key: str) -> list[object]:
    """A value from a short run is no record, so shops that have only that are left out."""
    rows = saved(key)
    records = [row for row in rows if row["verified"] == "True"]
    gaps = [percent_above(float(row["value"]), float(row["best_known"])) for row in records]
    return [
        SETS[key].title,
        len(rows) if len(records) == len(rows) else f"{len(records)} of {len(rows)}",
        f"{mean(gaps):.3f}%",
        f"{max(gaps):.2f}%",
        sum(gap <= 0 for gap in gaps),
        sum(row["proved"] == "True" for row in records),
        f"{max(float(row['seconds']) for row in rows):.2f} s",
        f"{max(int(row['megabytes']) for row in rows)} MB",
    ]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--sets", nargs="+", choices=SETS, help="default: all that are at hand")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--at-once", type=int, default=2, help="instances that run side by side")
    add_data_option(parser)
    arguments = parser.parse_args()
    keys = arguments.sets or sets_at_hand(SETS, arguments.data)
    for key in keys:
        run(key, arguments.seconds, arguments.at_once, arguments.data)
    header = ["Set", "Shops", "Mean gap", "Worst", "At best known", "Proved", "Longest", "Memory"]
    print(markdown(header, map(summary, keys)))


if __name__ == "__main__":
    main()
