"""Orders along which several numbers all rise together."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from operator import le
from typing import NamedTuple

_SAMPLE = 50


class Crossing(NamedTuple):
    """`low` has less than `high` at the place `under`, but more at the place `over`."""

    low: int
    high: int
    under: int
    over: int


def nested_order(jobs: Sequence[int], row: Callable[[int], Sequence[int]]) -> list[int] | Crossing:
    """The jobs so that no number in their rows ever falls, or two jobs that forbid it."""
    # Most large shops already fail within their first few jobs, which saves the sort.
    for tried in (jobs[:_SAMPLE], jobs):
        rows = {job: tuple(row(job)) for job in tried}
        order = sorted(rows, key=rows.__getitem__)
        for low, high in pairwise(order):
            if not all(map(le, rows[low], rows[high])):
                gaps = [more - less for less, more in zip(rows[low], rows[high], strict=True)]
                return Crossing(low, high, gaps.index(max(gaps)), gaps.index(min(gaps)))
    return order
