"""Branch and bound for total completion time."""

from itertools import accumulate

from flowshop.search.flow.depth_first import DepthFirst, depth_first_fields
from flowshop.search.flow.line import ABSENT, FRONT
from flowshop.search.flow.prefixes import Prefixes, prefixes_fields
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Zeros

MEMORY_CELLS = 1 << 22


class CompletionTree(Prefixes, DepthFirst):
    """The node at depth d is node d. Nodes from `jobs` up to `unused` remember prefixes that have
    been searched, so that those they dominate need not be.

    `to_end` is the least time from a job's start on each machine to its end. Row k of
    `smith_orders` is Smith's order on machine k.
    """

    capacity: int
    unused: int
    to_end: Ints
    smith_orders: Ints
    opens: Ints
    waits_at: Ints

    def restart(self) -> None:
        self.open_front()
        self.unused = self.capacity

    def make_child(self, parent: int, move: int, child: int) -> None:
        self.extend(parent, move >> 1, child)

    def make(self, move: int) -> bool:
        if self.unused == self.capacity:
            self.unused = self.jobs
            self.forget_rivals(self.capacity)
        self.make_node(self.depth, move, self.unused)
        if self.is_dominated(self.unused):
            return False
        self.unused += 1
        self.make_node(self.depth, move, self.depth + 1)
        return True

    def branch(self) -> None:
        self.try_each_job_next()
        cost = self.costs[self.depth]
        if cost + self.pair_bound() >= self.best_cost:
            return
        for k in range(self.machines - 1, -1, -1):
            if cost + self.machine_bound(k) >= self.best_cost:
                return
        for slot in range(self.pool_size):
            move = 2 * self.pool[slot] + FRONT
            if self.blockers[move] == 0:
                self.push(move, cost + self.pool_weight * self.ready[slot])

    def try_each_job_next(self) -> None:
        """`ready` is when each job would end, and `opens` the earliest start on each machine."""
        fronts, opens, times, lags = self.fronts, self.opens, self.times, self.lags
        m = self.machines
        for slot in range(self.pool_size):
            ready, row = 0, self.pool[slot] * m
            for k in range(m):
                start = max(ready, fronts[self.depth * m + k])
                opens[k] = start if slot == 0 else min(opens[k], start)
                ready = start + times[row + k] + lags[row + k]
            self.ready[slot] = ready
        self.work += 2 * self.pool_size * (m + 4)

    def machine_bound(self, k: int) -> int:
        """The pool's cost if its jobs had to queue at machine k alone."""
        start, total = self.opens[k], 0
        for rank in range(self.jobs):
            job = self.smith_orders[k * self.jobs + rank]
            if self.slot_of[job] != ABSENT:
                total += self.weights[job] * (start + self.to_end[job * self.machines + k])
                start += self.times[job * self.machines + k]
        self.work += 2 * self.jobs
        return total

    def pair_bound(self) -> int:
        """The same with a machine of its own for each job: of any two, one waits for the other."""
        m, times, weights, total = self.machines, self.times, self.weights, 0
        for slot in range(self.pool_size):
            job = self.pool[slot]
            k = self.likely_queue(job)
            self.waits_at[slot] = k
            total += weights[job] * (self.opens[k] + self.to_end[job * m + k])
            for other_slot in range(slot):
                other = self.pool[other_slot]
                total += min(
                    weights[job] * times[other * m + k],
                    weights[other] * times[job * m + self.waits_at[other_slot]],
                )
        self.work += self.pool_size * (2 * m + self.pool_size)
        return total

    def likely_queue(self, job: int) -> int:
        """The machine that would delay the job most if a third of the others' work went first."""
        row, chosen, latest = job * self.machines, 0, -1
        for k in range(self.machines):
            others = self.pool_work[k] - self.times[row + k]
            end = 3 * (self.opens[k] + self.to_end[row + k]) + others
            chosen = k if end > latest else chosen
            latest = max(latest, end)
        return chosen


def load_completion_tree(table: LineTable) -> CompletionTree:
    capacity = table.jobs + 1 + min(4**table.jobs, MEMORY_CELLS // (table.machines + 8))
    to_end: list[int] = []
    for times, lags in zip(table.times, table.lags, strict=True):
        spans = [time + lag for time, lag in zip(times, lags, strict=True)]
        to_end += reversed(list(accumulate(reversed(spans))))
    columns = zip(*table.times, strict=True)
    return table.load(
        CompletionTree,
        **prefixes_fields(table, capacity) | depth_first_fields(table),
        capacity=capacity,
        to_end=to_end,
        smith_orders=[job for column in columns for job in table.smith_order(column)],
        opens=Zeros(table.machines),
        waits_at=Zeros(table.jobs),
    )
