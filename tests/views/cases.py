"""Results that are hard to show, and a way to look into markup."""

import random
from dataclasses import replace
from datetime import date, datetime
from xml.etree import ElementTree

from flowshop import Calendar, Job, Machine, Operation, Shop, flow_shop
from flowshop.formats.export.timetable import Timetable
from flowshop.model.lowering import lower
from flowshop.model.result import Result
from flowshop.model.shop import OBJECTIVES
from flowshop.search.forms import Forms
from flowshop.search.start import as_typed
from tests.shops import EXTRAS, random_shop

HOSTILE = 'R&D <b onclick="x">ü\x1b[31m\x00\ud800'
WEEK = (((480, 720), (750, 990)),) * 5 + ((), ())
CALENDAR = Calendar(datetime(2026, 3, 6, 8), WEEK)
"""From a Friday; 8:00 to 16:30 with half an hour for lunch."""


def typed(shop, *, gap=0, scope="any-order", **question):
    """The order as typed, presented with a bound `gap` below its cost."""
    problem = lower(shop, **question)
    schedule = as_typed(Forms(problem))
    return Result(problem, schedule, schedule.cost(problem) - gap, scope, "search")


def timetable(shop):
    return Timetable.of(typed(shop))


def named(jobs, machines):
    route = [Operation(machine, 2 + step) for step, machine in enumerate(machines)]
    return Shop([Job(name, route) for name in jobs])


def uniform(jobs, machines):
    rng = random.Random(jobs)
    return flow_shop([[rng.randint(1, 99) for _ in range(machines)] for _ in range(jobs)])


def print_shop():
    """Menus take Friday's morning on both machines; Flyers, due on Friday, end on Monday."""
    return Shop(
        [
            Job("Menus", [Operation("Print", 120), Operation("Bind", 120)], due=date(2026, 3, 9)),
            Job("Flyers", [Operation("Print", 300), Operation("Bind", 120)], due=date(2026, 3, 6)),
        ],
        [Machine("Print", setups={"Menus": {"Flyers": 30}}), Machine("Bind")],
        unit="min",
        calendar=CALENDAR,
    )


def mixed_results(count):
    """Random shops with random mixes of every feature and objective; some have a calendar."""
    for seed in range(count):
        rng = random.Random(seed)
        extras = ["dues", *rng.sample(EXTRAS, rng.randint(0, 6))]
        size = rng.randint(1, 6), rng.randint(1, 4)
        longest = rng.choice([1, 5, 500, 40_000])
        shop = random_shop(rng, *size, flow=seed % 2, extras=extras, longest=longest)
        if seed % 3 == 0:
            shop = replace(shop, unit=rng.choice(["s", "min", "h"]), calendar=CALENDAR)
        yield typed(shop, objective=rng.choice(OBJECTIVES))


def tree(markup):
    """The markup parsed strictly, as XML, under one root."""
    plain = markup.replace(' xmlns="http://www.w3.org/2000/svg"', "")
    return ElementTree.fromstring(f"<root>{plain}</root>".encode())


def texts(markup, path=".//text"):
    return ["".join(element.itertext()) for element in tree(markup).iterfind(path)]


def rows(markup):
    return [["".join(cell.itertext()) for cell in row] for row in tree(markup).iter("tr")]
