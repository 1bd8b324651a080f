"""Kernel: what follows for the time windows from a machine's serving one operation at a time."""

from flowshop.search.tabu.windows import Windows
from flowshop.wasm import Ints, lanes

LANES = 4


class OneMachine(Windows):
    """The rules work on a copy of one side of one machine: `count` operations, by release.

    Serving a set in that order ends it soonest. Each rule does so for one set per operation, all
    at once in vectors, which on machines of the usual size beats the O(n log n) trees.
    """

    by_head: Ints  # Each machine's operations on each side, as last sorted.
    count: int
    padded: int  # `count` in whole vectors. The spare lanes are worked on but never read.
    release: Ints
    deadline: Ints
    length: Ints
    new_release: Ints
    set_end: Ints
    running_end: Ints
    joint_end: Ints

    def revise(self, machine: int) -> None:
        first = self.first[machine]
        self.count = self.first[machine + 1] - first
        self.padded = (self.count + LANES - 1) & -LANES
        self.effort += 2 * self.count * (self.count + 16)
        for side in range(2):
            here, there = side * self.size, (1 - side) * self.size
            self.sort_by_head(here, first)
            self.copy_side(here, there, first)
            self.detect_precedences()
            self.find_edges()
            for i in range(self.count):
                if self.new_release[i] > self.release[i]:
                    self.raise_head(here + self.by_head[here + first + i], self.new_release[i])
            if self.failed:
                return

    def sort_by_head(self, here: int, first: int) -> None:
        """By insertion, as the order changes little between calls."""
        by_head, head = self.by_head, self.head
        start = here + first
        for index in range(start + 1, start + self.count):
            op = by_head[index]
            hole = index
            while hole > start and head[here + by_head[hole - 1]] > head[here + op]:
                by_head[hole] = by_head[hole - 1]
                hole -= 1
            by_head[hole] = op

    def copy_side(self, here: int, there: int, first: int) -> None:
        head, limit = self.head, self.limit
        for i in range(self.count):
            op = self.by_head[here + first + i]
            self.release[i] = head[here + op]
            self.deadline[i] = limit - head[there + op]
            self.length[i] = self.time[op]

    def detect_precedences(self) -> None:
        """An operation starts after all the others that must start before it can end."""
        release, length, new_release, padded = (
            self.release,
            self.length,
            self.new_release,
            self.padded,
        )
        for i in lanes(0, padded):
            new_release[i] = 0
        for j in range(self.count):
            start, time, last_start = release[j], length[j], self.deadline[j] - length[j]
            for i in lanes(0, padded):
                end = new_release[i]
                later = end if i == j else max(end, start) + time
                new_release[i] = later if last_start < release[i] + length[i] else end

    def find_edges(self) -> None:
        """Set k is all that is due by deadline k, and must end by then. An outsider with which
        it cannot comes after all of it. `joint_end` is the end with the worst such outsider."""
        deadline, padded = self.deadline, self.padded
        set_end, running_end, joint_end = self.set_end, self.running_end, self.joint_end
        for k in lanes(0, padded):
            set_end[k] = 0
            running_end[k] = 0
            joint_end[k] = 0
        for j in range(self.count):
            start, time, due = self.release[j], self.length[j], deadline[j]
            for k in lanes(0, padded):
                end = set_end[k]
                set_end[k] = max(end, start) + time if due <= deadline[k] else end
        for j in range(self.count):
            start, time, due = self.release[j], self.length[j], deadline[j]
            known_start = max(start, self.new_release[j])
            for k in lanes(0, padded):
                end = running_end[k]
                joint = joint_end[k]
                with_j = max(end, start) + time
                as_outsider = max(joint, with_j) if known_start < set_end[k] else joint
                running_end[k] = with_j if due <= deadline[k] else end
                joint_end[k] = joint + time if due <= deadline[k] else as_outsider
        for k in range(self.count):
            if set_end[k] > deadline[k]:
                self.failed = True
                return
            if joint_end[k] > deadline[k]:
                self.push_outsiders(k)

    def push_outsiders(self, k: int) -> None:
        due = self.deadline[k]
        end = work_left = 0
        for j in range(self.count):
            work_left += self.length[j] if self.deadline[j] <= due else 0
        for j in range(self.count):
            with_j = max(end, self.release[j]) + self.length[j]
            if self.deadline[j] <= due:
                end = with_j
                work_left -= self.length[j]
            elif with_j + work_left > due:
                self.new_release[j] = max(self.new_release[j], self.set_end[k])
