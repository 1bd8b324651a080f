"""Splits a precedence order into parts that run one after another or side by side."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Literal

from flowshop.model.precedence import Arc, respecting
from flowshop.rules.rule import Effort

_STEPS_PER_ITEM = 8
"""The `Effort` of each job and arc of a part, each time that a part is split."""


@dataclass
class Component:
    """Jobs in an order that respects "after". `inner` gives the places of its own parts in the
    list of all parts. A part of several jobs that has none cannot be split."""

    jobs: list[int]
    kind: Literal["series", "parallel"] = "parallel"
    inner: range = range(0)

    @property
    def is_tangled(self) -> bool:
        return len(self.jobs) > 1 and not self.inner


def decompose(count: int, arcs: Sequence[Arc], effort: Effort) -> list[Component]:
    """All parts, each before its own parts. The list stops at the first that cannot be split."""
    parts = [Component(respecting(range(count), arcs))]
    arcs_within = {0: arcs}
    for index, part in enumerate(parts):
        inside = arcs_within.pop(index, ())
        if len(part.jobs) == 1:
            continue
        effort.spend(_STEPS_PER_ITEM * (len(part.jobs) + len(inside)))
        groups = _side_by_side(part.jobs, inside)
        if len(groups) == 1:
            part.kind, groups = "series", _one_after_another(part.jobs, inside)
        if len(groups) == 1:
            return parts[: index + 1]
        part.inner = range(len(parts), len(parts) + len(groups))
        parts += map(Component, groups)
        home = {job: place for place in part.inner for job in parts[place].jobs}
        kept: dict[int, list[Arc]] = {}
        for before, after in inside:
            if home[before] == home[after]:
                kept.setdefault(home[before], []).append((before, after))
        arcs_within.update(kept)
    return parts


def _side_by_side(jobs: list[int], arcs: Sequence[Arc]) -> list[list[int]]:
    """The groups that no arc connects."""
    leader = {job: job for job in jobs}

    def find(job: int) -> int:
        while leader[job] != job:
            leader[job] = leader[leader[job]]
            job = leader[job]
        return job

    for before, after in arcs:
        leader[find(after)] = find(before)
    groups: dict[int, list[int]] = {}
    for job in jobs:
        groups.setdefault(find(job), []).append(job)
    return list(groups.values())


def _one_after_another(jobs: list[int], arcs: Sequence[Arc]) -> list[list[int]]:
    """Cuts the list wherever every job before the cut precedes every job behind it.

    That is so when each job with no successor before the cut has an arc to each job with no
    predecessor behind it. Jobs and arcs each count for one stretch of cuts.
    """
    size = len(jobs)
    place = {job: index for index, job in enumerate(jobs)}
    links = [(place[before], place[after]) for before, after in arcs]
    next_successor, last_predecessor = [size] * size, [-1] * size
    for before, after in links:
        next_successor[before] = min(next_successor[before], after)
        last_predecessor[after] = max(last_predecessor[after], before)

    def covering(stretches: list[tuple[int, int]]) -> list[int]:
        """For each cut, how many stretches have low < cut <= high."""
        change = [0] * (size + 2)
        for low, high in stretches:
            if low < high:
                change[low + 1] += 1
                change[high + 1] -= 1
        return list(accumulate(change))

    ends = covering(list(enumerate(next_successor)))
    beginnings = covering([(low, high) for high, low in enumerate(last_predecessor)])
    joined = covering(
        [(last_predecessor[after], next_successor[before]) for before, after in links]
    )
    cuts = [cut for cut in range(1, size) if joined[cut] == ends[cut] * beginnings[cut]]
    return [jobs[begin:end] for begin, end in pairwise([0, *cuts, size])]
