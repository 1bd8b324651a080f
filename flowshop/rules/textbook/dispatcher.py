"""Dispatching: a machine that is free takes at once the waiting job that a priority ranks first.

No machine stands idle while a job waits for it, so the schedules are those called non-delay.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import NamedTuple

from flowshop.model.numbers import Number
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule, Visit
from flowshop.model.timing import precedence_visits, schedule_at
from flowshop.rules.textbook.dues import Rank, dues_of


class Waiting(NamedTuple):
    """An operation in its machine's queue. `work_left` includes its own `time`."""

    tie: int
    job: int
    step: int
    arrived: int
    time: int
    work_left: int
    due: Rank
    weight: Number


@dataclass(frozen=True)
class Priority:
    """The least `rank` at the moment of a pick goes first.

    Unless it is `recomputed`, two waiting jobs compare alike at every moment. `cells` shows the
    working under the titles in `columns`, with the deciding number last.
    """

    principle: str
    rank: Callable[[Waiting, int], Rank]
    columns: tuple[str, ...]
    cells: Callable[[Routed, Waiting, int], tuple[int | str, ...]]
    recomputed: bool = False


class Pick(NamedTuple):
    now: int
    machine: int
    taken: Waiting


Ties = Callable[[int, int], int]
"""For a job and its step, a number: of equal ranks, the least goes first."""


_HELD_BY_ROUTE = (1, 0)
"""How many things hold an operation back, and until when those that have let go did."""


def by_table(job: int, _: int) -> int:
    return job


class Dispatcher:
    """Machines that pick at the same moment do so in the order of the table."""

    def __init__(self, problem: Routed, priority: Priority, ties: Ties = by_table) -> None:
        self._problem, self._priority, self._ties = problem, priority, ties
        self._dues = dues_of(problem)
        self._work_left = list(map(sum, problem.times))
        self._starts: list[list[int]] = [[] for _ in problem.routes]
        self._served: list[list[list[Visit]]] = [[[] for _ in range(n)] for n in problem.counts]
        self._free = [[0] * count for count in problem.counts]
        self._queues: list[list[tuple[Rank, Waiting]]] = [[] for _ in problem.counts]
        self._arrivals: list[tuple[int, int, int]] = []
        self._chances: list[tuple[int, int]] = []
        # What "after" adds: an operation arrives once nothing holds it any more.
        self._followers: dict[Visit, list[Visit]] = {}
        self._held: dict[Visit, tuple[int, int]] = {}
        for before, after in precedence_visits(problem):
            self._followers.setdefault(before, []).append(after)
            holds, _ = self._held.get(after, _HELD_BY_ROUTE)
            self._held[after] = holds + 1, 0
        for job, release in enumerate(problem.releases):
            self._let_go((job, 0), release)

    def picks(self) -> Iterator[Pick]:
        """Each in turn. While one is looked at, `waiting` gives the jobs that it passed over."""
        while self._chances:
            now, machine = heappop(self._chances)
            self._admit(now)
            if self._queues[machine] and min(self._free[machine]) <= now:
                pick = Pick(now, machine, self._take(machine, now))
                yield pick
                self._start(pick)

    def waiting(self, machine: int) -> list[Waiting]:
        return [each for _, each in self._queues[machine]]

    def schedule(self) -> Schedule:
        for _ in self.picks():
            pass
        return schedule_at(self._problem, self._starts, self._served)

    def _let_go(self, visit: Visit, moment: int) -> None:
        holds, since = self._held.pop(visit, _HELD_BY_ROUTE)
        moment = max(moment, since)
        if holds > 1:
            self._held[visit] = holds - 1, moment
        else:
            heappush(self._arrivals, (moment, *visit))
            heappush(self._chances, (moment, self._problem.routes[visit[0]][visit[1]]))

    def _admit(self, now: int) -> None:
        problem = self._problem
        while self._arrivals and self._arrivals[0][0] <= now:
            arrived, job, step = heappop(self._arrivals)
            numbers = problem.times[job][step], self._work_left[job], self._dues[job]
            weight = problem.shop.jobs[job].weight
            each = Waiting(self._ties(job, step), job, step, arrived, *numbers, weight)
            heappush(self._queues[problem.routes[job][step]], (self._priority.rank(each, 0), each))

    def _take(self, machine: int, now: int) -> Waiting:
        queue, rank = self._queues[machine], self._priority.rank
        if self._priority.recomputed:
            queue[:] = sorted((rank(each, now), each) for _, each in queue)
        return heappop(queue)[1]

    def _start(self, pick: Pick) -> None:
        problem, (now, machine, taken) = self._problem, pick
        job, step, free = taken.job, taken.step, self._free[machine]

        def ready(unit: int) -> int:
            served = self._served[machine][unit]
            change = problem.changeover(machine, served[-1][0], job) if served else 0
            return max(now, free[unit] + change)

        start, unit = min((ready(unit), unit) for unit, since in enumerate(free) if since <= now)
        free[unit] = end = start + taken.time
        self._starts[job].append(start)
        self._served[machine][unit].append((job, step))
        self._work_left[job] -= taken.time
        heappush(self._chances, (end, machine))
        if len(free) > 1:
            heappush(self._chances, (now, machine))
        if step + 1 < len(problem.routes[job]):
            self._let_go((job, step + 1), end + problem.lags[job][step])
        for follower in self._followers.get((job, step), ()):
            self._let_go(follower, end)
