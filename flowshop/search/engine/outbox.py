"""Kernel: short clauses on their way from one worker's engine to another's."""

from flowshop.search.engine.clauses import Clauses
from flowshop.search.engine.trail import Trail
from flowshop.wasm import Ints, Kernel

OUTBOX_WORDS = 4096
SHARED_GLUE, LONGEST_SHARED = 5, 20
"""A clause that spans more levels, or has more literals, costs the others more than it saves."""


class Outbox(Kernel):
    """Each clause is its length, and then the view and the value of each literal."""

    trail: Trail
    clauses: Clauses
    size: int
    words: Ints

    def offer(self, first: int, count: int, glue: int) -> None:
        """A clause whose literals begin at `first`."""
        if glue > SHARED_GLUE or count > LONGEST_SHARED or self.size + 2 * count >= OUTBOX_WORDS:
            return
        self.words[self.size] = count
        for index in range(count):
            self.words[self.size + 2 * index + 1] = self.clauses.view[first + index]
            self.words[self.size + 2 * index + 2] = self.clauses.value[first + index]
        self.size += 1 + 2 * count

    def unpack(self, at: int, first: int) -> int:
        """Put a clause's open literals from `first` on, and count them. If one holds, give 0.

        If all fail, one of them is kept, so that requiring it fails too.
        """
        low, count = self.trail.low, 0
        for word in range(at + 1, at + 1 + 2 * self.words[at], 2):
            view, value = self.words[word], self.words[word + 1]
            if low[view] >= value:
                return 0
            self.clauses.view[first + count], self.clauses.value[first + count] = view, value
            count += int(value + low[view ^ 1] <= 1)
        return max(1, count)
