"""A shop with machines renamed or one removed, and all that names them kept right."""

from collections.abc import Mapping
from dataclasses import replace

from flowshop.model.errors import InputError
from flowshop.model.job import Event, Job
from flowshop.model.machine import Machine
from flowshop.model.operation import Operation, Pin
from flowshop.model.shop import Shop


def with_machines_renamed(shop: Shop, names: Mapping[str, str]) -> Shop:
    """Machines that come to share a name become one, if no two of them differ in their details."""

    def new(name: str) -> str:
        return names.get(name, name)

    def operation(step: Operation) -> Operation:
        pin, actual = step.pin, step.actual
        return replace(
            step,
            machine=new(step.machine),
            options=tuple(replace(option, machine=new(option.machine)) for option in step.options),
            uses={new(name): amount for name, amount in step.uses.items()},
            pin=pin and replace(pin, machine=pin.machine and new(pin.machine)),
            actual=actual and replace(actual, machine=actual.machine and new(actual.machine)),
        )

    machines: dict[str, Machine] = {}
    for machine in shop.machines:
        given, plain = replace(machine, name=new(machine.name)), Machine(new(machine.name))
        known = machines.setdefault(given.name, plain)
        if known == plain:
            machines[given.name] = given
        elif given not in (plain, known):
            raise InputError(f"{machine.name} cannot be {given.name}, as their details differ.")
    jobs = (replace(job, operations=tuple(map(operation, job.operations))) for job in shop.jobs)
    return replace(shop, jobs=tuple(jobs), machines=tuple(machines.values()))


def without_machine(shop: Shop, name: str) -> Shop:
    """The steps that only this machine can do go with it, and so do their links."""
    jobs = []
    numbers: dict[tuple[str, int], int] = {}
    for job in shop.jobs:
        kept = [(n, step) for n, step in enumerate(job.operations, 1) if step.machines != (name,)]
        if not kept:
            raise InputError(f"Job {job.name} runs only on {name}. Remove the job first.")
        numbers |= {(job.name, old): number for number, (old, _) in enumerate(kept, 1)}
        jobs.append(replace(job, operations=tuple(_without(step, name, job) for _, step in kept)))

    def moved(event: Event) -> Event:
        return event[0], numbers[event[:2]], event[2]

    links = (
        replace(link, from_=moved(link.from_), to=moved(link.to))
        for link in shop.links
        if link.from_[:2] in numbers and link.to[:2] in numbers
    )
    machines = (machine for machine in shop.machines if machine.name != name)
    return replace(shop, jobs=tuple(jobs), machines=tuple(machines), links=tuple(links))


def _without(step: Operation, name: str, job: Job) -> Operation:
    if step.actual and step.actual.machine == name:
        raise InputError(f"Job {job.name} has run on {name}. Clear that step's progress first.")
    pin, uses = step.pin, {other: n for other, n in step.uses.items() if other != name}
    if pin and pin.machine == name:
        pin = None if pin.start is None else Pin(start=pin.start)
    step = replace(step, pin=pin, uses=uses)
    if name not in step.machines:
        return step
    only, *others = (option for option in step.options if option.machine != name)
    if others:
        return replace(step, options=(only, *others))
    return replace(
        step, options=(), machine=only.machine, time=only.time, setup=step.setup + only.setup
    )
