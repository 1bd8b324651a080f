"""The order under Check my answer. It is kept as text, and dragging rewrites that text."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from flowshop.evaluate import evaluate
from flowshop.formats.orders import parse_order
from flowshop.model.errors import FlowshopError
from flowshop.model.operation import Operation
from flowshop.model.problem import Problem
from flowshop.model.routed import routed
from flowshop.model.shop import Shop
from flowshop.search.start import order_as_typed, pressing_first

ALL_MACHINES = ""

Queues = dict[str, list[str]]
"""Job names in turn for each machine, or for ALL_MACHINES."""


def read_queues(text: str, shop: Shop) -> Queues:
    order = parse_order(text, shop)
    return order if isinstance(order, dict) else {ALL_MACHINES: order}


def spell_queues(queues: Mapping[str, Sequence[str]]) -> str:
    return "\n".join(
        (f"{machine}: " if machine else "") + ", ".join(jobs) for machine, jobs in queues.items()
    )


def first_attempt(problem: Problem) -> str:
    """The jobs as typed, but those with hard demands first. A plain job shop lists each machine."""
    order, routes = order_as_typed(problem), routed(problem)
    jobs = list(map(problem.job_name, order if routes else pressing_first(problem, order)))
    is_job_shop = routes and not routes.is_flow_shop
    return spell_queues(per_machine(jobs, problem.shop) if is_job_shop else {ALL_MACHINES: jobs})


def per_machine(order: Sequence[str], shop: Shop) -> Queues:
    """Each machine takes its own jobs in this order. Work that has begun is not listed."""
    chosen = _machines_chosen(order, shop)
    queues: Queues = {machine.name: [] for machine in shop.machines}
    for name in order:
        for step, machine in zip(
            shop.jobs[shop.job_index[name]].operations, chosen[name], strict=True
        ):
            if not step.actual:
                queues[machine].append(name)
    return {machine: jobs for machine, jobs in queues.items() if jobs}


def regrouped(text: str, shop: Shop, *, by_machine: bool) -> str:
    """The same order for each machine, or one order that follows the first machine's."""
    queues = read_queues(text, shop)
    if by_machine != (ALL_MACHINES in queues):
        return text
    begun = [job.name for job in shop.jobs if all(step.actual for step in job.operations)]
    order = list(dict.fromkeys([*begun, *(job for jobs in queues.values() for job in jobs)]))
    return spell_queues(per_machine(order, shop) if by_machine else {ALL_MACHINES: order})


def moved(text: str, shop: Shop, queue: int, source: int, target: int) -> str:
    """The text after a job has moved from one place to another in the same queue."""
    queues = read_queues(text, shop)
    jobs = list(queues.values())[queue]
    jobs.insert(target, jobs.pop(source))
    return spell_queues(queues)


def _machines_chosen(order: Sequence[str], shop: Shop) -> dict[str, list[str]]:
    """By job, where each step runs under this order; or, if the order fails, where it may."""

    def first_choice(step: Operation) -> str:
        return (step.pin and step.pin.machine) or step.machines[0]

    chosen = {job.name: list(map(first_choice, job.operations)) for job in shop.jobs}
    if any(step.options for job in shop.jobs for step in job.operations):
        with suppress(FlowshopError):
            operations = iter(evaluate(shop, order).operations)
            chosen = {
                job: [next(operations).machine for _ in steps] for job, steps in chosen.items()
            }
    return chosen
