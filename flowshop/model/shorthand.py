"""Shops from bare numbers, for scripts."""

from collections.abc import Iterable

from flowshop.model.errors import InputError
from flowshop.model.job import Job
from flowshop.model.machine import Machine
from flowshop.model.numbers import Number, exact
from flowshop.model.operation import Operation
from flowshop.model.shop import Shop


def flow_shop(times: Iterable[Iterable[float | Number | None]]) -> Shop:
    """A shop with jobs 1, 2, … in rows and machines M1, M2, … in columns. None skips a machine.

    >>> flow_shop([[3, 2], [1, 4]]).jobs[1].operations[0]
    Operation(machine='M1', time=1, lag=0)
    """
    rows = [list(row) for row in times]
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(f"Job {number} has {len(row)} times, but job 1 has {len(rows[0])}.")
    jobs = job_shop(
        [(f"M{column}", time) for column, time in enumerate(row, 1) if time is not None]
        for row in rows
    ).jobs
    return Shop(jobs, tuple(Machine(f"M{column + 1}") for column in range(len(rows[0]))))


def job_shop(routes: Iterable[Iterable[tuple[str | int, float | Number]]]) -> Shop:
    """A shop with jobs 1, 2, …, each a route of (machine, time) pairs.

    >>> [machine.name for machine in job_shop([[("A", 5), ("B", 2)], [("B", 3)]]).machines]
    ['A', 'B']
    """
    jobs = []
    for number, route in enumerate(routes, 1):
        operations = tuple(
            Operation(str(machine), exact(time, f"The time of job {number} on {machine}"))
            for machine, time in route
        )
        jobs.append(Job(str(number), operations))
    return Shop(tuple(jobs))
