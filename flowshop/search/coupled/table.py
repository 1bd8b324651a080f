"""A flow shop with blocking, changeovers or no waiting, in the form that its kernels load."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain
from typing import Any

from flowshop.model.problem import Leg, Problem, Resource
from flowshop.model.question import Changeovers
from flowshop.model.routed import Feature, Routed, routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_at
from flowshop.search.flow.table import LineTable
from flowshop.search.incumbent import Incumbent

MOST_CHANGEOVER_CELLS = 5_000_000


class CoupledTable(LineTable):
    """`problem` is the shop without what couples its jobs, and `whole` has that too.

    In a `rigid` shop no job may wait longer than its lags. Job number `jobs` stands for the
    plan's start and end: it takes no time, and the changeovers after it are the first ones.
    """

    def __init__(self, whole: Problem, loose: Routed, *, is_rigid: bool) -> None:
        super().__init__(loose)
        self.whole, self.is_rigid = whole, is_rigid
        gate = [None] * (self.machines - len(loose.routes[0]))  # The releases' own machine.
        self.tables = [*gate, *(whole.resources[k].changeovers for k in loose.routes[0])]
        self.blocks = [*map(bool, gate), *(whole.tasks[task].blocks for task in whole.tasks_of(0))]
        self.never = 2 * whole.horizon + 2
        self.wide = max(4, self.machines) * self.never >= 2**30

    def offer(self, best: Incumbent, cost: int, order: tuple[int, ...]) -> None:
        best.offer(cost, partial(self.schedule_of, order), order if routed(self.whole) else None)

    @cached_property
    def changeover_fields(self) -> dict[str, Any]:
        """`changeovers[row_of[before * machines + k] + after]` is the changeover on machine k."""
        changeovers, rows = [0] * (self.jobs + 1), []
        for table in self.tables:
            if table is None:
                rows.append([0] * (self.jobs + 1))
                continue
            kinds = (*table.kinds, len(table.times))
            rows.append([len(changeovers) + kind * (self.jobs + 1) for kind in kinds])
            for times in (*table.times, table.first):
                changeovers += [*map(times.__getitem__, table.kinds), 0]
        return {"changeovers": changeovers, "row_of": list(chain(*zip(*rows, strict=True)))}

    @cached_property
    def holds(self) -> list[int]:
        """By machine, to add to the next start: 0 if the job blocks until then, else very low."""
        return [0 if blocks else -self.never for blocks in self.blocks]

    def schedule_of(self, order: Sequence[int]) -> Schedule:
        starts: list[list[int]] = [[] for _ in order]
        leaves, before, route = [0] * self.machines, None, self.problem.routes[0]
        for job in order:
            free = [
                leave + table.between(before, job) if table else leave
                for leave, table in zip(leaves, self.tables, strict=True)
            ]
            own = self._starts(job, free)
            steps = enumerate(zip(own, self.times[job], self.blocks, strict=True))
            leaves = [own[k + 1] if blocks else start + time for k, (start, time, blocks) in steps]
            starts[job], before = own[-len(route) :], job
        queues: list[list[list[tuple[int, int]]]] = [
            [[] for _ in range(each.capacity or 1)] for each in self.whole.resources
        ]
        for step, machine in enumerate(route):
            queues[machine][0] = [(job, step) for job in order]
        return schedule_at(self.problem, starts, queues)

    def _starts(self, job: int, free: Sequence[int]) -> list[int]:
        times, lags = self.times[job], self.lags[job]
        starts, ready = [], 0
        for opens, time, lag in zip(free, times, lags, strict=True):
            starts.append(max(ready, opens))
            ready = starts[-1] + time + lag
        for k in reversed(range(self.machines - 1) if self.is_rigid else ()):
            starts[k] = starts[k + 1] - lags[k] - times[k]
        return starts


def coupled_table(problem: Problem) -> CoupledTable | None:
    """None unless the makespan of one order is asked for, and all jobs are coupled alike."""
    if not problem.same_order or problem.objective != "makespan":
        return None
    tables = [each.changeovers for each in problem.resources if each.changeovers]
    cells = sum(len(table.times) + 1 for table in tables) * problem.job_count
    if cells > MOST_CHANGEOVER_CELLS or any(map(_forbids, tables)):
        return None
    loose = routed(_loosened(problem))
    if loose is None:
        return None
    blocks = [task.blocks for task in problem.tasks]
    if blocks != blocks[: len(loose.routes[0])] * problem.job_count:
        return None
    limits = {link.target: link.legs for link in problem.links if link.reason == "max_wait"}
    is_rigid = loose.features <= {Feature.LAGS} and all(
        limits.get(task) == (Leg(0, -lag),)
        for job, lags in enumerate(loose.lags)
        for task, lag in enumerate(lags[:-1], problem.first_tasks[job])
    )
    return CoupledTable(problem, loose, is_rigid=is_rigid) if is_rigid or not limits else None


def _forbids(table: Changeovers) -> bool:
    return min(map(min, (*table.times, table.first))) < 0


def _loosened(problem: Problem) -> Problem:
    unblocked = {task: task._replace(blocks=False) for task in set(problem.tasks)}
    return replace(
        problem,
        tasks=tuple(map(unblocked.__getitem__, problem.tasks)),
        links=tuple(link for link in problem.links if link.reason != "max_wait"),
        resources=tuple(Resource(*each[:2], None, each.history) for each in problem.resources),
    )
