"""A job shop as numbered operations, in the flat form that the kernels read."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import accumulate, pairwise

from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule, Visit
from flowshop.model.timing import precedence_visits, schedule_from_queues
from flowshop.search.incumbent import Incumbent

NONE = 0
"""The operation that stands for "no neighbour". It takes no time, and real ones count from 1."""


class Network:
    """Operations are numbered machine by machine: machine k has `first[k]` up to `first[k + 1]`.

    Machines that no job visits are left out. `wait[op]` is the least time between the job's
    previous operation and `op`; for a job's first operation it is the release time.
    `followers[op]` are the operations on the same machine that "after" puts behind `op`.

    A solution is a list of `queues`: NONE, then each machine's operations in the order served.
    """

    def __init__(self, problem: Routed) -> None:
        self.problem = problem
        self.wide = problem.horizon >= 2**28
        served: list[list[Visit]] = [[] for _ in problem.counts]
        for job, route in enumerate(problem.routes):
            for step, machine in enumerate(route):
                served[machine].append((job, step))
        self._used = [machine for machine, visits in enumerate(served) if visits]
        counts = [len(served[machine]) for machine in self._used]
        self.first = list(accumulate(counts, initial=1))
        self.size = self.first[-1]
        self.longest_queue = max(counts)
        self.machine = [-1, *(k for k, count in enumerate(counts) for _ in range(count))]
        self._visits = [(-1, -1), *(visit for visits in served for visit in visits)]
        self.jobs = [[NONE] * len(route) for route in problem.routes]
        for op in self.operations:
            job, step = self._visits[op]
            self.jobs[job][step] = op
        self._link_jobs()
        self.followers: dict[int, list[int]] = {}
        for (job, step), (later_job, later_step) in precedence_visits(problem):
            followers = self.followers.setdefault(self.jobs[job][step], [])
            followers.append(self.jobs[later_job][later_step])

    def _link_jobs(self) -> None:
        """Also finds each operation's `head` and `tail`: what its job needs before and after it."""
        problem = self.problem
        self.time, self.wait, self.head, self.tail, self.job_before, self.job_after = (
            [0] * self.size for _ in range(6)
        )
        for ops, times, lags, release in zip(
            self.jobs, problem.times, problem.lags, problem.releases, strict=True
        ):
            finish = release + sum(times) + sum(lags)
            before, wait, end = NONE, release, 0
            for op, time, lag in zip(ops, times, lags, strict=True):
                self.time[op], self.wait[op], self.head[op] = time, wait, end + wait
                end += wait + time
                self.tail[op] = finish - end
                self.job_before[op], self.job_after[before] = before, op
                before, wait = op, lag
        self.job_after[NONE] = NONE

    @property
    def operations(self) -> range:
        return range(1, self.size)

    @property
    def machines(self) -> list[range]:
        """The operations of each machine."""
        return [range(start, stop) for start, stop in pairwise(self.first)]

    def queues_in_order(self, order: Iterable[int]) -> list[int]:
        """The solution in which each machine serves its operations as they come in `order`."""
        return [NONE, *sorted(order, key=self.machine.__getitem__)]

    def queues_of(self, best: Incumbent) -> list[int]:
        if best.order is not None:
            return self.queues_in_order(op for job in best.order for op in self.jobs[job])
        queues = best.schedule.queues
        return [NONE, *(self.jobs[job][step] for (queue,) in queues for job, step in queue)]

    def offer(self, best: Incumbent, queues: Sequence[int], makespan: int) -> None:
        best.offer(makespan, partial(self.schedule_of, queues))

    def schedule_of(self, queues: Sequence[int]) -> Schedule:
        units: list[list[list[Visit]]] = [[[]] for _ in self.problem.counts]
        for machine, ops in zip(self._used, self.machines, strict=True):
            units[machine] = [[self._visits[op] for op in queues[ops.start : ops.stop]]]
        return schedule_from_queues(self.problem, units)
