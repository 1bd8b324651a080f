"""The times of a shop that its tick must divide."""

from collections.abc import Iterator

from flowshop.model.calendars import calendar_times
from flowshop.model.job import Job
from flowshop.model.machine import NEVER
from flowshop.model.numbers import Number
from flowshop.model.operation import Operation
from flowshop.model.shop import Shop


def times_of(shop: Shop, *, needs_calendar: bool) -> set[Number]:
    """All that a tick must divide, but for the due dates."""
    scale = shop.timescale
    times = {scale.plan_time(shop.now)}
    for job in shop.jobs:
        if job.release:
            times.add(shop.release_time(job))
        if job.deadline is not None:
            times.add(scale.promised_time(job.deadline, ending=True))
        for step in job.operations:
            if step.is_simple:
                times.add(step.setup + step.time * job.quantity)
            else:
                times.update(_rarer_times(shop, job, step))
                needs_calendar |= not step.may_pause
        for step in job.operations if job.any_route else job.operations[:-1]:
            times.add(step.lag)
            times.add(step.wait)
    times.update(gap or 0 for link in shop.links for gap in (link.min, link.max))
    for machine in shop.machines:
        _, table = machine.changeover_table(shop.jobs)
        times.update(time for row in table for time in row if time != NEVER)
    if needs_calendar or scale.is_clock:
        times.update(calendar_times(shop))
    return times


def _rarer_times(shop: Shop, job: Job, step: Operation) -> Iterator[Number]:
    plan_time = shop.timescale.plan_time
    yield from (option.setup + option.time * step.cycles(job.quantity) for option in step.choices)
    yield from (step.max_wait or 0, step.teardown)
    if step.transfer:
        yield from _batch_times(job, step.transfer)
    if step.pin and step.pin.start is not None:
        yield plan_time(step.pin.start)
    if actual := step.actual:
        yield plan_time(actual.start)
        if actual.end is not None:
            yield plan_time(actual.end, ending=True)
        elif actual.done:
            left = step.cycles(max(0, job.quantity - actual.done))
            yield from (option.time * left for option in step.choices)
        else:
            yield from (option.setup for option in step.choices)


def _batch_times(job: Job, size: Number) -> Iterator[Number]:
    """Every moment at which a transfer batch is ready, or is needed, is a sum of these."""
    for step in job.operations:
        for option in step.choices:
            yield option.setup
            yield option.time * (1 if step.per_cycle else size)
