"""Kernel: clauses of bound literals, each watched at two of them."""

from flowshop.search.engine.trail import CLAUSE, KINDS, NONE, Trail
from flowshop.wasm import Ints, Kernel, Longs

CORE_GLUE = 2
"""A learnt clause that spans so few levels is kept for good."""


class Clauses(Kernel):
    """Clause c watches its first two literals, by the watches 2c and 2c + 1.

    The `given` clauses of the model come first, and the learnt ones follow.
    """

    trail: Trail
    views: int
    given: int
    count: int
    literals_from: Ints  # by clause
    glue: Ints  # the levels that it spanned when it was learnt
    used_at: Longs  # the conflict that it last took part in
    serial: Ints  # its number among all that there ever were
    made: int
    view: Ints  # by literal
    value: Ints

    first_watch: Ints  # by view: the watches on literals that its rise can falsify
    next_watch: Ints  # by watch
    threshold: Ints  # the bound from which its literal is false
    blocker_view: Ints  # another literal of the clause; while that holds, nothing is to do
    blocker_value: Ints

    def propagate(self, view: int) -> None:
        trail = self.trail
        low, before, watch = trail.low, NONE, self.first_watch[view]
        bound, looked = low[view], 0
        while watch != NONE:
            following = self.next_watch[watch]
            looked += 1
            is_idle = bound < self.threshold[watch]
            if is_idle or low[self.blocker_view[watch]] >= self.blocker_value[watch]:
                before = watch
            elif not self.moves_on(watch):
                before = watch
                if trail.failed:
                    break
            elif before == NONE:
                self.first_watch[view] = following
            else:
                self.next_watch[before] = following
            watch = following
        trail.work += 2 * looked

    def moves_on(self, watch: int) -> bool:
        """Watch another literal, or else see to it that the other watched one holds."""
        trail = self.trail
        low, views, values, clause = trail.low, self.view, self.value, watch >> 1
        first = self.literals_from[clause]
        own, other = first + (watch & 1), first + 1 - (watch & 1)
        self.blocker_view[watch], self.blocker_value[watch] = views[other], values[other]
        if low[views[other]] >= values[other]:
            return False
        for at in range(first + 2, self.literals_from[clause + 1]):
            if values[at] + low[views[at] ^ 1] <= 1:
                views[own], views[at] = views[at], views[own]
                values[own], values[at] = values[at], values[own]
                self.attach(watch, own)
                trail.work += 8 + at - first
                return True
        trail.work += 8 + self.literals_from[clause + 1] - first
        trail.push(views[other], values[other], CLAUSE + KINDS * clause)
        return False

    def attach(self, watch: int, literal: int) -> None:
        opposite = self.view[literal] ^ 1
        self.threshold[watch] = 2 - self.value[literal]
        self.next_watch[watch], self.first_watch[opposite] = self.first_watch[opposite], watch

    def watch(self, clause: int) -> None:
        first = self.literals_from[clause]
        for side in range(2):
            self.attach(2 * clause + side, first + side)
            self.blocker_view[2 * clause + side] = self.view[first + 1 - side]
            self.blocker_value[2 * clause + side] = self.value[first + 1 - side]

    def watch_all(self) -> None:
        for view in range(self.views):
            self.first_watch[view] = NONE
        for clause in range(self.count):
            self.watch(clause)
        self.trail.work += (self.views >> 2) + 6 * self.count

    def explain(self, clause: int, view: int) -> None:
        for at in range(self.literals_from[clause], self.literals_from[clause + 1]):
            if self.view[at] != view:
                self.trail.say(self.view[at] ^ 1, 2 - self.value[at])

    def forget(self, now: int, lifetime: int) -> None:
        """Drop learnt clauses that have lain unused for long, the sooner the more levels they span.

        Whatever holds at this moment must hold for as long as the clauses are kept.
        """
        low, kept, stop = self.trail.low, self.given, self.literals_from[self.given]
        for clause in range(self.given, self.count):
            first, stop, glue = stop, self.literals_from[clause + 1], self.glue[clause]
            is_useful = glue <= CORE_GLUE or (now - self.used_at[clause]) * glue < lifetime
            end = self.literals_from[kept]
            for at in range(first, stop if is_useful else first):
                is_useful = is_useful and low[self.view[at]] < self.value[at]
                if self.value[at] + low[self.view[at] ^ 1] <= 1:
                    self.view[end], self.value[end] = self.view[at], self.value[at]
                    end += 1
            if is_useful and end - self.literals_from[kept] >= 2:
                self.glue[kept], self.used_at[kept] = glue, self.used_at[clause]
                self.serial[kept] = self.serial[clause]
                kept += 1
                self.literals_from[kept] = end
        self.trail.work += stop
        self.count = kept
        self.watch_all()
