"""The problem file: everything that a Shop holds, as JSON, both ways."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import compress
from operator import attrgetter, ne
from typing import Any

from flowshop.formats import json_values as values
from flowshop.formats.cells.json_text import load_json
from flowshop.formats.fields import OPERATION, SHOP, Field, Kind, Part, Parts
from flowshop.formats.json_values import Reader, list_of, map_of, record
from flowshop.formats.limits import MAX_OPERATIONS, check_changeovers, check_limit
from flowshop.formats.spelling.dates import as_moment, spell_date
from flowshop.formats.spelling.periods import parse_holidays
from flowshop.formats.spelling.values import spell_number
from flowshop.model.calendar import Calendar
from flowshop.model.collector import collector_paused
from flowshop.model.errors import InputError
from flowshop.model.machine import NEVER, Changeover
from flowshop.model.operation import Operation
from flowshop.model.shop import Shop
from flowshop.model.text import cite
from flowshop.model.week import parse_hours, spell_hours

FORMAT = 2
"""The newest format. A shop is written in the oldest that can hold it."""

_NEEDS_FORMAT = 'needs "format": {}, but the file has format {}.'


@collector_paused()
def dump_problem(shop: Shop) -> str:
    """The shop as a problem file, one job a line. Fields at their default are left out."""
    written: set[int] = set()
    data = _part_data(SHOP, shop, written)
    rows = (row for m in shop.machines for row in (*m.setups.values(), *m.family_setups.values()))
    version = 2 if any(NEVER in row.values() for row in rows) else max(written)
    lines = [
        f'"{key}": [\n  ' + ",\n  ".join(map(_dumps, value)) + "\n ]"
        if isinstance(value, list)
        else f'"{key}": {_dumps(value)}'
        for key, value in {"format": version, **data}.items()
    ]
    return "{\n " + ",\n ".join(lines) + "\n}\n"


def _part_data(part: Part, given: Any, formats: set[int]) -> dict[str, object]:
    """`formats` collects the format of each field that is written."""
    data: dict[str, object] = {}
    read_all, defaults = _getter_and_defaults(part)
    held = read_all(given)
    for field, value in compress(zip(part.fields, held, strict=True), map(ne, held, defaults)):
        formats.add(field.since)
        if isinstance(field.kind, Parts):
            value = [_part_data(field.kind.part, item, formats) for item in value]
        elif isinstance(field.kind, Part):
            value = _part_data(field.kind, value, formats)
        elif field.kind == "hours":
            value = spell_hours(value) or "24/7"
        data[field.key] = value
    if "options" in data:
        del data["machine"], data["time"]
    return data


@cache
def _getter_and_defaults(part: Part) -> tuple[Callable[[Any], tuple[Any, ...]], list[Any]]:
    names = [field.name for field in part.fields]
    return attrgetter(*names), [part.defaults[name] for name in names]


def _plain(value: Fraction | date | Calendar) -> object:
    """What JSON has no spelling for. A number that no decimal gives exactly is text, like "1/3"."""
    if isinstance(value, Calendar):
        data = {"start": value.start, "hours": spell_hours(value.week), "holidays": value.holidays}
        return {key: item for key, item in data.items() if item}
    if isinstance(value, date):
        return spell_date(value)
    text = spell_number(value)
    return float(text) if "/" not in text and Decimal(repr(float(text))) == Decimal(text) else text


_dumps = json.JSONEncoder(ensure_ascii=False, default=_plain).encode


def is_problem(text: str) -> bool:
    """Whether the text is meant as a problem file, and is not some other program's JSON."""
    return bool(
        re.match(r"(?:\s++|//.*+|#.*+)*+\{", text)
        and re.search(r'"format"\s*+:\s*+(?![\s"])|"format"\s*+:\s*+"\d+"', text)
    )


def load_problem(text: str) -> Shop:
    """The shop of a problem file. An error names the path of the value at fault."""
    data = load_json(text)
    if not isinstance(data, dict) or "format" not in data:
        raise InputError('A problem file is a JSON object with "format": 1 and "jobs".')
    version = values.whole(data.pop("format"), "format")
    if version > FORMAT:
        raise InputError(
            f"This problem has format {version}, from a newer version of flowshop. "
            f"This version reads formats up to {FORMAT}."
        )
    if version < 1:
        raise InputError(f"format: It is {version}, but it must be from 1 to {FORMAT}.")
    if "jobs" not in data and "status" in data:
        raise InputError("This file holds a result, not a problem. Open the problem file.")
    given = values.fields(data, "", _readers(SHOP, version), SHOP.required)
    check_limit(sum(len(job.operations) for job in given["jobs"]), MAX_OPERATIONS, "operations")
    try:
        shop = Shop(**given)
    except InputError as error:
        raise InputError(next(_wrong_names(given), str(error))) from None
    check_changeovers(shop)
    return shop


def _readers(part: Part, version: int) -> dict[str, Reader]:
    return {field.key: _reader(field, version) for field in part.fields}


def _reader(field: Field, version: int) -> Reader:
    def refuse(_: object, path: str) -> None:
        raise InputError(f"{path}: This field {_NEEDS_FORMAT.format(field.since, version)}")

    def changeover(value: object, path: str) -> Changeover:
        if value == NEVER and version < 2:
            raise InputError(f'{path}: "never" {_NEEDS_FORMAT.format(2, version)}')
        return NEVER if value == NEVER else values.time(value, path)

    if field.since > version:
        return refuse
    match field.kind:
        case Parts(part):
            return list_of(_part_reader(part, version))
        case Part() as part:
            return _part_reader(part, version)
        case "changeovers":
            return map_of(map_of(changeover))
        case "first changeovers":
            return map_of(changeover)
        case kind:
            return _READERS[kind]


def _part_reader(part: Part, version: int) -> Reader:
    readers = _readers(part, version)
    if part is OPERATION:
        return _operation_reader(readers)
    names = {field.key: field.name for field in part.fields}
    if all(key == name for key, name in names.items()):
        return record(part.model, part.required, readers)

    def build(**given: object) -> object:
        return part.model(**{names[key]: value for key, value in given.items()})

    return record(build, part.required, readers)


def _operation_reader(readers: Mapping[str, Reader]) -> Reader:
    """Equal plain operations are shared, which saves most of a large file's time and memory."""
    fixed, chosen = record(Operation, OPERATION.required, readers), record(Operation, (), readers)
    plain: dict[tuple[str, int], Operation] = {}

    def read(value: Any, path: str) -> Any:
        if type(value) is not dict:
            return fixed(value, path)
        machine, time = value.get("machine"), value.get("time")
        if len(value) != 2 or type(machine) is not str or type(time) is not int:
            return (chosen if value.get("options") else fixed)(value, path)
        if (machine, time) not in plain:
            plain[machine, time] = fixed(value, path)
        return plain[machine, time]

    return read


def _wrong_names(shop: Mapping[str, Any]) -> Iterator[str]:
    """What the model says of a name that is unknown or repeated, but with its path."""
    jobs, machines = shop["jobs"], shop.get("machines", ())
    for key, parts in (("jobs", jobs), ("machines", machines)):
        first: dict[str, int] = {}
        for index, part in enumerate(parts):
            if first.setdefault(part.name, index) != index:
                yield (
                    f"{key}[{index}].name: Two {key} are named {cite(part.name)}; "
                    f"the other is {key}[{first[part.name]}]."
                )
    steps = {job.name: len(job.operations) for job in jobs}
    for path, name, step in _named_jobs(shop):
        if name not in steps:
            yield f"{path}: No job is named {cite(name)}."
        elif step > steps[name]:
            yield f"{path}: Job {cite(name)} has no step {step}."
    known = {name for job in jobs for step in job.operations for name in step.machines}
    known.update(machine.name for machine in machines)
    for index, job in enumerate(jobs):
        for number, step in enumerate(job.operations):
            for name in sorted(step.uses.keys() - known):
                yield (
                    f"jobs[{index}].operations[{number}].uses: {cite(name)} is not among the "
                    "machines. List it there, with its count."
                )


def _named_jobs(shop: Mapping[str, Any]) -> Iterator[tuple[str, str, int]]:
    """The path of each mention of a job, the job's name, and the step that it must have."""
    for index, job in enumerate(shop["jobs"]):
        for key in ("after", "needs"):
            yield from ((f"jobs[{index}].{key}", name, 1) for name in getattr(job, key))
    for index, link in enumerate(shop.get("links", ())):
        for key, (name, step, _) in (("from", link.from_), ("to", link.to)):
            yield f"links[{index}].{key}", name, step
    for index, machine in enumerate(shop.get("machines", ())):
        for before, row in machine.setups.items():
            yield from ((f"machines[{index}].setups", name, 1) for name in (before, *row))


def _calendar(start: date, hours: str = "", holidays: tuple[str, ...] = ()) -> Calendar:
    return Calendar(as_moment(start), parse_hours(hours), parse_holidays(";".join(holidays)))


_READERS: dict[Kind, Reader] = {
    "text": values.text,
    "machine": values.text,
    "family": values.text,
    "jobs": list_of(values.text),
    "flag": values.flag,
    "count": values.whole,
    "number": values.time,
    "time": values.time,
    "clock time": values.time,
    "gap": values.number,
    "moment": values.moment,
    "periods": list_of(values.row_of("[from, to]", values.moment, values.moment)),
    "hours": values.hours,
    "resources": map_of(values.whole),
    "notes": map_of(values.text),
    "event": values.row_of('like ["A", 1, "start"]', values.text, values.whole, values.text),
    "calendar": record(
        _calendar,
        ("start",),
        {"start": values.day, "hours": values.text, "holidays": list_of(values.text)},
    ),
}
