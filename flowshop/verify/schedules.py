"""A whole schedule against its shop, and its value."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, Protocol

from .clock import Clock, Time
from .gaps import check_link, check_precedence, check_route
from .queues import check_queues
from .work import BreachError, Work, check_begun, check_planned

Rows = Sequence[Sequence[int]]


class Timing(Protocol):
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


def checked_value(shop: Any, timing: Timing, tick: Time, objective: str) -> Time:
    """The schedule's value. Raises BreachError if it breaks any demand of the shop."""
    clock = Clock(shop, tick.denominator)
    now = max(0, clock.at(shop.now))
    routes = _work(shop, timing, clock.scaled(tick))
    for index, route in enumerate(routes):
        ready = max(now, clock.promised(route[0].job.release))
        for work in route:
            if work.step.actual:
                check_begun(work, clock, now)
            else:
                check_planned(work, clock, ready)
        walk = _walk(route, timing.walks.get(index))
        for work, following in pairwise(walk):
            if work.step.blocking:
                work.leaves = max(work.end, following.start)
        check_route(walk, clock, now)
    _check_resources(routes, timing, clock)
    jobs = {route[0].job.name: route for route in routes}
    check_precedence(jobs)
    for link in shop.links:
        check_link(link, jobs, clock, now)
    return _value([max(0, *(work.end for work in route)) for route in routes], clock, objective)


def _work(shop: Any, timing: Timing, tick: Time) -> list[list[Work]]:
    shape = [len(job.operations) for job in shop.jobs]
    if any(list(map(len, rows)) != shape for rows in (timing.starts, timing.ends, timing.machines)):
        raise BreachError("The schedule does not give one start to each operation.")
    names = [machine.name for machine in shop.machines]
    position = {name: index for index, name in enumerate(names)}
    routes = []
    for job, *rows in zip(shop.jobs, timing.starts, timing.ends, timing.machines, strict=True):
        route = []
        for step, start, end, machine in zip(job.operations, *rows, strict=True):
            name, option, resources = names[machine], step, [machine]
            if step.options:
                option = next((o for o in step.options if o.machine == name), step.options[0])
            if step.uses:
                resources += [position[used] for used in step.uses if used != name]
            route.append(
                Work(job, step, option, resources, start * tick, end * tick, end * tick, name)
            )
        routes.append(route)
    return routes


def _walk(route: list[Work], steps: Sequence[int] | None) -> list[Work]:
    """The operations in the order taken. On an open route, history comes first."""
    if not route[0].job.any_route or len(route) == 1:
        return route
    route[0].require(sorted(steps or ()) == list(range(len(route))), "has no complete route")
    walk = [route[step] for step in steps or ()]
    for before, work in pairwise(walk):
        is_in_turn = before.step.actual and before.end <= work.end
        work.require(not work.step.actual or is_in_turn, "is out of its turn")
    return walk


def _check_resources(routes: list[list[Work]], timing: Timing, clock: Clock) -> None:
    machines = clock.shop.machines
    if len(timing.queues) != len(machines):
        raise BreachError("The schedule does not give queues to each machine.")
    needs: list[dict[int, int]] = [{} for _ in machines]
    for route in routes:
        for work in route:
            needs[work.resources[0]][id(work)] = 1
            for index in work.resources[1:]:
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
