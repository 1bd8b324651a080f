"""Operators: resources that only ever work beside a machine, and the machines that need them."""

from collections.abc import Collection
from dataclasses import replace

from flowshop.model.errors import InputError
from flowshop.model.machine import Machine
from flowshop.model.operation import Operation
from flowshop.model.shop import Shop
from flowshop.model.text import cite
from web.app.state.shapes import holding
from web.app.state.work import Work


def posts_of(work: Work) -> dict[str, list[str]]:
    """By operator, the machines on which every step needs them."""
    try:
        return _posts(work.shop()) if work.columns_of("uses") else {}
    except InputError:
        return {}


def with_operator(work: Work, name: str, machine: str) -> Work:
    """Raises InputError if the table has a fault, or the name is a machine's."""
    shop = work.shop()
    posts = _posts(shop)
    if name in shop.machine_index and name not in posts:
        raise InputError(f"There is a machine named {cite(name)} already.")
    return posted(work, name, [*posts.get(name, ()), machine])


def posted(work: Work, name: str, machines: Collection[str]) -> Work:
    """Each step that may run on one of these machines needs the operator."""
    shop = work.shop()
    for machine in machines:
        if machine not in shop.machine_index:
            raise InputError(f"There is no machine named {cite(machine)}.")
    left = set(_posts(shop).get(name, ())) - set(machines)

    def staffed(step: Operation) -> Operation:
        if not set(machines).isdisjoint(step.machines):
            return replace(step, uses={name: 1, **step.uses})
        if not left.isdisjoint(step.machines):
            return replace(step, uses={each: n for each, n in step.uses.items() if each != name})
        return step

    jobs = tuple(replace(job, operations=tuple(map(staffed, job.operations))) for job in shop.jobs)
    listed = shop.machines if name in shop.machine_index else (*shop.machines, Machine(name))
    return replace(holding(work, replace(shop, jobs=jobs, machines=listed), "steps"), example="")


def _posts(shop: Shop) -> dict[str, list[str]]:
    steps = [step for job in shop.jobs for step in job.operations]
    needed: dict[str, set[str]] = {}
    for step in steps:
        for machine in step.machines:
            needed[machine] = needed.get(machine, set(step.uses)) & set(step.uses)
    names = dict.fromkeys(name for step in steps for name in step.uses if name not in needed)
    return {name: [machine for machine in needed if name in needed[machine]] for name in names}
