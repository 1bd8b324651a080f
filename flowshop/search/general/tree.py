"""A depth-first branch and bound that can pause at any node.

A move appends a whole job, or one operation to one unit. A node's moves are tried in the order
of their keys, which orders all sequences of moves. No rule here cuts the first optimal sequence
in that order, unless its bound reaches `limit`. `docs/search-general.md` gives the argument.
"""

from flowshop.search.general.layout import HUGE
from flowshop.search.general.memory import Memory
from flowshop.wasm import Ints, Longs

MOST_MOVES = 62
BITS = 6  # of a key, for an operation or a slot of `last`
LOW_BITS = (1 << BITS) - 1
NO_KEY = 1 << 62


class Tree(Memory):
    """Subclasses list, make and undo the moves."""

    moves: int  # in a whole schedule
    depth: int
    limit: int  # only cheaper schedules are sought; one that is found lowers it
    least_cut: int  # the least bound of a node that was cut, or cost of a schedule
    found: int  # whether `best_path` is new

    keys: Longs  # a stack of moves yet to try, each node's best on top
    keys_from: Ints  # by depth
    key_count: int
    path: Ints  # by depth: the job or operation that was appended
    best_path: Ints
    best_unit: Ints

    def list_moves(self) -> None:
        """Push the keys of this node's moves."""

    def make(self, key: int) -> None:
        """Make a move, and note it in `path` and `done`."""

    def undo(self) -> None:
        """Undo the move at `depth`."""

    def restart(self) -> None:
        """Begin a pass. The last one, if any, must have ended."""
        self.forget()
        self.least_cut = HUGE
        self.now = 0
        self.list_moves()

    def explore(self, budget: int) -> bool:
        """Search on. Returns whether the pass has ended, so that `least_cut` bounds the shop."""
        self.work = 0
        while self.work < budget:
            if self.key_count > self.keys_from[self.depth]:
                self.key_count -= 1
                self.make(self.keys[self.key_count])
                self.depth += 1
                self.keys_from[self.depth] = self.key_count
                if self.is_promising():
                    self.list_moves()
            elif self.depth == 0:
                return True
            else:
                self.depth -= 1
                self.undo()
        return False

    def is_promising(self) -> bool:
        bound = self.bound(self.limit)
        if bound < self.limit and self.depth < self.moves:
            return not self.is_dominated(bound)
        self.least_cut = min(self.least_cut, bound)
        if bound < self.limit:
            self.limit = bound
            self.found = 1
            for index in range(self.moves):
                self.best_path[index] = self.path[index]
                self.best_unit[index] = self.unit[index]
        return False

    def push(self, key: int) -> None:
        hole = self.key_count
        while hole > self.keys_from[self.depth] and self.keys[hole - 1] < key:
            self.keys[hole] = self.keys[hole - 1]
            hole -= 1
        self.keys[hole] = key
        self.key_count += 1


class JobTree(Tree):
    """Shops that keep one order: a move appends a job on every machine."""

    def list_moves(self) -> None:
        for job in range(self.jobs):
            free = (self.done >> job) & 1 == 0
            for index in range(self.earlier_from[job], self.earlier_from[job + 1]):
                free = free and (self.done >> self.earlier[index]) & 1 == 1
            if free:
                self.push(job)

    def make(self, key: int) -> None:
        for op in range(self.operations_from[key], self.operations_from[key + 1]):
            before = self.last[self.unit[op]]
            free = self.end[before] + self.changeover[self.row[before] + self.kind[op]]
            self.end[op] = max(free, self.end[self.previous[op]] + self.lag[op]) + self.time[op]
            self.last[self.unit[op]] = op
        self.upcoming[key] = self.operations_from[key + 1]
        self.path[self.depth] = key
        self.done |= 1 << key

    def undo(self) -> None:
        job = self.path[self.depth]
        self.upcoming[job] = self.operations_from[job]
        self.done ^= 1 << job
        for step in range(self.units):
            unit = self.unit[step]
            if self.depth == 0:
                self.last[unit] = self.operations + unit
            else:
                self.last[unit] = self.operations_from[self.path[self.depth - 1]] + step


class OperationTree(Tree):
    """Free orders: a move appends an operation, and moves come in the order of their starts."""

    displaced: Ints  # by depth: the operation that was last on the unit before the move
    displaced_slot: Ints

    def list_moves(self) -> None:
        # Moves of the same start could come in any order, unless one waits for the other.
        floor = self.now << 2 * BITS
        if self.depth > 0 and self.time[self.path[self.depth - 1]] > 0:
            floor |= self.path[self.depth - 1] << BITS
        ceiling = NO_KEY
        for job in range(self.jobs):
            op = self.upcoming[job]
            if op < self.operations_from[job + 1] and self.may_start(op):
                ceiling = min(ceiling, self.list_units(op, floor))
        kept = self.keys_from[self.depth]
        for index in range(kept, self.key_count):
            if self.keys[index] < ceiling:
                self.keys[kept] = self.keys[index]
                kept += 1
        self.key_count = kept
        self.work += 12 * self.jobs

    def may_start(self, op: int) -> bool:
        for index in range(self.awaited_from[op], self.awaited_from[op + 1]):
            if (self.done >> self.awaited[index]) & 1 == 0:
                return False
        return True

    def list_units(self, op: int, floor: int) -> int:
        """Push the moves of `op`. Returns the least key that would leave time to do it first."""
        machine = self.machine[op]
        ready = self.ready(op)
        for slot in range(self.units_from[machine], self.units_from[machine + 1]):
            before = self.last[slot]
            if before >= self.operations and slot > self.units_from[machine]:
                continue  # Unused units are alike.
            start = max(ready, self.end[before] + self.changeover[self.row[before] + self.kind[op]])
            key = (start << BITS | op) << BITS | slot
            if key >= floor:
                self.push(key)
            if self.changes[machine] == 0:
                return max(key + 1, start + self.time[op] << 2 * BITS)
        return NO_KEY

    def make(self, key: int) -> None:
        op = (key >> BITS) & LOW_BITS
        slot = key & LOW_BITS
        self.now = key >> 2 * BITS
        self.end[op] = self.now + self.time[op]
        self.unit[op] = self.unit[self.last[slot]]
        self.displaced[self.depth] = self.last[slot]
        self.displaced_slot[self.depth] = slot
        stop = self.units_from[self.machine[op] + 1]
        while slot + 1 < stop and self.end[self.last[slot + 1]] <= self.end[op]:
            self.last[slot] = self.last[slot + 1]
            slot += 1
        self.last[slot] = op
        self.upcoming[self.job[op]] += 1
        self.path[self.depth] = op
        self.done |= 1 << op

    def undo(self) -> None:
        op = self.path[self.depth]
        self.upcoming[self.job[op]] -= 1
        self.done ^= 1 << op
        slot = self.displaced_slot[self.depth]
        moving = self.displaced[self.depth]
        while moving != op:
            moving, self.last[slot] = self.last[slot], moving
            slot += 1
