"""A time scale on which nights and days off take little room.

A plan in clock time would otherwise be three quarters closed time, with bars too thin to read.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, islice
from typing import NamedTuple

from flowshop.formats.export.timetable import Timetable
from flowshop.model.hours import Span
from flowshop.views.svg import Scale

_SHORTEST_NIGHT_SECONDS = 4 * 3600
_MOST_SPANS = 2000
_MOST_KEPT_SECONDS = 3600
_MOST_KEPT_SHARE = 1 / 40
"""A night is drawn an hour long, but no longer than this part of all other time."""


class Nights(NamedTuple):
    """Stretches in which the whole shop is closed. Each is drawn as if it took `kept` ticks."""

    spans: Sequence[Span] = ()
    kept: float = 0


@dataclass(frozen=True)
class TimeScale(Scale):
    nights: Nights

    def __call__(self, value: float) -> float:
        if not self.nights.spans:
            return self.start + (value - self.low) * self.length / (self.high - self.low)
        return self.start + (self._folded(value) - self._origin) * self.zoom

    @cached_property
    def zoom(self) -> float:
        """The pixels for a tick outside the nights."""
        return self.length / (self._folded(self.high) - self._origin)

    def part(self, first: float, last: float) -> "TimeScale":
        """The scale of what lies between two shares of this one's length."""
        length = self._folded(self.high) - self._origin
        low, high = (self._unfolded(self._origin + share * length) for share in (first, last))
        return replace(self, low=low, high=high) if self._folded(low) < self._folded(high) else self

    def value_at(self, x: float) -> float:
        """The tick that is drawn at this pixel."""
        return self._unfolded(self._origin + (x - self.start) / self.zoom)

    def morning(self, value: float) -> float:
        """The end of the night that this tick lies in, or else the tick itself."""
        turn = bisect_right(self._knots[0], value)
        return self._knots[0][turn] if turn % 2 else value

    def is_last_morning(self, value: float) -> bool:
        """Whether a night ends there, and the scale does not go on after it."""
        return value >= self.high and any(value == end for _, end in self.nights.spans)

    @cached_property
    def _origin(self) -> float:
        return self._folded(self.low)

    @cached_property
    def _knots(self) -> tuple[list[float], list[float]]:
        """Where each night begins and ends: in ticks, and once the nights are shortened."""
        spans, kept = self.nights
        ticks: list[float] = [tick for span in spans for tick in span]
        saved = list(accumulate((end - begin - kept for begin, end in spans), initial=0.0))
        return ticks, [tick - saved[(turn + 1) // 2] for turn, tick in enumerate(ticks)]

    def _folded(self, value: float) -> float:
        return _between(value, *self._knots)

    def _unfolded(self, value: float) -> float:
        return _between(value, *reversed(self._knots))


def _between(value: float, given: Sequence[float], wanted: Sequence[float]) -> float:
    """The line through the knots, which runs on with a slope of 1 at both sides."""
    if not given:
        return value
    turn = bisect_right(given, value)
    knot, slope = max(0, turn - 1), 1.0
    if turn % 2:
        slope = (wanted[turn] - wanted[knot]) / (given[turn] - given[knot])
    return wanted[knot] + (value - given[knot]) * slope


def nights_of(table: Timetable, begin: int, end: float) -> Nights:
    """None in a plan of so many days that they could not be told apart."""
    shop = table.shop
    if shop.calendar is None or not shop.timescale.is_clock:
        return Nights()
    inside = {table.hours(each.machine) for each in table.busy_stations if not each.is_outside}
    lists = [list(islice(hours.spans(begin, int(end)), _MOST_SPANS)) for hours in inside]
    if not any(lists) or max(map(len, lists)) == _MOST_SPANS:
        return Nights()
    tick_seconds = table.problem.tick * shop.timescale.seconds
    nights, reached = [], begin
    for opens, closes in sorted([*(span for spans in lists for span in spans), (int(end),) * 2]):
        if (opens - reached) * tick_seconds >= _SHORTEST_NIGHT_SECONDS:
            nights.append((reached, opens))
        reached = max(reached, closes)
    days = end - begin - sum(until - since for since, until in nights)
    return Nights(nights, min(float(_MOST_KEPT_SECONDS / tick_seconds), days * _MOST_KEPT_SHARE))
