"""The shop as its owner describes it: names and exact numbers.

Each part checks itself, and the shop checks what the parts say of each other.
"""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime
from functools import cached_property
from itertools import pairwise
from typing import Literal, get_args

from flowshop.model.calendar import Calendar
from flowshop.model.errors import CycleError, InputError
from flowshop.model.given import Instant, as_part, assign, check_distinct, instant
from flowshop.model.job import Job, Link
from flowshop.model.machine import Machine
from flowshop.model.numbers import Number, counted, show
from flowshop.model.operation import Operation
from flowshop.model.precedence import Arc, find_cycle
from flowshop.model.timescale import SECONDS_IN, Timescale

Objective = Literal["makespan", "total-completion", "total-tardiness", "max-lateness", "late-jobs"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)

Lateness = Literal["working", "clock"]

_MOST_NAMED = 50
"""The jobs of a cycle that an error lists."""
_WEEK_OF_OPERATIONS = 30
"""A textbook's exercise has fewer."""


@dataclass(frozen=True)
class Shop:
    """Jobs and machines, and what to aim for unless `solve` is told otherwise.

    Machines that the routes name but `machines` does not are added to it, as single machines.
    """

    jobs: tuple[Job, ...]
    machines: tuple[Machine, ...] = ()
    _: KW_ONLY
    name: str = ""
    unit: str | None = None
    calendar: Calendar | None = None
    objective: Objective = "makespan"
    any_order: bool = False
    now: Instant = 0
    links: tuple[Link, ...] = ()
    lateness: Lateness = "working"

    def __post_init__(self) -> None:
        assign(self, "jobs", tuple(self.jobs))
        if not self.jobs:
            raise InputError("The shop has no jobs.")
        assign(self, "now", instant(self.now, "Now", signed=False))
        assign(self, "links", tuple(as_part(Link, link) for link in self.links))
        check_distinct((job.name for job in self.jobs), "jobs")
        self._complete_machines()
        check_objective(self.objective)
        if self.lateness not in get_args(Lateness):
            raise InputError(f"Lateness is {self.lateness!r}, but it must be working or clock.")
        self._check_precedence()
        self._check_links()
        self._check_setups()
        self._check_calendar()
        self._check_downtime()
        for job in self.jobs:
            for operation in job.operations:
                if operation.uses:
                    self._check_uses(job, operation)
                if (actual := operation.actual) and actual.end is not None:
                    place = f"Job {job.name} on {operation.place}"
                    self._check_in_order(actual.start, actual.end, place)

    @cached_property
    def job_index(self) -> dict[str, int]:
        return {job.name: index for index, job in enumerate(self.jobs)}

    @cached_property
    def machine_index(self) -> dict[str, int]:
        return {machine.name: index for index, machine in enumerate(self.machines)}

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        """The "after" relations as (before, after) pairs of job positions."""
        jobs, index = enumerate(self.jobs), self.job_index
        return tuple((index[name], later) for later, job in jobs for name in job.after)

    @cached_property
    def assembly_arcs(self) -> tuple[Arc, ...]:
        """The same for `needs`."""
        jobs, index = enumerate(self.jobs), self.job_index
        return tuple((index[name], later) for later, job in jobs for name in job.needs)

    @cached_property
    def timescale(self) -> Timescale:
        """Plans count working time if the shop's calendar holds for everything."""
        seconds = SECONDS_IN[self.unit or "s"]
        return Timescale(self.calendar, seconds, is_clock=self._has_second_calendar())

    @cached_property
    def is_planners(self) -> bool:
        """Whether it is a shop to be run day by day, and no exercise from a textbook."""
        steps = [step for job in self.jobs[:_WEEK_OF_OPERATIONS] for step in job.operations]
        is_under_way = self.now or any(step.actual or step.pin for step in steps)
        return bool(self.calendar or is_under_way or len(steps) >= _WEEK_OF_OPERATIONS)

    def clock(self, time: Number, *, ending: bool = False) -> datetime | None:
        """The date and time of a moment of the plan, if the shop has a calendar."""
        return self.timescale.moment(time, ending=ending)

    def release_time(self, job: Job) -> Number:
        """The job's release in plan time."""
        return max(0, self.timescale.promised_time(job.release)) if job.release else 0

    def due_time(self, job: Job) -> Number | None:
        """The job's due date in plan time."""
        return None if job.due is None else self.timescale.promised_time(job.due, ending=True)

    def late_by(self, job: Job, end: Number) -> Number | None:
        """How long after its due date the job would end, counted as `lateness` says."""
        scale = self.timescale
        if job.due is None:
            return None
        if self.lateness == "clock":
            return scale.passed_by(end) - scale.clock_time(job.due, ending=True)
        return scale.worked_by(end) - scale.working_time(job.due, ending=True)

    def _has_second_calendar(self) -> bool:
        """The clock itself is one, wherever it counts a gap or an outside step."""
        week = self.calendar and self.calendar.week
        if any(m.down or m.extra or m.hours not in (None, week) for m in self.machines):
            return True
        if self.calendar is None or not self.calendar.pauses:
            return False
        steps = (step for job in self.jobs for step in job.operations)
        waits = any(step.wait or step.max_wait is not None for step in steps)
        return waits or bool(self.links) or any(machine.outside for machine in self.machines)

    def _complete_machines(self) -> None:
        given = tuple(self.machines)
        check_distinct((machine.name for machine in given), "machines")
        visited: dict[str, None] = {}
        for job in self.jobs:
            for step in job.operations:
                if step.options:
                    visited |= dict.fromkeys(step.machines)
                else:
                    visited[step.machine] = None
                if step.actual and step.actual.machine:
                    visited[step.actual.machine] = None
        by_name = {machine.name: machine for machine in given}
        # A list of all the machines gives their order; a partial one only adds details.
        names = by_name if visited.keys() <= by_name.keys() else visited | by_name
        assign(self, "machines", tuple(by_name.get(name) or Machine(name) for name in names))

    def _check_precedence(self) -> None:
        for job in self.jobs:
            for name in job.after + job.needs:
                if name not in self.job_index:
                    verb = "comes after" if name in job.after else "needs"
                    raise InputError(f"Job {job.name} {verb} {name}, but no job has that name.")
        if ring := find_cycle(len(self.jobs), self.arcs + self.assembly_arcs):
            jobs = [self.jobs[job] for job in [*ring, ring[0]]]
            is_assembly = any(b.name not in a.after for a, b in pairwise(jobs))
            first, *rest = (job.name for job in jobs)
            if len(rest) > _MOST_NAMED:
                rest[_MOST_NAMED - 2 : -1] = ["…"]
            chain = ", which comes after ".join(rest)
            field = "Needs" if is_assembly else "After"
            message = f'"{field}" goes round in a cycle: {first} comes after {chain}.'
            raise CycleError(message, first)

    def _check_links(self) -> None:
        for link in self.links:
            for name, step, _ in (link.from_, link.to):
                if name not in self.job_index:
                    raise InputError(f"A link names job {name}, but no job has that name.")
                steps = len(self.jobs[self.job_index[name]].operations)
                if step > steps:
                    has = counted(steps, "step")
                    raise InputError(f"A link names step {step} of job {name}, which has {has}.")

    def _check_setups(self) -> None:
        # A family may be listed that no job has today: a shop keeps one matrix for every week.
        for machine in self.machines:
            for before, row in machine.setups.items():
                for name in (before, *row):
                    if name not in self.job_index:
                        raise InputError(
                            f"The changeovers of {machine.name} list {name}, "
                            "but no job has that name."
                        )

    def _check_calendar(self) -> None:
        if self.unit is not None and self.unit not in SECONDS_IN:
            raise InputError(f"The time unit is {self.unit!r}. Use {', '.join(SECONDS_IN)}.")
        if self.calendar is not None:
            if self.unit in (None, "d"):
                raise InputError("Working hours need a time unit: s, min or h.")
        elif subject := next(self._dated(), None):
            raise InputError(f"{subject}, so the shop needs a start date and a time unit.")

    def _dated(self) -> Iterator[str]:
        """All that has no meaning without a calendar."""
        if isinstance(self.now, date):
            yield "Now is a calendar date"
        for machine in self.machines:
            if machine.hours is not None:
                yield f"{machine.name} has working hours"
            if any(isinstance(end, date) for span in machine.down + machine.extra for end in span):
                yield f"{machine.name} has a calendar date"
        for job in self.jobs:
            instants = [job.release, job.due, job.deadline]
            for step in job.operations:
                if step.pin:
                    instants.append(step.pin.start)
                if step.actual:
                    instants += [step.actual.start, step.actual.end]
            if any(instants) and any(isinstance(each, date) for each in instants):
                yield f"Job {job.name} has a calendar date"

    def _check_downtime(self) -> None:
        for machine in self.machines:
            for kind, periods in (("downtime", machine.down), ("overtime", machine.extra)):
                for begin, end in periods:
                    self._check_in_order(begin, end, f"The {kind} of {machine.name}")

    def _check_uses(self, job: Job, operation: Operation) -> None:
        for name, amount in operation.uses.items():
            if name not in self.machine_index:
                raise InputError(
                    f"Job {job.name} uses {name}, which is not among the machines. "
                    "List it there, with its count."
                )
            resource = self.machines[self.machine_index[name]]
            if amount > resource.count and not resource.outside:
                raise InputError(
                    f"Job {job.name} uses {amount} of {name}, but the shop has {resource.count}."
                )
            if resource.changes_over:
                raise InputError(
                    f"Job {job.name} uses {name} beside its machine, but {name} has changeovers, "
                    "which only a machine can have."
                )

    def _check_in_order(self, begin: Instant, end: Instant, subject: str) -> None:
        scale = self.timescale
        if scale.plan_time(end, ending=True) < scale.plan_time(begin):
            begins, ends = (str(at) if isinstance(at, date) else show(at) for at in (begin, end))
            raise InputError(f"{subject} ends at {ends}, before it begins at {begins}.")


def check_objective(objective: str) -> None:
    """Refuse a name that is not one of the objectives."""
    if objective not in OBJECTIVES:
        raise InputError(f"There is no objective {objective!r}. Use {', '.join(OBJECTIVES)}.")
