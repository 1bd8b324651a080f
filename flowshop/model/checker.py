"""The independent checker.

It reads the shop as the user gave it, and shares no code with the methods or with the
conversion to ticks, so that a fault in either cannot hide itself.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from flowshop.model.errors import CheckError
from flowshop.model.numbers import Number
from flowshop.model.schedule import Schedule
from flowshop.model.shop import Objective, Shop

Span = tuple[int, int]


def checked_value(shop: Shop, schedule: Schedule, tick: Number, objective: Objective) -> Number:
    """The schedule's value. Raises CheckError if it breaks any constraint of the shop."""
    # All times are counted in 1/scale, which keeps the arithmetic in ints.
    scale = tick.denominator
    spans = _spans(shop, schedule, tick.numerator, scale)
    _check_queues(shop, schedule, spans, scale)
    _check_after(shop, spans)
    ends: list[Number] = [
        row[-1][1] if scale == 1 else Fraction(row[-1][1], scale) for row in spans
    ]
    return _value(shop, ends, objective)


def _scaled(number: Number, scale: int) -> int:
    whole, rest = divmod(number.numerator * scale, number.denominator)
    if rest:
        raise CheckError(f"The time {number} is not a whole number of ticks.")
    return whole


def _spans(shop: Shop, schedule: Schedule, per_tick: int, scale: int) -> list[list[Span]]:
    if list(map(len, schedule.starts)) != [len(job.operations) for job in shop.jobs]:
        raise CheckError("The schedule does not give one start to each operation.")
    spans = []
    for job, starts in zip(shop.jobs, schedule.starts, strict=True):
        end, wait, row = 0, shop.release_time(job), []
        for operation, ticks in zip(job.operations, starts, strict=True):
            start = ticks * per_tick
            if start < (end + _scaled(wait, scale) if wait else end):
                raise CheckError(
                    f"Job {job.name} starts on {operation.machine} before it is ready."
                )
            time = operation.time if job.quantity == 1 else operation.time * job.quantity
            end, wait = start + _scaled(time, scale), operation.lag
            row.append((start, end))
        spans.append(row)
    return spans


def _check_queues(shop: Shop, schedule: Schedule, spans: list[list[Span]], scale: int) -> None:
    if len(schedule.queues) != len(shop.machines):
        raise CheckError("The schedule does not give queues to each machine.")
    unserved = [[operation.machine for operation in job.operations] for job in shop.jobs]
    for machine, units in zip(shop.machines, schedule.queues, strict=True):
        if len(units) > machine.count:
            raise CheckError(f"The schedule uses more of {machine.name} than the shop has.")
        changes = bool(machine.setups or machine.family_setups)
        for queue in units:
            for job, step in queue:
                if job < 0 or step < 0 or unserved[job][step] != machine.name:
                    raise CheckError(f"{machine.name} serves an operation twice, or not its own.")
                unserved[job][step] = ""
            for (before, before_step), (after, step) in pairwise(queue):
                free = spans[before][before_step][1]
                if changes:
                    free += _scaled(machine.changeover(shop.jobs[before], shop.jobs[after]), scale)
                if spans[after][step][0] < free:
                    name = shop.jobs[after].name
                    raise CheckError(f"Job {name} starts on {machine.name} before it is free.")
    if any(map(any, unserved)):
        raise CheckError("An operation is in no queue.")
    if shop.arcs:
        _check_turns(shop, schedule)


def _check_turns(shop: Shop, schedule: Schedule) -> None:
    """Operations that take no time can tie on the clock, so "after" must hold in the queues too."""
    for machine, units in zip(shop.machines, schedule.queues, strict=True):
        for queue in units:
            last_turn = {shop.jobs[job].name: turn for turn, (job, _) in enumerate(queue)}
            for turn, (job, _) in enumerate(queue):
                for name in shop.jobs[job].after:
                    if last_turn.get(name, -1) > turn:
                        raise CheckError(
                            f"{machine.name} serves {name} after a job that follows it."
                        )


def _check_after(shop: Shop, spans: list[list[Span]]) -> None:
    position = {job.name: index for index, job in enumerate(shop.jobs)}
    for job, row in zip(shop.jobs, spans, strict=True):
        for name in job.after:
            earlier = zip(shop.jobs[position[name]].operations, spans[position[name]], strict=True)
            leaves = {operation.machine: end for operation, (_, end) in earlier}
            for operation, (start, _) in zip(job.operations, row, strict=True):
                if start < leaves.get(operation.machine, 0):
                    raise CheckError(f"Job {job.name} is not after {name} on {operation.machine}.")


def _value(shop: Shop, ends: Sequence[Number], objective: Objective) -> Number:
    if objective == "makespan":
        return max(ends)
    finished = list(zip(shop.jobs, ends, strict=True))
    if objective == "total-completion":
        return sum(job.weight * end for job, end in finished)
    late = [(job, end - due) for job, end in finished if (due := shop.due_time(job)) is not None]
    if objective == "max-lateness":
        return max(by for _, by in late)
    if objective == "total-tardiness":
        return sum(job.weight * max(by, 0) for job, by in late)
    return sum(job.weight for job, by in late if by > 0)
