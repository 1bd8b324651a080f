"""Kernel: the problem's calendars, as `model.hours.Hours` reads them."""

from collections.abc import Sequence
from itertools import accumulate

from flowshop.model.hours import Hours
from flowshop.wasm import Fields, Ints, Kernel, Longs

FAR = 1 << 58


class Shifts(Kernel):
    """Calendar c has the spans from `spans_from[c]` up to `spans_from[c + 1]`."""

    far: int  # stands for FOREVER, and leaves room to add to it
    spans_from: Ints
    opens: Longs
    closes: Longs
    totals: Longs
    repeat_from: Ints
    period: Longs
    gain: Longs

    def worked(self, hours: int, tick: int) -> int:
        """The ticks that a calendar counts up to this one."""
        if hours == 0:
            return tick
        period, counted = self.period[hours], 0
        beyond = tick - 1 - self.opens[self.repeat_from[hours]]
        if 0 < period <= beyond:
            rounds = beyond // period
            tick -= rounds * period
            counted = rounds * self.gain[hours]
        span = self.last_within(self.opens, hours, tick - 1)
        return counted + self.totals[span] + max(0, min(tick, self.closes[span]) - self.opens[span])

    def latest(self, hours: int, count: int) -> int:
        """The last tick by which it has counted no more than `count`."""
        if hours == 0:
            return count
        if count < self.totals[self.spans_from[hours]]:
            return -self.far
        gain, passed = self.gain[hours], 0
        beyond = count - self.totals[self.repeat_from[hours]]
        if 0 < gain <= beyond:
            rounds = min(beyond // gain, self.far // self.period[hours])
            count -= rounds * gain
            passed = rounds * self.period[hours]
        span = self.last_within(self.totals, hours, count)
        return passed + min(self.opens[span] + count - self.totals[span], self.closes[span])

    def reach(self, hours: int, tick: int, ticks: int) -> int:
        """The first moment by which it has counted so many more than at `tick`."""
        if hours == 0:
            return tick + ticks
        return self.latest(hours, self.worked(hours, tick) + ticks - 1) + 1

    def finish(self, hours: int, start: int, work: int) -> int:
        return self.reach(hours if work > 0 else 0, start, work)

    def opening(self, hours: int, tick: int) -> int:
        """The first open tick from this one on."""
        return tick if hours == 0 else self.latest(hours, self.worked(hours, tick))

    def last_within(self, values: Longs, hours: int, limit: int) -> int:
        """The last span whose value is at most `limit`, or else the first."""
        span = self.spans_from[hours]
        left = self.spans_from[hours + 1] - span
        while left > 1:
            half = left >> 1
            span = span + half if values[span + half] <= limit else span
            left -= half
        return span


def shifts_of(calendars: Sequence[Hours], reach: int) -> Fields:
    """No time is further from 0 than `reach`. The interpreter can take one of any size."""
    far = max(FAR, 16 * reach)

    def clipped(name: str) -> list[int]:
        return [max(-far, min(t, far)) for hours in calendars for t in getattr(hours, name)]

    spans_from = list(accumulate((len(hours.opens) for hours in calendars), initial=0))
    return {
        "far": far,
        "spans_from": spans_from,
        "opens": clipped("opens"),
        "closes": clipped("closes"),
        "totals": clipped("totals"),
        "repeat_from": [a + b.repeat_from for a, b in zip(spans_from, calendars, strict=False)],
        "period": [hours.period for hours in calendars],
        "gain": [hours.gain for hours in calendars],
    }
