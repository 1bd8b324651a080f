"""Seeded shops that mix most fields: we on one worker, CP-SAT on two."""

from argparse import ArgumentParser
from dataclasses import asdict, dataclass
from statistics import mean
from time import monotonic

import flowshop
from benchmarks import cpsat_tasks
from benchmarks.records import markdown, save
from benchmarks.weeks import mixed_shops

PEER_WORKERS = 2


@dataclass(frozen=True)
class Outcome:
    """Costs are in the problem's whole units. `theirs` is None if CP-SAT finds nothing."""

    name: str
    first_plan_seconds: float
    bound: int
    ours: int
    theirs: int | None


def compare(shop: flowshop.Shop, seconds: float) -> Outcome:
    """The peer gets our first plan as a hint."""
    began = monotonic()
    first = flowshop.solve(shop, time_limit=0)
    if not first.found:
        first = flowshop.solve(shop, on_progress=lambda progress: progress.value is not None)
    waited = round(monotonic() - began, 2)
    result = flowshop.solve(shop, time_limit=seconds)
    theirs = cpsat_tasks.solve(result.problem, first.schedule, seconds, PEER_WORKERS)
    if theirs is not None and theirs < result.bound:
        raise SystemExit(f"{shop.name}: CP-SAT's {theirs} beats our bound {result.bound}.")
    return Outcome(shop.name, waited, result.bound, result.cost, theirs)


def summary(outcomes: list[Outcome]) -> list[object]:
    savings = [
        100 * (each.theirs - each.ours) / max(abs(each.theirs), abs(each.ours), 1)
        for each in outcomes
        if each.theirs is not None
    ]
    return [
        sum(saving > 0 for saving in savings),
        savings.count(0),
        sum(saving < 0 for saving in savings),
        len(outcomes) - len(savings),
        f"{mean(savings):.0f}%" if savings else "–",
        f"{max(each.first_plan_seconds for each in outcomes)} s",
    ]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0, help="another seed gives 30 other shops")
    parser.add_argument("--only", default="", help="the start of the shops' names, such as 40-")
    options = parser.parse_args()
    outcomes = []
    for shop in mixed_shops(options.seed):
        if shop.name.startswith(options.only):
            outcomes.append(compare(shop, options.seconds))
            print(outcomes[-1], flush=True)
    if not outcomes:
        parser.error(f"no shop's name starts with {options.only!r}")
    if not options.only:  # A sample must not replace the full results.
        save("mixed_shops", [asdict(outcome) for outcome in outcomes])
    header = ["We win", "Tie", "We lose", "It finds nothing", "Mean saving", "Slowest first plan"]
    print(markdown(header, [summary(outcomes)]))


if __name__ == "__main__":
    main()
