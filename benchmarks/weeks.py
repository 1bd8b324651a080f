"""Seeded shops that mix choices, operators, calendars, assemblies, waits, pins and progress."""

from dataclasses import replace
from datetime import datetime, timedelta
from itertools import product
from random import Random

from flowshop import Actual, Calendar, Job, Machine, Operation, Option, Pin, Shop
from flowshop.model.shop import OBJECTIVES, Objective

SIZES = (15, 25, 40, 70, 120, 200)
MONDAY = datetime(2027, 1, 4, 6)
HALF_HOUR = 30
ONE_SHIFT = (((6 * 60, 14 * 60),),) * 5 + ((), ())
TWO_SHIFTS = (((6 * 60, 22 * 60),),) * 5 + ((), ())
CELLS = (
    ("Saw",),
    ("Lathe 1", "Lathe 2"),
    ("Mill 1", "Mill 2", "Mill 3"),
    ("Drill",),
    ("Grinder 1", "Grinder 2"),
    ("Bench 1", "Bench 2"),
)
DUE_HOURS_PER_JOB = 2
"""Each job adds about twice this to the plan, so many due dates must be missed."""


def mixed_shops(seed: int = 0) -> list[Shop]:
    """Each size with each objective. Every other one has pins and work that has begun."""
    kinds = enumerate(product(SIZES, OBJECTIVES))
    return [mixed_shop(f"{seed} {k}", *kind, is_under_way=k % 2 == 1) for k, kind in kinds]


def mixed_shop(seed: str, size: int, objective: Objective, *, is_under_way: bool = False) -> Shop:
    rng = Random(seed)
    machines = [_machine(rng, name) for cell in CELLS for name in cell]
    machines += [Machine("Setter", count=3), Machine("Hardening", outside=True)]
    jobs = [_job(rng, number, size) for number in range(size)]
    shop = Shop(
        tuple(_under_way(jobs) if is_under_way else jobs),
        tuple(machines),
        name=f"{size}-{objective}",
        unit="min",
        calendar=Calendar(MONDAY, TWO_SHIFTS),
        objective=objective,
        lateness="clock",
    )
    return replace(shop, now=MONDAY + timedelta(hours=2)) if is_under_way else shop


def _machine(rng: Random, name: str) -> Machine:
    stop = MONDAY + timedelta(days=rng.randint(2, 4))
    down = ((stop, stop + timedelta(hours=6)),) if rng.random() < 0.25 else ()
    return Machine(name, hours=ONE_SHIFT if name.endswith(("2", "3")) else None, down=down)


def _job(rng: Random, number: int, size: int) -> Job:
    steps = [_step(rng, cell) for cell in rng.sample(CELLS, rng.randint(3, 6))]
    if rng.random() < 0.1:
        steps.insert(-1, Operation("Hardening", 48 * HALF_HOUR))
    parts = range(max(0, number - 6), number)
    needs = rng.sample(parts, 2) if number > 1 and rng.random() < 0.15 else []
    due = MONDAY + timedelta(hours=16 + rng.randint(0, DUE_HOURS_PER_JOB * size))
    return Job(
        f"J{number}",
        tuple(steps),
        due=due,
        weight=rng.choice([1, 1, 2, 4]),
        needs=tuple(f"J{part}" for part in needs),
    )


def _step(rng: Random, cell: tuple[str, ...]) -> Operation:
    time, kind = rng.randint(1, 3 + 2 * len(cell)), rng.random()
    capable = rng.sample(cell, rng.randint(min(2, len(cell)), len(cell)))
    return Operation(
        options=tuple(Option(name, HALF_HOUR * (time + rng.randint(0, 2))) for name in capable),
        uses={"Setter": 1} if rng.random() < 0.3 else {},
        wait=HALF_HOUR * rng.randint(1, 8) if kind < 0.15 else 0,
        max_wait=HALF_HOUR * rng.randint(4, 16) if kind > 0.95 else None,
        may_pause=rng.random() < 0.8,
    )


def _under_way(jobs: list[Job]) -> list[Job]:
    """On each machine one job's first step is done or running, and on some another's is pinned."""
    begun: set[str] = set()
    pinned: set[str] = set()
    changed = []
    for job in jobs:
        first, *rest = job.operations
        machine = first.machines[0]
        if not job.needs and first.max_wait is None and not first.uses:
            if machine not in begun:
                end = MONDAY + timedelta(hours=1) if len(begun) % 2 else None
                first = replace(first, actual=Actual(machine=machine, start=MONDAY, end=end))
                begun.add(machine)
            elif machine not in pinned and len(pinned) < 4:
                first = replace(first, pin=Pin(machine, MONDAY + timedelta(days=1)))
                pinned.add(machine)
        changed.append(replace(job, operations=(first, *rest)))
    return changed
