"""Any shop as tasks, modes, resources and links: all that the general search sees."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from flowshop.model.hours import Hours, Span
from flowshop.model.precedence import Arc
from flowshop.model.question import Changeovers, Question, Rows
from flowshop.model.schedule import Visit

UNLIMITED = 0
"""The capacity of an outside step."""
ANY_MODE = -1


class Hold(NamedTuple):
    resource: int
    amount: int


class Mode(NamedTuple):
    """One way to do a task. It starts while calendar `start_hours` is open, and works while
    calendar `hours` is.

    `holds` has the machine first, unless that is unlimited, and then any further resources.
    """

    machine: int
    duration: int
    holds: tuple[Hold, ...]
    hours: int = 0
    start_hours: int = 0


class Task(NamedTuple):
    """An operation. One that `blocks` keeps its machine until its job's next task starts,
    and the machine then needs `teardown` ticks of its open time.

    One that has `begun` has these times for good, and one mode, without holds: what it still
    keeps busy stands in the resources' `history`.
    """

    modes: tuple[Mode, ...]
    earliest: int = 0
    latest_start: int | None = None
    latest_end: int | None = None
    blocks: bool = False
    teardown: int = 0
    begun: Span | None = None


class Resource(NamedTuple):
    """A machine, a crew or a tool; or a job with an open route, which does one task at a time.

    `history` lists, unit by unit, the tasks that have begun there. All others come after them.
    """

    capacity: int
    hours: int = 0
    changeovers: Changeovers | None = None
    history: Rows = ()


class Leg(NamedTuple):
    """So many ticks, which may be negative, as the calendar `hours` counts them."""

    hours: int
    ticks: int


Reason = Literal["route", "after", "needs", "max_wait", "least_gap", "greatest_gap"]


class TaskLink(NamedTuple):
    """The start of `target` comes no sooner than the end of `source`, plus the legs in turn.

    The two flags choose the other events. A greatest gap is a link that runs backwards with a
    negative leg. The link holds only in the given modes and, `if_next`, only if the two tasks of
    an open route follow each other directly.
    """

    source: int
    target: int
    reason: Reason
    legs: tuple[Leg, ...] = ()
    from_start: bool = False
    to_end: bool = False
    source_mode: int = ANY_MODE
    target_mode: int = ANY_MODE
    if_next: bool = False

    @property
    def is_order(self) -> bool:
        """Whether it says which task goes first. Such links never form a cycle."""
        return self.reason in ("route", "after", "needs") and not self.if_next

    @property
    def is_step(self) -> bool:
        """Whether it is the usual link of a route: from end to start, with a plain wait at most."""
        legs = self.legs
        is_wait = not legs or (len(legs) == 1 and legs[0].hours == 0 and legs[0].ticks >= 0)
        return self.reason == "route" and is_wait and self[_CONDITIONS] == _UNCONDITIONAL

    @property
    def turn(self) -> tuple[int, int]:
        """For `if_next`: the task that would go first, and the one that would follow it."""
        pair = self.source, self.target
        return pair if self.reason == "route" else (self.target, self.source)


_CONDITIONS = slice(TaskLink._fields.index("from_start"), None)
"""The fields after the legs. A field that is added there must keep its default in a plain step."""
_UNCONDITIONAL = TaskLink(0, 1, "route")[_CONDITIONS]


@dataclass(frozen=True)
class Problem(Question):
    """Tasks are numbered job by job, and a job's begin at `first_tasks[job]`.

    Resources begin with the shop's machines. `open_routes` gives the resource of each job that has
    one. A job ends with the latest of its `finals`. Calendar 0 is open round the clock.
    Other modules keep in `derived` what they have made of the problem.
    """

    tasks: tuple[Task, ...]
    first_tasks: tuple[int, ...]
    finals: Rows
    resources: tuple[Resource, ...]
    open_routes: Mapping[int, int]
    links: tuple[TaskLink, ...]
    calendars: tuple[Hours, ...]
    derived: dict[str, Any] = field(default_factory=dict, init=False, compare=False, repr=False)

    @property
    def machine_count(self) -> int:
        return len(self.shop.machines)

    @property
    def operation_count(self) -> int:
        return len(self.tasks)

    def tasks_of(self, job: int) -> range:
        return range(self.first_tasks[job], self.first_tasks[job + 1])

    def task_of(self, visit: Visit) -> int:
        return self.first_tasks[visit[0]] + visit[1]

    @cached_property
    def visits(self) -> list[Visit]:
        jobs = enumerate(self.shop.jobs)
        return [(index, step) for index, job in jobs for step in range(len(job.operations))]

    @cached_property
    def has_instant_tasks(self) -> bool:
        """Whether some can take no time, so that their starts alone do not order them."""
        return any(not mode.duration for task in self.tasks for mode in task.modes)

    @cached_property
    def job_arcs(self) -> tuple[Arc, ...]:
        """The pairs of jobs of which the first goes before the second somewhere."""
        visits = self.visits
        between = (link for link in self.links if link.reason in ("after", "needs"))
        return tuple(dict.fromkeys((visits[a][0], visits[b][0]) for a, b, *_ in between))

    def mode_on(self, task: int, machine: int) -> int:
        """The number of the task's mode that runs on this machine."""
        return [mode.machine for mode in self.tasks[task].modes].index(machine)

    def reach(self, link: TaskLink, moment: int) -> int:
        """The earliest that the link allows its target, if its source's event is at `moment`."""
        for hours, ticks in link.legs:
            moment = self.calendars[hours].reach(moment, ticks) if hours else moment + ticks
        return moment

    @cached_property
    def horizon(self) -> int:
        """If there is any schedule, a best one ends by then; and no due date lies further from 0.

        After the last date that the shop names, a stretch in which nothing runs and no gap is
        counted could be cut out, by whole periods if calendars recur. That breaks nothing.
        """
        calendars = self.calendars
        period = max(hours.period for hours in calendars)
        changing = [
            max(0, *table.first, *map(max, table.times)) if (table := each.changeovers) else 0
            for each in self.resources
        ]

        def length(hours: int, ticks: int) -> int:
            return calendars[hours].time_for(ticks) + period if hours else ticks + period

        def turnover(task: Task, machine: int) -> int:
            ticks = task.teardown + changing[machine]
            return ticks and length(self.resources[machine].hours, ticks)

        dates = [hours.steady_from for hours in calendars]
        busy = 0
        for task in self.tasks:
            dates.append(max(map(abs, task.begun)) if task.begun else task.earliest)
            busy += max(length(m.hours, m.duration) + turnover(task, m.machine) for m in task.modes)
        gaps: dict[tuple[int, int, Reason], int] = {}
        for link in self.links:
            if link.legs:
                gap = sum(length(hours, ticks) for hours, ticks in link.legs if ticks > 0)
                key = link.source, link.target, link.reason
                gaps[key] = max(gap, gaps.get(key, 0))
        return max(dates) + busy + sum(gaps.values()) + max(abs(due or 0) for due in self.dues)
