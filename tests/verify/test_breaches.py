"""For each field, the best schedule of a shop without it is rejected for the shop with it."""

from dataclasses import replace
from datetime import date, datetime
from random import Random

import pytest

from flowshop import Actual, Calendar, Job, Link, Machine, Operation, Option, Pin, Shop, solve
from flowshop.model.lowering import lower
from flowshop.search.demands import with_only
from flowshop.verify.schedules import checked_value
from flowshop.verify.work import BreachError
from tests.wide_shops import random_wide_shop

FRIDAY = Calendar(datetime(2027, 1, 8, 8), [[(480, 720)]] * 5 + [[], []])


def shop(step=None, job=None, saw=None, crew=None, **fields):
    """A is on the saw from 0 to 4 and the drill from 5 to 7; B the other way, from 0 to 6."""
    first = Operation(**{"machine": "Saw", "time": 2} | (step or {}))
    a = Job("A", [first, Operation("Drill", 1)], **{"quantity": 2} | (job or {}))
    b = Job("B", [Operation("Drill", 5, uses={"Crew": 1}), Operation("Saw", 0)], deadline=5)
    machines = [Machine("Saw", **saw or {}), Machine("Drill"), Machine("Crew", **crew or {})]
    return Shop([a, b], machines, **fields)


def changed(whole, index, **fields):
    jobs = list(whole.jobs)
    jobs[index] = replace(jobs[index], **fields)
    return replace(whole, jobs=jobs)


def lot(**fields):
    route = [Operation("Saw", 3, **fields), Operation("Drill", 2)]
    return Shop([Job("A", route, quantity=10)])


def day(time, **fields):
    job = Job("A", [Operation("Saw", 3), Operation("Drill", time, **fields), Operation("Pack", 1)])
    return Shop(
        [job], [Machine("Saw"), Machine("Drill"), Machine("Pack")], unit="h", calendar=FRIDAY
    )


def own(whole, index, **fields):
    machines = list(whole.machines)
    machines[index] = replace(machines[index], **fields)
    return replace(whole, machines=machines)


def twins(**fields):
    return Shop([Job(name, [Operation("Oven", 2)]) for name in "AB"], [Machine("Oven", **fields)])


DRILL = Operation("Drill", 5)
BUSY = Shop([Job("A", [Operation("Saw", 1, wait=2), DRILL]), Job("B", [Operation("Saw", 3)])])
ON_THE_CLOCK = own(day(2), 0, down=[(99, 100)])
BREACHES = {
    "options": (
        shop(),
        shop({"machine": None, "time": None, "options": [Option("Drill", 2)]}),
        "cannot do it",
    ),
    "setup": (shop(), shop({"setup": 1}), "does not take its time"),
    "per_cycle": (shop({"per_cycle": 2}), shop(), "does not take its time"),
    "wait": (shop(), shop({"wait": 2}), "before it is ready"),
    "max_wait": (shop(), shop({"max_wait": 0}), "waited too long"),
    "blocking": (
        BUSY,
        changed(BUSY, 0, operations=[Operation("Saw", 1, wait=2, blocking=True), DRILL]),
        "before Saw is free",
    ),
    "uses": (
        shop({"uses": {"Crew": 1}}, crew={"count": 2}),
        shop({"uses": {"Crew": 1}}),
        "more of Crew",
    ),
    "uses, unserved": (shop(), shop({"uses": {"Crew": 1}}), "no queue of Crew"),
    "uses, too few": (
        shop({"uses": {"Crew": 1}}, crew={"count": 3}),
        shop({"uses": {"Crew": 2}}, crew={"count": 3}),
        "too few",
    ),
    "may_pause": (day(2), day(2, may_pause=False), "pauses"),
    "may_pause on the clock": (
        ON_THE_CLOCK,
        own(day(2, may_pause=False), 0, down=[(99, 100)]),
        "pauses",
    ),
    "transfer": (lot(transfer=4), lot(), "before it is ready"),
    "transfer, starved": (lot(transfer=4), lot(transfer=5), "before it is ready"),
    "teardown": (shop(), shop({"teardown": 2}), "before Saw is free"),
    "pin": (shop(), shop({"pin": Pin(start=1)}), "when it is pinned"),
    "pin in a pause": (
        changed(day(1), 0, release=1),
        changed(day(1, pin=Pin(start=datetime(2027, 1, 9, 9))), 0, release=1),
        "when it is pinned",
    ),
    "actual": (shop(), shop({"actual": Actual(start=0, end=3)}), "as its progress says"),
    "running": (
        shop({"actual": Actual(start=0)}),
        shop({"actual": Actual(start=0, done=1)}),
        "as its progress says",
    ),
    "needs": (shop(), shop(job={"needs": ["B"]}), "starts without B"),
    "deadline": (shop(), shop(job={"deadline": 6}), "misses its deadline"),
    "any_route": (
        changed(shop(), 0, operations=[Operation("Drill", 1), Operation("Saw", 2)], any_route=True),
        changed(shop(), 0, operations=[Operation("Drill", 1), Operation("Saw", 2)]),
        "before it is ready",
    ),
    "hours": (
        ON_THE_CLOCK,
        own(ON_THE_CLOCK, 0, hours="Mon-Fri 9:00-12:00"),
        "does not take its time",
    ),
    "holidays": (
        ON_THE_CLOCK,
        replace(ON_THE_CLOCK, calendar=replace(FRIDAY, holidays=[date(2027, 1, 11)])),
        "its time",
    ),
    "down": (shop(), shop(saw={"down": [(1, 2)]}), "does not take its time"),
    "down, at a start": (shop(), shop(saw={"down": [(5, 6)]}), "starts while closed"),
    "extra": (own(ON_THE_CLOCK, 1, extra=[(4, 5)]), ON_THE_CLOCK, "does not take its time"),
    "first_setups": (shop(), shop(saw={"first_setups": {"A": 1}}), "before Saw is free"),
    "never": (shop(), shop(saw={"setups": {"A": {"B": "never"}}}), "never follow"),
    "changeover while closed": (
        shop(saw={"setups": {"A": {"B": 1}}}),
        shop(saw={"setups": {"A": {"B": 1}}, "down": [(4, 5)]}),
        "before Saw is free",
    ),
    "outside": (twins(outside=True), twins(), "more of Oven"),
    "now": (shop(), shop(now=1), "before it is ready"),
    "links, least": (shop(), shop(links=[Link(("B", 1, "start"), ("A", 1, "end"), 5)]), "too soon"),
    "links, greatest": (
        shop(),
        shop(links=[Link(("B", 1, "start"), ("A", 1, "end"), 0, 3)]),
        "too long",
    ),
}


@pytest.mark.parametrize("field", BREACHES)
def test_a_breach_is_rejected(field):
    loose, strict, message = BREACHES[field]
    result = solve(loose)
    assert checked_value(loose, result.schedule, result.problem.tick, "makespan") == result.value
    with pytest.raises(BreachError, match=message):
        checked_value(strict, result.schedule, result.problem.tick, "makespan")


def test_lateness_is_counted_as_the_shop_says():
    late = changed(day(1), 0, due=datetime(2027, 1, 8, 12))
    schedule = solve(late).schedule
    assert checked_value(late, schedule, 1, "max-lateness") == 1
    assert checked_value(replace(late, lateness="clock"), schedule, 1, "max-lateness") == 69


def test_whatever_beats_the_optimum_is_rejected():
    rng, rejected = Random(1), 0
    for _ in range(150):
        strict = random_wide_shop(rng)
        loose = with_only(strict, {("job", index) for index in range(len(strict.jobs))})
        best = solve(strict)
        better = solve(loose, any_order=not lower(strict).same_order)
        if better.found and (best.value is None or better.value < best.value):
            with pytest.raises(BreachError):
                checked_value(strict, better.schedule, better.problem.tick, strict.objective)
            rejected += 1
    assert rejected >= 25
