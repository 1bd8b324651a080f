"""Two hard shapes of shop, for which we have no public set: 10 s against a long run of our own."""

from argparse import ArgumentParser
from functools import partial
from random import Random

import flowshop
from benchmarks.extremes import seeded_flow_shop
from benchmarks.measure import Trial, measure_all
from benchmarks.records import markdown, percent_above


def staged_job_shop(jobs: int, machines: int, seed: int) -> flowshop.Shop:
    """Every job visits one half of the machines before the other, each half in its own order."""
    rng, half = Random(seed), machines // 2
    stages = range(half), range(half, machines)
    routes = ([k for own in stages for k in rng.sample(own, len(own))] for _ in range(jobs))
    return flowshop.job_shop([[(f"M{k}", rng.randint(1, 100)) for k in route] for route in routes])


SHOPS = {
    "Two-stage job shop, 30×15": partial(staged_job_shop, 30, 15, seed=1),
    "Two-stage job shop, 50×20": partial(staged_job_shop, 50, 20, seed=1),
    "Flow shop, 100×40": partial(seeded_flow_shop, 100, 40, seed=0),
    "Flow shop, 200×40": partial(seeded_flow_shop, 200, 40, seed=0),
    "Flow shop, 400×60": partial(seeded_flow_shop, 400, 60, seed=0),
    "Flow shop, 800×60": partial(seeded_flow_shop, 800, 60, seed=0),
}


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--long-seconds", type=float, default=60)
    arguments = parser.parse_args()
    limits = arguments.seconds, arguments.long_seconds
    short, long = (
        list(measure_all((Trial(shop, seconds) for shop in SHOPS.values()), at_once=2))
        for seconds in limits
    )
    rows = (
        [name, quick.value, slow.value, f"{percent_above(quick.value, slow.value):.2f}%"]
        for name, quick, slow in zip(SHOPS, short, long, strict=True)
    )
    print(markdown(["Shop", *(f"{limit:g} s" for limit in limits), "Above the long run"], rows))


if __name__ == "__main__":
    main()
