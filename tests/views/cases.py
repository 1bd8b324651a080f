"""Results that are hard to show, and a way to look into markup."""

import random
from dataclasses import replace
from datetime import date, datetime
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

from flowshop import Calendar, Job, Machine, Operation, Shop, flow_shop, read
from flowshop.formats.export.timetable import Timetable
from flowshop.model.lowering import lower
from flowshop.model.result import Result
from flowshop.model.shop import OBJECTIVES
from flowshop.search.forms import Forms
from flowshop.search.start import as_typed
from flowshop.views.typeset import text_width
from tests.shops import EXTRAS, random_shop

GEARBOX = Path(__file__).parents[2] / "examples" / "shops" / "gearbox-week.json"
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


def every_field():
    """Frame is running at 10:00 on Monday. Door has a step done, and one pinned on Tuesday."""
    return read(Path(__file__).parents[1] / "formats" / "format-2.json")


def shifts(*jobs, machines=(), **more):
    """A shop in hours, from Friday 8:00, that works from 8:00 to 16:00 on weekdays."""
    calendar = Calendar(datetime(2026, 3, 6, 8), (((480, 960),),) * 5 + ((), ()))
    return Shop(jobs, machines, unit="h", calendar=calendar, **more)


def overbooked():
    """No schedule exists, whatever the order."""
    jobs = [Job(name, [Operation("Mill", 5)], deadline=8) for name in ("Gate", "<Door>")]
    return Shop(jobs, any_order=True)


def needs_overtaking():
    """Gate must be first on the saw, and Lid must be first on the mill."""
    gate = Job("Gate", [Operation("Saw", 1, pin={"start": 0}, lag=9), Operation("Mill", 1)])
    return Shop([gate, Job("Lid", [Operation("Saw", 1), Operation("Mill", 1)], deadline=4)])


def hard_to_start():
    """It has a schedule, but no plain order gives one."""
    never = {"A": {"B": "never"}}
    return Shop(
        [Job(name, [Operation("Paint", 1)]) for name in "AB"], [Machine("Paint", setups=never)]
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


def label_boxes(element, dx=0.0, dy=0.0):
    if element.get("class") == "fs-tip":
        return
    if move := element.get("transform"):
        dx, dy = map(float, move.removeprefix("translate(").rstrip(")").split())
    if element.tag == "text":
        size = float(element.get("font-size", 12))
        width = text_width(element.text, size)
        share = {"start": 0, "middle": 0.5, "end": 1}[element.get("text-anchor")]
        left, base = dx + float(element.get("x")) - share * width, dy + float(element.get("y"))
        yield left + 0.1, left + width - 0.1, base - 0.8 * size, base + 0.1 * size, element.text
    for child in element:
        yield from label_boxes(child, dx, dy)


def assert_labels_keep_apart(svg):
    root = tree(svg)[0]
    boxes = list(label_boxes(root))
    for left, right, top, bottom, text in boxes:
        assert 0 <= left < right <= float(root.get("width")), text
        assert 0 <= top < bottom <= float(root.get("height")), text
    for a, b in combinations(boxes, 2):
        assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2], (a, b)
