"""What must lie between operations: routes, waits, batches, "after", assemblies and links."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from .clock import Clock, Span, Time
from .work import Work

Jobs = Mapping[str, Sequence[Work]]
"""Each job's operations as they are listed, by its name."""


def check_route(route: Sequence[Work], clock: Clock, now: Time) -> None:
    """`route` is in the order taken. Notes when each job leaves a machine that it blocks."""
    for before, work in pairwise(route):
        step = before.step
        if step.blocking:
            before.leaves = max(before.end, work.start)
        if work.step.actual:
            continue
        if step.transfer is not None and step.transfer < work.job.quantity:
            work.require(work.end >= before.end, "ends before its pieces have come")
            is_ready = all(
                _has_waited(step, *times, clock) for times in _batches(before, work, clock)
            )
        else:
            is_ready = _has_waited(step, before.end, work.start, clock)
        if not is_ready:
            work.fail("starts before it is ready")
        if step.max_wait is not None:
            latest = before.end + clock.scaled(step.max_wait)
            has_run_out = step.actual and latest < now
            work.require(has_run_out or work.start <= latest, "has waited too long")


def check_remaining_steps(route: Sequence[Work]) -> None:
    """A step that history has skipped still goes before those that remain."""
    remaining = [(place, work) for place, work in enumerate(route) if not work.step.actual]
    for (place, before), (later, work) in pairwise(remaining):
        work.require(later == place + 1 or work.start >= before.end, "skips a step")


def _has_waited(step: Any, ready: Time, needed: Time, clock: Clock) -> bool:
    if step.lag and clock.working_between(ready, needed) < clock.scaled(step.lag):
        return False
    return needed >= (ready + clock.scaled(step.wait) if step.wait else ready)


def _batches(giver: Work, taker: Work, clock: Clock) -> Iterator[tuple[Time, Time]]:
    """For each transfer batch, when it is ready and when it is needed."""
    size, quantity = giver.step.transfer, giver.job.quantity
    count = -(-quantity // size)
    given = clock.open_spans(giver.resources, giver.start, giver.end)
    taken = clock.open_spans(taker.resources, taker.start, taker.end)
    per_cycle = taker.step.per_cycle
    # Without pauses or cycles both moments move at a constant rate, so the outer batches decide.
    is_steady = max(len(given), len(taken)) <= 1 and not (per_cycle or giver.step.per_cycle)
    is_steady = is_steady and not (clock.runs_on and giver.step.lag)
    for batch in (0, 1, count - 2, count - 1) if is_steady else range(count):
        made = giver.run_time(min((batch + 1) * size, quantity))
        left = clock.scaled(giver.run_time(quantity) - made)
        cycles = batch * size // per_cycle if per_cycle else batch * size
        done = clock.scaled(taker.setup + taker.option.time * cycles) if batch else 0
        # Counted back from the end, the moment is the mirror image of one counted from the start.
        backwards = [(-close, -opening) for opening, close in reversed(given)]
        ready = -_moment_after(backwards, left, -giver.start) if left else giver.end
        yield ready, _moment_after(taken, done, taker.end)


def _moment_after(spans: Sequence[Span], work: Time, otherwise: Time) -> Time:
    """When work goes on once so much has been done."""
    for opening, close in spans:
        if work < close - opening:
            return opening + work
        work -= close - opening
    return otherwise


def check_precedence(jobs: Jobs) -> None:
    for route in jobs.values():
        job = route[0].job
        for name in job.after:
            for earlier in jobs[name]:
                for work in route:
                    is_too_soon = work.start < earlier.end and work.machine == earlier.machine
                    if is_too_soon and not work.step.actual:
                        work.fail(f"is not after {name}")
        for name in job.needs:
            finished = max(work.end for work in jobs[name])
            for work in route:
                work.require(work.step.actual or work.start >= finished, f"starts without {name}")


def check_link(link: Any, jobs: Jobs, clock: Clock, now: Time) -> None:
    source, target = (jobs[name][step - 1] for name, step, _ in (link.from_, link.to))
    begin, end = getattr(source, link.from_[2]), getattr(target, link.to[2])
    other = f"job {source.job.name}"
    if not target.step.actual:
        target.require(end >= begin + clock.scaled(link.min), f"comes too soon after {other}")
    if link.max is not None:
        latest = begin + clock.scaled(link.max)
        is_history = source.step.actual and (target.step.actual or latest < now)
        target.require(is_history or end <= latest, f"comes too long after {other}")
