"""Recognises precedence orders that are forests, whatever redundant arcs they list."""

from collections.abc import Sequence
from typing import NamedTuple

from flowshop.model.precedence import Arc, respecting


class Fork(NamedTuple):
    """`job` follows both `one` and `other`, and neither of those follows the other."""

    job: int
    one: int
    other: int


def parents_of(count: int, arcs: Sequence[Arc]) -> list[int] | Fork:
    """Each job's one direct predecessor, with `count` for none, or a job that has two.

    >>> parents_of(3, [(0, 1), (1, 2), (0, 2)])
    [3, 0, 1]
    """
    parents = [count] * count
    for before, after in arcs:
        parents[after] = before
    if count - parents.count(count) == len(arcs):
        return parents
    order = respecting(range(count), arcs)
    turn = [0] * count
    for index, job in enumerate(order):
        turn[job] = index
    # In a forest a job's predecessors form a chain, so the direct one comes latest.
    for before, after in arcs:
        if turn[before] > turn[parents[after]]:
            parents[after] = before
    entry, size = _subtree_spans(parents, order)
    forks = (
        Fork(after, before, parents[after])
        for before, after in arcs
        if not entry[before] < entry[after] < entry[before] + size[before]
    )
    # Only up to the earliest fork does the tree tell the whole order.
    return min(forks, key=lambda fork: turn[fork.job], default=None) or parents


def _subtree_spans(parents: list[int], order: list[int]) -> tuple[list[int], list[int]]:
    """Numbers the jobs so that each subtree takes `size` numbers in a row from its `entry`."""
    size = [1] * (len(parents) + 1)
    for job in reversed(order):
        size[parents[job]] += size[job]
    entry, used = [0] * len(size), [1] * len(size)
    for job in order:
        parent = parents[job]
        entry[job] = entry[parent] + used[parent]
        used[parent] += size[job]
    return entry, size
