"""Seeded shops with due dates, changeovers and twins: we on one worker, PyJobShop on two."""

from argparse import ArgumentParser
from dataclasses import asdict, dataclass
from statistics import mean, median

import flowshop
from benchmarks import pyjobshop_peer
from benchmarks.records import markdown, save
from benchmarks.seeded_shops import Recipe, build, recipes
from flowshop.model.routed import routed
from flowshop.model.shop import OBJECTIVES

PEER_WORKERS = 2


@dataclass(frozen=True)
class Outcome:
    """Costs are in the problem's whole units. `theirs` is None if PyJobShop finds nothing."""

    name: str
    objective: str
    features: str
    scope: str
    bound: int
    ours: int
    theirs: int | None

    @property
    def saving(self) -> float:
        """In percent of the larger of the two costs, which may be 0 or negative."""
        assert self.theirs is not None
        return 100 * (self.theirs - self.ours) / max(abs(self.theirs), abs(self.ours), 1)


def compare(recipe: Recipe, seconds: float) -> Outcome:
    result = flowshop.solve(build(recipe), time_limit=seconds, workers=1)
    routes = routed(result.problem)
    assert routes is not None
    theirs = pyjobshop_peer.solve(routes, seconds, PEER_WORKERS)
    if theirs is not None and theirs < result.bound:
        raise SystemExit(f"{recipe.name}: PyJobShop's {theirs} beats our bound {result.bound}.")
    scope = "same-order" if result.problem.same_order else "any-order"
    features = " ".join(recipe.features)
    return Outcome(
        recipe.name, recipe.objective, features, scope, result.bound, result.cost, theirs
    )


def summary(title: str, outcomes: list[Outcome]) -> list[object]:
    savings = [outcome.saving for outcome in outcomes if outcome.theirs is not None]
    return [
        title,
        len(outcomes),
        sum(saving > 0 for saving in savings),
        savings.count(0),
        sum(saving < 0 for saving in savings),
        len(outcomes) - len(savings),
        f"{mean(savings):.1f}%" if savings else "–",
    ]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0, help="another seed gives 30 other shops")
    parser.add_argument("--only", default="", help="a part of the shops' names, such as 20x5")
    options = parser.parse_args()
    chosen = [recipe for recipe in recipes(options.seed) if options.only in recipe.name]
    if not chosen:
        parser.error(f"no shop has {options.only!r} in its name")
    outcomes = []
    for recipe in chosen:
        outcomes.append(compare(recipe, options.seconds))
        print(outcomes[-1], flush=True)
    # A sample must not replace the full results.
    if not options.only:
        save("real_shops", [asdict(outcome) for outcome in outcomes])
    groups = {name: [o for o in outcomes if o.objective == name] for name in OBJECTIVES}
    rows = [summary(name, group) for name, group in (groups | {"all": outcomes}).items() if group]
    header = ["Objective", "Shops", "We win", "Tie", "We lose", "It finds nothing", "Mean saving"]
    print(markdown(header, rows))
    gap = median(100 * (o.ours - o.bound) / max(1, abs(o.ours)) for o in outcomes)
    proved = sum(o.ours == o.bound for o in outcomes)
    print(f"{proved} are proved. The median bound is {gap:.1f}% below our value.")


if __name__ == "__main__":
    main()
