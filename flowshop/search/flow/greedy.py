"""NEH, then iterated greedy: take a few jobs out, put each back at its best, and descend."""

from typing import Any

from flowshop.search.flow.insertion import Insertion, insertion_fields
from flowshop.search.flow.line import ABSENT, NEVER
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Zeros

JOBS_REMOVED = 4
HOTTEST, COOLEST = 0.15, 0.04
"""Temperatures, as shares of an operation's mean time. Few jobs leave few level moves, and need
more heat to get out of a local optimum."""


class IteratedGreedy(Insertion):
    """`removed[:removed_count]` wait to be inserted, last first. NEH starts with all jobs there."""

    removed: Ints
    removed_count: int
    turns: Ints
    turn: int
    failures: int
    accepted: Ints
    accepted_makespan: int
    temperature: float

    def proceed(self) -> None:
        if self.removed_count > 0:
            self.rebuild()
        elif self.failures < self.jobs:
            self.descend()
        else:
            self.accept_or_return()
            self.destroy()

    def rebuild(self) -> None:
        self.removed_count -= 1
        job = self.removed[self.removed_count]
        self.insert(job, self.best_position(job))
        if self.removed_count == 0:
            self.record(self.makespan)
            self.begin_descent()

    def begin_descent(self) -> None:
        """Jobs take turns in their present order, which keeps half the heads and tails true."""
        for position in range(self.jobs):
            self.turns[position] = self.order[position]
        self.turn = self.below(self.jobs)
        self.failures = 0

    def descend(self) -> None:
        job, before = self.turns[self.turn], self.makespan
        self.turn = (self.turn + 1) % self.jobs
        self.remove(job)
        self.insert(job, self.best_position(job))
        self.failures = 0 if self.makespan < before else self.failures + 1
        self.record(self.makespan)

    def accept_or_return(self) -> None:
        if self.makespan - self.accepted_makespan <= self.allowance(self.temperature):
            self.accepted_makespan = self.makespan
            for position in range(self.jobs):
                self.accepted[position] = self.order[position]
        else:
            self.restore(self.accepted)

    def destroy(self) -> None:
        for _ in range(min(JOBS_REMOVED, self.jobs)):
            job = self.order[self.below(self.length)]
            if self.has_all_neighbours(job):
                self.remove(job)
                self.removed[self.removed_count] = job
                self.removed_count += 1

    def has_all_neighbours(self, job: int) -> bool:
        """While no two removed jobs share an arc, each has a position to return to."""
        for arc in range(self.predecessors_from[job], self.predecessors_from[job + 1]):
            if self.position_of[self.predecessors[arc]] == ABSENT:
                return False
        for arc in range(self.successors_from[job], self.successors_from[job + 1]):
            if self.position_of[self.successors[arc]] == ABSENT:
                return False
        return True

    def restore(self, order: Ints) -> None:
        self.length, self.true_heads, self.true_tails = 0, 0, 0
        for position in range(self.jobs):
            self.insert(order[position], position)

    def adopt(self) -> None:
        self.restore(self.best_order)
        self.removed_count = 0
        self.makespan, self.accepted_makespan = NEVER, NEVER
        self.begin_descent()


def load_greedy(table: LineTable) -> IteratedGreedy:
    return table.load(IteratedGreedy, **greedy_fields(table))


def greedy_fields(table: LineTable) -> dict[str, Any]:
    return {
        **insertion_fields(table),
        "removed": table.longest_first()[::-1],
        "removed_count": table.jobs,
        "turns": Zeros(table.jobs),
        "accepted": Zeros(table.jobs),
        "accepted_makespan": NEVER,
        "temperature": min(HOTTEST, max(COOLEST, 4 / table.jobs)) * table.mean_time,
    }
