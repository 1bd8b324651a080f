"""The Booleans that order the holders of a resource, and what each of them demands."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import add

from flowshop.model.problem import Problem
from flowshop.model.question import FORBIDDEN, Changeovers
from flowshop.search.bounds import shortest
from flowshop.search.engine.model import Holder, Model, Point, Pool
from flowshop.search.engine.trail import FALSE, NONE, TRUE

MOST_KINDS_IN_FULL = 100
"""Up to here all detours are searched, in cubic time. Beyond it, a cheaper bound stands in."""

ROWS_A_STEP = 16


class Sequencer:
    def __init__(self, problem: Problem, model: Model) -> None:
        self._problem, self._model = problem, model
        self._follows: dict[tuple[int, int], int] = {}
        self._job_orders: dict[tuple[int, int], int] = {}
        self._shared: dict[object, tuple[int, int]] = {}
        self._walking = {problem.visits[link.source][0] for link in problem.links if link.if_next}

    def follows(self, first: int, second: int) -> int:
        """A Boolean that holds if two tasks of an open route follow each other directly."""
        problem = self._problem
        history = problem.resources[problem.open_routes[problem.visits[first][0]]].history
        walked = history[0] if history else ()
        if second in walked:
            return TRUE if (first, second) in pairwise(walked) else FALSE
        if first == second or first in walked[:-1]:
            return FALSE
        if (first, second) not in self._follows:
            self._follows[first, second] = self._model.boolean(may_branch=False)
        return self._follows[first, second]

    def order(self, resource: int, pool: Pool) -> Iterator[None]:
        """Fill the pool's squares of Booleans. Yields now and then."""
        problem, holders = self._problem, pool.holders
        table = problem.resources[resource].changeovers
        is_walk = resource >= problem.machine_count and self._job(holders[-1]) in self._walking
        pool.is_chained = table is not None or is_walk or problem.same_order
        before = pool.before = [[FALSE] * len(holders) for _ in holders]
        direct, least = self._changeovers(table, holders)
        for i, one in enumerate(holders):
            for j, other in enumerate(holders[:i]):
                before[j][i], before[i][j] = self._pair(
                    pool, other, one, (least[j][i], least[i][j])
                )
            if i % ROWS_A_STEP == 0:
                yield
        if is_walk:
            pool.neighbours = [[self.follows(a.task, b.task) for b in holders] for a in holders]
        elif direct != least:
            pool.neighbours = []
            for one, *rows in zip(holders, direct, least, strict=True):
                gaps = zip(holders, *rows, strict=True)
                pool.neighbours.append([self._neighbours(pool, one, *gap) for gap in gaps])
                yield

    def _job(self, holder: Holder) -> int:
        return self._problem.visits[holder.task][0]

    def _is_head(self, holder: Holder) -> bool:
        return holder.start.view == TRUE

    def _pair(
        self, pool: Pool, one: Holder, other: Holder, gaps: tuple[int, int]
    ) -> tuple[int, int]:
        """Heads come first among the holders, so only `one` can be a head before a task."""
        model = self._model
        if self._is_head(other):
            return FALSE, FALSE
        if self._is_head(one):
            forth = other.present if pool.capacity == 1 else model.boolean()
            self._demand(pool, one, other, gaps[0], forth)
            return forth, FALSE
        exclusive = one.amount + other.amount > pool.capacity
        if self._problem.same_order:
            jobs = self._job(one), self._job(other)
            if jobs not in self._job_orders:
                self._job_orders[jobs] = model.boolean()
            forth, back = self._job_orders[jobs], self._job_orders[jobs] ^ 1
        elif not pool.is_chained and (key := (one[1:3], other[1:3])) in self._shared:
            # Tasks that may meet on several resources are ordered once, and learnt about once.
            forth, back = self._shared[key]
            if exclusive:
                model.clause((one.present ^ 1, other.present ^ 1, forth, back))
            return forth, back
        else:
            forth = model.boolean()
            is_sure = exclusive and one.present == other.present == TRUE
            back = forth ^ 1 if is_sure else model.boolean()
            if exclusive and not is_sure:
                model.clause((one.present ^ 1, other.present ^ 1, forth, back))
            if not pool.is_chained:
                self._shared[one[1:3], other[1:3]] = forth, back
        self._demand(pool, one, other, gaps[0], forth)
        self._demand(pool, other, one, gaps[1], back)
        return forth, back

    def _demand(self, pool: Pool, first: Holder, second: Holder, gap: int, guard: int) -> None:
        if gap == FORBIDDEN:
            self._model.clause((guard ^ 1,))
            return
        hours = pool.hours if gap else 0
        self._model.counted_link(first.until, second.start, gap, (hours, hours), guard)
        if first.rank != TRUE and not shortest(self._problem, first.task):
            self._model.link(Point(first.rank), Point(second.rank), 1, guard)

    def _neighbours(
        self, pool: Pool, first: Holder, second: Holder, direct: int, least: int
    ) -> int:
        if direct == least or self._is_head(second) or first is second:
            return TRUE
        if direct == FORBIDDEN:
            return FALSE
        adjacent = self._model.boolean(may_branch=False)
        self._demand(pool, first, second, direct, adjacent)
        return adjacent

    def _changeovers(
        self, table: Changeovers | None, holders: Sequence[Holder]
    ) -> tuple[list[list[int]], list[list[int]]]:
        """For each pair: the gap if they are neighbours, and the least whatever lies between."""
        if table is None:
            zeros = [[0] * len(holders)] * len(holders)
            return zeros, zeros
        head, *users = holders
        kinds = [table.kinds[self._job(user)] for user in users]
        lengths: dict[int, int] = {}
        for kind, user in zip(kinds, users, strict=True):
            lengths[kind] = min(user.length, lengths.get(kind, user.length))
        first = table.first if head.task == NONE else table.times[table.kinds[self._job(head)]]
        rows = [
            [row[kind] for kind in lengths]
            for row in (*map(table.times.__getitem__, lengths), first)
        ]
        detours = _with_detours(rows, list(lengths.values()), self._model.reach)
        place = {kind: number for number, kind in enumerate(lengths)}
        places = [place[kind] for kind in kinds]
        direct, least = (
            [[0, *(square[row][column] for column in places)] for row in (-1, *places)]
            for square in (rows, detours)
        )
        return direct, least


def _with_detours(rows: list[list[int]], lengths: list[int], never: int) -> list[list[int]]:
    """The least time from one kind to another, directly or by way of other tasks.

    The last row is that of the head, which no way leads through.
    """
    least = [[never if time == FORBIDDEN else time for time in row] for row in rows]
    if len(lengths) <= MOST_KINDS_IN_FULL:
        for via, length in enumerate(lengths):
            onward = [length + time for time in least[via]]
            least = [
                [min(a, row[via] + b) for a, b in zip(row, onward, strict=True)] for row in least
            ]
    else:
        cheapest = [min(map(add, row, lengths)) for row in least]
        least = [
            [min(time, detour) for time in row] for row, detour in zip(least, cheapest, strict=True)
        ]
    return [[FORBIDDEN if time >= never else time for time in row] for row in least]
