"""A machine shop's week, as its system would export it: orders, and routings by part."""

from dataclasses import replace
from datetime import date, timedelta
from random import Random

from flowshop import Machine, Operation, Shop
from flowshop.formats import Options, Source
from flowshop.formats.sources import interpret

START, HOURS = "2027-01-11 08:00", "Mon-Fri 8:00-16:00"
CUSTOMERS = ["Norvik", "Ardent Pumps", "Keel & Co", "Tessmer", "Halden Rail"]
PARTS = ["Shaft", "Flange", "Bracket", "Hub", "Cover", "Spindle", "Plate", "Sleeve"]
_WORKING_DAYS = [day for day in range(60) if day % 7 < 5]
MIDDLE = [("Turn", "Haas or Mazak"), ("Mill", "Mill"), ("Drill", "Drill"), ("Grind", "Grinder")]


def routings() -> str:
    rng, lines = Random(1), ["Part,Op,Operation name,Work centre,Setup (min),Run (min)"]
    for part in PARTS:
        steps = [("Cut", "Saw"), *rng.sample(MIDDLE, 3), ("Inspect", "Bench")]
        for number, (name, machine) in enumerate(steps, 1):
            setup, run = rng.choice([10, 15, 20]), rng.randint(2, 7 if " or " in machine else 4)
            lines.append(f"{part},{10 * number},{name},{machine},{setup},{run}")
    return "\n".join(lines)


def orders(count: int) -> str:
    """About seven make a day's work."""
    rng, lines = Random(2), []
    for number in range(count):
        due = date(2027, 1, 11) + timedelta(days=_WORKING_DAYS[rng.randint(0, 2) + number // 7])
        part, customer = rng.choice(PARTS), rng.choice(CUSTOMERS)
        lines.append(f"WO-{2401 + number},{customer},{part},{rng.choice([5, 10, 10, 15])},{due}")
    return "\n".join(["Order,Customer,Part,Qty,Due", *lines])


def shop(count: int) -> Shop:
    files = [Source("orders.csv", orders(count).encode()), Source("r.csv", routings().encode())]
    return interpret(files, Options(start=START, hours=HOURS)).shop


def shop_with_an_operator(count: int) -> Shop:
    """Ann runs the mill and the grinder, and the goal is the least time late."""

    def staffed(step: Operation) -> Operation:
        return replace(step, uses={"Ann": 1}) if step.machine in ("Mill", "Grinder") else step

    plain = shop(count)
    jobs = tuple(replace(job, operations=tuple(map(staffed, job.operations))) for job in plain.jobs)
    machines = (*plain.machines, Machine("Ann"))
    return replace(plain, jobs=jobs, machines=machines, objective="total-tardiness")
