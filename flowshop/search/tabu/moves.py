"""Kernel: the N7 neighbourhood, in which an operation moves to or from the end of its block.

A block is a run of operations on one machine along a critical path. Only a move that changes
the first or last operation of a block can shorten that path.
"""

from flowshop.search.tabu.graph import ShopGraph
from flowshop.search.tabu.network import NONE
from flowshop.wasm import Ints

LONGEST_MOVE = 100
UNPRICED = 1 << 62


class Moves(ShopGraph):
    """Finds the cheapest move that is allowed, as `early`, `late` and `forward` for `shift`.

    `banned_until` holds, for two operations of one machine, the iteration before which the first
    may not get ahead of the second again. In a huge shop pairs share entries, which is harmless.
    """

    follower_start: Ints
    followers: Ints
    banned_until: Ints
    ban_stride: int
    ban_mask: int
    iteration: int
    record: int  # A banned move is allowed if it promises to beat this.
    effort: int

    job_head: Ints
    job_tail: Ints
    early: int
    late: int
    forward: bool
    price: int
    ties: int

    def choose_move(self) -> bool:
        """Walk back along one critical path and price its blocks. False if nothing can move."""
        end, before = self.end, self.machine_before
        self.price, self.ties = UNPRICED, 0
        op = last = self.last_to_end
        length = 0
        while op != NONE:
            after = self.job_after[op]
            self.job_head[op] = end[self.job_before[op]] + self.wait[op]
            self.job_tail[op] = self.tail[after] + self.wait[after]
            self.price_elsewhere(op)
            lead = end[before[op]] - self.job_head[op]
            if before[op] != NONE and (lead > 0 or (lead == 0 and self.below(2) == 0)):
                op = before[op]
                length += 1
            else:
                if length > 0:
                    self.price_block(op, last, length)
                op = last = self.job_before[op]
                length = 0
        return self.ties > 0

    def price_elsewhere(self, op: int) -> None:
        """Where operations have a choice of machines, price the other ones too."""

    def price_block(self, first: int, last: int, length: int) -> None:
        """Nothing is gained at the front of a block that starts at 0, or the back of the last."""
        front = self.end[first] > self.time[first]
        if front:
            self.price_side(first, length, True)
        if self.tail[last] > self.time[last]:
            self.price_side(last, length - 1 if front else length, False)

    def price_side(self, outer: int, reach: int, front: bool) -> None:
        """Price moving `outer` inwards, and each inner operation out past it, in O(1) a move.

        A price is the longest path through the operations that change place, taking all other
        heads and tails as they are. The back of a block is its front with time reversed.
        """
        time, end, tail = self.time, self.end, self.tail
        job_head, job_tail = self.job_head, self.job_tail
        outward, inward = self.machine_before, self.machine_after
        if not front:
            end, tail = tail, end
            job_head, job_tail = job_tail, job_head
            outward, inward = inward, outward
        free = end[outward[outer]]
        advanced_end, advanced_path = free, 0  # Of the operations that `outer` lets pass.
        delayed_path = 0  # Of those that `inner` overtakes, before their delay.
        inner = outer
        reach = min(reach, LONGEST_MOVE)
        self.effort += 16 * reach
        for distance in range(reach):
            passed, inner = inner, inward[inner]
            beyond = tail[inward[inner]]
            early, late = outer if front else inner, inner if front else outer

            advanced_end = max(advanced_end, job_head[inner]) + time[inner]
            advanced_path = max(advanced_path, advanced_end + job_tail[inner])
            moved_end = max(advanced_end, job_head[outer]) + time[outer]
            price = max(advanced_path, moved_end + max(job_tail[outer], beyond))
            if price <= self.price:
                self.consider(early, late, front, price)

            delayed_path = max(delayed_path, end[passed] + job_tail[passed])
            moved_end = max(free, job_head[inner]) + time[inner]
            delay = max(0, moved_end - end[outer] + time[outer])
            price = max(
                moved_end + job_tail[inner], delay + max(delayed_path, end[passed] + beyond)
            )
            if price <= self.price and distance > 0:
                self.consider(early, late, not front, price)

    def consider(self, early: int, late: int, forward: bool, price: int) -> None:
        """Keep the move if it is the best so far. Banned moves tie for last; lots break ties."""
        if price >= self.record and self.is_banned(early, late, forward):
            price = UNPRICED
        if price <= self.price and self.is_feasible(early, late, forward) and self.wins(price):
            self.early, self.late, self.forward = early, late, forward

    def wins(self, price: int) -> bool:
        """For a price that is no higher than the best so far."""
        self.ties = 1 if price < self.price else self.ties + 1
        self.price = price
        return self.ties == 1 or self.below(self.ties) == 0

    def is_feasible(self, early: int, late: int, forward: bool) -> bool:
        """Whether the move surely closes no cycle, and keeps "after"."""
        if forward:
            cyclic = self.may_reach(self.job_after[early], late)
            return not cyclic and not self.has_follower(early, early, late)
        if self.may_reach(early, self.job_before[late]):
            return False
        op = early
        while op != late and not self.has_follower(op, self.machine_before[late], late):
            op = self.machine_after[op]
        return op == late

    def has_follower(self, op: int, beyond: int, up_to: int) -> bool:
        """Whether an operation that must follow `op` is queued after `beyond`, up to `up_to`."""
        for index in range(self.follower_start[op], self.follower_start[op + 1]):
            if self.rank[beyond] < self.rank[self.followers[index]] <= self.rank[up_to]:
                return True
        return False

    def is_banned(self, early: int, late: int, forward: bool) -> bool:
        op = early
        while op != late:
            after = self.machine_after[op]
            pair = after * self.ban_stride + early if forward else late * self.ban_stride + op
            if self.banned_until[pair & self.ban_mask] > self.iteration:
                return True
            op = after
        return False

    def ban_undoing(self, until: int) -> None:
        """Ban restoring any pair that the chosen move is about to reverse."""
        op = self.early
        while op != self.late:
            after = self.machine_after[op]
            ahead, behind = self.early if self.forward else op, after if self.forward else self.late
            self.banned_until[(ahead * self.ban_stride + behind) & self.ban_mask] = until
            op = after
