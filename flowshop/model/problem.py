"""A shop and a question about it, in the form that rules and searches read: indices and ticks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from flowshop.model.collector import collector_paused
from flowshop.model.errors import InputError
from flowshop.model.machine import Machine
from flowshop.model.numbers import Number, common_measure, show, simplest
from flowshop.model.precedence import Arc
from flowshop.model.shop import Objective, Shop, check_objective

Rows = tuple[tuple[int, ...], ...]

DUE_OBJECTIVES = ("total-tardiness", "max-lateness", "late-jobs")
SUM_OBJECTIVES = ("total-completion", "total-tardiness", "late-jobs")


class Feature(Enum):
    """What a problem has beyond routes and times. A method lists the features that it handles."""

    PRECEDENCE = 'an "after" column'
    LAGS = "lags"
    RELEASES = "release times"
    WEIGHTS = "unequal weights"
    CHANGEOVERS = "changeovers"
    TWINS = "several identical machines"


@dataclass(frozen=True)
class Changeovers:
    """One machine's changeover times. Jobs that behave alike on it share a kind."""

    kinds: tuple[int, ...]
    times: Rows


@dataclass(frozen=True)
class Problem:
    """Jobs and machines are positions in the shop; times are whole ticks.

    `routes`, `times` and `lags` are indexed [job][step]. Times include the quantity. The lag
    after a job's last step is 0, as nothing follows it. `weights` are whole multiples of
    `weight_unit`, and all 1 unless the objective is a sum. `dues` are all None unless the
    objective reads them.
    """

    shop: Shop
    objective: Objective
    same_order: bool
    tick: Number
    routes: Rows
    times: Rows
    lags: Rows
    arcs: tuple[Arc, ...]
    releases: tuple[int, ...]
    dues: tuple[int | None, ...]
    weights: tuple[int, ...]
    weight_unit: Number
    counts: tuple[int, ...]
    changeovers: tuple[Changeovers | None, ...]

    @staticmethod
    def of(
        shop: Shop, objective: Objective | None = None, any_order: bool | None = None
    ) -> "Problem":
        """The problem that `shop` poses. None takes the shop's own setting."""
        objective = shop.objective if objective is None else objective
        check_objective(objective)
        return _in_ticks(shop, objective, shop.any_order if any_order is None else any_order)

    @property
    def job_count(self) -> int:
        return len(self.routes)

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
        return _routes_agree(self.routes)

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
        return table.times[table.kinds[before]][table.kinds[after]] if table else 0

    def cost(self, completions: Sequence[int]) -> int:
        """The objective's value, in whole units, when the jobs end at these ticks."""
        if self.objective == "makespan":
            return max(completions)
        if self.objective == "total-completion":
            return sum(weight * end for weight, end in zip(self.weights, completions, strict=True))
        lateness = [
            (weight, end - due)
            for weight, end, due in zip(self.weights, completions, self.dues, strict=True)
            if due is not None
        ]
        if self.objective == "max-lateness":
            return max(late for _, late in lateness)
        if self.objective == "total-tardiness":
            return sum(weight * late for weight, late in lateness if late > 0)
        return sum(weight for weight, late in lateness if late > 0)

    def exact_time(self, ticks: int) -> Number:
        """Ticks as the user's number."""
        return simplest(ticks * self.tick)

    def exact_cost(self, cost: int) -> Number:
        """A value of `cost` as the user's number."""
        tick = 1 if self.objective == "late-jobs" else self.tick
        return simplest(cost * tick * self.weight_unit)

    def show_time(self, ticks: int) -> str:
        return show(self.exact_time(ticks))

    def show_cost(self, cost: int) -> str:
        return show(self.exact_cost(cost))

    def job_name(self, job: int) -> str:
        return self.shop.jobs[job].name

    def machine_name(self, machine: int) -> str:
        return self.shop.machines[machine].name


def _routes_agree(routes: Rows) -> bool:
    first = routes[0]
    return len(set(first)) == len(first) and all(route == first for route in routes)


@collector_paused()
def _in_ticks(shop: Shop, objective: Objective, any_order: bool) -> Problem:
    jobs = shop.jobs
    position = {machine.name: index for index, machine in enumerate(shop.machines)}
    routes = tuple(tuple([position[step.machine] for step in job.operations]) for job in jobs)
    visited = {machine for route in routes for machine in route}
    counts = tuple(m.count if k in visited else 1 for k, m in enumerate(shop.machines))
    times = [[step.time * job.quantity for step in job.operations] for job in jobs]
    lags = [[step.lag for step in job.operations[:-1]] + [0] for job in jobs]
    releases = [shop.release_time(job) for job in jobs]
    dues = [shop.due_time(job) if objective in DUE_OBJECTIVES else None for job in jobs]
    if objective in DUE_OBJECTIVES and all(due is None for due in dues):
        raise InputError(f"The objective {objective} needs due dates, but no job has one.")
    weights = [job.weight if objective in SUM_OBJECTIVES else 1 for job in jobs]
    weight_unit = common_measure(weights)
    setups = [_setup_table(shop, machine) for machine in shop.machines]

    rows = [*times, *lags, releases, *(row for _, table in setups for row in table)]
    distinct = {number for row in rows for number in row} | {due or 0 for due in dues}
    tick = common_measure(distinct)
    ticks_of: Callable[[Number], int] = {number: number // tick for number in distinct}.__getitem__

    def in_ticks(table: Sequence[Sequence[Number]]) -> Rows:
        return tuple(tuple(map(ticks_of, row)) for row in table)

    return Problem(
        shop=shop,
        objective=objective,
        same_order=not any_order and _routes_agree(routes) and max(counts) == 1,
        tick=tick,
        routes=routes,
        times=in_ticks(times),
        lags=in_ticks(lags),
        arcs=shop.arcs,
        releases=tuple(map(ticks_of, releases)),
        dues=tuple(None if due is None else ticks_of(due) for due in dues),
        weights=tuple(weight // weight_unit for weight in weights),
        weight_unit=weight_unit,
        counts=counts,
        changeovers=tuple(
            Changeovers(kinds, in_ticks(table)) if any(map(any, table)) else None
            for kinds, table in setups
        ),
    )


def _setup_table(shop: Shop, machine: Machine) -> tuple[tuple[int, ...], list[list[Number]]]:
    if not machine.setups and not machine.family_setups:
        return (), []
    named = {name for before, row in machine.setups.items() for name in (before, *row)}
    listed = {name for before, row in machine.family_setups.items() for name in (before, *row)}
    keys = [
        (job.name if job.name in named else None, job.family if job.family in listed else None)
        for job in shop.jobs
    ]
    samples = dict(zip(keys, shop.jobs, strict=True))
    kind_of = {key: kind for kind, key in enumerate(samples)}
    table = [[machine.changeover(a, b) for b in samples.values()] for a in samples.values()]
    return tuple(kind_of[key] for key in keys), table
