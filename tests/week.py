"""A machine shop's week, as its system would export it: orders, and routings by part."""

from datetime import date, timedelta
from random import Random

from flowshop.formats import Options, Source, interpret

START, HOURS = "2027-01-11 08:00", "Mon-Fri 8:00-16:00"
CUSTOMERS = ["Norvik", "Ardent Pumps", "Keel & Co", "Tessmer", "Halden Rail"]
PARTS = ["Shaft", "Flange", "Bracket", "Hub", "Cover", "Spindle", "Plate", "Sleeve"]
MIDDLE = [("Turn", "Haas or Mazak"), ("Mill", "Mill"), ("Drill", "Drill"), ("Grind", "Grinder")]


def routings():
    rng, lines = Random(1), ["Part,Op,Operation name,Work centre,Setup (min),Run (min)"]
    for part in PARTS:
        steps = [("Cut", "Saw"), *rng.sample(MIDDLE, 3), ("Inspect", "Bench")]
        for number, (name, machine) in enumerate(steps, 1):
            setup, run = rng.choice([10, 15, 20]), rng.randint(2, 7 if " or " in machine else 4)
            lines.append(f"{part},{10 * number},{name},{machine},{setup},{run}")
    return "\n".join(lines)


def orders(count, first=0):
    """The orders from number `first` on. About a dozen make a day's work."""
    rng, lines = Random(2), []
    for number in range(count):
        due = date(2027, 1, 11) + timedelta(
            days=rng.choice([0, 1, 1, 2, 2, 3, 4, 4, 7][: count // 5])
        )
        part, customer = rng.choice(PARTS), rng.choice(CUSTOMERS)
        lines.append(f"WO-{2401 + number},{customer},{part},{rng.choice([5, 10, 10, 15])},{due}")
    return "\n".join(["Order,Customer,Part,Qty,Due", *lines[first:]])


def shop(count):
    files = [Source("orders.csv", orders(count).encode()), Source("r.csv", routings().encode())]
    return interpret(files, Options(start=START, hours=HOURS)).shop
