"""A problem in the form that the flow-shop kernels load."""

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import accumulate, chain
from math import inf
from typing import Any, TypeVar

from flowshop.model.precedence import respecting
from flowshop.model.routed import Feature, Routed
from flowshop.model.timing import schedule_in_order
from flowshop.search.flow.line import Line
from flowshop.search.incumbent import Incumbent
from flowshop.wasm import Zeros, load

AnyLine = TypeVar("AnyLine", bound=Line)

COARSEST_PRICES = 16
FINEST_PRICES = 1024


class LineTable:
    """Release times become a first machine that takes no time and is followed by a lag."""

    def __init__(self, problem: Routed) -> None:
        self.problem = problem
        self.times, self.lags = problem.times, problem.lags
        if Feature.RELEASES in problem.features:
            self.times = tuple((0, *row) for row in self.times)
            self.lags = tuple((r, *row) for r, row in zip(problem.releases, self.lags, strict=True))
        self.jobs, self.machines = problem.job_count, len(self.times[0])
        self.sweep = self.jobs**2 * self.machines  # About the work of NEH, or of a beam of width 1.
        self.lengths = [sum(row) for row in self.times]
        self.loads = [sum(column) for column in zip(*self.times, strict=True)]
        self.mean_time = max(1.0, sum(self.loads) / problem.operation_count)

        # The beams add up a job's idle times at whole-number prices that average `price_scale`.
        most_idle = self.machines * (1 + max(self.lengths) + max(map(sum, self.lags)))
        self.wide = max(2 * problem.horizon, COARSEST_PRICES * most_idle) >= 2**30
        self.price_scale = min(FINEST_PRICES, 2 ** (61 if self.wide else 30) / most_idle)

    def load(self, kernel: type[AnyLine], /, **fields: Any) -> AnyLine:
        return load(kernel, wide=self.wide, **self._line_fields, **fields)

    def offer(self, best: Incumbent, cost: int, order: tuple[int, ...]) -> None:
        best.offer(cost, partial(schedule_in_order, self.problem, order), order)

    def longest_first(self) -> list[int]:
        """NEH's order of insertion, with no job before its predecessors."""
        jobs = sorted(range(self.jobs), key=self.lengths.__getitem__, reverse=True)
        return respecting(jobs, self.problem.arcs)

    def smith_order(self, times: Sequence[int]) -> list[int]:
        """The jobs by time per weight: the least total completion time on one machine."""
        weights = self.problem.weights
        # A bound rests on this order, so it compares whole numbers that keep unequal ratios apart.
        scale = max(weights) ** 2
        keys = [t * scale // w if w else inf for t, w in zip(times, weights, strict=True)]
        return sorted(range(self.jobs), key=keys.__getitem__)

    @cached_property
    def _line_fields(self) -> dict[str, Any]:
        arcs = self.problem.arcs
        predecessors, predecessors_from = self._grouped([(b, a) for a, b in arcs])
        successors, successors_from = self._grouped(arcs)
        return {
            "jobs": self.jobs,
            "machines": self.machines,
            "times": list(chain.from_iterable(self.times)),
            "lags": list(chain.from_iterable(self.lags)),
            "weights": self.problem.weights,
            "predecessors": predecessors,
            "predecessors_from": predecessors_from,
            "successors": successors,
            "successors_from": successors_from,
            "best_order": Zeros(self.jobs),
        }

    def _grouped(self, pairs: Sequence[tuple[int, int]]) -> tuple[list[int], list[int]]:
        counts = [0] * self.jobs
        for job, _ in pairs:
            counts[job] += 1
        return [other for _, other in sorted(pairs)], [0, *accumulate(counts)]
