"""The standard sets on one worker. Fails if a value, bound or proof contradicts what is known."""

from argparse import ArgumentParser
from dataclasses import asdict
from statistics import mean

from benchmarks.instances import SETS, Instance, add_data_option, instances, sets_at_hand
from benchmarks.measure import Measured, Trial, measure_all
from benchmarks.records import markdown, percent_above, save

Rows = list[dict[str, str]]


def contradicts(instance: Instance, measured: Measured) -> bool:
    """A false proof is a bound above the best known value, so this catches those too."""
    return measured.bound > instance.upper or measured.value < instance.lower


def run(chosen: list[Instance], seconds: float, at_once: int) -> Rows:
    trials = [Trial(each.shop, seconds, each.objective) for each in chosen]
    rows = []
    for instance, measured in zip(chosen, measure_all(trials, at_once), strict=True):
        print(instance.name, f"{percent_above(measured.value, instance.upper):.2f}%", measured)
        if contradicts(instance, measured):
            raise SystemExit(f"This contradicts the known bounds: {instance}")
        known = {"name": instance.name, "size": instance.size, "best_known": instance.upper}
        rows.append(known | {"verified": instance.verified} | asdict(measured))
    return [{name: str(value) for name, value in row.items()} for row in rows]


def records(rows: Rows) -> Rows:
    """A value from a short run is no record, so shops that have only that are left out."""
    return [row for row in rows if row["verified"] == "True"]


def gaps(rows: Rows) -> list[float]:
    return [percent_above(float(row["value"]), float(row["best_known"])) for row in records(rows)]


def summary(key: str, rows: Rows) -> list[object]:
    own = gaps(rows)
    return [
        SETS[key].title,
        len(rows) if len(own) == len(rows) else f"{len(own)} of {len(rows)}",
        f"{mean(own):.2f}%" if own else "",
        f"{max(own):.2f}%" if own else "",
        sum(gap <= 0 for gap in own),
        sum(row["proved"] == "True" for row in records(rows)),
        f"{max(float(row['seconds']) for row in rows):.2f} s",
        f"{max(int(row['megabytes']) for row in rows)} MB",
    ]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--sets", nargs="+", choices=SETS, help="default: all that are at hand")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--at-once", type=int, default=2, help="instances that run side by side")
    parser.add_argument("--first", type=int, metavar="N", help="only so many of each set, unsaved")
    add_data_option(parser)
    arguments = parser.parse_args()
    keys = arguments.sets or sets_at_hand(SETS, arguments.data)
    lines = []
    for key in keys:
        chosen = instances(key, arguments.data)[: arguments.first or None]
        rows = run(chosen, arguments.seconds, arguments.at_once)
        if not arguments.first:  # A sample must not replace the full results.
            save(key, rows)
        lines.append(summary(key, rows))
    header = ["Set", "Shops", "Mean gap", "Worst", "At best known", "Proved", "Longest", "Memory"]
    print(markdown(header, lines))


if __name__ == "__main__":
    main()
