"""Seeded shops that use every field, with names and numbers that are awkward to write down."""

from datetime import date, datetime
from fractions import Fraction

from flowshop.model.calendar import Calendar
from flowshop.model.job import Job
from flowshop.model.machine import Machine
from flowshop.model.operation import Operation
from flowshop.model.shop import OBJECTIVES, Shop

NAMES = [
    *("A", "a", "B", "C", "h", "min", "1", "2", "007", "M1", "M2", "J1", "Op 1", "Op 2", "Saw"),
    *("Total", "Due", "Job", "Time", "Machine", "From", "To", "all", "none", "then", "Start:"),
    *("Changeovers", "Saw x2", "2x Saw", "Saw (min)", "Lag after Saw", "A, B", "A B", "a;b|c"),
    *(" A", "A ", "-", "#", "# x", "//", '"', '"A"', "it's", "a\\", "two\nlines", "tab\t", "\x00"),
    *("R&D <b>ü", "=SUM(A1)", "日本語", "A5 B2", "1:30", "1,200", "2027-01-04", "(x)", "[[", "{"),
    *("e\u0301", "é", "Ａ", "a\xa0b", "x（h）"),
]
NUMBERS = [0, 1, 2, 7, 1200, 10**20, *map(Fraction, ("1/3", "1.125", "0.1", "1e-25", "22/7"))]
DATES = [date(2027, 1, 2), datetime(2027, 1, 2), datetime(2027, 3, 4, 5, 6, 7, 890)]


def hostile_shop(rng):
    jobs, machines, families = (rng.sample(NAMES, rng.randint(1, 4)) for _ in range(3))
    dated, flow = rng.random() < 0.3, rng.random() < 0.6

    def maybe(choices, otherwise):
        return rng.choice(choices) if rng.random() < 0.15 else otherwise

    def route():
        names = rng.choices(machines, k=rng.randint(1, 3))
        if flow:
            names = [name for name in machines if rng.random() < 0.9] or machines
        return [Operation(name, rng.choice(NUMBERS), maybe(NUMBERS, 0)) for name in names]

    def setups(keys):
        rows = {a: {b: rng.choice(NUMBERS) for b in keys if rng.random() < 0.7} for a in keys}
        return maybe([rows], {})

    week = [maybe([(), ((0, 60), (60, 1440))], ((480, 960),)) for _ in range(6)] + [((1, 2),)]
    holidays = [date(2027, 1, day) for day in range(1, 9) if rng.random() < 0.4]
    return Shop(
        [
            Job(
                name,
                route(),
                after=[other for other in jobs[:index] if rng.random() < 0.2],
                release=maybe(NUMBERS + DATES * dated, 0),
                due=maybe([-3, *NUMBERS, *DATES * dated * 3], None),
                weight=maybe(NUMBERS, 1),
                quantity=maybe(NUMBERS, 1),
                family=maybe(families, None),
            )
            for index, name in enumerate(jobs)
        ],
        [
            Machine(name, count=maybe([2], 1), setups=setups(jobs), family_setups=setups(families))
            for name in maybe([machines[::-1]], machines)
        ],
        name=maybe(NAMES, ""),
        unit="min" if dated else maybe(["s", "h", "d"], None),
        calendar=Calendar(rng.choice(DATES[1:]), week, holidays) if dated else None,
        objective=maybe(OBJECTIVES, "makespan"),
        any_order=maybe([True], False),
    )
