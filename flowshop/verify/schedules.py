"""A whole schedule against its shop, and its value."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise, repeat
from typing import Any, Protocol

from .clock import Clock, Time
from .gaps import check_link, check_precedence, check_remaining_steps, check_route
from .queues import check_queues
from .work import BreachError, Work, check_begun, check_planned

Rows = Sequence[Sequence[int]]


class Timed(Protocol):
    """Rows are indexed [job][step], and queues [machine][unit]. Times are counted in ticks."""

    @property
    def starts(self) -> Rows: ...
    @property
    def ends(self) -> Rows: ...
    @property
    def machines(self) -> Rows: ...
    @property
    def queues(self) -> Sequence[Sequence[Sequence[tuple[int, int]]]]: ...
    @property
    def walks(self) -> Mapping[int, Sequence[int]]: ...


def checked_value(shop: Any, timing: Timed, tick: Time, objective: str) -> Time:
    """The schedule's value. Raises BreachError if it breaks any demand of the shop."""
    clock = Clock(shop, tick.denominator)
    now = max(0, clock.at(shop.now))
    tick = clock.scaled(tick)
    routes = _work(shop, timing, tick)
    for index, route in enumerate(routes):
        job, has_begun = route[0].job, False
        ready = max(now, clock.promised(job.release)) if job.release else now
        for work in route:
            if work.step.actual:
                check_begun(work, clock, now)
                has_begun = True
            else:
                check_planned(work, clock, ready)
        walk = _walk(route, timing.walks.get(index)) if job.any_route else route
        check_route(walk, clock, now)
        if has_begun:
            check_remaining_steps(walk)
    _check_resources(routes, timing, clock)
    jobs = {route[0].job.name: route for route in routes}
    check_precedence(jobs)
    for link in shop.links:
        check_link(link, jobs, clock, now)
    return _value([max(0, *ends) * tick for ends in timing.ends], clock, objective)


def _work(shop: Any, timing: Timed, tick: Time) -> list[list[Work]]:
    shape = [len(job.operations) for job in shop.jobs]
    if any(list(map(len, rows)) != shape for rows in (timing.starts, timing.ends, timing.machines)):
        raise BreachError("The schedule does not give one start to each operation.")
    names = [machine.name for machine in shop.machines]
    position = {name: index for index, name in enumerate(names)}
    alone: list[tuple[int, ...]] = [(index,) for index in range(len(names))]

    def work(job: Any, step: Any, start: int, end: int, machine: int) -> Work:
        name, option, resources = names[machine], step, alone[machine]
        if step.options:
            option = next((o for o in step.options if o.machine == name), step.options[0])
        if step.uses:
            resources += tuple(position[used] for used in step.uses if used != name)
        return Work(job, step, option, resources, start * tick, end * tick, end * tick, name)

    rows = zip(shop.jobs, timing.starts, timing.ends, timing.machines, strict=True)
    return [
        list(map(work, repeat(job), job.operations, starts, ends, machines))
        for job, starts, ends, machines in rows
    ]


def _walk(route: list[Work], steps: Sequence[int] | None) -> list[Work]:
    """The operations in the order taken. On an open route, history comes first."""
    if len(route) == 1:
        return route
    route[0].require(sorted(steps or ()) == list(range(len(route))), "has no complete route")
    walk = [route[step] for step in steps or ()]
    for before, work in pairwise(walk):
        is_in_turn = before.step.actual and before.end <= work.end
        work.require(not work.step.actual or is_in_turn, "is out of its turn")
    return walk


def _check_resources(routes: list[list[Work]], timing: Timed, clock: Clock) -> None:
    machines = clock.shop.machines
    if len(timing.queues) != len(machines):
        raise BreachError("The schedule does not give queues to each machine.")
    needs: list[dict[int, int]] = [{} for _ in machines]
    for route in routes:
        for work in route:
            needs[work.resources[0]][id(work)] = 1
            for index in work.resources[1:] if work.step.uses else ():
                needs[index][id(work)] = work.step.uses[machines[index].name]
    for index, units in enumerate(timing.queues):
        if any(job < 0 or step < 0 for queue in units for job, step in queue):
            raise BreachError(f"{machines[index].name} serves an operation that there is not.")
        queues = [[routes[job][step] for job, step in queue] for queue in units]
        check_queues(index, queues, needs[index], clock)


def _value(ends: list[Time], clock: Clock, objective: str) -> Time:
    finished = list(zip(clock.shop.jobs, ends, strict=True))
    if objective == "makespan":
        return Fraction(max(ends), clock.scale)
    if objective == "total-completion":
        return Fraction(sum(job.weight * end for job, end in finished), clock.scale)
    late = [(job, _lateness(job, end, clock)) for job, end in finished if job.due is not None]
    if objective == "max-lateness":
        return Fraction(max(by for _, by in late), clock.scale)
    if objective == "total-tardiness":
        return Fraction(sum(job.weight * max(by, 0) for job, by in late), clock.scale)
    weight: Time = sum(job.weight for job, by in late if by > 0)
    return weight


def _lateness(job: Any, end: Time, clock: Clock) -> Time:
    if clock.shop.lateness == "working":
        return clock.working_between(clock.promised(job.due, ending=True), end)
    ended = end if clock.runs_on else clock.first_reaching(end)
    return ended - clock.on_the_clock(job.due, ending=True)
