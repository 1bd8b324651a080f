"""Seeded job shops take a rush order at one third of the plan: calm beside free re-planning."""

from argparse import ArgumentParser
from dataclasses import asdict, dataclass, replace
from random import Random
from statistics import mean
from time import process_time

import flowshop
from benchmarks.records import markdown, percent_above, save
from flowshop import Actual, Job, Operation, Result, Shop
from flowshop.model.changes import Changes
from flowshop.model.plan import Plan
from flowshop.model.shop import Objective

JOBS, MACHINES, LONGEST = 25, 8, 99
GOALS: tuple[Objective, ...] = ("makespan", "total-completion", "total-tardiness")


@dataclass(frozen=True)
class Outcome:
    """The moved operations are in percent of those that wait."""

    objective: str
    seed: int
    calm: float
    free: float
    calm_moved: float
    free_moved: float

    @property
    def loss(self) -> float:
        return percent_above(self.calm, self.free)


def seeded_job(rng: Random, name: str, release: int = 0) -> Job:
    route = rng.sample(range(1, MACHINES + 1), MACHINES)
    steps = tuple(Operation(f"M{machine}", rng.randint(1, LONGEST)) for machine in route)
    return Job(name, steps, due=release + sum(step.time for step in steps))


def monday(rng: Random, objective: Objective) -> Shop:
    """Due dates are spread over a machine's mean load."""
    jobs = (seeded_job(rng, f"J{k + 1}", rng.randint(0, JOBS * LONGEST // 2)) for k in range(JOBS))
    return Shop(tuple(jobs), objective=objective)


def with_rush_order(rng: Random, result: Result) -> Shop:
    """All has gone as planned so far. The new order is due as soon as it could be done alone."""
    now, planned = int(max(op.end for op in result.operations)) // 3, iter(result.operations)

    def as_planned(step: Operation) -> Operation:
        op = next(planned)
        actual = Actual(start=int(op.start), end=int(op.end) if op.end <= now else None)
        return replace(step, actual=actual) if op.start < now else step

    jobs = [replace(j, operations=tuple(map(as_planned, j.operations))) for j in result.shop.jobs]
    return replace(result.shop, jobs=(*jobs, seeded_job(rng, "Rush", now)), now=now)


def solved(shop: Shop, seconds: float, keep: Result | None = None) -> Result:
    """The limit is one of processor time, so that other work on the machine does not count."""
    deadline = process_time() + seconds
    return flowshop.solve(
        shop, keep=keep, time_limit=100 * seconds, on_progress=lambda _: process_time() > deadline
    )


def compare(objective: Objective, seed: int, seconds: float) -> Outcome:
    rng = Random(f"replan {seed}")
    first = solved(monday(rng, objective), seconds)
    shop, plan = with_rush_order(rng, first), Plan.of(first.problem, first.schedule)
    calm, free = solved(shop, seconds, first), solved(shop, seconds)

    def moved(result: Result) -> float:
        changes = Changes(plan, result.problem, result.schedule)
        return round(100 * len(changes.moved) / len(changes.waiting), 1)

    return Outcome(objective, seed, calm.value or 0, free.value or 0, moved(calm), moved(free))


def summary(objective: str, outcomes: list[Outcome]) -> list[object]:
    columns = zip(*((o.calm_moved, o.free_moved, o.loss) for o in outcomes), strict=True)
    return [objective, *(f"{mean(each):.1f}% ({max(each):.1f}%)" for each in columns)]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=3)
    parser.add_argument("--shops", type=int, default=10)
    parser.add_argument("--first-seed", type=int, default=0, help="another gives other shops")
    options = parser.parse_args()
    outcomes = []
    for objective in GOALS:
        for seed in range(options.first_seed, options.first_seed + options.shops):
            outcomes.append(compare(objective, seed, options.seconds))
            print(outcomes[-1], flush=True)
    if options == parser.parse_args([]):  # A sample must not replace the full results.
        save("replanning", [asdict(outcome) for outcome in outcomes])
    rows = [summary(goal, [o for o in outcomes if o.objective == goal]) for goal in GOALS]
    print(markdown(["Objective", "Moved, calm", "Moved, free", "Value above free"], rows))


if __name__ == "__main__":
    main()
