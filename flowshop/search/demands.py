"""The demands of a shop that can rule out every schedule, and the shop with only some of them."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from flowshop.model.given import Instant
from flowshop.model.job import Event, Job
from flowshop.model.machine import NEVER, Changeover, Machine
from flowshop.model.numbers import Number, show
from flowshop.model.operation import Operation
from flowshop.model.shop import Shop

Place = tuple[Any, ...]
"""A field's name, and the positions or names that lead to it."""

_LIFTED = {"pin": None, "max_wait": None, "blocking": False, "may_pause": True}


class Demand(NamedTuple):
    place: Place
    words: str


def demands_of(shop: Shop) -> list[Demand]:
    found = []
    for index, job in enumerate(shop.jobs):
        if job.deadline is not None:
            found.append(Demand(("deadline", index), deadline_words(shop, job)))
        for number, step in enumerate(job.operations):
            for name, lifted in _LIFTED.items():
                if getattr(step, name) != lifted:
                    found.append(Demand((name, index, number), step_words(shop, job, step, name)))
    for index, link in enumerate(shop.links):
        gap = f"at least {length_words(shop, link.min)}"
        if link.max == link.min:
            gap = f"exactly {length_words(shop, link.min)}"
        elif link.max is not None:
            gap = f"{show(link.min)} to {length_words(shop, link.max)}"
        events = _event_words(shop, link.to), _event_words(shop, link.from_)
        found.append(Demand(("link", index), f"The {events[0]} comes {gap} after the {events[1]}"))
    for machine in shop.machines:
        for name, before, row in _changeover_rows(machine):
            for after in (after for after, time in row.items() if time == NEVER):
                turn = "goes first" if before is None else f"directly follows {before}"
                words = f"{after} never {turn} on {machine.name}"
                found.append(Demand((name, machine.name, before, after), words))
    return found


def deadline_words(shop: Shop, job: Job) -> str:
    assert job.deadline is not None
    if isinstance(job.deadline, Number):
        deadline = shop.timescale.promised_time(job.deadline, ending=True)
        return f"{job.name} must end by {moment_words(shop, deadline, ending=True)}"
    return f"{job.name} must end by {moment_words(shop, job.deadline)}"


def step_words(shop: Shop, job: Job, step: Operation, field: str) -> str:
    if field == "pin":
        assert step.pin is not None
        start = "" if step.pin.start is None else f" at {moment_words(shop, step.pin.start)}"
        return f"{job.name} is pinned to {step.pin.machine or step.place}{start}"
    if field == "max_wait":
        longest = f"waits at most {length_words(shop, step.max_wait or 0)}"
        return f"{job.name} {longest if step.max_wait else 'cannot wait'} after {step.place}"
    if field == "blocking":
        return f"{job.name} blocks {step.place} until its next step starts"
    return f"{job.name} may not pause on {step.place}"


def length_words(shop: Shop, time: Number) -> str:
    return f"{show(time)} {shop.unit}" if shop.unit else show(time)


def moment_words(shop: Shop, instant: Instant, *, ending: bool = False) -> str:
    moment = shop.clock(instant, ending=ending) if isinstance(instant, Number) else instant
    if moment is None:
        assert isinstance(instant, Number)
        return length_words(shop, instant)
    text = str(moment)
    return text.removesuffix(":00") if text.count(":") == 2 else text


def _event_words(shop: Shop, event: Event) -> str:
    name, step, side = event
    return f"{side} of {name} on {shop.jobs[shop.job_index[name]].operations[step - 1].place}"


def _changeover_rows(
    machine: Machine,
) -> Iterator[tuple[str, str | None, Mapping[str, Changeover]]]:
    yield "first_setups", None, machine.first_setups
    for name in ("setups", "family_setups"):
        yield from ((name, before, row) for before, row in getattr(machine, name).items())


def with_only(shop: Shop, kept: Collection[Place]) -> Shop:
    """If this shop has no schedule, the real one has none."""

    def operation(step: Operation, *place: int) -> Operation:
        lifted: dict[str, Any] = {n: v for n, v in _LIFTED.items() if (n, *place) not in kept}
        return step if step.is_simple else replace(step, **lifted)

    def row(times: Mapping[str, Changeover], *place: str | None) -> dict[str, Changeover]:
        return {b: 0 if t == NEVER and (*place, b) not in kept else t for b, t in times.items()}

    jobs = [
        replace(
            job,
            operations=tuple(operation(step, index, k) for k, step in enumerate(job.operations)),
            deadline=job.deadline if ("deadline", index) in kept else None,
        )
        for index, job in _jobs_that_matter(shop, kept)
    ]
    machines = [
        replace(
            m,
            setups={a: row(r, "setups", m.name, a) for a, r in m.setups.items()},
            family_setups={
                a: row(r, "family_setups", m.name, a) for a, r in m.family_setups.items()
            },
            first_setups=row(m.first_setups, "first_setups", m.name, None),
        )
        for m in shop.machines
    ]
    if shop.timescale.is_clock:  # An empty downtime keeps the plan's numbers on the clock.
        machines[0] = replace(machines[0], down=(*machines[0].down, (0, 0)))
    links = (link for index, link in enumerate(shop.links) if ("link", index) in kept)
    return replace(shop, jobs=tuple(jobs), machines=tuple(machines), links=tuple(links))


def _jobs_that_matter(shop: Shop, kept: Collection[Place]) -> list[tuple[int, Job]]:
    """The others could go last. With changeovers none is left out, as one can shorten another's."""
    if any(machine.changes_over for machine in shop.machines):
        return list(enumerate(shop.jobs))
    waiting = [place[1] for place in kept if place[0] != "link"]
    for link in (shop.links[place[1]] for place in kept if place[0] == "link"):
        waiting += (shop.job_index[event[0]] for event in (link.from_, link.to))
    waiting += (k for k, job in enumerate(shop.jobs) if any(s.actual for s in job.operations))
    waiting = waiting or [0]
    found: set[int] = set()
    while waiting:
        if (index := waiting.pop()) not in found:
            found.add(index)
            job = shop.jobs[index]
            waiting += (shop.job_index[name] for name in job.after + job.needs)
    return [(index, shop.jobs[index]) for index in sorted(found)]
