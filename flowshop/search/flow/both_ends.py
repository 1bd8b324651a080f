"""The makespan tree: a node fixes a prefix and a suffix, and grows at the more telling end."""

from typing import Any

from flowshop.search.flow.line import BACK, FRONT
from flowshop.search.flow.pool import NodePool, pool_fields, row_length
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Zeros, lanes


class BothEnds(NodePool):
    """A node's row of `fronts` is when its prefix leaves each machine. Its row of `backs` is how
    long its suffix needs from each machine on. `child_bounds` has a row for each side.
    """

    fronts: Ints
    backs: Ints
    child_bounds: Ints
    rest: Ints

    def open_ends(self) -> None:
        """Node 0. No machine starts before the quickest job reaches it, and likewise at the end."""
        m = self.machines
        for job in range(self.jobs):
            head, tail = 0, 0
            for k in range(m):
                mirror = m - 1 - k
                tail += self.lags[job * m + mirror]
                self.fronts[k] = head if job == 0 else min(head, self.fronts[k])
                self.backs[mirror] = tail if job == 0 else min(tail, self.backs[mirror])
                head += self.times[job * m + k] + self.lags[job * m + k]
                tail += self.times[job * m + mirror]

    def extend(self, parent: int, move: int, child: int) -> None:
        fronts, backs = self.fronts, self.backs
        before, after = parent * self.machines, child * self.machines
        if move & 1 == FRONT:
            self.append_to(fronts, before, move >> 1, fronts, after)
            self.copy_row(backs, before, after)
        else:
            self.prepend_to(backs, before, move >> 1, backs, after)
            self.copy_row(fronts, before, after)

    def copy_row(self, rows: Ints, source: int, target: int) -> None:
        for k in lanes(0, self.machines):
            rows[target + k] = rows[source + k]

    def bound_children(self, node: int) -> None:
        """For each job at each end, the largest front + unplaced work + back of any machine."""
        times, lags, bounds = self.pool_times, self.pool_lags, self.child_bounds
        ready, rest = self.ready, self.rest
        m, size, other = self.machines, self.padded_size(), self.row_length
        for slot in lanes(0, size):
            ready[slot] = 0
            rest[slot] = 0
            bounds[slot] = 0
            bounds[other + slot] = 0
        for k in range(m):
            front, row = self.fronts[node * m + k], k * other
            after = self.pool_work[k] + self.backs[node * m + k]
            mirror = m - 1 - k
            back, mirror_row = self.backs[node * m + mirror], mirror * other
            before = self.fronts[node * m + mirror] + self.pool_work[mirror]
            for slot in lanes(0, size):
                start = max(ready[slot], front)
                bounds[slot] = max(bounds[slot], start + after)
                ready[slot] = start + times[row + slot] + lags[row + slot]
                end = max(rest[slot] + lags[mirror_row + slot], back)
                bounds[other + slot] = max(bounds[other + slot], before + end)
                rest[slot] = end + times[mirror_row + slot]
        self.work += (size // 2 + 6) * (m + 4)

    def choose_side(self, node: int) -> int:
        """The side where fewer children survive, or else where their bounds sum higher."""
        self.bound_children(node)
        bounds, blockers = self.child_bounds, self.blockers
        ceiling, surplus, excess = self.best_cost, 0, 0
        for slot in range(self.pool_size):
            move = 2 * self.pool[slot]
            front, back = bounds[slot], bounds[self.row_length + slot]
            front = front if blockers[move + FRONT] == 0 else ceiling
            back = back if blockers[move + BACK] == 0 else ceiling
            surplus += int(front < ceiling) - int(back < ceiling)
            excess += min(front, ceiling) - min(back, ceiling)
        return FRONT if surplus < 0 or (surplus == 0 and excess >= 0) else BACK


def both_ends_fields(table: LineTable, nodes: int) -> dict[str, Any]:
    rows = Zeros(nodes * table.machines)
    slots = row_length(table)
    return {
        **pool_fields(table),
        "fronts": rows,
        "backs": rows,
        "child_bounds": Zeros(2 * slots),
        "rest": Zeros(slots),
    }
