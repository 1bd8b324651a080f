"""Readers of the values in a problem file. Each takes a value and its path, which errors name."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from flowshop.formats.spelling.dates import read_date
from flowshop.formats.spelling.names import check_text
from flowshop.formats.spelling.values import read_measure
from flowshop.model.errors import InputError
from flowshop.model.given import Instant
from flowshop.model.numbers import Number, exact
from flowshop.model.text import cite
from flowshop.model.week import Week, parse_hours

Reader = Callable[[Any, str], Any]

_T = TypeVar("_T")
_NUMBER = re.compile(r"-?[0-9]+([./][0-9]+)?")


@contextmanager
def _at(path: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _expect(value: object, kind: type[_T], path: str, words: str) -> _T:
    if type(value) is not kind:
        names: dict[type, str] = {dict: "an object", list: "a list", Decimal: str(value)[:60]}
        found = names.get(type(value)) or json.dumps(value)[:60]
        raise InputError(f"{path}: It is {found}, but it must be {words}.")
    return value


def fields(
    value: object, path: str, readers: Mapping[str, Reader], required: tuple[str, ...]
) -> dict[str, Any]:
    """The object's fields, each read. A null stands for an optional field's default."""
    prefix = f"{path}." if path else ""
    given = {}
    for key, item in _expect(value, dict, path, "an object").items():
        if key not in readers:
            from difflib import get_close_matches

            close = get_close_matches(key[:60].lower(), list(readers), 1)
            hint = f'Did you mean "{close[0]}"?' if close else f"Use {', '.join(readers)}."
            raise InputError(f"{prefix}{ascii(key[:60])[1:-1]}: There is no such field. {hint}")
        if item is not None:
            given[key] = readers[key](item, prefix + key)
    for key in required:
        if key not in given:
            raise InputError(f"{prefix}{key}: It is missing.")
    return given


def record(
    build: Callable[..., Any], required: tuple[str, ...], readers: Mapping[str, Reader]
) -> Reader:
    def read(value: object, path: str) -> Any:
        given = fields(value, path, readers, required)
        try:  # Not `_at`, which would double the time for a large shop.
            return build(**given)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None

    return read


def list_of(reader: Reader) -> Reader:
    def read(value: object, path: str) -> tuple[Any, ...]:
        items = _expect(value, list, path, "a list")
        return tuple(reader(item, f"{path}[{index}]") for index, item in enumerate(items))

    return read


def row_of(form: str, *readers: Reader) -> Reader:
    """A list with a reader for each place. `form` shows it in an error."""

    def read(value: object, path: str) -> tuple[Any, ...]:
        items = _expect(value, list, path, form)
        if len(items) != len(readers):
            raise InputError(f"{path}: It must be {form}.")
        return tuple(reader(items[at], f"{path}[{at}]") for at, reader in enumerate(readers))

    return read


def map_of(reader: Reader) -> Reader:
    def read(value: object, path: str) -> dict[str, Any]:
        items = _expect(value, dict, path, "an object").items()
        return {text(key, path): reader(item, f"{path}.{key}") for key, item in items}

    return read


def text(value: object, path: str) -> str:
    given = _expect(value, str, path, "text in quotes")
    if not given.isascii():
        with _at(path):
            check_text(given)
    return given


def flag(value: object, path: str) -> bool:
    return _expect(value, bool, path, "true or false")


def number(value: object, path: str) -> Number:
    if isinstance(value, str) and _NUMBER.fullmatch(value):
        with _at(path):
            return read_measure(value, "point", signed=True)[0]
    if not isinstance(value, Decimal | float):
        return _expect(value, int, path, "a number")
    return exact(value, f"{path}: It", signed=True)


def whole(value: object, path: str) -> int:
    given = number(value, path)
    return _expect(given if isinstance(given, int) else value, int, path, "a whole number")


def time(value: object, path: str) -> Number:
    return exact(number(value, path), f"{path}: It")


def day(value: object, path: str) -> date:
    given = text(value, path)
    with _at(path):
        if not re.match(r"\d{4}-", given):
            raise InputError(f"{cite(given)} is not a number or a date like 2027-03-25 14:30.")
        return read_date(given)


def moment(value: object, path: str) -> Instant:
    is_date = isinstance(value, str) and not _NUMBER.fullmatch(value)
    return day(value, path) if is_date else number(value, path)


def hours(value: object, path: str) -> Week:
    given = text(value, path)
    with _at(path):
        return parse_hours(given)
