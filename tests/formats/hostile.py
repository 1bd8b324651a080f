"""Seeded shops that use every field, with names and numbers that are awkward to write down."""

from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction

from flowshop.formats.fields import OPERATION
from flowshop.model.calendar import Calendar
from flowshop.model.job import Job, Link
from flowshop.model.machine import Machine
from flowshop.model.operation import Actual, Operation, Option, Pin
from flowshop.model.shop import OBJECTIVES, Shop
from flowshop.model.week import ALWAYS

NAMES = [
    *("A", "a", "B", "C", "h", "min", "1", "2", "007", "M1", "M2", "J1", "Op 1", "Op 2", "Saw"),
    *("Total", "Due", "Job", "Time", "Machine", "From", "To", "all", "none", "then", "Start:"),
    *("Changeovers", "Saw x2", "2x Saw", "Saw (min)", "Lag after Saw", "A, B", "A B", "a;b|c"),
    *(" A", "A ", "-", "#", "# x", "//", '"', '"A"', "it's", "a\\", "two\nlines", "tab\t", "\x00"),
    *("R&D <b>ü", "=SUM(A1)", "日本語", "A5 B2", "1:30", "1,200", "2027-01-04", "(x)", "[[", "{"),
    *("e\u0301", "é", "Ａ", "a\xa0b", "x（h）"),
    *("A or B", "or", "any of A", "Start", "(start)", "never", "yes", "A step 1", "2 Crew", "A+B"),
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


def rich_shop(rng):
    """A hostile shop with some of the fields of format 2: a few of them, or nearly all."""
    shop, chance = hostile_shop(rng), rng.choice([0.03, 0.1, 0.5])
    dated = shop.calendar is not None
    moments = NUMBERS[:5] + DATES * dated
    spans = [(0, 0), (Fraction(1, 3), 7), *[(DATES[0], DATES[0]), (DATES[1], DATES[2])] * dated]
    machines, jobs = [m.name for m in shop.machines], [job.name for job in shop.jobs]
    crew = rng.choice([name for name in NAMES if name not in machines])

    def some(**choices):
        return {name: rng.choice(each) for name, each in choices.items() if rng.random() < chance}

    def notes():
        return [{label: rng.choice(["", *NAMES]) for label in rng.sample(["", *NAMES], 2)}]

    def operation(step, any_route):
        names = rng.sample(machines, rng.randint(1, len(machines)))
        if rng.random() < chance:
            options = [Option(n, rng.choice(NUMBERS), **some(setup=NUMBERS)) for n in names]
            step = Operation(lag=step.lag, options=options)
        machine, (start, end) = rng.choice(step.machines), rng.choice(spans)
        # Every plain time of the model, so that a new one is tried without a change here.
        times = {f.name: NUMBERS for f in OPERATION.fields if f.kind in ("time", "clock time")}
        del times["time"]
        return replace(
            step,
            **some(
                **times,
                blocking=[True],
                may_pause=[False],
                uses=[{crew: 1}, {crew: 3}],
                transfer=[None] if any_route else NUMBERS[1:],
                per_cycle=NUMBERS[1:],
                pin=[Pin(machine), Pin(start=rng.choice(moments)), Pin(machine, 2)],
                actual=[
                    Actual(machine=machine, start=start, **some(done=NUMBERS)),
                    Actual(machine=rng.choice(machines), start=start, end=end),
                    Actual(machine=machine if step.options else None, start=-3),
                ],
                name=NAMES,
                notes=notes(),
            ),
        )

    def job(index, plain):
        more = some(needs=[jobs[:index][-2:]], deadline=moments, any_route=[True], notes=notes())
        steps = [operation(step, "any_route" in more) for step in plain.operations]
        return replace(plain, operations=steps, **more)

    def machine(plain):
        if rng.random() < chance / 2:
            return Machine(plain.name, outside=True, **some(down=[spans[:1]]))
        more = some(
            hours=[None, *[ALWAYS, "Mon-Fri 6-14, 15-22; Sat 8-12"] * dated],
            down=[spans, spans[1:2]],
            extra=[spans, spans[-1:]],
            first_setups=[{name: rng.choice([*NUMBERS, "never"]) for name in rng.sample(NAMES, 2)}],
            setups=[{jobs[0]: {jobs[-1]: "never"}}],
        )
        return replace(plain, **more)

    def event():
        each = rng.choice(shop.jobs)
        return each.name, rng.randint(1, len(each.operations)), rng.choice(["start", "end"])

    links = [Link(event(), event(), **some(min=[-3, 1], max=NUMBERS[1:5])) for _ in range(2)]
    return replace(
        shop,
        jobs=[job(*each) for each in enumerate(shop.jobs)],
        machines=[*map(machine, shop.machines), Machine(crew, count=3)],
        **some(now=moments, lateness=["clock"], links=[links]),
    )
