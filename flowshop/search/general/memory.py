"""The partial schedules that a tree search has met, to cut those that are no better."""

from flowshop.search.general.layout import HUGE, PEAK
from flowshop.search.general.relaxation import Relaxation
from flowshop.wasm import Ints, Longs

BUCKETS = 16381  # a prime
MOST_COMPARISONS = 200


class Memory(Relaxation):
    """A node's profile lists every time through which its past can delay its future.

    Of two nodes that have scheduled the same things, one that has cost no more and is nowhere
    later in its profile can finish in any way that the other can.
    """

    done: int  # a bit for each move made
    one_order: int  # whether jobs are appended whole, so that only the machines carry the past

    buckets: Ints  # the newest entry for each hash of `done`; entry 0 means none
    entries: int
    most_entries: int
    older: Ints  # by entry
    entry_done: Longs
    entry_cost: Longs
    profiles_from: Ints
    profiles: Ints
    profiles_room: int  # no profile starts later

    def forget(self) -> None:
        self.entries = 1
        for bucket in range(BUCKETS):
            self.buckets[bucket] = 0

    def is_dominated(self, bound: int) -> bool:
        """Compare the node that was just bounded with those before it, and remember it."""
        if (
            self.entries == self.most_entries
            or self.profiles_from[self.entries] > self.profiles_room
        ):
            self.forget()
        new = self.entries
        self.write_profile(new)
        self.entry_done[new] = self.done
        self.entry_cost[new] = bound if self.shape == PEAK else self.finished_cost()
        bucket = self.done % BUCKETS
        newer = 0
        self.older[0] = self.buckets[bucket]
        for _ in range(MOST_COMPARISONS):
            entry = self.older[newer]
            if entry == 0:
                break
            self.work += 8
            if self.entry_done[entry] == self.done and self.dominates(entry, new):
                # What cut one node is likely to cut the next.
                self.older[newer] = self.older[entry]
                self.older[entry] = self.older[0]
                self.buckets[bucket] = entry
                return True
            newer = entry
        self.older[new] = self.older[0]
        self.buckets[bucket] = new
        self.entries += 1
        return False

    def dominates(self, entry: int, other: int) -> bool:
        if self.entry_cost[entry] > self.entry_cost[other]:
            return False
        offset = self.profiles_from[other] - self.profiles_from[entry]
        for index in range(self.profiles_from[entry], self.profiles_from[entry + 1]):
            if self.profiles[index] > self.profiles[index + offset]:
                return False
        return True

    def finished_cost(self) -> int:
        cost = 0
        for job in range(self.jobs):
            if self.upcoming[job] == self.operations_from[job + 1]:
                cost = self.add_cost(cost, job)
        return cost

    def write_profile(self, entry: int) -> None:
        """No time is put earlier than what it delays could start anyway."""
        size = self.profiles_from[entry]
        for machine in range(self.machines):
            opens = HUGE
            for index in range(self.served_from[machine], self.served_from[machine + 1]):
                op = self.served[index]
                if op >= self.upcoming[self.job[op]]:
                    start = self.end[op] - self.time[op]
                    opens = min(opens, start)
                    if self.one_order == 0:
                        self.profiles[size] = start
                        size += 1
                    if self.changes[machine] == 1:
                        size = self.write_openings(size, op, start)
            if self.changes[machine] == 0 and opens < HUGE:
                for slot in range(self.units_from[machine], self.units_from[machine + 1]):
                    self.profiles[size] = max(opens, self.end[self.last[slot]])
                    size += 1
        self.profiles_from[entry + 1] = size
        self.work += 2 * self.operations + 4 * (size - self.profiles_from[entry])

    def write_openings(self, size: int, op: int, start: int) -> int:
        for slot in range(self.units_from[self.machine[op]], self.units_from[self.machine[op] + 1]):
            before = self.last[slot]
            free = self.end[before] + self.changeover[self.row[before] + self.kind[op]]
            self.profiles[size] = max(start, free)
            size += 1
        return size
