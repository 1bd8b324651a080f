"""A flow shop as flat arrays, and what all of its kernels have in common."""

from flowshop.wasm import Dice, Ints, Longs

FRONT = 0
BACK = 1
"""A move is `2 * job + side`: the job goes right after the prefix, or right before the suffix."""

ABSENT = -1
"""The position of a job that has none."""

NEVER = 1 << 60
"""More than any cost."""


class Line(Dice):
    """The shop, the best cost known, and the work done.

    `times` and `lags` hold a row of `machines` values for each job. The jobs that must precede
    job j are `predecessors[predecessors_from[j]:predecessors_from[j + 1]]`; successors likewise.
    """

    jobs: int
    machines: int
    times: Ints
    lags: Ints
    weights: Longs
    predecessors: Ints
    predecessors_from: Ints
    successors: Ints
    successors_from: Ints

    best_cost: int
    best_order: Ints
    work: int
    finished: bool

    def advance(self, effort: int, best_cost: int) -> int:
        """Look for a cost below `best_cost`, for about `effort` table cells. Return the least.

        If that is lower, `best_order` has it. One search must never see `best_cost` rise.
        """
        self.best_cost = best_cost
        until = self.work + effort
        while self.work < until and not self.finished:
            self.proceed()
        return self.best_cost

    def proceed(self) -> None:
        """Do one short piece of the search, and count it in `work`."""

    def append_to(self, leaves: Ints, before: int, job: int, result: Ints, after: int) -> int:
        """When `job` leaves each machine, if it follows jobs that leave at `leaves[before:]`.

        Writes to `result[after:]`, and returns when the job ends.
        """
        times, lags, row = self.times, self.lags, job * self.machines
        ready = 0
        for k in range(self.machines):
            ready = max(ready, leaves[before + k]) + times[row + k]
            result[after + k] = ready
            ready += lags[row + k]
        return ready

    def prepend_to(self, needs: Ints, before: int, job: int, result: Ints, after: int) -> None:
        """The mirror of `append_to`: the time from the job's start on each machine to the end."""
        times, lags, row = self.times, self.lags, job * self.machines
        rest = 0
        for k in range(self.machines - 1, -1, -1):
            rest = max(rest + lags[row + k], needs[before + k]) + times[row + k]
            result[after + k] = rest
