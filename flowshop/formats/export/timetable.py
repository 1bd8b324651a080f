"""A schedule as people read it. Every view and every export is made from this alone.

To show a new field everywhere, give `Row` a property for it and `_DETAILS` a line.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from itertools import chain, pairwise
from operator import attrgetter
from typing import Literal, NamedTuple

from flowshop.model import insight
from flowshop.model.errors import InputError
from flowshop.model.given import Instant
from flowshop.model.hours import Hours, Span
from flowshop.model.job import Job
from flowshop.model.numbers import Number
from flowshop.model.operation import Operation
from flowshop.model.problem import Problem, TaskLink
from flowshop.model.result import Result
from flowshop.model.schedule import Schedule, Visit

Status = Literal["", "done", "running", "pinned"]


class Length(NamedTuple):
    """A length of time, in the user's numbers."""

    time: Number


class Ending(NamedTuple):
    """The moment at which something ends, in the user's numbers."""

    time: Number


Value = str | Length | Ending | None


class Detail(NamedTuple):
    """A column that only some shops have."""

    title: str
    of: "Callable[[Row], Value]"


@dataclass(frozen=True)
class Station:
    """A machine, or one of several alike, and what it serves in turn.

    One that `assists`, such as an operator, only ever works beside a machine.
    """

    name: str
    machine: int
    queue: Sequence[Visit]
    assists: bool
    is_outside: bool


class Row:
    """One operation, with times in ticks. Most is worked out on demand: there may be a million."""

    __slots__ = ("_worked", "end", "job", "machine", "start", "step", "table")

    def __init__(self, table: "Timetable", job: int, step: int) -> None:
        self.table, self.job, self.step = table, job, step
        self.machine: int = table.schedule.machines[job][step]
        self.start: int = table.starts[job][step]
        self.end: int = table.ends[job][step]
        self._worked: int | None = None

    @property
    def visit(self) -> Visit:
        return self.job, self.step

    @property
    def operation(self) -> Operation:
        return self.table.shop.jobs[self.job].operations[self.step]

    @property
    def unit(self) -> int:
        """Which of its identical machines, from 1."""
        return self.table.units_held(self.machine, self.visit)[0]

    @property
    def place(self) -> str:
        """The machine by name, such as "Saw" or "Lathe #2"."""
        return self.table.unit_name(self.machine, self.unit)

    @property
    def uses(self) -> dict[str, Sequence[int]]:
        """The units that it holds of each further resource."""
        table, index = self.table, self.table.shop.machine_index
        return {name: table.units_held(index[name], self.visit) for name in self.operation.uses}

    @property
    def helpers(self) -> list[str]:
        """The same by name, such as "Setter" and "Crew #2"."""
        name_of, index = self.table.unit_name, self.table.shop.machine_index
        return [name_of(index[name], unit) for name, units in self.uses.items() for unit in units]

    @property
    def status(self) -> Status:
        operation = self.operation
        if operation.actual:
            return "running" if operation.actual.end is None else "done"
        return "pinned" if operation.pin else ""

    @property
    def setup(self) -> Number:
        """On its machine, in the user's numbers."""
        operation, name = self.operation, self.table.problem.machine_name(self.machine)
        options = operation.choices if operation.options else [operation]  # Choices are dear.
        return next((each.setup for each in options if each.machine == name), 0)

    @property
    def is_outside(self) -> bool:
        return self.table.shop.machines[self.machine].outside

    @property
    def worked(self) -> int:
        """Its length without the pauses."""
        if self._worked is None:
            count = hours.worked if (hours := self._hours) else int
            self._worked = count(self.end) - count(self.start)
        return self._worked

    @property
    def spans(self) -> Iterator[Span]:
        """The stretches in which it is worked on."""
        hours = self._hours
        return hours.spans(self.start, self.end) if hours else iter([(self.start, self.end)])

    @property
    def before(self) -> Visit | None:
        """The operation before it on its machine."""
        return self.table.predecessors(self.machine).get(self.visit)

    def changeover_on(self, resource: int) -> int:
        """The open time that this resource needs first. Only its own machine can need any."""
        if not self.table.changes_over(resource):
            return 0
        return insight.changeover_before(self.table.problem, resource, self.before, self.visit)

    def frees(self, resource: int) -> int:
        """When it lets go of this resource. For its own machine that may be after its end."""
        return insight.frees(self.table.problem, self.table.schedule, self.visit, resource)

    @property
    def next(self) -> Visit | None:
        """The operation that its job goes on to."""
        step = self.table.schedule.step_after(self.visit)
        return None if step is None else (self.job, step)

    @property
    def waits_until(self) -> int:
        """When its lag and its wait have passed."""
        problem, schedule = self.table.problem, self.table.schedule
        links = self.table.waits.get(problem.task_of(self.visit), ())
        in_force = (link for link in links if insight.applies(problem, schedule, link))
        return max([self.end, *(problem.reach(link, self.end) for link in in_force)])

    @property
    def notes(self) -> dict[str, str]:
        """Its job's and its own. Where both use one label, neither text is lost."""
        notes = dict(self.table.shop.jobs[self.job].notes)
        for label, text in self.operation.notes.items():
            notes[label] = "; ".join(dict.fromkeys(filter(None, [notes.get(label), text])))
        return notes

    @property
    def _hours(self) -> Hours | None:
        """What pauses it. History that begins or ends in closed time kept to no calendar."""
        problem = self.table.problem
        if not problem.shop.timescale.is_clock or self.start == self.end:
            return None
        hours = problem.calendars[insight.mode_of(problem, self.table.schedule, self.visit).hours]
        is_kept = all(hours.opening(tick) == tick for tick in (self.start, self.end - 1))
        return hours if is_kept else None


class Timetable:
    """The rows of one schedule, by station and by job. `starts` and `ends` are by [job][step]."""

    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self.problem, self.schedule, self.shop = problem, schedule, problem.shop
        self.starts, self.ends = schedule.starts, schedule.ends
        self._predecessors: dict[int, dict[Visit, Visit]] = {}

    @staticmethod
    def of(result: Result) -> "Timetable":
        """Raises NoScheduleError if the result has none."""
        return Timetable(result.problem, result.schedule)

    def row(self, visit: Visit) -> Row:
        return Row(self, *visit)

    def rows_of(self, job: int) -> list[Row]:
        """As the job lists them."""
        return [Row(self, job, step) for step in range(len(self.starts[job]))]

    def span_of(self, job: int) -> Span:
        return min(self.starts[job]), max(self.ends[job])

    @cached_property
    def begin(self) -> int:
        """The plan's start, unless work began before that."""
        return min(0, min(map(min, self.starts)))

    @cached_property
    def makespan(self) -> int:
        return max(self.schedule.completions)

    @cached_property
    def now(self) -> int:
        return insight.now_of(self.problem)

    @cached_property
    def longest_route(self) -> int:
        return max(map(len, self.starts))

    @cached_property
    def common_route(self) -> Sequence[int]:
        """The machines that all jobs pass in turn, if this is a flow shop."""
        routes = self.schedule.machines
        route = routes[0]
        is_line = len(set(route)) == len(route) and routes.count(route) == len(routes)
        return route if is_line and not self.schedule.walks else ()

    @cached_property
    def jobs_in_turn(self) -> Sequence[int]:
        """The jobs in the order in which they start."""
        jobs = range(self.problem.job_count)
        return self.schedule.common_order or sorted(jobs, key=lambda job: sorted(self.starts[job]))

    @cached_property
    def lateness(self) -> list[Number | None]:
        """How long after its due date each job ends, in the user's numbers."""
        shop, exact = self.shop, self.problem.exact_time
        ends = zip(shop.jobs, self.schedule.completions, strict=True)
        return [None if job.due is None else shop.late_by(job, exact(end)) for job, end in ends]

    @cached_property
    def loads(self) -> list[insight.Load]:
        return insight.machine_loads(self.problem, self.schedule)

    @cached_property
    def critical_path(self) -> list[Visit]:
        return insight.critical_path(self.problem, self.schedule)

    @cached_property
    def counts(self) -> list[int]:
        """The stations of each machine."""
        machines = range(self.problem.machine_count)
        return [insight.units_of(self.problem, self.schedule, machine) for machine in machines]

    @cached_property
    def has_twins(self) -> bool:
        """Whether some operation can run on one of several identical machines."""
        twins = {index for index, machine in enumerate(self.shop.machines) if machine.count > 1}
        modes = (mode for task in self.problem.tasks for mode in task.modes)
        return bool(twins) and any(mode.machine in twins for mode in modes)

    @cached_property
    def has_helpers(self) -> bool:
        """Whether some operation stands in an operator's or a tool's queue too."""
        return sum(len(station.queue) for station in self.stations) > self.problem.operation_count

    @cached_property
    def stations(self) -> list[Station]:
        """In a flow shop in the order that the jobs pass them. Those that assist come last."""
        machines = dict.fromkeys([*self.common_route, *range(self.problem.machine_count)])
        found = chain.from_iterable(map(self._stations_of, machines))
        return sorted(found, key=attrgetter("assists"))

    @cached_property
    def busy_stations(self) -> list[Station]:
        return [station for station in self.stations if station.queue]

    def unit_name(self, machine: int, unit: int) -> str:
        name = self.problem.machine_name(machine)
        return name if self.counts[machine] == 1 else f"{name} #{unit}"

    def units_held(self, machine: int, visit: Visit) -> Sequence[int]:
        return (1,) if self.counts[machine] == 1 else self._units[machine, visit]

    def predecessors(self, machine: int) -> Mapping[Visit, Visit]:
        if machine not in self._predecessors:
            pairs = chain.from_iterable(map(pairwise, self.schedule.queues[machine]))
            self._predecessors[machine] = {after: before for before, after in pairs}
        return self._predecessors[machine]

    def changes_over(self, machine: int) -> bool:
        return self.problem.resources[machine].changeovers is not None

    def hours(self, machine: int) -> Hours:
        """When it is open. In a plan that counts working time, it always is."""
        return self.problem.calendars[self.problem.resources[machine].hours]

    @cached_property
    def waits(self) -> Mapping[int, Sequence[TaskLink]]:
        """By task, the links that make its job wait after it."""
        waits: dict[int, list[TaskLink]] = {}
        for link in filter(attrgetter("legs"), self.problem.links):
            if link.reason == "route" and not link.from_start:
                waits.setdefault(link.source, []).append(link)
        return waits

    @cached_property
    def keeps_machines(self) -> bool:
        """Whether some machine may stay busy after an operation's end."""
        return insight.keeps_machines(self.problem)

    @cached_property
    def has_quantities(self) -> bool:
        return any(job.quantity != 1 for job in self.shop.jobs)

    def has(self, field: str) -> bool:
        """Whether some operation sets this field."""
        values = list(map(attrgetter(field), self._operations))
        return values.count(getattr(_BARE, field)) < len(values)

    @cached_property
    def job_labels(self) -> list[str]:
        """The labels of the jobs' notes."""
        return _labels(self.shop.jobs)

    @cached_property
    def labels(self) -> list[str]:
        """The labels of all notes."""
        return list(dict.fromkeys([*self.job_labels, *_labels(self._operations)]))

    @cached_property
    def details(self) -> list[Detail]:
        """What there is to say of this shop's operations, beyond where and when they run."""
        details = [Detail(title, value) for title, is_used, value in _DETAILS if is_used(self)]
        return details + [_note(label) for label in self.labels]

    def clock_span(self, start: int, end: int) -> tuple[datetime, datetime] | None:
        """The clock times of work between two ticks, if the shop has a calendar."""
        if self.shop.calendar is None:
            return None
        began = self.shop.clock(self.problem.exact_time(start))
        ended = self.shop.clock(self.problem.exact_time(end), ending=True)
        assert began is not None
        assert ended is not None
        return began, max(began, ended)

    def promised(self, promise: Instant) -> Instant:
        """A due date or deadline as given, or on the clock if a calendar reaches that far."""
        if isinstance(promise, date):
            return promise
        try:
            time = self.shop.timescale.promised_time(promise, ending=True)
            return self.shop.clock(time, ending=True) or promise
        except InputError:
            return promise

    def length(self, ticks: int) -> Length:
        return Length(self.problem.exact_time(ticks))

    @cached_property
    def _operations(self) -> list[Operation]:
        return list(chain.from_iterable(job.operations for job in self.shop.jobs))

    @cached_property
    def _units(self) -> dict[tuple[int, Visit], list[int]]:
        units: dict[tuple[int, Visit], list[int]] = {}
        for machine, queues in enumerate(self.schedule.queues):
            for unit, queue in enumerate(queues if self.counts[machine] > 1 else (), 1):
                for visit in queue:
                    units.setdefault((machine, visit), []).append(unit)
        return units

    def _stations_of(self, machine: int) -> Iterator[Station]:
        queues: Sequence[Sequence[Visit]] = self.schedule.queues[machine]
        chosen, is_outside = self.schedule.machines, self.shop.machines[machine].outside
        visits = chain.from_iterable(queues)
        assists = any(queues) and all(chosen[job][step] != machine for job, step in visits)
        if is_outside:
            queues = [sorted(chain.from_iterable(queues), key=lambda v: self.starts[v[0]][v[1]])]
        for unit in range(self.counts[machine]):
            queue = queues[unit] if unit < len(queues) else ()
            yield Station(self.unit_name(machine, unit + 1), machine, queue, assists, is_outside)


_BARE = Operation("any", 0)


def _labels(noted: Sequence[Job] | Sequence[Operation]) -> list[str]:
    return list(dict.fromkeys(chain.from_iterable(filter(None, map(attrgetter("notes"), noted)))))


def _status(row: Row) -> str:
    return ", ".join(filter(None, ["outside" if row.is_outside else "", row.status]))


def _pause(row: Row) -> Length | None:
    ticks = row.end - row.start - row.worked
    return row.table.length(ticks) if ticks else None


def _freed(row: Row) -> Ending | None:
    freed = row.frees(row.machine)
    return Ending(row.table.problem.exact_time(freed)) if freed > row.end else None


def _least_wait(row: Row) -> Length | None:
    return Length(row.operation.wait) if row.operation.wait and row.next else None


def _greatest_wait(row: Row) -> Length | None:
    wait = row.operation.max_wait
    return Length(wait) if wait is not None and row.next else None


def _has_status(table: Timetable) -> bool:
    is_outside = any(machine.outside for machine in table.shop.machines)
    return is_outside or table.has("actual") or table.has("pin")


# Each detail's title, whether a shop has it, and its value for a row.
_DETAILS: tuple[tuple[str, Callable[[Timetable], bool], Callable[[Row], Value]], ...] = (
    ("Operation", lambda table: table.has("name"), lambda row: row.operation.name),
    ("With", lambda table: table.has("uses"), lambda row: ", ".join(row.helpers)),
    ("Status", _has_status, _status),
    ("Paused for", lambda table: table.shop.timescale.is_clock, _pause),
    ("Machine busy until", lambda table: table.keeps_machines, _freed),
    ("Least wait after", lambda table: table.has("wait"), _least_wait),
    ("Greatest wait after", lambda table: table.has("max_wait"), _greatest_wait),
)

_OWN_TITLES = {
    *("Job", "Step", "Machine", "Unit", "Turn", "Quantity", "Changeover first", "Time", "Takes"),
    *("Start", "Starts", "End", "Done", "Start clock", "End clock", "When"),
    *("Due", "Late by", "Outcome", "Deadline", "Setup", "Next"),
    *("Progress", "Started", "Finished", "Pieces done"),
    *(title for title, _, _ in _DETAILS),
}


def note_title(label: str) -> str:
    """Programs find columns by their titles, so a note may not pass for one of ours."""
    return f"{label} (note)" if label in _OWN_TITLES else label


def _note(label: str) -> Detail:
    return Detail(note_title(label), lambda row: row.notes.get(label))
