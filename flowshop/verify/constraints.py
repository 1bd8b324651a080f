"""Variables and the kinds of constraint on them.

Variable k has two views: number 2k is its value x, and number 2k + 1 is 1 - x. A Boolean is a view
of a variable from 0 to 1, which holds when it is 1. Variable 0 is the constant 1.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from .counts import Count

TRUE, FALSE = 0, 1


class Point(NamedTuple):
    """A moment: a view plus a constant."""

    view: int
    offset: int = 0

    def plus(self, ticks: int) -> "Point":
        return Point(self.view, self.offset + ticks)

    def mirrored(self) -> "Point":
        """Its negative."""
        return Point(self.view ^ 1, -1 - self.offset)


def fixed(tick: int) -> Point:
    return Point(TRUE, tick - 1)


class Link(NamedTuple):
    """If the guard holds, `target_count(target) ≥ source_count(source) + gap`."""

    guard: int
    source: Point
    target: Point
    gap: int
    source_count: Count
    target_count: Count


class Holder(NamedTuple):
    """If present, operation `op` has `amount` units to itself from `start` to `until`, and
    `length` or more of the pool's open ticks lie between. Operation 0 is an unused machine."""

    op: int
    start: Point
    until: Point
    present: int = TRUE
    amount: int = 1
    length: int = 0


@dataclass
class Pool:
    """Units that holders share. The Booleans are by pair of operations.

    `before` holds for two that are present and share a unit, the first ahead of the second. In a
    pool of one unit it holds only then, and `next` holds if no third lies between them.
    """

    capacity: int
    count: Count
    holders: list[Holder]
    before: dict[tuple[int, int], int] = field(default_factory=dict)
    next: dict[tuple[int, int], int] = field(default_factory=dict)


class Constraints:
    """`low` has the least value of each view. No set in `nogoods` has only true Booleans, and
    `cost` is at least the weighted sum of the `terms`."""

    def __init__(self) -> None:
        self.views = {"one": TRUE}
        self.low = [1, 0]
        self.links: dict[tuple[int, int, int], list[Link]] = {}
        self.nogoods: dict[frozenset[int], None] = {}
        self.pools: dict[str, Pool] = {}
        self.cost = TRUE
        self.terms: list[tuple[int, int]] = []

    def variable(self, name: str, least: int = 0, most: int = 1) -> int:
        if name not in self.views:
            self.views[name] = len(self.low)
            self.low += least, 1 - most
        return self.views[name]

    def forbid(self, *booleans: int) -> None:
        if FALSE not in booleans:
            self.nogoods[frozenset(booleans) - {TRUE}] = None

    def one_of(self, names: list[str], whole: int = TRUE) -> list[int]:
        """Booleans of which one holds if `whole` does, and otherwise none."""
        if len(names) == 1:
            return [whole]
        options = [self.variable(name) for name in names]
        self.forbid(whole, *(option ^ 1 for option in options))
        for index, option in enumerate(options):
            for other in [whole ^ 1, *options[:index]]:
                self.forbid(option, other)
        return options

    def link(
        self, source: Point, target: Point, gap: int = 0, guard: int = TRUE, count: Count = None
    ) -> None:
        """A gap in a calendar's open ticks takes at least as many ticks of the plan."""
        if count:
            self.add(Link(guard, source, target, gap, count, count))
        if not count or gap > 0:
            self.add(Link(guard, source, target, gap, None, None))

    def add(self, link: Link) -> None:
        if link.guard != FALSE:
            self.links.setdefault((link.guard, link.source.view, link.target.view), []).append(link)
