"""The baseline of the savings: no machine stands idle while a job waits for it."""

from random import Random

from flowshop import Job, Machine, Operation, Result, Shop
from flowshop.model.lowering import lower
from flowshop.search.foreman import dispatched
from flowshop.search.forms import Forms
from flowshop.search.start import order_as_typed
from flowshop.views.headline import plain_costs
from tests.wide_shops import random_wide_shop


def by_the_clock(shop, order):
    """Tick by tick, each free machine takes the first job that is there."""
    starts, ready, free = [[] for _ in shop.jobs], [job.release for job in shop.jobs], {}
    for tick in range(500):
        for job in order:
            for step in shop.jobs[job].operations[len(starts[job]) :][:1]:
                if max(ready[job], free.get(step.machine, 0)) <= tick:
                    starts[job].append(tick)
                    free[step.machine], ready[job] = tick + step.time, tick + step.time + step.lag
    return starts


def test_it_is_what_happens_tick_by_tick():
    for rng in map(Random, range(150)):
        jobs = [
            Job(
                f"J{k}",
                [
                    Operation(m, rng.randint(1, 4), rng.randint(0, 1))
                    for m in rng.choices("ABC", k=3)
                ],
                release=rng.randint(0, 4),
            )
            for k in range(5)
        ]
        shop, order = Shop(jobs), rng.sample(range(5), 5)
        problem = lower(shop)
        starts = dispatched(Forms(problem), order).starts
        assert [[problem.tick * t for t in row] for row in starts] == by_the_clock(shop, order)


def test_any_shop_gets_a_schedule_that_passes_the_checker_or_none():
    found = 0
    for rng in map(Random, range(300)):
        problem = lower(random_wide_shop(rng), any_order=True)
        if schedule := dispatched(Forms(problem), order_as_typed(problem)):
            found += bool(Result(problem, schedule, -(10**9), "any-order", "test").found)
    assert found > 150


def test_a_machine_does_not_wait_for_the_job_that_is_listed_first():
    first = Job("A", [Operation("Saw", 5), Operation("Mill", 1, uses={"Ann": 1})])
    shop = Shop([first, Job("B", [Operation("Mill", 5)])], [Machine("Ann")])
    assert plain_costs(Forms(lower(shop))) == {
        "always taking the waiting job that is listed first": 6
    }
