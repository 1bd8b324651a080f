"""Orders that respect "after"."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

Arc = tuple[int, int]
"""(i, j): job i comes before job j."""


def respecting(order: Iterable[int], arcs: Sequence[Arc]) -> list[int]:
    """The jobs of `order`, each held back only until its predecessors have gone.

    Jobs on or behind a cycle are left out.
    """
    jobs = list(order)
    if not arcs:
        return jobs
    position = {job: index for index, job in enumerate(jobs)}
    followers: list[list[int]] = [[] for _ in jobs]
    waits = [0] * len(jobs)
    for before, after in arcs:
        followers[position[before]].append(position[after])
        waits[position[after]] += 1
    ready = [index for index, count in enumerate(waits) if count == 0]
    placed = []
    while ready:
        index = heappop(ready)
        placed.append(jobs[index])
        for follower in followers[index]:
            waits[follower] -= 1
            if waits[follower] == 0:
                heappush(ready, follower)
    return placed


def find_cycle(count: int, arcs: Sequence[Arc]) -> list[int]:
    """A ring of nodes in which each comes after the next, or an empty list if there is none."""
    if all(before < after for before, after in arcs):
        return []
    placed = set(respecting(range(count), arcs))
    if len(placed) == count:
        return []
    waits_for = {after: before for before, after in arcs if before not in placed}
    seen: dict[int, int] = {}
    node = min(waits_for)
    while node not in seen:
        seen[node] = len(seen)
        node = waits_for[node]
    return list(seen)[seen[node] :]
