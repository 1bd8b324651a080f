"""The order under Check my answer. It is kept as text, and dragging rewrites that text."""

from collections.abc import Mapping, Sequence

from flowshop.formats.orders import parse_order
from flowshop.model.precedence import respecting
from flowshop.model.problem import Problem
from flowshop.model.shop import Shop

ALL_MACHINES = ""

Queues = dict[str, list[str]]
"""Job names in turn for each machine, or for ALL_MACHINES."""


def read_queues(text: str, shop: Shop) -> Queues:
    order = parse_order(text, shop)
    return order if isinstance(order, dict) else {ALL_MACHINES: order}


def spell_queues(queues: Mapping[str, Sequence[str]]) -> str:
    return "\n".join(
        f"{machine}: " * bool(machine) + ", ".join(jobs) for machine, jobs in queues.items()
    )


def first_attempt(problem: Problem) -> str:
    """The jobs as typed: in one order for a flow shop, else machine by machine."""
    jobs = list(map(problem.job_name, respecting(range(problem.job_count), problem.arcs)))
    return spell_queues(
        {ALL_MACHINES: jobs} if problem.is_flow_shop else per_machine(jobs, problem.shop)
    )


def per_machine(order: Sequence[str], shop: Shop) -> Queues:
    """Each machine takes its own jobs in this order."""
    operations = {job.name: job.operations for job in shop.jobs}
    queues: Queues = {machine.name: [] for machine in shop.machines}
    for name in order:
        for operation in operations[name]:
            queues[operation.machine].append(name)
    return {machine: jobs for machine, jobs in queues.items() if jobs}


def regrouped(text: str, shop: Shop, *, by_machine: bool) -> str:
    """The same order for each machine, or one order that follows the first machine's."""
    queues = read_queues(text, shop)
    if by_machine != (ALL_MACHINES in queues):
        return text
    order = list(dict.fromkeys(job for jobs in queues.values() for job in jobs))
    return spell_queues(per_machine(order, shop) if by_machine else {ALL_MACHINES: order})


def moved(text: str, shop: Shop, queue: int, source: int, target: int) -> str:
    """The text after a job has moved from one place to another in the same queue."""
    queues = read_queues(text, shop)
    jobs = list(queues.values())[queue]
    jobs.insert(target, jobs.pop(source))
    return spell_queues(queues)
