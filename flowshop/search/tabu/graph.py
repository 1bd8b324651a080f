"""Kernel: one solution as a graph, with its longest paths kept up to date as it changes."""

from flowshop.search.tabu.network import NONE
from flowshop.wasm import Dice, Ints


class ShopGraph(Dice):
    """Each operation has a neighbour before and after it in its job, and on its machine.

    `order` lists the operations from place 1, each after all that it waits for, and `rank` is
    its inverse. `end[op]` is the longest path to the end of `op`, and `tail[op]` the longest
    from its start. See `Network` for the fields that describe the shop.
    """

    size: int
    job_count: int
    time: Ints
    wait: Ints
    machine: Ints
    first: Ints
    job_before: Ints
    job_after: Ints
    job_last: Ints

    queues: Ints  # Solutions come and go through here.
    machine_before: Ints
    machine_after: Ints
    order: Ints
    rank: Ints
    end: Ints
    tail: Ints
    makespan: int
    last_to_end: int

    counter: Ints
    held_back: Ints
    is_held_back: Ints

    def read_queues(self) -> int:
        """Become the solution in `queues`, and return its makespan."""
        before = NONE
        for place in range(1, self.size):
            op = self.queues[place]
            self.machine_after[op] = NONE
            self.link(before if self.machine[before] == self.machine[op] else NONE, op)
            before = op
        self.sort_topologically()
        self.retime(1, self.size - 1)
        return self.makespan

    def write_queues(self, order: Ints) -> None:
        """Put in `queues` the solution that serves the operations in `order`."""
        filled = self.counter
        for machine in range(self.machine[self.size - 1] + 1):
            filled[machine] = self.first[machine]
        for place in range(1, self.size):
            machine = self.machine[order[place]]
            self.queues[filled[machine]] = order[place]
            filled[machine] += 1

    def link(self, before: int, after: int) -> None:
        self.machine_after[before] = after
        self.machine_before[after] = before

    def sort_topologically(self) -> None:
        blockers = self.counter
        placed = 1
        for op in range(1, self.size):
            blockers[op] = min(1, self.job_before[op]) + min(1, self.machine_before[op])
            if blockers[op] == 0:
                self.order[placed] = op
                placed += 1
        for place in range(1, self.size):
            op = self.order[place]
            self.rank[op] = place
            for side in range(2):
                after = self.job_after[op] if side == 0 else self.machine_after[op]
                if after != NONE:
                    blockers[after] -= 1
                    if blockers[after] == 0:
                        self.order[placed] = after
                        placed += 1

    def retime(self, low: int, high: int) -> None:
        """Update the paths after a change among the places `low` to `high` of `order`."""
        order, time, wait, end, tail = self.order, self.time, self.wait, self.end, self.tail
        in_job, on_machine = self.job_before, self.machine_before
        for place in range(low, self.size):
            op = order[place]
            end[op] = max(end[in_job[op]] + wait[op], end[on_machine[op]]) + time[op]
        in_job, on_machine = self.job_after, self.machine_after
        for place in range(high, 0, -1):
            op = order[place]
            after = in_job[op]
            tail[op] = max(tail[after] + wait[after], tail[on_machine[op]]) + time[op]
        makespan, last_to_end = -1, NONE
        for job in range(self.job_count):
            op = self.job_last[job]
            last_to_end = op if end[op] > makespan else last_to_end
            makespan = max(makespan, end[op])
        self.makespan, self.last_to_end = makespan, last_to_end

    def may_reach(self, source: int, target: int) -> bool:
        """False only if no path leads from `source` to `target`, even with times of zero."""
        if source == NONE or target == NONE:
            return False
        return source == target or (
            self.tail[source] - self.time[source] >= self.tail[target]
            and self.end[source] <= self.end[target] - self.time[target]
            and self.rank[source] < self.rank[target]
        )

    def shift(self, early: int, late: int, forward: bool) -> None:
        """Move `early` to just after `late` if `forward`, else `late` to just before `early`."""
        moved = early if forward else late
        self.link(self.machine_before[moved], self.machine_after[moved])
        if forward:
            self.link(early, self.machine_after[late])
        else:
            self.link(self.machine_before[early], late)
        self.link(late, early)
        low, high = self.rank[early], self.rank[late]
        self.mend_order(low, high)
        self.retime(low, high)

    def mend_order(self, low: int, high: int) -> None:
        """Only the new arc from place `high` to place `low` runs backwards, so hold back the
        operation at `low`, and all that wait for it, until `high` has gone."""
        order, rank, held_back, is_held = self.order, self.rank, self.held_back, self.is_held_back
        held_back[0] = order[low]
        is_held[order[low]] = 1
        held, placed = 1, low
        for place in range(low + 1, high + 1):
            op = order[place]
            waits = is_held[self.job_before[op]] | is_held[self.machine_before[op]]
            # Written to both lists and counted in one, which spares an unpredictable branch.
            is_held[op] = waits
            held_back[held] = op
            order[placed] = op
            rank[op] = placed
            held += waits
            placed += 1 - waits
        for index in range(held):
            op = held_back[index]
            is_held[op] = 0
            order[placed + index] = op
            rank[op] = placed + index
