"""The problem file: everything that a Shop holds, as JSON, both ways."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, TypeVar

from flowshop.formats.dates import as_moment, read_date, spell_date
from flowshop.formats.holidays import parse_holidays
from flowshop.formats.json_text import load_json
from flowshop.formats.limits import MAX_OPERATIONS, check_changeovers, check_limit
from flowshop.formats.names import check_text
from flowshop.formats.values import read_measure, spell_number
from flowshop.model.calendar import Calendar
from flowshop.model.errors import InputError
from flowshop.model.job import Job
from flowshop.model.machine import Machine, Setups
from flowshop.model.numbers import Number, exact
from flowshop.model.operation import Operation
from flowshop.model.shop import Shop
from flowshop.model.text import cite
from flowshop.model.week import parse_hours, spell_hours

FORMAT = 1

_T = TypeVar("_T")
_Reader = Callable[[Any, str], Any]
_NUMBER = re.compile(r"-?[0-9]+([./][0-9]+)?")


def dump_problem(shop: Shop) -> str:
    """The shop as a problem file, one job a line. Fields at their default are left out."""
    head = _without_defaults(
        format=(FORMAT, None),
        name=(shop.name, ""),
        unit=(shop.unit, None),
        objective=(shop.objective, "makespan"),
        any_order=(shop.any_order, False),
        calendar=(shop.calendar and _calendar_data(shop.calendar), None),
    )
    lines = [f'"{key}": {_dumps(value)}' for key, value in head.items()]
    for key, items in (
        ("machines", map(_machine_data, shop.machines)),
        ("jobs", map(_job_data, shop.jobs)),
    ):
        lines.append(f'"{key}": [\n  ' + ",\n  ".join(map(_dumps, items)) + "\n ]")
    return "{\n " + ",\n ".join(lines) + "\n}\n"


_dumps = json.JSONEncoder(ensure_ascii=False).encode


def _without_defaults(**fields: tuple[object, object]) -> dict[str, object]:
    return {key: value for key, (value, default) in fields.items() if value != default}


def _calendar_data(calendar: Calendar) -> dict[str, object]:
    return _without_defaults(
        start=(spell_date(calendar.start), None),
        hours=(spell_hours(calendar.week), ""),
        holidays=([day.isoformat() for day in calendar.holidays], []),
    )


def _machine_data(machine: Machine) -> dict[str, object]:
    def table(setups: Setups) -> dict[str, object]:
        return {a: {b: _data(time) for b, time in row.items()} for a, row in setups.items()}

    return _without_defaults(
        name=(machine.name, None),
        count=(machine.count, 1),
        setups=(table(machine.setups), {}),
        family_setups=(table(machine.family_setups), {}),
    )


def _job_data(job: Job) -> dict[str, object]:
    operations = [
        {"machine": step.machine, "time": _data(step.time)}
        | ({"lag": _data(step.lag)} if step.lag else {})
        for step in job.operations
    ]
    return _without_defaults(
        name=(job.name, None),
        after=(list(job.after), []),
        release=(_data(job.release), 0),
        due=(None if job.due is None else _data(job.due), None),
        weight=(_data(job.weight), 1),
        quantity=(_data(job.quantity), 1),
        family=(job.family, None),
        operations=(operations, None),
    )


def _data(value: Number | date) -> int | float | str:
    """A JSON number where one is exact, else text such as "1/3"."""
    if isinstance(value, int):
        return value
    if isinstance(value, date):
        return spell_date(value)
    text = spell_number(value)
    return float(text) if "/" not in text and Decimal(repr(float(text))) == Decimal(text) else text


def load_problem(text: str) -> Shop:
    """The shop of a problem file. An error names the path of the value at fault."""
    return _problem(load_json(text))


def _problem(data: object) -> Shop:
    if not isinstance(data, dict) or "format" not in data:
        raise InputError('A problem file is a JSON object with "format": 1 and "jobs".')
    version = _whole(data["format"], "format")
    if version > FORMAT:
        raise InputError(
            f"This problem has format {version}, from a newer version of flowshop. "
            f"This version reads format {FORMAT}."
        )
    if version != FORMAT:
        raise InputError(f"format: It is {version}, but it must be {FORMAT}.")
    if "jobs" not in data and "status" in data:
        raise InputError("This file holds a result, not a problem. Open the problem file.")
    fields = _fields({k: v for k, v in data.items() if k != "format"}, "", _SHOP, ("jobs",))
    check_limit(sum(len(j.operations) for j in fields["jobs"]), MAX_OPERATIONS, "operations")
    _check_references(fields["jobs"])
    shop = Shop(**fields)
    check_changeovers(shop)
    return shop


def _check_references(jobs: tuple[Job, ...]) -> None:
    first: dict[str, int] = {}
    for index, job in enumerate(jobs):
        if first.setdefault(job.name, index) != index:
            raise InputError(
                f"jobs[{index}].name: Two jobs are named {cite(job.name)}; "
                f"the other is jobs[{first[job.name]}]."
            )
    for index, job in enumerate(jobs):
        for name in job.after:
            if name not in first:
                raise InputError(f"jobs[{index}].after: No job is named {cite(name)}.")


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


def _fields(
    value: object, path: str, readers: Mapping[str, _Reader], required: tuple[str, ...]
) -> dict[str, Any]:
    """The object's fields, each read. A null stands for an optional field's default."""
    given = _expect(value, dict, path, "an object")
    prefix = f"{path}." if path else ""
    fields = {}
    for key, item in given.items():
        if key not in readers:
            close = get_close_matches(key[:60].lower(), list(readers), 1)
            hint = f'Did you mean "{close[0]}"?' if close else f"Use {', '.join(readers)}."
            raise InputError(f"{prefix}{ascii(key[:60])[1:-1]}: There is no such field. {hint}")
        if item is not None:
            fields[key] = readers[key](item, prefix + key)
    for key in required:
        if key not in fields:
            raise InputError(f"{prefix}{key}: It is missing.")
    return fields


def _record(build: Callable[..., Any], required: tuple[str, ...], **readers: _Reader) -> _Reader:
    def read(value: object, path: str) -> Any:
        fields = _fields(value, path, readers, required)
        try:  # Not `_at`, which would double the time for a large shop.
            return build(**fields)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None

    return read


def _list_of(reader: _Reader) -> _Reader:
    def read(value: object, path: str) -> tuple[Any, ...]:
        items = _expect(value, list, path, "a list")
        return tuple(reader(item, f"{path}[{index}]") for index, item in enumerate(items))

    return read


def _map_of(reader: _Reader) -> _Reader:
    def read(value: object, path: str) -> dict[str, Any]:
        items = _expect(value, dict, path, "an object").items()
        return {_text(key, path): reader(item, f"{path}.{key}") for key, item in items}

    return read


def _text(value: object, path: str) -> str:
    text = _expect(value, str, path, "text in quotes")
    if not text.isascii():
        with _at(path):
            check_text(text)
    return text


def _number(value: object, path: str) -> Number:
    if isinstance(value, str) and _NUMBER.fullmatch(value):
        with _at(path):
            return read_measure(value, "point", signed=True)[0]
    if not isinstance(value, Decimal | float):
        return _expect(value, int, path, "a number")
    return exact(value, f"{path}: It", signed=True)


def _whole(value: object, path: str) -> int:
    number = _number(value, path)
    return _expect(number if isinstance(number, int) else value, int, path, "a whole number")


def _time(value: object, path: str) -> Number:
    return exact(_number(value, path), f"{path}: It")


def _date(value: object, path: str) -> date:
    text = _text(value, path)
    with _at(path):
        if not re.match(r"\d{4}-", text):
            raise InputError(f"{cite(text)} is not a number or a date like 2027-03-25 14:30.")
        return read_date(text)


def _instant(value: object, path: str) -> Number | date:
    is_date = isinstance(value, str) and not _NUMBER.fullmatch(value)
    return _date(value, path) if is_date else _number(value, path)


def _calendar(start: date, hours: str = "", holidays: tuple[str, ...] = ()) -> Calendar:
    return Calendar(as_moment(start), parse_hours(hours), parse_holidays(";".join(holidays)))


_OPERATION = _record(Operation, ("machine", "time"), machine=_text, time=_time, lag=_time)
_JOB = _record(
    Job,
    ("name", "operations"),
    name=_text,
    operations=_list_of(_OPERATION),
    after=_list_of(_text),
    release=_instant,
    due=_instant,
    weight=_time,
    quantity=_time,
    family=_text,
)
_MACHINE = _record(
    Machine,
    ("name",),
    name=_text,
    count=_whole,
    setups=_map_of(_map_of(_time)),
    family_setups=_map_of(_map_of(_time)),
)
_SHOP: dict[str, _Reader] = {
    "jobs": _list_of(_JOB),
    "machines": _list_of(_MACHINE),
    "name": _text,
    "unit": _text,
    "calendar": _record(_calendar, ("start",), start=_date, hours=_text, holidays=_list_of(_text)),
    "objective": _text,
    "any_order": lambda value, path: _expect(value, bool, path, "true or false"),
}
