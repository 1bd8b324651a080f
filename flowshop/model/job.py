"""A job, and a demand on the time between two jobs' operations."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from flowshop.model.errors import InputError
from flowshop.model.given import (
    NOTHING,
    Instant,
    assign,
    check_flag,
    check_name,
    checked_notes,
    instant,
)
from flowshop.model.numbers import Number, exact, is_small_whole, show
from flowshop.model.operation import Operation

Event = tuple[str, int, Literal["start", "end"]]
"""A job's name, one of its steps counted from 1, and which end of that step is meant."""


@dataclass(frozen=True, slots=True)
class Job:
    """A route of operations. `docs/model.md` explains each field."""

    name: str
    operations: tuple[Operation, ...]
    _: KW_ONLY
    after: tuple[str, ...] = ()
    release: Instant = 0
    due: Instant | None = None
    weight: Number = 1
    quantity: Number = 1
    family: str | None = None
    needs: tuple[str, ...] = ()
    deadline: Instant | None = None
    any_route: bool = False
    notes: Mapping[str, str] = field(default=NOTHING, hash=False)

    def __post_init__(self) -> None:
        check_name(self.name, "job")
        assign(self, "operations", tuple(self.operations))
        if not self.operations:
            raise InputError(f"Job {self.name} visits no machine.")
        if self.after != () or self.needs != ():
            assign(self, "after", _names(self.after))
            assign(self, "needs", _names(self.needs))
        if not (is_small_whole(self.release) and self.due is None and self.deadline is None):
            self._check_dates()
        if not (is_small_whole(self.weight) and is_small_whole(self.quantity)):
            assign(self, "weight", exact(self.weight, f"The weight of job {self.name}"))
            assign(self, "quantity", exact(self.quantity, f"The quantity of job {self.name}"))
        if self.family is not None:
            check_name(self.family, "family")
        if self.notes is not NOTHING:
            assign(self, "notes", checked_notes(self.notes, f"job {self.name}"))
        if self.any_route is not False:
            check_flag(self.any_route, f"Any route of job {self.name}")
            if any(step.transfer is not None for step in self.operations):
                raise InputError(
                    f"Job {self.name} may take any route, one operation at a time, "
                    "so a transfer batch cannot make two of them overlap."
                )

    def _check_dates(self) -> None:
        job = f"job {self.name}"
        assign(self, "release", instant(self.release, f"The release of {job}", signed=False))
        if self.due is not None:
            assign(self, "due", instant(self.due, f"The due date of {job}"))
        if self.deadline is not None:
            assign(self, "deadline", instant(self.deadline, f"The deadline of {job}"))

    @property
    def has_open_route(self) -> bool:
        return self.any_route and len(self.operations) > 1


@dataclass(frozen=True, slots=True)
class Link:
    """The event `to` comes from `min` to `max` after the event `from_`, in clock time."""

    from_: Event
    to: Event
    min: Number = 0
    max: Number | None = None

    def __post_init__(self) -> None:
        assign(self, "from_", _event(self.from_))
        assign(self, "to", _event(self.to))
        link = f"the link from {self.from_[0]} to {self.to[0]}"
        assign(self, "min", exact(self.min, f"The least gap of {link}", signed=True))
        if self.max is not None:
            assign(self, "max", exact(self.max, f"The greatest gap of {link}", signed=True))
            if self.max < self.min:
                raise InputError(
                    f"The greatest gap of {link} is {show(self.max)}, "
                    f"below its least gap of {show(self.min)}."
                )


def _names(given: str | Iterable[str]) -> tuple[str, ...]:
    if not given:
        return ()
    return (given,) if isinstance(given, str) else tuple(dict.fromkeys(given))


def _event(given: object) -> Event:
    match given:
        case [str(job), int(step), "start" | "end" as side] if type(step) is int and step >= 1:
            return job, step, side
    raise InputError(
        f'A link names {given!r}. Give a job, a step from 1, and "start" or "end", '
        'like ["A", 1, "start"].'
    )
