"""Calendars as counts: how many ticks have been open by each tick, with 0 at the start."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import accumulate

from .clock import SECONDS, Span
from .facts import Facts, Op
from .work import require

Count = Callable[[int], int] | None
"""It never falls. None counts every tick."""

MOST_DAYS = 20 * 366


def first_with(count: Count, target: int, early: int, late: int) -> int:
    """The first tick from `early` on with that count or more; or `late`, if that is sooner."""
    if count is None:
        return max(early, min(target, late))
    while early < late:
        middle = (early + late) // 2
        early, late = (middle + 1, late) if count(middle) < target else (early, middle)
    return early


class Counts:
    """`origin` lies before all that happens. From `steady` on, each period is like the next."""

    def __init__(self, facts: Facts) -> None:
        self._facts, clock = facts, facts.clock
        self.origin = min([0, *(op.begun[0] for op in facts.ops if op.begun)]) - 1
        ends = [end for each in facts.shop.machines for _, end in (*each.down, *each.extra)]
        last = [clock.at(end, ending=True) for end in ends]
        holidays = clock.calendar.holidays if clock.calendar else ()
        last += (clock.on_the_clock(day, ending=True) for day in holidays)
        self.steady = max([0, *last]) // facts.span + 1
        self.made: dict[tuple[Span, ...], Count] = {}
        self._by_machines: dict[tuple[int, ...], Count] = {}

    @cached_property
    def period(self) -> int:
        """A week on the clock; without a calendar, a tick."""
        clock = self._facts.clock
        return self._facts.ticks(7 * SECONDS["d"] * clock.second) if clock.calendar else 1

    def of(self, *machines: int) -> Count:
        """The plan's ticks in which all these are open."""
        if self._facts.clock.runs_on and machines not in self._by_machines:
            spans = self._facts.clock.open_spans(machines, *self._listed)
            self._by_machines[machines] = self._count(spans)
        return self._by_machines.get(machines)

    @cached_property
    def working(self) -> Count:
        """The shop's working time, by the tick on the clock."""
        clock = self._facts.clock
        return self._count(clock.working_spans(*self._listed)) if clock.pauses else None

    @cached_property
    def passing(self) -> Count:
        """Its inverse: the clock time at which so much has been worked. It leaps at each pause."""
        working = self.working
        return working and cache(
            lambda worked: first_with(
                working, worked, 0, self.steady + self.longest(working, worked)
            )
        )

    @cached_property
    def lateness(self) -> Count:
        """What counts a job's end, to set it beside its due date."""
        facts = self._facts
        if facts.is_dated and facts.shop.lateness == "clock" and not facts.clock.runs_on:
            return self.passing
        return self.working if facts.skips_pauses else None

    def gain(self, count: Count) -> int:
        """What it counts in a steady period."""
        return count(self.steady + self.period) - count(self.steady) if count else self.period

    def longest(self, count: Count, ticks: int) -> int:
        """Clock time in which a steady calendar surely counts so many, if it ever counts again."""
        return (ticks // max(1, self.gain(count)) + 1) * self.period if count else ticks

    def finish(self, count: Count, start: int, work: int) -> int:
        """No work that needs so many open ticks from `start` on ends sooner."""
        latest = max(start, self.steady) + self.longest(count, work)
        return first_with(count, (count or int)(start) + work, start, latest)

    def unhindered(self) -> tuple[dict[Op, int], list[int]]:
        """When each operation would be ready, and each job end, if none ever had to queue."""
        ready = {op: op.ready for op in self._facts.ops}

        def end(op: Op) -> int:
            ways = ((self.of(machine, *op.uses), length) for machine, length in op.lengths.items())
            return op.begun[1] if op.begun else min(self.finish(c, ready[op], n) for c, n in ways)

        for first, second, gap in self._facts.sure_arcs:
            ready[second] = max(ready[second], end(first) + gap)
        return ready, [max(0, *map(end, route)) for route in self._facts.jobs]

    def common(self, machines: Sequence[int]) -> Count:
        """What counts the open ticks of each of these, or else every tick."""
        counts = {self.of(machine) for machine in machines}
        return counts.pop() if len(counts) == 1 else None

    @cached_property
    def _listed(self) -> Span:
        span, clock = self._facts.span, self._facts.clock
        begin, end = self.origin * span, (self.steady + self.period) * span
        is_near = not clock.calendar or end - begin <= MOST_DAYS * SECONDS["d"] * clock.second
        require(is_near, "The shop's dates span more than 20 years, which is too long to check.")
        return begin, end

    def _count(self, spans: Sequence[Span]) -> Count:
        if sum(close - opening for opening, close in spans) == self._listed[1] - self._listed[0]:
            return None
        opens = [self.origin, *(self._facts.ticks(opening) for opening, _ in spans)]
        lengths = [0, *(self._facts.ticks(close - opening) for opening, close in spans)]
        totals = list(accumulate(lengths, initial=0))

        def listed(tick: int) -> int:
            span = max(0, bisect_right(opens, tick) - 1)
            return totals[span] + max(0, min(tick - opens[span], lengths[span]))

        zero, gain = listed(0), totals[-1] - listed(self.steady)

        def count(tick: int) -> int:
            periods = max(0, (tick - self.steady) // self.period)
            return listed(tick - periods * self.period) + periods * gain - zero

        return self.made.setdefault(tuple(spans), cache(count))
