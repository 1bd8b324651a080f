"""What every schedule of a shop must respect, in whole ticks.

All times that a bound uses are whole ticks. Rounding a schedule's times down to ticks then keeps
each gap and each queue, and adds no cost. So a bound for whole ticks holds for all schedules.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import pairwise, product
from math import gcd, inf, lcm
from typing import Any, NamedTuple

from .clock import Clock, Time
from .work import BreachError, Work, check_begun, require

Cost = int | float
"""Whole units of the objective. A float is only ever an infinity."""


@dataclass(eq=False, slots=True)
class Op:
    """`ways` and `lengths` are by machine, and `uses` by resource. `number` counts from 1."""

    number: int
    owner: int
    job: Any
    step: Any
    ways: dict[int, Work]
    lengths: dict[int, int]
    uses: dict[int, int]
    ready: int
    begun: tuple[int, int] | None = None

    @property
    def shortest(self) -> int:
        return min(self.lengths.values())


class Arc(NamedTuple):
    """`second` has not begun, and takes its turn after `first`. It starts `gap` or more after that
    ends, unless transfer batches make the gap None. With a `machine`, only if both run there."""

    first: Op
    second: Op
    gap: int | None = 0
    machine: int | None = None


class Facts:
    """`running` gives the tick at which each running operation ends, and is checked here."""

    def __init__(
        self, shop: Any, objective: str, same_order: bool, tick: Time, running: Mapping[int, int]
    ) -> None:
        self.shop, self.objective, self.same_order, self.tick = shop, objective, same_order, tick
        self.clock = clock = Clock(shop, tick.denominator)
        self.span = int(clock.scaled(tick))
        self.now = self.ticks(max(0, clock.at(shop.now)))
        self.machine_named = {machine.name: index for index, machine in enumerate(shop.machines)}
        self.ops: list[Op] = []
        self.jobs = [self._route(owner, job, running) for owner, job in enumerate(shop.jobs)]
        self.job_named = {route[0].job.name: route for route in self.jobs}
        self.is_peak = objective in ("makespan", "max-lateness")
        weights = [1 if self.is_peak else job.weight for job in shop.jobs]
        unit = Fraction(
            gcd(*(weight.numerator for weight in weights)) or 1,
            lcm(*(weight.denominator for weight in weights)),
        )
        self.weights: list[int] = [weight // unit for weight in weights]
        self.unit = unit if objective == "late-jobs" else unit * tick
        self.is_dated = objective not in ("makespan", "total-completion")
        self.dues = [self._due(job) if self.is_dated else 0 for job in shop.jobs]
        require(set(self.dues) != {None}, f"The objective {objective} needs due dates.")
        require(not same_order or self.route, "This shop is no flow shop, so it has no one order.")

    def ticks(self, time: Time) -> int:
        """For a time as the clock counts it."""
        ticks, rest = divmod(time, self.span)
        if rest:
            raise BreachError("The proof's tick does not divide the times of this shop.")
        return ticks

    def length(self, number: Time) -> int:
        """For a number in the shop's unit."""
        return self.ticks(self.clock.scaled(number))

    def _route(self, owner: int, job: Any, running: Mapping[int, int]) -> list[Op]:
        ready = max(self.now, self.ticks(max(0, self.clock.promised(job.release))))
        for step in job.operations:
            uses = {self.machine_named[name]: amount for name, amount in step.uses.items()}
            op = Op(len(self.ops) + 1, owner, job, step, {}, {}, uses, ready)
            options, fixed = step.options or [step], step.actual or step.pin
            for name in (
                [fixed.machine] if fixed and fixed.machine else [o.machine for o in options]
            ):
                option = next((each for each in options if each.machine == name), options[0])
                machine = self.machine_named[name]
                work = op.ways[machine] = Work(job, step, option, (machine, *uses), 0, 0, 0, name)
                op.lengths[machine] = self.length(work.setup + work.run_time(job.quantity))
            if step.actual:
                self._begin(op, running)
            self.ops.append(op)
        return self.ops[-len(job.operations) :]

    def _begin(self, op: Op, running: Mapping[int, int]) -> None:
        [work], actual = op.ways.values(), op.step.actual
        work.start = self.clock.at(actual.start)
        if actual.end is None:
            work.require(op.number in running, "is running, but the proof gives it no end")
            work.end = running[op.number] * self.span
        else:
            work.end = self.clock.at(actual.end, ending=True)
        work.require(work.start <= work.end, "ends before it begins")
        check_begun(work, self.clock, self.now * self.span)
        op.begun = self.ticks(work.start), self.ticks(work.end)

    def _due(self, job: Any) -> int | None:
        """On the count of time that lateness uses."""
        if job.due is None:
            return None
        if self.shop.lateness == "clock":
            return self.ticks(self.clock.on_the_clock(job.due, ending=True))
        return self.ticks(self.clock.working_between(0, self.clock.promised(job.due, ending=True)))

    @cached_property
    def route(self) -> list[int]:
        """The single machines that all jobs pass in turn, needing nothing else; or none."""
        route = [machine for op in self.jobs[0] for machine in op.ways]
        is_line = len(set(route)) == len(route) and all(self.capacity([m]) == 1 for m in route)
        is_line &= not any(op.uses or len(op.ways) > 1 or self.is_open(op.owner) for op in self.ops)
        return (
            route if is_line and all(route == [min(op.ways) for op in j] for j in self.jobs) else []
        )

    def is_open(self, job: int) -> bool:
        return self.jobs[job][0].job.any_route and len(self.jobs[job]) > 1

    def capacity(self, machines: Sequence[int]) -> int:
        """Their units together. An outside machine has one for each that could be asked for."""
        chosen = (self.shop.machines[machine] for machine in machines)
        return sum(self._all_needs if each.outside else each.count for each in chosen)

    @cached_property
    def _all_needs(self) -> int:
        return 1 + sum(1 + sum(op.uses.values()) for op in self.ops)

    def need(self, op: Op, machines: Sequence[int]) -> int:
        """The units of these machines that an operation still to come surely takes."""
        own = all(machine in machines for machine in op.ways)
        return 0 if op.begun else own + sum(n for m, n in op.uses.items() if m in machines)

    def outer(self, route: list[Op], side: int) -> list[Op]:
        """The operations that may be a job's first (side 0) or last (side -1)."""
        return route if route[0].job.any_route or any(op.begun for op in route) else [route[side]]

    @cached_property
    def arcs(self) -> list[Arc]:
        return [arc for route in self.jobs for arc in self._arcs(route) if not arc.second.begun]

    def _arcs(self, route: list[Op]) -> Iterator[Arc]:
        job = route[0].job
        if not job.any_route:
            for a, b in pairwise(route):
                overlaps = a.step.transfer is not None and a.step.transfer < job.quantity
                yield Arc(a, b, None if overlaps else self.length(max(a.step.lag, a.step.wait)))
            remaining = pairwise(op for op in route if not op.begun)
            yield from (Arc(a, b) for a, b in remaining if b.number > a.number + 1)
        for name in job.needs:
            pairs = product(self.outer(self.job_named[name], -1), self.outer(route, 0))
            yield from (Arc(a, b) for a, b in pairs)
        for name in job.after:
            for a, b in product(self.job_named[name], route):
                for machine in sorted(a.ways.keys() & b.ways.keys()):
                    yield Arc(a, b, 0, None if len(a.ways) == len(b.ways) == 1 else machine)

    @cached_property
    def sure_arcs(self) -> list[tuple[Op, Op, int]]:
        """Each comes after all that lead to its first operation."""
        arcs = [(a, b, gap) for a, b, gap, on in self.arcs if gap is not None and on is None]
        sorter: TopologicalSorter[Op] = TopologicalSorter()
        for first, second, _ in arcs:
            sorter.add(second, first)
        place = {op: index for index, op in enumerate(sorter.static_order())}
        return sorted(arcs, key=lambda arc: place[arc[0]])

    @cached_property
    def ends(self) -> dict[Op, int]:
        """No operation ends sooner than if it never had to queue."""
        ends = {op: op.begun[1] if op.begun else op.ready + op.shortest for op in self.ops}
        for first, second, gap in self.sure_arcs:
            ends[second] = max(ends[second], ends[first] + gap + second.shortest)
        return ends

    def head(self, op: Op) -> int:
        """Nor does one that is still to come start sooner."""
        return self.ends[op] - op.shortest

    @cached_property
    def tails(self) -> dict[Op, Cost]:
        """A makespan or greatest lateness is at least any operation's end plus its tail."""
        require(self.is_peak, "This argument is for the makespan or the greatest lateness.")
        tails = {op: self.cost_of(op.owner, 0) for op in self.ops}
        for first, second, gap in reversed(self.sure_arcs):
            tails[first] = max(tails[first], gap + second.shortest + tails[second])
        return tails

    def cost_of(self, job: int, end: int) -> Cost:
        """The least that a job costs if it ends then or later, from 0 on."""
        due = self.dues[job]
        if due is None:
            return -inf if self.is_peak else 0
        late = end - due
        if self.is_peak:
            return late
        return self.weights[job] * (late > 0 if self.objective == "late-jobs" else max(0, late))

    @cached_property
    def skips_pauses(self) -> bool:
        """Whether lateness counts less than the plan's time. `cost_of` then holds only at 0."""
        is_working = self.is_dated and self.shop.lateness == "working"
        return is_working and self.clock.runs_on and self.clock.pauses


def history(ops: Sequence[Op]) -> list[Op]:
    """Those that have begun, in the order of their ends."""
    begun = [(op.begun[::-1], op.number, op) for op in ops if op.begun]
    return [op for *_, op in sorted(begun)]
