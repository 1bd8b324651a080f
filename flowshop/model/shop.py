"""The shop as its owner describes it: names and exact numbers. Each part checks itself."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from functools import cached_property
from typing import Literal, get_args

from flowshop.model.calendar import Calendar
from flowshop.model.errors import CycleError, InputError
from flowshop.model.numbers import Number, exact, simplest
from flowshop.model.precedence import Arc, find_cycle

Objective = Literal["makespan", "total-completion", "total-tardiness", "max-lateness", "late-jobs"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)

SECONDS_IN = {"s": 1, "min": 60, "h": 3600, "d": 86400}
"""The time units that a shop may name."""

MAX_COUNT = 1000
_MOST_NAMED = 50

Setups = Mapping[str, Mapping[str, Number]]

_assign = object.__setattr__


@dataclass(frozen=True, slots=True)
class Operation:
    """A visit to a machine. `time` is per piece; `lag` is the least wait before the next visit."""

    machine: str
    time: Number
    lag: Number = 0

    def __post_init__(self) -> None:
        _check_name(self.machine, "machine")
        _assign(self, "time", exact(self.time, f"The time on {self.machine}"))
        _assign(self, "lag", exact(self.lag, f"The lag after {self.machine}"))


@dataclass(frozen=True, slots=True)
class Job:
    """A route of operations. It follows the jobs in `after` on each machine that both visit.

    `release` and `due` are working time from the start, or dates if the shop has a calendar.
    A release date without a time means the start of that day, and a due date its end.
    """

    name: str
    operations: tuple[Operation, ...]
    after: tuple[str, ...] = field(default=(), kw_only=True)
    release: Number | date = field(default=0, kw_only=True)
    due: Number | date | None = field(default=None, kw_only=True)
    weight: Number = field(default=1, kw_only=True)
    quantity: Number = field(default=1, kw_only=True)
    family: str | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        _check_name(self.name, "job")
        job = f"job {self.name}"
        _assign(self, "operations", tuple(self.operations))
        if not self.operations:
            raise InputError(f"Job {self.name} visits no machine.")
        after = (self.after,) if isinstance(self.after, str) else self.after
        _assign(self, "after", tuple(dict.fromkeys(after)))
        _assign(self, "release", _instant(self.release, f"The release of {job}", signed=False))
        if self.due is not None:
            _assign(self, "due", _instant(self.due, f"The due date of {job}", signed=True))
        _assign(self, "weight", exact(self.weight, f"The weight of {job}"))
        _assign(self, "quantity", exact(self.quantity, f"The quantity of {job}"))
        if self.family is not None:
            _check_name(self.family, "family")


@dataclass(frozen=True)
class Machine:
    """`count` identical machines, and the time each needs between two jobs.

    `setups[a][b]` is the changeover from job a to job b. A pair of jobs that it does not list
    takes `family_setups` of their families, or else no time.
    """

    name: str
    count: int = field(default=1, kw_only=True)
    setups: Setups = field(default_factory=dict, kw_only=True, hash=False)
    family_setups: Setups = field(default_factory=dict, kw_only=True, hash=False)

    def __post_init__(self) -> None:
        _check_name(self.name, "machine")
        if type(self.count) is not int or not 1 <= self.count <= MAX_COUNT:
            raise InputError(
                f"The count of machine {self.name} is {self.count}, "
                f"but it must be a whole number from 1 to {MAX_COUNT:,}."
            )
        _assign(self, "setups", self._exact_setups(self.setups))
        _assign(self, "family_setups", self._exact_setups(self.family_setups))

    def changeover(self, before: Job, after: Job) -> Number:
        """The time this machine needs between the two jobs."""
        listed = self.setups.get(before.name, {}).get(after.name)
        if listed is not None:
            return listed
        return self.family_setups.get(before.family or "", {}).get(after.family or "", 0)

    def _exact_setups(self, setups: Setups) -> Setups:
        return {
            before: {
                after: exact(value, f"The changeover on {self.name} from {before} to {after}")
                for after, value in row.items()
            }
            for before, row in setups.items()
        }


@dataclass(frozen=True)
class Shop:
    """Jobs and machines, and what to aim for unless `solve` is told otherwise.

    Machines that the routes name but `machines` does not are added to it, as single machines.
    """

    jobs: tuple[Job, ...]
    machines: tuple[Machine, ...] = ()
    name: str = field(default="", kw_only=True)
    unit: str | None = field(default=None, kw_only=True)
    calendar: Calendar | None = field(default=None, kw_only=True)
    objective: Objective = field(default="makespan", kw_only=True)
    any_order: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        _assign(self, "jobs", tuple(self.jobs))
        if not self.jobs:
            raise InputError("The shop has no jobs.")
        given = tuple(self.machines)
        _check_distinct((job.name for job in self.jobs), "jobs")
        _check_distinct((machine.name for machine in given), "machines")
        visited = dict.fromkeys(step.machine for job in self.jobs for step in job.operations)
        by_name = {machine.name: machine for machine in given}
        # A list of all the machines gives their order; a partial one only adds details.
        names = by_name if visited.keys() <= by_name.keys() else visited | by_name
        _assign(self, "machines", tuple(by_name.get(name) or Machine(name) for name in names))
        check_objective(self.objective)
        self._check_after()
        self._check_setups()
        self._check_dates()

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        """The "after" relations as (before, after) pairs of job positions."""
        position = {job.name: index for index, job in enumerate(self.jobs)}
        return tuple(
            (position[name], index) for index, job in enumerate(self.jobs) for name in job.after
        )

    def release_time(self, job: Job) -> Number:
        """The job's release in working time."""
        return max(0, self._working_time(job.release, end_of_day=False))

    def due_time(self, job: Job) -> Number | None:
        """The job's due date in working time."""
        return None if job.due is None else self._working_time(job.due, end_of_day=True)

    def clock(self, worked: Number, *, ending: bool = False) -> datetime | None:
        """The clock time after `worked` units of working time, if the shop has a calendar."""
        if self.calendar is None or self.unit is None:
            return None
        return self.calendar.moment(worked * SECONDS_IN[self.unit], ending=ending)

    def _working_time(self, instant: Number | date, *, end_of_day: bool) -> Number:
        if not isinstance(instant, date):
            return instant
        assert self.calendar is not None
        assert self.unit is not None
        if not isinstance(instant, datetime):
            days = 1 if end_of_day and instant < date.max else 0
            instant = datetime.combine(instant, time()) + timedelta(days=days)
        return simplest(Fraction(self.calendar.seconds_worked(instant), SECONDS_IN[self.unit]))

    def _check_after(self) -> None:
        names = {job.name for job in self.jobs}
        for job in self.jobs:
            for name in job.after:
                if name not in names:
                    raise InputError(
                        f"Job {job.name} comes after {name}, but no job has that name."
                    )
        if ring := find_cycle(len(self.jobs), self.arcs):
            first, *rest = (self.jobs[job].name for job in [*ring, ring[0]])
            if len(rest) > _MOST_NAMED:
                rest[_MOST_NAMED - 2 : -1] = ["…"]
            chain = ", which comes after ".join(rest)
            raise CycleError(f'"After" goes round in a cycle: {first} comes after {chain}.', first)

    def _check_setups(self) -> None:
        # A family may be listed that no job has today: a shop keeps one matrix for every week.
        names = {job.name for job in self.jobs}
        for machine in self.machines:
            for before, row in machine.setups.items():
                for name in (before, *row):
                    if name not in names:
                        raise InputError(
                            f"The changeovers of {machine.name} list {name}, "
                            "but no job has that name."
                        )

    def _check_dates(self) -> None:
        if self.unit is not None and self.unit not in SECONDS_IN:
            raise InputError(f"The time unit is {self.unit!r}. Use {', '.join(SECONDS_IN)}.")
        if self.calendar is not None:
            if self.unit in (None, "d"):
                raise InputError("Working hours need a time unit: s, min or h.")
            return
        for job in self.jobs:
            if isinstance(job.release, date) or isinstance(job.due, date):
                raise InputError(
                    f"Job {job.name} has a calendar date, so the shop needs a start date "
                    "and a time unit."
                )


def check_objective(objective: str) -> None:
    """Refuse a name that is not one of the objectives."""
    if objective not in OBJECTIVES:
        raise InputError(f"There is no objective {objective!r}. Use {', '.join(OBJECTIVES)}.")


def _check_name(name: object, kind: str) -> None:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"The name of a {kind} is {name!r}, but it must be text and not empty.")


def _check_distinct(names: Iterable[str], kind: str) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(f"Two {kind} are named {name}.")
        seen.add(name)


def _instant(value: object, place: str, *, signed: bool) -> Number | date:
    if isinstance(value, datetime) and value.tzinfo is not None:
        raise InputError(f"{place} has a time zone. Give it in the shop's local time.")
    return value if isinstance(value, date) else exact(value, place, signed=signed)
