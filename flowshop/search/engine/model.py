"""What the engine is told: variables, links, clauses, resources and an objective."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from flowshop.search.engine.trail import FALSE, NONE, TRUE


class Point(NamedTuple):
    """A moment: a variable's own view, plus a constant."""

    view: int
    offset: int = 0

    def plus(self, ticks: int) -> "Point":
        return Point(self.view, self.offset + ticks)


def fixed(moment: int) -> Point:
    return Point(TRUE, moment - 1)


class Holder(NamedTuple):
    """A task on a resource. `task` is NONE where it stands for the state before any."""

    task: int
    start: Point
    until: Point
    present: int = TRUE
    amount: int = 1
    length: int = 0
    rank: int = TRUE


@dataclass
class Pool:
    """A resource as the engine sees it: see `Holders` and `Clashes`.

    Without `before` it only repeats what others say, for the sake of its load.
    """

    capacity: int
    hours: int
    holders: list[Holder]
    before: list[list[int]] | None = None
    neighbours: list[list[int]] | None = None
    is_chained: bool = False


@dataclass
class Model:
    """`reach` is further from 0 than any time. The arrays are those of `Edges`."""

    reach: int
    low: list[int] = field(default_factory=lambda: [1, 0])
    may_branch: list[int] = field(default_factory=lambda: [0])
    facts: list[tuple[int, int]] = field(default_factory=list)
    clauses: list[Sequence[int]] = field(default_factory=list)
    groups: list[Sequence[int]] = field(default_factory=list)
    pools: list[Pool] = field(default_factory=list)
    objective: int = TRUE
    terms: list[tuple[int, int]] = field(default_factory=list)

    ends: list[int] = field(default_factory=list)
    weight: list[int] = field(default_factory=list)
    guard: list[int] = field(default_factory=list)
    bend: list[int] = field(default_factory=list)
    bend_ticks: list[int] = field(default_factory=list)
    bend_hours: list[int] = field(default_factory=list)
    bend_offset: list[int] = field(default_factory=list)

    def variable(self, least: int, most: int, *, may_branch: bool = False) -> int:
        self.low += (least, 1 - most)
        self.may_branch.append(may_branch)
        return len(self.low) - 2

    def boolean(self, *, may_branch: bool = True) -> int:
        return self.variable(0, 1, may_branch=may_branch)

    def moment(self) -> Point:
        """One that nothing bounds yet."""
        return Point(self.variable(-self.reach, self.reach))

    def keep_within(self, point: Point, least: int | None, most: int | None) -> None:
        if least is not None:
            self.facts.append((point.view, self._clipped(least - point.offset)))
        if most is not None:
            self.facts.append((point.view ^ 1, self._clipped(1 - most + point.offset)))

    def clause(self, booleans: Iterable[int]) -> None:
        """At least one of them holds."""
        kept = [boolean for boolean in dict.fromkeys(booleans) if boolean != FALSE]
        if TRUE in kept or any(boolean ^ 1 in kept for boolean in kept[:3]):
            return
        if len(kept) > 1:
            self.clauses.append(kept)
        else:
            self.facts.append((kept[0] if kept else FALSE, 1))

    def one_of(self, count: int) -> list[int]:
        """Booleans of which exactly one holds. The search tries the first one first."""
        if count == 1:
            return [TRUE]
        first = self.boolean()
        options = (
            [first, first ^ 1]
            if count == 2
            else [first, *(self.boolean() for _ in range(count - 1))]
        )
        self.clause(options)
        for index, one in enumerate(options):
            for other in options[:index]:
                self.clause((one ^ 1, other ^ 1))
        self.groups.append(options)
        return options

    def any_of(self, options: Sequence[int]) -> int:
        """A Boolean that holds just when one of these does."""
        if len(options) == 1:
            return options[0]
        some = self.boolean()
        self.clause((some ^ 1, *options))
        for option in options:
            self.clause((option ^ 1, some))
        return some

    def implied_by(self, conditions: Iterable[int]) -> int:
        """A Boolean that holds when all of these do."""
        needed = [boolean for boolean in conditions if boolean != TRUE]
        if len(needed) < 2 or FALSE in needed:
            return FALSE if FALSE in needed else needed[0] if needed else TRUE
        together = self.boolean(may_branch=False)
        self.clause((together, *(boolean ^ 1 for boolean in needed)))
        return together

    def link(self, source: Point, target: Point, gap: int = 0, guard: int = TRUE) -> None:
        """If the guard holds, the target is at least `gap` after the source."""
        if guard != FALSE:
            self.ends += (source.view, target.view ^ 1)
            self.weight.append(self._clipped(source.offset + gap - target.offset))
            self.guard.append(guard)
            self.bend.append(NONE)

    def counted_link(
        self, source: Point, target: Point, ticks: int, hours: tuple[int, int], guard: int = TRUE
    ) -> None:
        """The same, where one calendar counts the source and another the target."""
        if guard == FALSE:
            return
        is_forward = hours[0] == hours[1] and ticks > 0
        self.link(source, target, ticks if is_forward or not any(hours) else -2 * self.reach, guard)
        if any(hours):
            self.bend[-1] = len(self.bend_ticks)
            self.bend_ticks.append(self._clipped(ticks))
            self.bend_hours += hours
            self.bend_offset += (source.offset, -target.offset)

    def _clipped(self, ticks: int) -> int:
        return max(-3 * self.reach, min(ticks, 3 * self.reach))
