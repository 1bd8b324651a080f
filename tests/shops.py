"""Seeded random shops, rich in ties and zeros, and the places of the public data."""

import pytest

from benchmarks.instances import DATA_VARIABLE, locate
from flowshop.model.job import Job
from flowshop.model.lowering import lower
from flowshop.model.machine import Machine
from flowshop.model.operation import Operation
from flowshop.model.routed import routed
from flowshop.model.shop import OBJECTIVES, Shop

EXTRAS = (
    "after",
    "lags",
    "releases",
    "dues",
    "weights",
    "quantities",
    "setups",
    "families",
    "twins",
)


def routes_of(shop, objective=None, any_order=None):
    """The shop as the rules and the fast searches take it."""
    problem = routed(lower(shop, objective, any_order))
    assert problem is not None
    return problem


def general(problem):
    """A routed problem as the general search takes it."""
    return lower(problem.shop, problem.objective, not problem.same_order)


def public_file(name):
    """A file or folder of other people's data. The test is skipped if it is absent."""
    if not (path := locate(name)).exists():
        pytest.skip(f"needs the public {name} in ${DATA_VARIABLE}: see docs/benchmark-data.md")
    return path


def random_shop(rng, jobs, machines, *, flow=True, extras=(), longest=5):
    """A flow shop, or a job shop whose routes skip and repeat machines, with the given EXTRAS."""
    names = [f"M{k + 1}" for k in range(machines)]
    rank = rng.sample(range(jobs), jobs)

    def some(extra, low, high, otherwise):
        return rng.randint(low, high) if extra in extras else otherwise

    def job(j):
        route = names if flow else rng.choices(names, k=rng.randint(1, machines))
        earlier = [str(i + 1) for i in range(jobs) if rank[i] < rank[j]]
        has_due = j == 0 or rng.random() < 0.85
        return Job(
            str(j + 1),
            [Operation(m, rng.randint(0, longest), some("lags", 0, longest, 0)) for m in route],
            after=[name for name in earlier if "after" in extras and rng.random() < 0.25],
            release=some("releases", 0, 2 * longest, 0),
            due=some("dues", 0, longest * (jobs + machines) // 2, None) if has_due else None,
            weight=some("weights", 0, 3, 1),
            quantity=some("quantities", 1, 3, 1),
            family=rng.choice(["red", "blue", None]) if "families" in extras else None,
        )

    def matrix(extra, keys):
        if extra not in extras or rng.random() < 0.3:
            return {}
        return {a: {b: rng.randint(0, longest) for b in keys if rng.random() < 0.8} for a in keys}

    return Shop(
        [job(j) for j in range(jobs)],
        [
            Machine(
                name,
                count=some("twins", 1, 2, 1),
                setups=matrix("setups", [str(j + 1) for j in range(jobs)]),
                family_setups=matrix("families", ["red", "blue"]),
            )
            for name in names
        ],
    )


def random_problems(rng, count, *, jobs, machines):
    """Problems of every kind: any objective, class and mix of EXTRAS, up to the given size."""
    for _ in range(count):
        objective = rng.choice(OBJECTIVES)
        chance = rng.choice([0, 0.2, 0.6])
        extras = ["dues", *(extra for extra in EXTRAS if rng.random() < chance)]
        size = rng.randint(1, jobs), rng.randint(1, machines)
        size = rng.choice([size, (jobs, machines)])
        shop = random_shop(rng, *size, flow=rng.random() < 0.6, extras=extras)
        yield routes_of(shop, objective, any_order=rng.random() < 0.4)
