"""What fits the flat arrays that kernels read, and how lists of lists become them."""

from collections.abc import Iterable, Sequence, Sized
from itertools import accumulate
from operator import itemgetter

from flowshop.model.problem import Problem
from flowshop.model.routed import Routed

COST_BITS = 50


def fits_kernels(problem: Problem | Routed) -> bool:
    return largest_time(problem) * max(1, sum(problem.weights)) < 1 << COST_BITS


def largest_time(problem: Problem | Routed) -> int:
    return max(1, problem.horizon, problem.counted(problem.horizon))


def offsets(rows: Iterable[Sized]) -> list[int]:
    """Where each row starts when they are laid end to end, and where the last one stops."""
    return list(accumulate(map(len, rows), initial=0))


def grouped(count: int, pairs: Sequence[tuple[int, int]]) -> tuple[list[int], list[int]]:
    """For each of `count` keys, the values that are paired with it: their offsets, and the runs."""
    sizes = [0] * count
    for key, _ in pairs:
        sizes[key] += 1
    values = [value for _, value in sorted(pairs, key=itemgetter(0))]
    return list(accumulate(sizes, initial=0)), values
