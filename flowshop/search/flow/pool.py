"""The jobs that a tree search has not placed yet, laid out so that vectors can try them all."""

from typing import Any

from flowshop.search.flow.line import ABSENT, BACK, FRONT, Line
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Zeros, lanes


class NodePool(Line):
    """`pool[:pool_size]`, in no order. Row k of `pool_times` is their times on machine k.

    `blockers[move]` counts the jobs in the pool that must be placed on that side first.
    """

    pool: Ints
    pool_size: int
    slot_of: Ints
    row_length: int
    pool_times: Ints
    pool_lags: Ints
    pool_work: Ints
    pool_weight: int
    blockers: Ints
    moves: Ints
    ready: Ints

    def add_to_pool(self, job: int) -> None:
        self.write_slot(self.pool_size, job)
        self.pool_size += 1
        self.count_in(job, 1)

    def take_from_pool(self, job: int) -> None:
        self.pool_size -= 1
        self.write_slot(self.slot_of[job], self.pool[self.pool_size])
        self.slot_of[job] = ABSENT
        self.count_in(job, -1)

    def fill_pool(self) -> None:
        for job in range(self.jobs):
            if self.slot_of[job] == ABSENT:
                self.add_to_pool(job)

    def write_slot(self, slot: int, job: int) -> None:
        self.pool[slot] = job
        self.slot_of[job] = slot
        row, row_length = job * self.machines, self.row_length
        for k in range(self.machines):
            self.pool_times[k * row_length + slot] = self.times[row + k]
            self.pool_lags[k * row_length + slot] = self.lags[row + k]

    def count_in(self, job: int, sign: int) -> None:
        pool_work, times, row = self.pool_work, self.times, job * self.machines
        for k in lanes(0, self.machines):
            pool_work[k] += sign * times[row + k]
        self.pool_weight += sign * self.weights[job]
        for arc in range(self.successors_from[job], self.successors_from[job + 1]):
            self.blockers[2 * self.successors[arc] + FRONT] += sign
        for arc in range(self.predecessors_from[job], self.predecessors_from[job + 1]):
            self.blockers[2 * self.predecessors[arc] + BACK] += sign
        self.work += 2 * self.machines + 8

    def padded_size(self) -> int:
        """The pool's size in whole vectors. The spare slots hold stale jobs that nobody reads."""
        return (self.pool_size + 3) & ~3

    def record_moves(self, cost: int) -> None:
        """`moves` places every job, at a cost below the best."""
        first, last = 0, self.jobs - 1
        for depth in range(self.jobs):
            move = self.moves[depth]
            if move & 1 == FRONT:
                self.best_order[first] = move >> 1
                first += 1
            else:
                self.best_order[last] = move >> 1
                last -= 1
        self.best_cost = cost


def row_length(table: LineTable) -> int:
    return table.jobs + -table.jobs % 4


def pool_fields(table: LineTable) -> dict[str, Any]:
    """The arrays of an empty `NodePool`."""
    slots = row_length(table)
    return {
        "pool": Zeros(table.jobs),
        "slot_of": [ABSENT] * table.jobs,
        "row_length": slots,
        "pool_times": Zeros(slots * table.machines),
        "pool_lags": Zeros(slots * table.machines),
        "pool_work": Zeros(table.machines),
        "blockers": Zeros(2 * table.jobs),
        "moves": Zeros(table.jobs),
        "ready": Zeros(slots),
    }
