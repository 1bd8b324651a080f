"""Each field of a shop, declared once. `docs/model.md` gives their meaning.

The problem file lists the fields in this order, and takes their defaults from the model.
"""

from dataclasses import MISSING, dataclass, fields
from functools import cached_property
from typing import Any, Literal

from flowshop.model.job import Job, Link
from flowshop.model.machine import Machine
from flowshop.model.operation import Actual, Operation, Option, Pin
from flowshop.model.shop import Shop

Kind = Literal[
    "text",
    "machine",
    "family",
    "jobs",
    "flag",
    "count",
    "number",
    "time",
    "clock time",
    "gap",
    "moment",
    "periods",
    "hours",
    "calendar",
    "resources",
    "notes",
    "event",
    "changeovers",
    "first changeovers",
]
"""How a value is spelt. A `time` is working time, and a `gap` is clock time of either sign."""


@dataclass(frozen=True)
class Field:
    """`name` is that of the model's attribute. `since` is the first format that has the field."""

    name: str
    kind: "Kind | Part | Parts"
    since: int = 2

    @property
    def key(self) -> str:
        """Its name in a problem file."""
        return self.name.rstrip("_")


@dataclass(frozen=True, eq=False)
class Part:
    """A class of the model, with its fields and the keys that a file must give."""

    model: type
    required: tuple[str, ...]
    fields: tuple[Field, ...]

    @cached_property
    def defaults(self) -> dict[str, Any]:
        """By the field's name. One that has no default has MISSING."""
        return {
            each.name: each.default if each.default_factory is MISSING else each.default_factory()
            for each in fields(self.model)
        }


@dataclass(frozen=True)
class Parts:
    """A list of them."""

    part: Part


OPTION = Part(
    Option,
    ("machine", "time"),
    (Field("machine", "machine"), Field("time", "time"), Field("setup", "time")),
)
PIN = Part(Pin, (), (Field("machine", "machine"), Field("start", "moment")))
ACTUAL = Part(
    Actual,
    ("start",),
    (
        Field("machine", "machine"),
        Field("start", "moment"),
        Field("end", "moment"),
        Field("done", "number"),
    ),
)
OPERATION = Part(
    Operation,
    ("machine", "time"),
    (
        Field("name", "text"),
        Field("machine", "machine", since=1),
        Field("time", "time", since=1),
        Field("options", Parts(OPTION)),
        Field("setup", "time"),
        Field("per_cycle", "number"),
        Field("uses", "resources"),
        Field("may_pause", "flag"),
        Field("lag", "time", since=1),
        Field("wait", "clock time"),
        Field("max_wait", "clock time"),
        Field("blocking", "flag"),
        Field("transfer", "number"),
        Field("pin", PIN),
        Field("actual", ACTUAL),
        Field("notes", "notes"),
    ),
)
JOB = Part(
    Job,
    ("name", "operations"),
    (
        Field("name", "text", since=1),
        Field("after", "jobs", since=1),
        Field("needs", "jobs"),
        Field("release", "moment", since=1),
        Field("due", "moment", since=1),
        Field("deadline", "moment"),
        Field("weight", "number", since=1),
        Field("quantity", "number", since=1),
        Field("family", "family", since=1),
        Field("any_route", "flag"),
        Field("notes", "notes"),
        Field("operations", Parts(OPERATION), since=1),
    ),
)
MACHINE = Part(
    Machine,
    ("name",),
    (
        Field("name", "text", since=1),
        Field("count", "count", since=1),
        Field("hours", "hours"),
        Field("down", "periods"),
        Field("extra", "periods"),
        Field("outside", "flag"),
        Field("setups", "changeovers", since=1),
        Field("family_setups", "changeovers", since=1),
        Field("first_setups", "first changeovers"),
    ),
)
LINK = Part(
    Link,
    ("from", "to"),
    (Field("from_", "event"), Field("to", "event"), Field("min", "gap"), Field("max", "gap")),
)
SHOP = Part(
    Shop,
    ("jobs",),
    (
        Field("name", "text", since=1),
        Field("unit", "text", since=1),
        Field("objective", "text", since=1),
        Field("any_order", "flag", since=1),
        Field("lateness", "text"),
        Field("calendar", "calendar", since=1),
        Field("now", "moment"),
        Field("machines", Parts(MACHINE), since=1),
        Field("jobs", Parts(JOB), since=1),
        Field("links", Parts(LINK)),
    ),
)
