"""Job shops for the tests of this folder."""

from dataclasses import replace
from math import factorial, prod

from flowshop.model.operation import Operation
from flowshop.model.shorthand import job_shop
from tests.shops import public_file, random_shop, routes_of


def mixed_problem(rng, jobs, machines, longest):
    """Any mix of what the search handles, with skips, revisits, ties and zeros."""
    extras = [extra for extra in ("after", "lags", "releases") if rng.random() < 0.4]
    shop = random_shop(rng, jobs, machines, flow=rng.random() < 0.3, extras=extras, longest=longest)

    def sometimes_tiny(step):
        return Operation(step.machine, rng.randrange(2), step.lag) if rng.random() < 0.2 else step

    jobs = [replace(job, operations=map(sometimes_tiny, job.operations)) for job in shop.jobs]
    return routes_of(replace(shop, jobs=jobs), any_order=True)


def tiny_problem(rng, longest):
    """A mixed problem that is small enough for brute force, but leaves some choice."""
    while True:
        problem = mixed_problem(rng, rng.randint(2, 4), rng.randint(2, 4), longest)
        visits = [machine for route in problem.routes for machine in route]
        if 8 <= prod(factorial(visits.count(machine)) for machine in set(visits)) <= 300:
            return problem


def classic_problem(rng, jobs, machines, longest):
    """Every job visits every machine once."""
    routes = (rng.sample(range(machines), machines) for _ in range(jobs))
    return routes_of(job_shop([(k, rng.randint(1, longest)) for k in route] for route in routes))


def benchmark(name):
    lines = public_file(f"jobshop/{name}.txt").read_text().splitlines()
    _, *rows = [list(map(int, line.split())) for line in lines if not line.startswith("#")]
    return routes_of(job_shop(zip(row[::2], row[1::2], strict=True) for row in rows))
