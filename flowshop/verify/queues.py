"""Whether each resource serves all that needs it, one at a time on each of its units."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from .clock import Clock, Time
from .work import BreachError, Work


def check_queues(
    index: int, queues: Sequence[Sequence[Work]], needs: dict[int, int], clock: Clock
) -> None:
    """`needs` tells, by the `id` of each operation, how many units of the resource it takes."""
    machine = clock.shop.machines[index]
    if len(queues) > machine.count and not machine.outside:
        raise BreachError(f"The schedule uses more of {machine.name} than the shop has.")
    served: Counter[int] = Counter()
    for queue in queues:
        turns = set(map(id, queue))
        if len(turns) < len(queue) or not turns <= needs.keys():
            raise BreachError(f"{machine.name} serves an operation twice, or not its own.")
        served.update(turns)
    if machine.outside:
        return
    if dict(served) != needs:
        raise BreachError(f"An operation is in no queue of {machine.name}, or in too few or many.")
    units_with_history = sum(bool(queue and queue[0].step.actual) for queue in queues)
    for queue in queues:
        _check_turns(index, queue, clock, has_spare=units_with_history < machine.count)
        if any(work.start == work.end for work in queue):
            _check_after(index, queue)


def _check_turns(index: int, queue: Sequence[Work], clock: Clock, *, has_spare: bool) -> None:
    machine = clock.shop.machines[index]
    changes = machine.setups or machine.family_setups or machine.first_setups
    busy = f"starts before {machine.name} is free"
    before = None
    for work in queue:
        if work.step.actual:
            if before:
                work.require(before.step.actual and before.end <= work.end, "is out of its turn")
                work.require(before.end <= work.start or not has_spare, busy)
        else:
            free: Time = 0
            needed: Time = 0
            if before:
                is_machine = before.resources[0] == index
                free = before.leaves if is_machine else before.end
                needed = before.step.teardown if is_machine else 0
                if work.start < free:
                    work.fail(busy)
            if changes:
                time = changeover(machine, before, work)
                work.require(time != "never", "follows what it must never follow")
                needed += time
            if needed:
                is_ready = clock.open_time([index], free, work.start) >= clock.scaled(needed)
                work.require(is_ready, busy)
        before = work


def changeover(machine: Any, before: Work | None, work: Work) -> Any:
    by_job = by_family = machine.first_setups
    if before:
        by_job = machine.setups.get(before.job.name, {})
        by_family = machine.family_setups.get(before.job.family, {})
    return by_job.get(work.job.name, by_family.get(work.job.family, 0))


def _check_after(index: int, queue: Sequence[Work]) -> None:
    """Operations that take no time can tie on the clock, so "after" must hold in the queues too."""
    own = [work for work in queue if work.resources[0] == index]
    last_turn = {work.job.name: turn for turn, work in enumerate(own)}
    for turn, work in enumerate(own):
        for name in () if work.step.actual else work.job.after:
            if last_turn.get(name, -1) > turn:
                raise BreachError(f"{work.machine} serves {name} after a job that follows it.")
