"""The problem file, read strictly. A field that is not known here is refused, never skipped."""

import json
import re
from collections.abc import Callable
from datetime import date, datetime, time
from fractions import Fraction
from graphlib import TopologicalSorter
from itertools import pairwise
from types import SimpleNamespace
from typing import Any

from .clock import ALL_DAY, SECONDS, Time
from .work import BreachError, require

Reader = Callable[[Any], Any]

OBJECTIVES = {
    "makespan": "makespan",
    "total-completion": "total completion time",
    "total-tardiness": "total tardiness",
    "max-lateness": "greatest lateness",
    "late-jobs": "weight of late jobs",
}
DAY = 24 * 60
DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
NUMBER = re.compile(r"-?[0-9]{1,99}(\.[0-9]{1,99}|/[1-9][0-9]{0,98})?([eE][-+]?[0-9]{1,2})?")
MOMENT = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?")
SHIFT = r"(\d\d?)(?::([0-5]\d))?-(\d\d?)(?::([0-5]\d))?"


def number(value: Any) -> Time:
    if type(value) is int:
        return value
    require(isinstance(value, str) and NUMBER.fullmatch(value), f"{value!r:.40} is not a number.")
    exact = Fraction(value)
    return exact.numerator if exact.denominator == 1 else exact


def _where(read: Reader, holds: Callable[[Any], object], words: str) -> Reader:
    def checked(value: Any) -> Any:
        if not holds(found := read(value)):
            raise BreachError(f"{value!r:.40} is not {words}.")
        return found

    return checked


def _of_type(kind: type, words: str) -> Reader:
    return _where(lambda value: value, lambda value: type(value) is kind, words)


_text, _flag = _of_type(str, "text"), _of_type(bool, "true or false")
_list, _object = _of_type(list, "a list"), _of_type(dict, "an object")
_amount = _where(number, lambda value: value >= 0, "0 or more")
_size = _where(number, lambda value: value > 0, "above 0")
_count = _where(number, lambda value: type(value) is int and value > 0, "a whole number from 1")


def _one_of(*choices: object) -> Reader:
    return _where(lambda value: value, choices.__contains__, f"one of {choices}")


def _many(read: Reader) -> Reader:
    return lambda value: [read(item) for item in _list(value)]


def _row(*readers: Reader) -> Reader:
    return lambda value: [read(item) for read, item in zip(readers, _list(value), strict=True)]


def _by_name(read: Reader) -> Reader:
    return lambda value: {name: read(item) for name, item in _object(value).items()}


def _record(*required: str, **fields: tuple[Reader, Any]) -> Reader:
    """Each field has a reader and a default."""
    defaults = {name: default for name, (_, default) in fields.items()}

    def read(value: Any) -> SimpleNamespace:
        found = {}
        for key, item in _object(value).items():
            name = "from_" if key == "from" else key
            try:
                require(name in fields, "There is no such field.")
                if item is not None:
                    found[name] = fields[name][0](item)
            except (BreachError, ValueError) as error:
                raise BreachError(f"{key:.40}: {error}") from None
        require(all(name in found for name in required), f"It needs {' and '.join(required)}.")
        return SimpleNamespace(**defaults | found)

    return read


def _date(value: Any) -> date:
    text = re.sub(r" (\d:)", r" 0\1", _text(value))
    require(MOMENT.fullmatch(text), f"{value!r:.40} is not a date like 2027-03-25 14:30.")
    return datetime.fromisoformat(text) if ":" in text else date.fromisoformat(text)


def _start(value: Any) -> datetime:
    day = _date(value)
    return day if isinstance(day, datetime) else datetime.combine(day, time())


def _moment(value: Any) -> Time | date:
    return _date(value) if isinstance(value, str) and not NUMBER.fullmatch(value) else number(value)


def _week(value: Any) -> tuple[tuple[tuple[int, int], ...], ...]:
    """Such as "Mon-Fri 8:00-12:00, 12:30-16:30; Sat 8-12", as each day's shifts in minutes."""
    if _text(value) in ("", "24/7"):
        return (ALL_DAY,) * 7
    week: list[list[tuple[int, int]]] = [[] for _ in DAYS]
    day, unclear = "|".join(DAYS), f"{value!r:.60} is not like Mon-Fri 8:00-12:00, 13:00-17:00."
    for part in re.sub(r"^(?=\d[^;]*$)", "mon-sun ", value.lower()).split(";"):
        days = re.fullmatch(f" ?({day})(?:-({day}))? {SHIFT}(?:, ?{SHIFT})*", part)
        if days is None:
            raise BreachError(unclear)
        first, last = DAYS.index(days[1]), DAYS.index(days[2] or days[1])
        for shift in re.findall(SHIFT, part):
            begin, end = (60 * int(shift[at]) + int(shift[at + 1] or 0) for at in (0, 2))
            is_night = end < begin > DAY // 2
            require((begin < end or is_night) and begin < DAY >= end and first <= last, unclear)
            for weekday in range(first, last + 1):
                week[weekday].append((begin, DAY if is_night else end))
                week[(weekday + 1) % 7] += [(0, end)] if is_night and end else []
    require(all(a[1] <= b[0] for shifts in week for a, b in pairwise(sorted(shifts))), unclear)
    return tuple(tuple(sorted(shifts)) for shifts in week)


_changeovers = _by_name(lambda value: value if value == "never" else _amount(value))
_periods = _many(_row(_moment, _moment))
_event = _row(_text, _count, _one_of("start", "end"))
_TEXT, _MOMENT, _TIME, _NO = (_text, None), (_moment, None), (_amount, 0), (_flag, False)
_AMOUNT = (_amount, None)
# fmt: off
_operation = _record(
    name=_TEXT, notes=(_object, {}), machine=_TEXT, time=_AMOUNT, setup=_TIME,
    options=(_many(_record("machine", "time", machine=_TEXT, time=_TIME, setup=_TIME)), ()),
    teardown=_TIME, per_cycle=(_size, None), uses=(_by_name(_count), {}), may_pause=(_flag, True),
    lag=_TIME, wait=_TIME, max_wait=_AMOUNT, blocking=_NO, transfer=(_size, None),
    pin=(_record(machine=_TEXT, start=_MOMENT), None),
    actual=(_record("start", machine=_TEXT, start=_MOMENT, end=_MOMENT, done=_AMOUNT), None),
)
_job = _record(
    "name", "operations", name=_TEXT, notes=(_object, {}), operations=(_many(_operation), ()),
    after=(_many(_text), ()), needs=(_many(_text), ()), release=(_moment, 0), due=_MOMENT,
    deadline=_MOMENT, weight=(_amount, 1), quantity=(_amount, 1), family=_TEXT, any_route=_NO,
)
_machine = _record(
    "name", name=_TEXT, count=(_where(_count, lambda count: count <= 1000, "up to 1000"), 1),
    hours=(_week, None), down=(_periods, ()), extra=(_periods, ()), outside=_NO,
    setups=(_by_name(_changeovers), {}), family_setups=(_by_name(_changeovers), {}),
    first_setups=(_changeovers, {}),
)
_calendar = _record(
    "start", start=(_start, None), hours=(_week, _week("")),
    holidays=(_many(_where(_date, lambda day: type(day) is date, "a day")), ()),
)
_link = _record(
    "from_", "to", from_=(_event, None), to=(_event, None), min=(number, 0), max=(number, None)
)
_shop = _record(
    "format", "jobs", name=_TEXT, unit=(_one_of(*SECONDS), None),
    format=(_where(number, (1, 2).__contains__, "one of 1 and 2"), 1),
    objective=(_one_of(*OBJECTIVES), "makespan"), any_order=_NO, now=(_moment, 0),
    lateness=(_one_of("working", "clock"), "working"), calendar=(_calendar, None),
    machines=(_many(_machine), ()), jobs=(_many(_job), ()), links=(_many(_link), ()),
)
# fmt: on


def read_json(text: str, decimals: Reader) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(found := dict(pairs)) == len(pairs), "An object has the same field twice.")
        return found

    return _object(json.loads(text, parse_float=decimals, object_pairs_hook=without_repeats))


def read_shop(text: str) -> Any:
    """The machines are put in the order in which the operations first name them."""
    shop = _shop(read_json(text, decimals=str))
    steps = {job.name: len(job.operations) for job in shop.jobs}
    listed = {machine.name: machine for machine in shop.machines}
    require(steps and all(steps.values()), "It has no jobs, or a job has no operations.")
    require(len(steps) + len(listed) == len(shop.jobs) + len(shop.machines), "Two names are alike.")
    named = [(name, 1) for job in shop.jobs for name in (*job.after, *job.needs)]
    named += (event[:2] for link in shop.links for event in (link.from_, link.to))
    require(all(step <= steps.get(name, 0) for name, step in named), "It names an unknown step.")
    TopologicalSorter({job.name: (*job.after, *job.needs) for job in shop.jobs}).prepare()
    names = [name for job in shop.jobs for step in job.operations for name in _needs(job, step)]
    order = dict.fromkeys([*names, *listed])
    shop.machines = [listed.get(name) or _machine({"name": name}) for name in order]
    for name in {name for job in shop.jobs for step in job.operations for name in step.uses}:
        require(name in listed and not changes_over(listed[name]), f"{name} cannot be in uses.")
    if calendar := shop.calendar:
        require(shop.unit, "A calendar needs a unit.")
        calendar.week, calendar.holidays = calendar.hours, sorted(set(calendar.holidays))
    return shop


def changes_over(machine: Any) -> bool:
    return bool(machine.setups or machine.family_setups or machine.first_setups)


def _needs(job: Any, step: Any) -> list[str]:
    """The resources that an operation names, which must make sense together."""
    fault = f"An operation of job {job.name} contradicts itself."
    own = [option.machine for option in step.options or [step]]
    require((step.machine is None) == (step.time is None) == bool(step.options), fault)
    require(len({*own, *step.uses}) == len(own) + len(step.uses), fault)
    require(not (step.pin and step.pin.machine not in (None, *own)), fault)
    require(not (step.transfer and job.any_route), fault)
    ran_on = [step.actual.machine] if step.actual and step.actual.machine is not None else []
    require(ran_on or not step.actual or len(own) == 1, fault)
    require(not step.uses.keys() & ran_on and all([*own, *ran_on]), fault)
    return [*own, *ran_on, *step.uses]
