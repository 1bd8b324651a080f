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


def records(key: str) -> list[dict[str, str]]:
    """A value from a short run is no record, so shops that have only that are left out."""
    return [row for row in saved(key) if row["verified"] == "True"]


def gaps(key: str) -> list[float]:
    return [percent_above(float(row["value"]), float(row["best_known"])) for row in records(key)]


def summary(key: str) -> list[object]:
    rows, own = saved(key), gaps(key)
    return [
        SETS[key].title,
        len(rows) if len(own) == len(rows) else f"{len(own)} of {len(rows)}",
        f"{mean(own):.2f}%",
        f"{max(own):.2f}%",
        sum(gap <= 0 for gap in own),
        sum(row["proved"] == "True" for row in records(key)),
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
