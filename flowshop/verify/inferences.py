"""The rules of inference. Each narrows the bounds `low`, and loses no solution within them."""

from collections.abc import Callable, Sequence
from itertools import permutations

from .constraints import Holder, Link, Point, Pool
from .counts import Count, first_with
from .work import require

Bounds = list[int]
Inference = Callable[[Bounds], None]
Window = tuple[int, int, int, int]
"""A present holder's earliest start, latest end and work, in open ticks; and its operation."""


class NoSolutionError(Exception):
    """The bounds leave some variable without a value."""


def tighten(low: Bounds, view: int, value: int) -> None:
    if value > low[view]:
        low[view] = value
        if value + low[view ^ 1] > 1:
            raise NoSolutionError


def _least(low: Bounds, point: Point, count: Count = None) -> int:
    tick = low[point.view] + point.offset
    return count(tick) if count else tick


def _most(low: Bounds, point: Point, count: Count = None) -> int:
    tick = 1 - low[point.view ^ 1] + point.offset
    return count(tick) if count else tick


def _push(low: Bounds, point: Point, count: Count, target: int) -> None:
    """The count at the point is at least the target."""
    tick = first_with(count, target, _least(low, point), _most(low, point) + 1)
    tighten(low, point.view, tick - point.offset)


def _backwards(count: Count) -> Count:
    return count and (lambda tick: -count(-tick))


def mirrored(pool: Pool) -> Pool:
    """With time running backwards, a pool is still a pool. Each rule then bounds ends."""
    turned = [h._replace(start=h.until.mirrored(), until=h.start.mirrored()) for h in pool.holders]
    return Pool(pool.capacity, _backwards(pool.count), turned)


def nogood(views: Sequence[int], values: Sequence[int]) -> Inference:
    """These cannot all hold. So if all but one do, that one does not."""

    def infer(low: Bounds) -> None:
        left = None
        for view, value in zip(views, values):  # noqa: B905 (the hottest loop; the caller pairs them)
            if low[view] < value:
                if left:
                    return
                left = view ^ 1, 2 - value
        if not left:
            raise NoSolutionError
        tighten(low, *left)

    return infer


def links(between: Sequence[Link]) -> Inference:
    """A link bounds each side by the other if its guard holds, and else refutes the guard if the
    two sides cannot fit."""
    guard, (source, _), (target, _), *_ = between[0]
    gain, counted = _gain(between), [link for link in between if any(link[-2:])]

    def infer(low: Bounds) -> None:
        if gain is not None:
            if low[guard] > 0:
                tighten(low, target, low[source] + gain)
                tighten(low, source ^ 1, low[target ^ 1] + gain)
            elif low[source] + gain + low[target ^ 1] > 1:
                tighten(low, guard ^ 1, 1)
        for _, early, late, gap, early_count, late_count in counted:
            least, most = _least(low, early, early_count), _most(low, late, late_count)
            if low[guard] > 0:
                _push(low, late, late_count, least + gap)
                _push(low, early.mirrored(), _backwards(early_count), gap - most)
            elif least + gap > most:
                tighten(low, guard ^ 1, 1)

    return infer


def _gain(between: Sequence[Link]) -> int | None:
    """How far the target's variable must lie above the source's, by the links without a count."""
    plain = (link for link in between if not any(link[-2:]))
    return max((a.offset + gap - b.offset for _, a, b, gap, _, _ in plain), default=None)


def cycle(ring: Sequence[Sequence[Link]]) -> Inference:
    """Links that lead round to where they began cannot gain. So their guards do not all hold."""
    gains = [gain for between in ring if (gain := _gain(between)) is not None]
    sources, targets = [each[0].source.view for each in ring], [e[0].target.view for e in ring]
    require(sources[1:] + sources[:1] == targets, "These links form no ring.")
    require(len(gains) == len(ring) and sum(gains) > 0, "This ring gains nothing.")
    guards = list({between[0].guard for between in ring})
    return nogood(guards, [1] * len(guards))


def total(cost: int, terms: Sequence[tuple[int, int]]) -> Inference:
    """The cost is at least the weighted sum, so no term can rise by more than the slack allows."""

    def infer(low: Bounds) -> None:
        least = sum(weight * low[view] for view, weight in terms)
        tighten(low, cost, least)
        slack = 1 - low[cost ^ 1] - least
        for view, weight in terms:
            tighten(low, view ^ 1, 1 - low[view] - slack // weight)

    return infer


def _windows(low: Bounds, pool: Pool) -> list[Window]:
    windows = [
        (low[start] + after_start, 1 - low[until ^ 1] + after_until, amount * length, op)
        for op, (start, after_start), (until, after_until), present, amount, length in pool.holders
        if length and low[present] > 0
    ]
    if count := pool.count:
        windows = [(count(start), count(until), work, op) for start, until, work, op in windows]
    return sorted(windows)


def _finish(windows: Sequence[Window], capacity: int = 1) -> int:
    """No sooner can all be done, times the capacity: those that start from some moment on must
    all do their work after it. The windows are sorted, and there is at least one."""
    end = capacity * windows[0][0]
    for start, _, work, _ in windows:
        end = max(end, capacity * start) + work
    return end


def overload(pool: Pool, due: int) -> Inference:
    """The holders that must be done by `due` must fit before it."""

    def infer(low: Bounds) -> None:
        inside = [window for window in _windows(low, pool) if window[1] <= due]
        if inside and _finish(inside, pool.capacity) > pool.capacity * due:
            raise NoSolutionError

    return infer


def last(pool: Pool, holder: Holder, due: int) -> Inference:
    """If a holder and the others that are done by `due` do not fit before it, the holder is the
    one to end later. On one unit, it then starts after them all."""
    require(pool.capacity == 1, "This rule needs a pool of one unit.")

    def infer(low: Bounds) -> None:
        joint = [each for each in _windows(low, pool) if each[1] <= due or each[3] == holder.op]
        others = [window for window in joint if window[3] != holder.op]
        if 0 < len(others) < len(joint) and _finish(joint) > due:
            _push(low, holder.start, pool.count, _finish(others))

    return infer


def after(pool: Pool, holder: Holder) -> Inference:
    """On one unit, a holder starts after all the others that must start before it can end."""
    require(pool.capacity == 1, "This rule needs a pool of one unit.")

    def infer(low: Bounds) -> None:
        end = _least(low, holder.start, pool.count) + holder.length
        ahead = [w for w in _windows(low, pool) if w[1] - w[2] < end and w[3] != holder.op]
        if ahead and low[holder.present] > 0:
            _push(low, holder.start, pool.count, _finish(ahead))

    return infer


def room(pool: Pool, holder: Holder, tick: int) -> Inference:
    """If others surely leave a holder no room from `tick` until some moment, and it cannot be done
    by `tick`, it starts at that moment or later."""

    def infer(low: Bounds) -> None:
        if holder.length and low[holder.present] > 0:
            there = (h for h in pool.holders if h is not holder and low[h.present] > 0)
            sure = [(_least(low, h.until), h.amount) for h in there if _most(low, h.start) <= tick]
            use, reaches = holder.amount, _least(low, holder.start) + holder.length > tick
            for until, amount in sorted(sure, reverse=True):
                use += amount
                if reaches and use > pool.capacity and until > tick:
                    _push(low, holder.start, None, until)

    return infer


def crowd(pool: Pool, holders: Sequence[Holder]) -> Inference:
    """Of holders that need more units than there are, two share one, and one of those is first."""
    require(sum(holder.amount for holder in holders) > pool.capacity, "These holders have room.")
    views = {pool.before[a.op, b.op] ^ 1 for a, b in permutations(holders, 2)}
    views.update(holder.present for holder in holders)
    return nogood(list(views), [1] * len(views))


def neighbours(pool: Pool, first: Holder, second: Holder) -> Inference:
    """Two holders in order are neighbours if no third can lie between them."""
    a, b, before = first.op, second.op, pool.before
    needed, adjacent = (first.present, second.present, before[a, b]), pool.next[a, b]
    others = (each for each in pool.holders if each.op not in (a, b))
    between = [(each.present, before[a, each.op], before[each.op, b]) for each in others]

    def infer(low: Bounds) -> None:
        is_clear = all(any(low[boolean ^ 1] > 0 for boolean in third) for third in between)
        if is_clear and all(low[boolean] > 0 for boolean in needed):
            tighten(low, adjacent, 1)

    return infer
