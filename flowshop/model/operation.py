"""One step of a job, as its owner describes it."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from operator import attrgetter
from typing import Any

from flowshop.model.errors import InputError
from flowshop.model.given import (
    NOTHING,
    Instant,
    above_zero,
    as_part,
    assign,
    check_flag,
    check_name,
    checked_notes,
    instant,
)
from flowshop.model.numbers import Number, exact, is_small_whole

# An operation with options has no machine or time of its own, and holds "" and 0 for them.
_NOT_GIVEN: Any = None


@dataclass(frozen=True, slots=True)
class Option:
    """A machine that can do an operation: `time` for each piece, and `setup` once for the lot."""

    machine: str
    time: Number
    setup: Number = 0

    def __post_init__(self) -> None:
        check_name(self.machine, "machine")
        assign(self, "time", exact(self.time, f"The time on {self.machine}"))
        assign(self, "setup", exact(self.setup, f"The setup on {self.machine}"))


@dataclass(frozen=True, slots=True)
class Pin:
    """Fixes an operation's machine, its start, or both."""

    machine: str | None = None
    start: Instant | None = None

    def __post_init__(self) -> None:
        if self.machine is None and self.start is None:
            raise InputError("A pin needs a machine, a start, or both.")
        if self.machine is not None:
            check_name(self.machine, "machine")
        if self.start is not None:
            assign(self, "start", instant(self.start, "The start of a pin", signed=False))


@dataclass(frozen=True, slots=True, kw_only=True)
class Actual:
    """What happened. Without an `end` the operation is running, with `done` pieces made."""

    machine: str | None = None
    start: Instant
    end: Instant | None = None
    done: Number | None = None

    def __post_init__(self) -> None:
        if self.machine is not None:
            check_name(self.machine, "machine")
        assign(self, "start", instant(self.start, "The actual start"))
        if self.end is not None:
            assign(self, "end", instant(self.end, "The actual end"))
        if self.done is not None:
            assign(self, "done", exact(self.done, "The number of pieces done"))


@dataclass(frozen=True, slots=True, repr=False)
class Operation:
    """A visit to a machine, or to one of several `options`. `docs/model.md` explains each field."""

    machine: str = _NOT_GIVEN
    time: Number = _NOT_GIVEN
    lag: Number = 0
    _: KW_ONLY
    options: tuple[Option, ...] = ()
    setup: Number = 0
    wait: Number = 0
    max_wait: Number | None = None
    blocking: bool = False
    uses: Mapping[str, int] = field(default=NOTHING, hash=False)
    may_pause: bool = True
    transfer: Number | None = None
    teardown: Number = 0
    per_cycle: Number | None = None
    pin: Pin | None = None
    actual: Actual | None = None
    name: str = ""
    notes: Mapping[str, str] = field(default=NOTHING, hash=False)

    def __post_init__(self) -> None:
        if self.options:
            self._check_options()
        else:
            check_name(self.machine, "machine")
            assign(self, "options", ())
        for name, words in _TIMES.items():
            if not is_small_whole(given := getattr(self, name)):
                assign(self, name, exact(given, f"{words} {self.place}"))
        if _demands(self) != _NO_DEMANDS:
            self._check_handover()
            self._check_uses()
            self._check_progress()
        if self.name != "" or self.notes is not NOTHING:
            self._check_labels()

    @property
    def choices(self) -> tuple[Option, ...]:
        """The machines that can do it, each with its whole setup."""
        if not self.options:
            return (Option(self.machine, self.time, self.setup),)
        return tuple(Option(o.machine, o.time, o.setup + self.setup) for o in self.options)

    @property
    def machines(self) -> tuple[str, ...]:
        return tuple(option.machine for option in self.options) or (self.machine,)

    @property
    def place(self) -> str:
        """Its machines, for a message."""
        return " or ".join(self.machines)

    @property
    def is_simple(self) -> bool:
        """Whether it has one machine, and nothing but times and labels."""
        return not self.options and _demands(self) == _NO_DEMANDS

    @property
    def option_begun(self) -> Option:
        """Where it has begun. On a machine that was not planned for, the first time stands in."""
        choices, machine = self.choices, self.actual and self.actual.machine
        stand_in = replace(choices[0], machine=machine or choices[0].machine)
        return next((option for option in choices if option.machine == machine), stand_in)

    def cycles(self, pieces: Number) -> Number:
        """How often `time` is needed for so many pieces."""
        return pieces if self.per_cycle is None else -(-pieces // self.per_cycle)

    def _check_options(self) -> None:
        assign(self, "options", tuple(as_part(Option, option) for option in self.options))
        if self.machine or self.time:
            raise InputError(f"The operation on {self.place} has options, so no machine or time.")
        if len(set(self.machines)) < len(self.options):
            raise InputError(f"The options {self.place} name one machine twice.")
        assign(self, "machine", "")
        assign(self, "time", 0)

    def _check_handover(self) -> None:
        check_flag(self.blocking, f"Blocking on {self.place}")
        check_flag(self.may_pause, f"May pause on {self.place}")
        for name, words in {"transfer": "transfer batch", "per_cycle": "pieces a cycle"}.items():
            if (given := getattr(self, name)) is not None:
                assign(self, name, above_zero(given, f"The {words} on {self.place}"))
        assign(self, "teardown", exact(self.teardown, f"The teardown on {self.place}"))
        if self.max_wait is not None:
            longest = exact(self.max_wait, f"The greatest wait after {self.place}")
            assign(self, "max_wait", longest)

    def _check_uses(self) -> None:
        if not isinstance(self.uses, Mapping):
            raise InputError(f"What {self.place} uses must give a number for each name.")
        assign(self, "uses", dict(self.uses))
        for name, amount in self.uses.items():
            check_name(name, "resource")
            if type(amount) is not int or amount < 1:
                raise InputError(
                    f"The operation on {self.place} uses {amount} of {name}, "
                    "but that must be a whole number from 1."
                )
            if name in self.machines:
                raise InputError(f"The operation on {self.place} uses its own machine, {name}.")

    def _check_progress(self) -> None:
        if self.pin is not None:
            assign(self, "pin", as_part(Pin, self.pin))
            if self.pin.machine not in (None, *self.machines):
                raise InputError(
                    f"An operation is pinned to {self.pin.machine}, but it runs on {self.place}."
                )
        if self.actual is not None:
            assign(self, "actual", as_part(Actual, self.actual))
            machine, is_running = self.actual.machine, self.actual.end is None
            if len(self.options) > 1 and machine is None:
                raise InputError(f"The operation on {self.place} has begun, so name its machine.")
            if len(self.options) > 1 and is_running and machine not in self.machines:
                raise InputError(
                    f"The operation on {self.place} is running on {machine}, where its time is "
                    "not known. Add that machine to its options."
                )

    def _check_labels(self) -> None:
        if not isinstance(self.name, str):
            raise InputError(f"The name of the operation on {self.place} must be text.")
        assign(self, "notes", checked_notes(self.notes, f"the operation on {self.place}"))

    def __repr__(self) -> str:
        """The rarer fields show only where they are set."""
        usual = ("lag",) if self.options else ("machine", "time", "lag")
        shown = (
            f"{each.name}={value!r}"
            for each in fields(self)
            if (value := getattr(self, each.name)) != getattr(_BARE, each.name) and each.kw_only
        )
        first = (f"{name}={getattr(self, name)!r}" for name in usual)
        return f"Operation({', '.join([*first, *shown])})"


_TIMES = {
    "time": "The time on",
    "lag": "The lag after",
    "setup": "The setup on",
    "wait": "The wait after",
}

# A shop may have a million operations, nearly all with times and nothing else.
_RARE: dict[str, object] = {
    each.name: each.default
    for each in fields(Operation)
    if each.name not in ("machine", "options", "name", "notes", *_TIMES)
}
_demands = attrgetter(*_RARE)
_NO_DEMANDS = tuple(_RARE.values())
_BARE = Operation("any", 0)
