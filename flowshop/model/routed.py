"""The narrow shop that the rules and the fast searches take: fixed routes on one calendar."""

from dataclasses import dataclass, fields
from enum import Enum
from functools import cached_property
from itertools import pairwise
from typing import cast

from flowshop.model.collector import collector_paused
from flowshop.model.precedence import Arc
from flowshop.model.problem import UNLIMITED, Leg, Problem, Task, TaskLink
from flowshop.model.question import FORBIDDEN, Changeovers, Question, Rows


class Feature(Enum):
    """What a problem has beyond routes and times. A method lists the features that it handles."""

    PRECEDENCE = 'an "after" column'
    LAGS = "lags"
    RELEASES = "release times"
    WEIGHTS = "unequal weights"
    CHANGEOVERS = "changeovers"
    TWINS = "several identical machines"


@dataclass(frozen=True)
class Routed(Question):
    """Every such shop has a schedule, and starting an operation earlier never does harm.

    `routes`, `times` and `lags` are indexed [job][step]. Times include the quantity and the setup.
    The lag after a job's last step is 0, as nothing follows it.
    """

    routes: Rows
    times: Rows
    lags: Rows
    arcs: tuple[Arc, ...]
    releases: tuple[int, ...]
    counts: tuple[int, ...]
    changeovers: tuple[Changeovers | None, ...]

    @property
    def machine_count(self) -> int:
        """All the shop's machines, visited or not. In a flow shop, count `routes[0]` instead."""
        return len(self.counts)

    @cached_property
    def operation_count(self) -> int:
        return sum(map(len, self.routes))

    @cached_property
    def is_flow_shop(self) -> bool:
        """All routes agree and visit no machine twice, so step k is machine `routes[0][k]`."""
        first = self.routes[0]
        return len(set(first)) == len(first) and all(route == first for route in self.routes)

    @cached_property
    def features(self) -> frozenset[Feature]:
        present = {
            Feature.PRECEDENCE: bool(self.arcs),
            Feature.LAGS: any(map(any, self.lags)),
            Feature.RELEASES: any(self.releases),
            Feature.WEIGHTS: any(weight != 1 for weight in self.weights),
            Feature.CHANGEOVERS: any(self.changeovers),
            Feature.TWINS: any(count > 1 for count in self.counts),
        }
        return frozenset(feature for feature, has in present.items() if has)

    @cached_property
    def common_order_suffices(self) -> bool:
        """Whether some best schedule of all has one order on every machine.

        In a plain flow shop the first machine can copy the second's order without delaying any
        job, and for the makespan the last can likewise copy the one before it. Both copies keep
        "after", since the order that is copied does.
        """
        if not self.is_flow_shop or Feature.TWINS in self.features:
            return False
        steps = len(self.routes[0])
        if steps == 1 or self.job_count == 1:
            return True
        plain = self.features <= {Feature.PRECEDENCE, Feature.WEIGHTS}
        return plain and steps <= (3 if self.objective == "makespan" else 2)

    @cached_property
    def horizon(self) -> int:
        """No schedule without needless waits ends later, and no due date lies further from 0."""
        longest = [max(map(max, table.times)) if table else 0 for table in self.changeovers]
        changing = sum(longest[machine] for route in self.routes for machine in route)
        busy = sum(map(sum, self.times)) + sum(map(sum, self.lags)) + changing
        return max(self.releases) + busy + max(abs(due or 0) for due in self.dues)

    def changeover(self, machine: int, before: int, after: int) -> int:
        """The ticks that `machine` needs between two jobs."""
        table = self.changeovers[machine]
        return table.between(before, after) if table else 0


def routed(problem: Problem) -> Routed | None:
    """The same problem as routes, or None if it has anything `beyond_routes`."""
    if "routed" not in problem.derived:
        problem.derived["routed"] = None if beyond_routes(problem) else outline(problem)
    return cast(Routed | None, problem.derived["routed"])


@collector_paused()
def outline(problem: Problem) -> Routed:
    """The routes and times as listed, leaving out whatever lies `beyond_routes`."""
    jobs = list(pairwise(problem.first_tasks))
    modes = [task.modes[0] for task in problem.tasks]
    machines, times = tuple([m.machine for m in modes]), tuple([m.duration for m in modes])
    lags = [0] * len(modes)
    for link in problem.links:
        if link.legs and link.reason == "route":
            lags[link.source] = link.legs[0].ticks
    visited, resources = set(machines), problem.resources[: problem.machine_count]
    return Routed(
        **{field.name: getattr(problem, field.name) for field in fields(Question)},
        routes=tuple([machines[first:stop] for first, stop in jobs]),
        times=tuple([times[first:stop] for first, stop in jobs]),
        lags=tuple([tuple(lags[first:stop]) for first, stop in jobs]),
        arcs=problem.shop.arcs,
        releases=tuple([problem.tasks[first].earliest for first, _ in jobs]),
        counts=tuple(r.capacity if k in visited else 1 for k, r in enumerate(resources)),
        changeovers=tuple(resource.changeovers for resource in resources),
    )


# What `Routed` does not hold. A field of Task that is not named here is refused all the same.
_TASK_WORDS = {
    "latest_start": "pins",
    "latest_end": "deadlines",
    "blocks": "blocking",
    "begun": "work that has begun",
}
_LINK_WORDS = {
    "route": "transfer batches",
    "needs": "assemblies",
    "max_wait": "greatest waits",
    "least_gap": "timing links",
    "greatest_gap": "timing links",
}


def beyond_routes(problem: Problem) -> list[str]:
    """What the problem has that `Routed` cannot hold, in the user's words."""
    tasks = {id(task): task for task in problem.tasks}.values()  # Equal tasks are one object.
    modes = [mode for task in tasks if not task.begun for mode in task.modes]
    tables = [resource.changeovers for resource in problem.resources if resource.changeovers]
    outside = {k for k, resource in enumerate(problem.resources) if resource.capacity == UNLIMITED}
    present = {
        "a choice of machines": any(len(task.modes) > 1 for task in tasks),
        "open routes": bool(problem.open_routes),
        "operators or tools": any(
            hold.resource != mode.machine and hold.resource < problem.machine_count
            for mode in modes
            for hold in mode.holds
        ),
        "work that may not pause": any(mode.start_hours != mode.hours for mode in modes),
        "outside steps": any(mode.machine in outside for mode in modes),
        "times when machines are closed": problem.shop.timescale.is_clock
        and len(problem.calendars) > 1,
        "lateness in clock time": bool(problem.due_hours) and problem.shop.lateness == "clock",
        "first changeovers": any(any(table.first) for table in tables),
        "forbidden changeovers": any(
            FORBIDDEN in row for t in tables for row in (*t.times, t.first)
        ),
    }
    for name, default in Task._field_defaults.items():
        if name != "earliest":
            present[_TASK_WORDS.get(name, name)] = any(getattr(t, name) != default for t in tasks)
    for link in problem.links:
        if link.reason != "after" and not (link.is_step or link.if_next or _is_lag(link)):
            present[_LINK_WORDS[link.reason]] = True
    return [words for words, has in present.items() if has]


def _is_lag(link: TaskLink) -> bool:
    """One that a calendar counts is refused for that calendar, and is no transfer batch."""
    return len(link.legs) == 1 and link._replace(legs=(Leg(0, link.legs[0].ticks),)).is_step
