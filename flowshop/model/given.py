"""Checks of what a user gives for a part of the shop. Each error names the place."""

from collections.abc import Iterable, Mapping
from dataclasses import MISSING, fields
from datetime import date, datetime
from typing import Any, TypeVar

from flowshop.model.errors import InputError
from flowshop.model.numbers import Number, exact

Instant = Number | date
"""A moment: a time from the start, or a date with or without a time of day."""

T = TypeVar("T")

assign = object.__setattr__
"""Sets a field of a frozen part while it checks itself."""


class _Nothing(dict[str, Any]):
    """An empty mapping that stays empty, so that a million operations can share one."""

    def __hash__(self) -> int:  # type: ignore[override]
        return 0

    def _refuse(self, *_: Any, **__: Any) -> Any:
        raise TypeError("The parts of a shop do not change. Use dataclasses.replace.")

    __setitem__ = __ior__ = update = setdefault = _refuse


NOTHING: Mapping[str, Any] = _Nothing()


def check_name(name: object, kind: str) -> None:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"The name of a {kind} is {name!r}, but it must be text and not empty.")


def check_distinct(names: Iterable[str], kind: str) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(f"Two {kind} are named {name}.")
        seen.add(name)


def check_flag(value: object, place: str) -> None:
    if not isinstance(value, bool):
        raise InputError(f"{place} is {value!r}, but it must be true or false.")


def instant(value: object, place: str, *, signed: bool = True) -> Instant:
    if isinstance(value, datetime) and value.tzinfo is not None:
        raise InputError(f"{place} has a time zone. Give it in the shop's local time.")
    return value if isinstance(value, date) else exact(value, place, signed=signed)


def above_zero(value: object, place: str) -> Number:
    number = exact(value, place)
    if not number:
        raise InputError(f"{place} is 0, but it must be more.")
    return number


def checked_notes(notes: object, place: str) -> dict[str, str]:
    if not isinstance(notes, Mapping) or not all(
        isinstance(text, str) for pair in notes.items() for text in pair
    ):
        raise InputError(f"The notes of {place} must give a text for each label.")
    return dict(notes)


def as_part(kind: type[T], given: object) -> T:
    """The part itself, or one built from a mapping of its fields, as a problem file has it."""
    if isinstance(given, kind):
        return given
    if not isinstance(given, Mapping):
        raise InputError(f"{given!r} is no {kind.__name__}, nor a mapping of its fields.")
    part: Any = kind
    declared = {field.name.rstrip("_"): field for field in fields(part)}
    for name in given:
        if name not in declared:
            raise InputError(f"{kind.__name__} has no field {name!r}. Use {', '.join(declared)}.")
    for name, field in declared.items():
        if field.default is MISSING and name not in given:
            raise InputError(f"{kind.__name__} needs the field {name!r}.")
    return kind(**{declared[name].name: value for name, value in given.items()})
