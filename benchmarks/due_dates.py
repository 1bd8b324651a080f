"""Seeded shops for the weighted tardiness: small ones to prove, and overloaded ones to bound."""

from argparse import ArgumentParser
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random

from benchmarks.instances import with_due_dates
from benchmarks.measure import Measured, Trial, measure_all
from benchmarks.records import markdown
from flowshop import Job, Operation, Shop, job_shop


def small_job_shop(seed: int) -> Shop:
    rng = Random(seed)
    routes = [[(f"M{k}", rng.randint(1, 99)) for k in rng.sample(range(5), 5)] for _ in range(10)]
    return with_due_dates(job_shop(routes))


def one_machine(seed: int) -> Shop:
    """Due dates scatter around a share of the total time, as Potts and Van Wassenhove's do."""
    rng = Random(seed)
    times = [rng.randint(1, 100) for _ in range(20)]
    tightness, spread = rng.choice([0.4, 0.6, 0.8]), rng.choice([0.2, 0.6, 1])
    jobs = []
    for number, time in enumerate(times):
        weight, share = rng.randint(1, 10), 1 - tightness + spread * (rng.random() - 0.5)
        due = max(0, int(sum(times) * share))
        jobs.append(Job(str(number), (Operation("M", time),), weight=weight, due=due))
    return Shop(tuple(jobs))


def overloaded(seed: int) -> Shop:
    """All is due in half the time that it takes. Seeds alternate flow shops and job shops."""
    rng = Random(seed)
    routes = (rng.sample(range(5), 5) if seed % 2 else range(5) for _ in range(1000))
    shop = job_shop([[(f"M{k}", rng.randint(1, 99)) for k in route] for route in routes])
    jobs = (replace(j, due=rng.randint(200, 25_000), weight=rng.randint(1, 5)) for j in shop.jobs)
    return replace(shop, jobs=tuple(jobs))


KINDS: dict[str, tuple[Callable[[int], Shop], int]] = {
    "Job shops, 10×5": (small_job_shop, 10),
    "20 jobs on one machine": (one_machine, 10),
    "1,000 jobs on 5 machines, overloaded": (overloaded, 4),
}


def summary(runs: list[Measured]) -> list[object]:
    least_share = min(run.bound / run.value if run.value else 1 for run in runs)
    longest = max(run.seconds for run in runs)
    return [len(runs), sum(run.proved for run in runs), f"{least_share:.0%}", f"{longest} s"]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--most", type=int, default=10, help="shops of each kind")
    options = parser.parse_args()
    rows = []
    for title, (make, count) in KINDS.items():
        shops = (partial(make, seed) for seed in range(min(count, options.most)))
        trials = (Trial(shop, options.seconds, "total-tardiness") for shop in shops)
        rows.append([title, *summary(list(measure_all(trials)))])
    print(markdown(["Kind", "Shops", "Proved", "Least bound over value", "Longest"], rows))


if __name__ == "__main__":
    main()
