"""A newer export of the same shop: what the planner has added to the older one is carried over."""

import re
from dataclasses import fields, replace
from typing import Any

from flowshop.model.job import Job
from flowshop.model.machine import Machine
from flowshop.model.operation import Actual, Operation
from flowshop.model.plan import matched
from flowshop.model.shop import Shop
from flowshop.model.text import listed

PART = re.compile("(?i)part|item|arti[ck]|product|material|descr|teil")
"""The labels of notes that are about what is made, and not about the order."""

_MOST_NAMED = 12
_JOB_FIELDS = ("due", "deadline", "release", "weight", "family")
_BARE_JOB, _BARE_MACHINE = Job("any", (Operation("any", 0),)), Machine("any")


def carried(old: Shop, new: Shop) -> Shop:
    """Whatever the new export says goes first. Both must have the same time unit."""
    unsaid = [
        name
        for name in _JOB_FIELDS
        if all(getattr(job, name) == getattr(_BARE_JOB, name) for job in new.jobs)
    ]
    has_operators = any(step.uses for job in new.jobs for step in job.operations)
    operators = None if has_operators else _usual_operators(old)

    def job_of(job: Job) -> Job:
        before = old.jobs[old.job_index[job.name]] if job.name in old.job_index else None
        olds = matched(before.operations if before else (), job.operations, _is_same_step)
        steps = (_step(*pair, operators) for pair in zip(olds, job.operations, strict=True))
        kept = {name: getattr(before, name) for name in unsaid if before}
        return replace(job, operations=tuple(steps), **kept)

    def has_same_steps(name: str) -> bool:
        lengths = {
            len(s.jobs[s.job_index[name]].operations) for s in (old, new) if name in s.job_index
        }
        return name in new.job_index and len(lengths) == 1

    links = (
        link for link in old.links if has_same_steps(link.from_[0]) and has_same_steps(link.to[0])
    )
    machines = {machine.name: _for_jobs_of(new, machine) for machine in old.machines}
    for machine in new.machines:
        machines[machine.name] = _machine(machines.get(machine.name, machine), machine)
    return replace(
        new,
        jobs=tuple(map(job_of, new.jobs)),
        machines=tuple(machines.values()),
        name=new.name or old.name,
        objective=old.objective if new.objective == "makespan" else new.objective,
        any_order=old.any_order or new.any_order,
        now=max(old.now, new.now, key=new.timescale.plan_time),
        links=new.links or tuple(links),
        lateness=old.lateness if new.lateness == "working" else new.lateness,
    )


def routings_of(shop: Shop) -> tuple[str, Shop] | None:
    """The label of a note, such as Part, that settles a job's steps; and a job for each part."""
    bare = [
        tuple(replace(step, actual=None, pin=None, uses={}) for step in job.operations)
        for job in shop.jobs
    ]
    labels = dict.fromkeys(label for job in shop.jobs for label in job.notes)
    for label in filter(PART.search, labels):
        routes: dict[str, tuple[Operation, ...]] = {}
        noted = ((job.notes.get(label), steps) for job, steps in zip(shop.jobs, bare, strict=True))
        if all(routes.setdefault(part, steps) == steps for part, steps in noted if part):
            return label, Shop(tuple(Job(*route) for route in routes.items()), unit=shop.unit)
    return None


def comings_and_goings(old: Shop, new: Shop) -> str:
    def told(lead: str, shop: Shop, other: Shop) -> str:
        names = [job.name for job in shop.jobs if job.name not in other.job_index]
        return f"{lead}: {listed(names, _MOST_NAMED) or 'none'}."

    return f"{told('New', new, old)} {told('Gone', old, new)}"


def _is_same_step(old: Operation, new: Operation) -> bool:
    is_named_alike = old.name == new.name or not (old.name and new.name)
    return is_named_alike and not set(old.machines).isdisjoint(new.machines)


def _usual_operators(shop: Shop) -> dict[tuple[str, ...], dict[str, int]]:
    """What every step on these machines uses, and so a new job's step will too."""
    usual: dict[tuple[str, ...], dict[str, int]] = {}
    for step in (step for job in shop.jobs for step in job.operations):
        known = usual.get(step.machines, step.uses)
        usual[step.machines] = {name: n for name, n in known.items() if step.uses.get(name) == n}
    return usual


def _step(
    old: Operation | None, new: Operation, operators: dict[tuple[str, ...], dict[str, int]] | None
) -> Operation:
    if operators is not None:
        uses = old.uses if old else operators.get(new.machines, {})
        new = replace(new, uses=uses) if uses else new
    if old is None:
        return new
    actual = old.actual if _says_more(old.actual, new.actual) else new.actual
    is_possible = old.pin is not None and old.pin.machine in (None, *new.machines)
    return replace(new, actual=actual, pin=new.pin or (old.pin if is_possible else None))


def _says_more(old: Actual | None, new: Actual | None) -> bool:
    """An export that only says "done" or "running" gives no true times."""
    if old is None or new is None:
        return new is None
    if new.end is None:
        return old.end is not None or (new.start == 0 and new.done is None)
    return old.end is not None and new.start == new.end


def _for_jobs_of(shop: Shop, machine: Machine) -> Machine:
    """Without the changeovers of jobs that are gone."""
    setups = {
        before: {after: time for after, time in row.items() if after in shop.job_index}
        for before, row in machine.setups.items()
        if before in shop.job_index
    }
    return replace(machine, setups=setups)


def _machine(old: Machine, new: Machine) -> Machine:
    said: dict[str, Any] = {
        each.name: value
        for each in fields(Machine)
        if (value := getattr(new, each.name)) != getattr(_BARE_MACHINE, each.name)
    }
    for name in ("down", "extra"):
        said[name] = tuple(dict.fromkeys(getattr(old, name) + getattr(new, name)))
    return replace(old, **said)
