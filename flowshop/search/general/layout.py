"""Any problem as flat arrays, and the kernel base that reads them.

Operations are numbered job by job. After them comes one idle operation for each unit of each
machine: it ends at 0, needs no changeover, and stands for "nothing yet".
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, chain
from typing import NamedTuple, TypeVar

from flowshop.model.precedence import respecting
from flowshop.model.problem import DUE_OBJECTIVES, Problem
from flowshop.model.schedule import Visit, precedence_visits, waits
from flowshop.search.incumbent import Plan
from flowshop.wasm import Dice, Ints, Longs, Zeros, load

# The five objectives take three shapes, once makespan and total completion are due at 0.
PEAK = 0  # the greatest lateness
SUM = 1  # the weighted sum of tardiness
COUNT = 2  # the weight of the late jobs
SHAPES = {
    "makespan": PEAK,
    "max-lateness": PEAK,
    "total-completion": SUM,
    "total-tardiness": SUM,
    "late-jobs": COUNT,
}

HUGE = 1 << 60

Field = float | Sequence[float] | Zeros


class ShopKernel(Dice):
    """The shop, and a schedule in the making. Arrays named `*_from` delimit runs in another."""

    shape: int
    jobs: int
    machines: int
    operations: int
    units: int
    work: int

    operations_from: Ints  # by job
    due: Ints
    weight: Longs
    earlier_from: Ints
    earlier: Ints  # the jobs that a job comes after

    units_from: Ints  # by machine
    changes: Ints  # whether it has changeovers

    job: Ints  # by operation
    machine: Ints
    time: Ints
    previous: Ints  # the step before, or an idle operation
    lag: Ints  # the wait after `previous`; for a first step, the release
    awaited_from: Ints
    awaited: Ints  # the operations of other jobs that must end first
    row: Ints  # the changeover from a to b is changeover[row[a] + kind[b]]
    kind: Ints
    changeover: Ints

    end: Ints  # by operation
    unit: Ints

    def ready(self, op: int) -> int:
        """When `op` could start if its machine were free."""
        moment = self.end[self.previous[op]] + self.lag[op]
        for index in range(self.awaited_from[op], self.awaited_from[op + 1]):
            moment = max(moment, self.end[self.awaited[index]])
        return moment

    def lateness(self, job: int) -> int:
        return self.end[self.operations_from[job + 1] - 1] - self.due[job]

    def no_cost(self) -> int:
        return -HUGE if self.shape == PEAK else 0

    def add_cost(self, cost: int, job: int) -> int:
        late = self.end[self.operations_from[job + 1] - 1] - self.due[job]
        if self.shape == PEAK:
            return max(cost, late)
        return cost + self.weight[job] * max(0, late if self.shape == SUM else min(late, 1))

    def total_cost(self) -> int:
        """`add_cost` over all jobs, without the calls that would slow the annealing."""
        peak = -HUGE
        total = 0
        most = 1 if self.shape == COUNT else HUGE
        for job in range(self.jobs):
            late = self.end[self.operations_from[job + 1] - 1] - self.due[job]
            peak = max(peak, late)
            total += self.weight[job] * max(0, min(late, most))
        return peak if self.shape == PEAK else total


K = TypeVar("K", bound=ShopKernel)


class Listing(NamedTuple):
    """Queues as the kernels hold them: the operations join their units in this sequence."""

    sequence: list[int]
    unit: list[int]


class Layout:
    """The arrays of `ShopKernel` for one problem, and the way back from them to a plan."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.shape = SHAPES[problem.objective]
        self.operations_from = offsets(problem.routes)
        self.operations = problem.operation_count
        self.job = [job for job, route in enumerate(problem.routes) for _ in route]
        self.machine = list(chain.from_iterable(problem.routes))
        self.time = list(chain.from_iterable(problem.times))
        self.served: list[list[int]] = [[] for _ in problem.counts]
        for op, machine in enumerate(self.machine):
            self.served[machine].append(op)
        # Units beyond the number of visits could only stand idle.
        self.counts = list(map(min, problem.counts, map(len, self.served)))
        self.units_from = list(accumulate(self.counts, initial=0))
        self.units = self.units_from[-1]
        self.loads = [
            sum(self.time[op] for op in served) / max(1, count)
            for served, count in zip(self.served, self.counts, strict=True)
        ]
        dated = problem.objective in DUE_OBJECTIVES
        never = 2 * problem.horizon if dated else 0
        self.due = [never if due is None else due for due in problem.dues]
        self.weight = [
            0 if dated and due is None else weight
            for weight, due in zip(problem.weights, problem.dues, strict=True)
        ]
        self._fields = self._routes() | self._precedence() | self._changeovers()

    def load(self, kernel: type[K], **fields: Field) -> K:
        problem = self.problem
        return load(
            kernel,
            wide=problem.horizon >= 1 << 28,
            shape=self.shape,
            jobs=problem.job_count,
            machines=problem.machine_count,
            operations=self.operations,
            units=self.units,
            due=self.due,
            weight=self.weight,
            units_from=self.units_from,
            end=Zeros(self.operations + self.units),
            unit=[self.units_from[k] for k in self.machine] + list(range(self.units)),
            **self._fields,
            **fields,
        )

    def operations_of(self, job: int) -> range:
        return range(self.operations_from[job], self.operations_from[job + 1])

    def number(self, visit: Visit) -> int:
        return self.operations_from[visit[0]] + visit[1]

    def plan(self, listing: Listing) -> Plan:
        sequence, unit = listing
        queues: list[list[Visit]] = [[] for _ in range(self.units)]
        for op in sequence:
            queues[unit[op]].append(self._visits[op])
        return Plan(
            queues=tuple(
                tuple(map(tuple, queues[first : first + used])) + ((),) * (count - used)
                for first, used, count in zip(
                    self.units_from, self.counts, self.problem.counts, strict=False
                )
            )
        )

    def listing(self, plan: Plan) -> Listing:
        """The inverse of `plan`, with the operations in the order of their starts."""
        schedule = plan.schedule(self.problem)
        unit = [0] * self.operations
        for first, queues in zip(self.units_from, schedule.queues, strict=False):
            for number, queue in enumerate(filter(None, queues), first):
                for visit in queue:
                    unit[self.number(visit)] = number
        starts = list(chain.from_iterable(schedule.starts))
        arcs = [
            (self.number(a), self.number(b)) for a, b, _ in waits(self.problem, schedule.queues)
        ]
        return Listing(
            respecting(sorted(range(self.operations), key=starts.__getitem__), arcs), unit
        )

    @cached_property
    def _visits(self) -> list[Visit]:
        return [(job, op - self.operations_from[job]) for op, job in enumerate(self.job)]

    def _routes(self) -> dict[str, Sequence[int]]:
        previous = list(range(-1, self.operations - 1))
        lag = [0, *chain.from_iterable(self.problem.lags)]
        for first, release in zip(self.operations_from, self.problem.releases, strict=False):
            previous[first], lag[first] = self.operations, release
        return {
            "operations_from": self.operations_from,
            "job": self.job,
            "machine": self.machine,
            "time": self.time + [0] * self.units,
            "previous": previous,
            "lag": lag,
        }

    def _precedence(self) -> dict[str, Sequence[int]]:
        arcs = self.problem.arcs
        awaits = [(self.number(a), self.number(b)) for a, b in precedence_visits(self.problem)]
        earlier_from, earlier = sources(self.problem.job_count, arcs)
        awaited_from, awaited = sources(self.operations, awaits)
        return {
            "earlier_from": earlier_from,
            "earlier": earlier,
            "awaited_from": awaited_from,
            "awaited": awaited,
        }

    def _changeovers(self) -> dict[str, Sequence[int]]:
        tables = self.problem.changeovers
        row, kind = [0] * (self.operations + self.units), [0] * (self.operations + self.units)
        # Row 0 is all zeros, for idle operations and for machines without changeovers.
        changeover = [0] * max(len(table.times) if table else 1 for table in tables)
        for table, served in zip(tables, self.served, strict=True):
            if table and served:
                for op in served:
                    kind[op] = table.kinds[self.job[op]]
                    row[op] = len(changeover) + kind[op] * len(table.times)
                changeover.extend(chain.from_iterable(table.times))
        changes = [int(table is not None) for table in tables]
        return {"row": row, "kind": kind, "changeover": changeover, "changes": changes}


def offsets(rows: Iterable[Sequence[int]]) -> list[int]:
    """Where each row starts when they are laid end to end, and where the last one stops."""
    return list(accumulate(map(len, rows), initial=0))


def sources(count: int, arcs: Sequence[tuple[int, int]]) -> tuple[list[int], list[int]]:
    """For each of `count` nodes the tails of the arcs into it: their offsets, and their runs."""
    sizes = [0] * count
    for _, head in arcs:
        sizes[head] += 1
    tails = [tail for tail, _ in sorted(arcs, key=lambda arc: arc[1])]
    return list(accumulate(sizes, initial=0)), tails
