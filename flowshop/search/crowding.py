"""A bound on the makespan or lateness from tasks that share several units (Carlier and Pinson).

Each unit waits for its first task and leaves a tail after its last, and no two units have the same
first or the same last task.
"""

from collections.abc import Sequence
from heapq import heappush, heappushpop
from math import inf
from typing import NamedTuple


class Stay(NamedTuple):
    """A task that takes one unit for `time`, after `head` and with `tail` still to go."""

    task: int
    head: int
    time: int
    tail: int

    def mirrored(self) -> "Stay":
        return Stay(self.task, self.tail, self.time, self.head)


def most_crowded(stays: Sequence[Stay], units: int) -> tuple[float, list[int]]:
    """A bound, and the tasks that give it. With fewer tasks than units there is none."""
    found = []
    for side in (stays, [stay.mirrored() for stay in stays]):
        _, urgent = _longest_tails(side, units)
        found.append(_longest_tails([stay.mirrored() for stay in urgent], units))
    bound, chosen = max(found)
    return bound, [stay.task for stay in chosen]


def _longest_tails(stays: Sequence[Stay], units: int) -> tuple[float, list[Stay]]:
    """The best of the sets that take every task from some tail up."""
    ranked = sorted(stays, key=lambda stay: -stay.tail)
    least_heads: list[int] = []  # negated, so that the greatest is on top
    most, size, total = -inf, 0, 0
    for count, stay in enumerate(ranked, 1):
        total += stay.head + stay.time + stay.tail
        if count <= units:
            heappush(least_heads, -stay.head)
        else:
            total += heappushpop(least_heads, -stay.head) - ranked[count - 1 - units].tail
        if count >= units and (bound := -(-total // units)) > most:
            most, size = bound, count
    return most, ranked[:size]
