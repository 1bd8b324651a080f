"""A flow shop as flat arrays, and what all of its kernels have in common."""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any, TypeVar

from flowshop.model.problem import Feature, Problem
from flowshop.wasm import Dice, Ints, Longs, Zeros, load

ABSENT = -1
"""The position of a job that has none."""

NEVER = 1 << 60
"""More than any cost."""

NARROW = 1 << 30
"""Values below this are safe in a narrow kernel's arrays."""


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

    def advance(self, effort: int, best_cost: int) -> int:
        """Search for about `effort` table cells. If a lower cost is returned, see `best_order`."""
        self.best_cost = best_cost
        until = self.work + effort
        while self.work < until and self.proceed():
            pass
        return self.best_cost

    def proceed(self) -> bool:
        """Do one short piece of the search and count it in `work`. False if none is left."""
        return False

    def record(self, order: Ints, start: int, cost: int) -> None:
        """Keep the order that begins at `order[start]` if it is the best so far."""
        if cost < self.best_cost:
            self.best_cost = cost
            for position in range(self.jobs):
                self.best_order[position] = order[start + position]

    def tolerates(self, loss: int, temperature: float) -> bool:
        """True for a gain, and for a loss with a chance close to exp(-loss / temperature)."""
        if loss <= 0:
            return True
        root = temperature / (temperature + float(loss) / 8.0)
        fourth = root * root * root * root
        return self.chance() < fourth * fourth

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


AnyLine = TypeVar("AnyLine", bound=Line)


class Table:
    """A problem in the form of `Line`.

    Release times become a first machine that takes no time and is followed by a lag.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.times, self.lags = problem.times, problem.lags
        if Feature.RELEASES in problem.features:
            self.times = tuple((0, *row) for row in self.times)
            self.lags = tuple((r, *row) for r, row in zip(problem.releases, self.lags, strict=True))
        self.jobs, self.machines = problem.job_count, len(self.times[0])
        self.mean_time = sum(map(sum, self.times)) / problem.operation_count
        predecessors, predecessors_from = self._grouped([(b, a) for a, b in problem.arcs])
        successors, successors_from = self._grouped(problem.arcs)
        self._fields: dict[str, Any] = {
            "jobs": self.jobs,
            "machines": self.machines,
            "times": list(chain.from_iterable(self.times)),
            "lags": list(chain.from_iterable(self.lags)),
            "weights": problem.weights,
            "predecessors": predecessors,
            "predecessors_from": predecessors_from,
            "successors": successors,
            "successors_from": successors_from,
            "best_order": Zeros(self.jobs),
        }

    def load(self, kernel: type[AnyLine], /, largest: int = 0, **fields: Any) -> AnyLine:
        """Load a kernel whose arrays hold times, and other values up to `largest`."""
        wide = max(2 * self.problem.horizon, largest) >= NARROW
        return load(kernel, wide=wide, **self._fields, **fields)

    def _grouped(self, pairs: Sequence[tuple[int, int]]) -> tuple[list[int], list[int]]:
        counts = [0] * self.jobs
        for job, _ in pairs:
            counts[job] += 1
        return [other for _, other in sorted(pairs)], [0, *accumulate(counts)]
