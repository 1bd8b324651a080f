"""The exact textbook rules on large shops: python -m benchmarks.textbook [JOBS]."""

import sys
from random import Random
from time import process_time

import flowshop
from flowshop import Job, Operation, Shop
from flowshop.model.shop import Objective

OBJECTIVES: dict[str, Objective] = {
    "fcfs": "makespan",
    "spt": "total-completion",
    "wspt": "total-completion",
    "edd": "max-lateness",
    "moore": "late-jobs",
    "lawler": "max-lateness",
    "gilmore-gomory": "makespan",
    "gonzalez-sahni": "makespan",
}


def large_shop(method: str, jobs: int) -> Shop:
    """Seeded times from 1 to 99, in a shop for which the automatic choice takes this rule."""
    rng = Random(method)

    def job(number: int) -> Job:
        max_wait = 0 if method == "gilmore-gomory" else None
        steps = [Operation("A", rng.randint(1, 99), max_wait=max_wait)]
        if method in ("gilmore-gomory", "gonzalez-sahni"):
            steps.append(Operation("B", rng.randint(1, 99)))
        return Job(
            str(number),
            tuple(steps),
            due=rng.randint(0, 40 * jobs),
            release=rng.randint(0, 50 * jobs) if method == "fcfs" else 0,
            weight=rng.randint(1, 9) if method == "wspt" else 1,
            after=(str(rng.randrange(number)),) if number and method == "lawler" else (),
            any_route=method == "gonzalez-sahni",
        )

    return Shop(tuple(map(job, range(jobs))), objective=OBJECTIVES[method])


def main(jobs: int = 10_000) -> None:
    for method in OBJECTIVES:
        shop, began = large_shop(method, jobs), process_time()
        result = flowshop.solve(shop)
        steps = len(result.steps)
        print(f"{result.method:15} {result.status} {steps:3} steps {process_time() - began:.2f} s")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
