"""Kernel: the path of a depth-first search through the time windows, and its restarts."""

from flowshop.search.tabu.one_machine import OneMachine
from flowshop.wasm import Ints, lanes

MOST_LESSON_STEPS = 1 << 14


class Decisions(OneMachine):
    """A decision raises one node's head. Its opposite, tried second, raises the mirror's.

    A restart keeps the path as a lesson: each second branch on it is forced wherever the first
    branches above it hold. So no part of the tree is searched twice.
    """

    depth: int
    saved_heads: Ints  # For each level, all heads as they were before its decision.
    decided_node: Ints
    decided_head: Ints
    is_second: Ints

    lesson_count: int
    lesson_start: Ints
    lesson_node: Ints
    lesson_head: Ints
    lesson_is_forced: Ints

    def decide(self, op: int, cut: int, early: bool) -> None:
        """Go down a level, where `op` starts before `cut` if `early`, and else not."""
        level, nodes = self.depth, 2 * self.size
        for node in lanes(0, nodes):
            self.saved_heads[level * nodes + node] = self.head[node]
        self.decided_node[level], self.decided_head[level], self.is_second[level] = op, cut, 0
        if early:
            self.negate(level)
        self.depth += 1
        self.raise_head(self.decided_node[level], self.decided_head[level])

    def negate(self, level: int) -> None:
        node = self.decided_node[level]
        mirror = node + self.size if node < self.size else node - self.size
        latest_end = self.decided_head[level] - 1 + self.time[min(node, mirror)]
        self.decided_node[level], self.decided_head[level] = mirror, self.limit - latest_end

    def restore(self, level: int) -> None:
        self.drop_pending()
        nodes = 2 * self.size
        for node in lanes(0, nodes):
            self.head[node] = self.saved_heads[level * nodes + node]

    def backtrack(self) -> bool:
        """Take the deepest branch that is still untried. False if there is none."""
        while self.depth > 0 and self.is_second[self.depth - 1] == 1:
            self.depth -= 1
        if self.depth == 0:
            return False
        level = self.depth - 1
        self.restore(level)
        self.negate(level)
        self.is_second[level] = 1
        self.raise_head(self.decided_node[level], self.decided_head[level])
        return True

    def restart(self) -> None:
        """A lesson that does not fit is cut short, which loses work but nothing true."""
        start = stop = self.lesson_start[self.lesson_count]
        for level in range(min(self.depth, MOST_LESSON_STEPS - start)):
            self.lesson_node[start + level] = self.decided_node[level]
            self.lesson_head[start + level] = self.decided_head[level]
            self.lesson_is_forced[start + level] = self.is_second[level]
            if self.is_second[level] == 1:
                stop = start + level + 1
        if stop > start:
            self.lesson_count += 1
            self.lesson_start[self.lesson_count] = stop
        if self.depth > 0:
            self.restore(0)
        self.depth = 0

    def apply_lessons(self) -> bool:
        """Whether any of them narrowed a window, or failed."""
        self.effort += 8 * self.lesson_count
        for lesson in range(self.lesson_count):
            for index in range(self.lesson_start[lesson], self.lesson_start[lesson + 1]):
                node, head = self.lesson_node[index], self.lesson_head[index]
                if self.head[node] < head:
                    if self.lesson_is_forced[index] == 0:
                        break
                    self.raise_head(node, head)
        return self.failed or self.raised_count > 0
