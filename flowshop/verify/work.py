"""One operation as it is scheduled, and whether its own times are right."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NoReturn

from .clock import Clock, Time


class BreachError(Exception):
    """The schedule or the proof does not keep to the shop. The text says where."""


def require(holds: object, fault: str) -> None:
    if not holds:
        raise BreachError(fault)


@dataclass(slots=True)
class Work:
    """`resources` has the machine first. `leaves` is when the job moves off it."""

    job: Any
    step: Any
    option: Any
    resources: Sequence[int]
    start: Time
    end: Time
    leaves: Time
    machine: str

    def fail(self, fault: str) -> NoReturn:
        raise BreachError(f"Job {self.job.name} on {self.machine} {fault}.")

    def require(self, holds: object, fault: str) -> None:
        if not holds:
            self.fail(fault)

    @property
    def setup(self) -> Time:
        own: Time = self.step.setup
        return own if self.option is self.step else own + self.option.setup

    def run_time(self, pieces: Time) -> Time:
        per_cycle, each = self.step.per_cycle, self.option.time
        time: Time = each * (pieces if per_cycle is None else -(-pieces // per_cycle))
        return time


def check_planned(work: Work, clock: Clock, now: Time) -> None:
    """For an operation that has not begun."""
    step, start, end = work.step, work.start, work.end
    length = clock.scaled(work.setup + work.run_time(work.job.quantity))
    if work.option.machine != work.machine:
        work.fail("is on a machine that cannot do it")
    if start < now:
        work.fail("starts before it is ready")
    if not (_takes(work, clock, start, length) if clock.runs_on else end == start + length):
        work.fail("does not take its time")
    if clock.runs_on:
        work.require(clock.open_time(work.resources, start, start + 1) == 1, "starts while closed")
    if not step.may_pause and length:
        work.require(_clock_length(work, clock) == length, "pauses, which it may not")
    if work.job.deadline is not None:
        work.require(end <= clock.promised(work.job.deadline, ending=True), "misses its deadline")
    if step.pin:
        work.require(step.pin.machine in (None, work.machine), "is pinned to another machine")
        work.require(_keeps_start(work, clock), "does not start when it is pinned")


def check_begun(work: Work, clock: Clock, now: Time) -> None:
    """History breaks no rule, but it must be told as it was."""
    actual, quantity = work.step.actual, work.job.quantity
    work.require(work.machine == (actual.machine or work.option.machine), "ran on another machine")
    work.require(work.start == clock.at(actual.start), "began at another time")
    setup = clock.scaled(work.setup)
    if actual.end is not None:
        is_right = work.end == clock.at(actual.end, ending=True)
    elif actual.done is None:
        length = setup + clock.scaled(work.run_time(quantity))
        is_overdue = (
            clock.open_time(work.resources, work.start, now) >= length and work.start <= now
        )
        is_right = work.end == now if is_overdue else _takes(work, clock, work.start, length)
    else:
        resumes = max(now, work.start)
        left = clock.scaled(work.run_time(max(0, quantity - actual.done)))
        if not actual.done:
            left += max(0, setup - clock.open_time(work.resources, work.start, resumes))
        is_right = _takes(work, clock, resumes, left)
    work.require(is_right, "does not end as its progress says")


def _takes(work: Work, clock: Clock, start: Time, length: Time) -> bool:
    """Whether it ends at the first moment at which so much open time has passed."""
    if not clock.runs_on or not length:
        return work.end == start + length
    spans = clock.open_spans(work.resources, start, work.end)
    return sum(close - opening for opening, close in spans) == length and spans[-1][1] == work.end


def _clock_length(work: Work, clock: Clock) -> Time:
    if clock.runs_on:
        return work.end - work.start
    return clock.first_reaching(work.end) - _clock_start(work, clock)


def _clock_start(work: Work, clock: Clock) -> Time:
    """In working time, a start on a pause is the moment after it."""
    return clock.first_reaching(work.start + 1) - 1


def _keeps_start(work: Work, clock: Clock) -> bool:
    pinned = work.step.pin.start
    if isinstance(pinned, datetime) and not clock.runs_on:
        return _clock_start(work, clock) == clock.on_the_clock(pinned)
    return pinned is None or work.start == clock.at(pinned)
