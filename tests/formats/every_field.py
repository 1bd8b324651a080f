"""The shop that the samples of format 2 hold: the problem file, the link and the saved work."""

from datetime import date, datetime
from fractions import Fraction

from flowshop import Actual, Calendar, Job, Link, Machine, Operation, Option, Pin, Shop
from flowshop.model.week import parse_hours

_FRAME = [
    Operation(
        options=[Option("Haas", Fraction(1, 3), 1), Option("Mazak", 0.5)],
        name="Turn",
        setup=0.25,
        uses={"Setter": 2},
        lag=1,
        transfer=2,
        actual=Actual(machine="Haas", start=datetime(2027, 1, 4, 8), done=1),
        notes={"Program": "O4711"},
    ),
    Operation("Paint", 1, per_cycle=3, may_pause=False, wait=12, max_wait=48),
    Operation("Plater", 4),
]
_DOOR = [
    Operation("Mazak", 1, actual=Actual(start=0, end=1)),
    Operation("Paint", 2, blocking=True, pin=Pin("Paint", datetime(2027, 1, 5, 8))),
    Operation("Haas", 1),
]
EVERY_FIELD = Shop(
    [
        Job("Frame", _FRAME, quantity=4, family="black", notes={"Customer": "R&D <b>ü"}),
        Job("Door", _DOOR, due=date(2027, 1, 5), family="white"),
        Job(
            "Cabinet",
            [Operation("Haas", 2), Operation("Mazak", 1)],
            needs=["Frame", "Door"],
            deadline=date(2027, 1, 29),
            any_route=True,
        ),
    ],
    [
        Machine("Haas", hours="Mon-Fri 6:00-22:00", down=[(date(2027, 1, 7), date(2027, 1, 7))]),
        Machine("Mazak", extra=[(datetime(2027, 1, 9, 8), datetime(2027, 1, 9, 12))]),
        Machine(
            "Paint",
            family_setups={"black": {"white": "never"}, "white": {"black": 0.5}},
            first_setups={"white": 1},
        ),
        Machine("Plater", outside=True),
        Machine("Setter", count=2),
    ],
    name="Every field of format 2",
    unit="h",
    calendar=Calendar(datetime(2027, 1, 4, 8), parse_hours("Mon-Fri 8-16")),
    objective="total-tardiness",
    now=datetime(2027, 1, 4, 10),
    links=[Link(("Door", 3, "end"), ("Cabinet", 1, "start"), -1, 400)],
    lateness="clock",
)
