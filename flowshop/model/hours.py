"""When a resource is open, in ticks."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

MOST_TICK_BITS = 4000
"""Of a tick's denominator. With more, adding two times exactly would be slow."""
FOREVER = 1 << (2 * MOST_TICK_BITS)
"""Later than any tick. Many unlike fractions can make a tick that small."""

Span = tuple[int, int]


@dataclass(frozen=True)
class Hours:
    """Open spans in order, each with the ticks counted before it. `worked` and `latest` give
    every end and gap.

    If there is a `period`, the spans from `repeat_from` on recur for good, and each round counts
    `gain` ticks. Otherwise the last span closes at FOREVER.
    """

    opens: tuple[int, ...]
    closes: tuple[int, ...]
    totals: tuple[int, ...]
    repeat_from: int = 0
    period: int = 0
    gain: int = 0

    @staticmethod
    def of(spans: Sequence[Span], repeat_from: int = 0, period: int = 0) -> "Hours":
        """The count passes 0 at tick 0."""
        if not period and (not spans or spans[-1][1] < FOREVER):
            spans = [*spans, (FOREVER, FOREVER)]
        before_start = sum(min(close, 0) - begin for begin, close in spans if begin < 0)
        lengths = [close - begin for begin, close in spans]
        totals = tuple(accumulate(lengths[:-1], initial=-before_start))
        opens, closes = zip(*spans, strict=True)
        gain = sum(lengths[repeat_from:]) if period else 0
        return Hours(opens, closes, totals, repeat_from, period, gain)

    def worked(self, tick: int) -> int:
        """The ticks counted up to this one."""
        rounds = self._rounds_before(tick - 1)
        tick -= rounds * self.period
        span = max(0, bisect_left(self.opens, tick) - 1)
        within = max(0, min(tick, self.closes[span]) - self.opens[span])
        return self.totals[span] + within + rounds * self.gain

    def latest(self, count: int) -> int:
        """The last tick by which no more than `count` are counted."""
        if count < self.totals[0]:
            return -FOREVER
        rounds = max(0, (count - self.totals[self.repeat_from]) // self.gain) if self.gain else 0
        count -= rounds * self.gain
        span = bisect_right(self.totals, count) - 1
        tick = min(self.opens[span] + count - self.totals[span], self.closes[span])
        return tick + rounds * self.period

    def reach(self, tick: int, ticks: int) -> int:
        """The first moment by which so many more are counted than at `tick`."""
        return self.latest(self.worked(tick) + ticks - 1) + 1

    def finish(self, start: int, work: int) -> int:
        return self.reach(start, work) if work else start

    def opening(self, tick: int) -> int:
        """The first open tick from this one on."""
        return self.latest(self.worked(tick))

    def spans(self, begin: int, end: int) -> Iterator[Span]:
        """The open spans, cut to the time from `begin` to `end`."""
        shift = self._rounds_before(begin) * self.period
        span = bisect_right(self.closes, begin - shift)
        while span < len(self.opens) or self.period:
            if span == len(self.opens):
                span, shift = self.repeat_from, shift + self.period
            if self.opens[span] + shift >= end:
                return
            yield max(begin, self.opens[span] + shift), min(end, self.closes[span] + shift)
            span += 1

    def time_for(self, ticks: int) -> int:
        """Once the spans recur, clock time enough to count so many from any moment."""
        return (ticks // self.gain + 1) * self.period if self.period else ticks

    @property
    def steady_from(self) -> int:
        """After this tick, every period is like the next."""
        if self.period:
            return self.opens[self.repeat_from]
        return max(tick for tick in (0, *self.opens[-1:], *self.closes[-2:]) if tick < FOREVER)

    def _rounds_before(self, tick: int) -> int:
        return max(0, (tick - self.opens[self.repeat_from]) // self.period) if self.period else 0


ROUND_THE_CLOCK = Hours.of([(-FOREVER, FOREVER)])
