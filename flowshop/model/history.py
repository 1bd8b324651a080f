"""What work that has begun means for the rest."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from flowshop.model.precedence import Arc, find_cycle
from flowshop.model.problem import UNLIMITED, Resource, Task
from flowshop.model.question import Rows
from flowshop.model.shop import Shop


def seats(
    shop: Shop, tasks: Sequence[Task], resources: Sequence[Resource], open_routes: Mapping[int, int]
) -> dict[int, Rows]:
    """By resource, the begun tasks on each unit in the order of their ends.

    History does not say which unit did what, so the latest tasks are taken to be on different ones.
    """
    if not any(task.begun for task in tasks):
        return {}
    steps = [(index, step) for index, job in enumerate(shop.jobs) for step in job.operations]
    # Each begun task's end and then its start, which is the order to seat them in.
    times = {number: task.begun[::-1] for number, task in enumerate(tasks) if task.begun}
    unfinished = {job for (job, _), task in zip(steps, tasks, strict=True) if not task.begun}

    def still_blocks(number: int) -> bool:
        job = steps[number][0]
        goes_on = job in unfinished if job in open_routes else number + 1 not in times
        return tasks[number].blocks and goes_on

    units: dict[int, list[list[int]]] = {}
    for number in sorted(times, key=times.__getitem__):
        job, step = steps[number]
        amounts = {shop.machine_index[name]: amount for name, amount in step.uses.items()}
        amounts[tasks[number].modes[0].machine] = 1
        if job in open_routes:
            amounts[open_routes[job]] = 1
        for resource, amount in amounts.items():
            if (capacity := resources[resource].capacity) != UNLIMITED:
                queues = units.setdefault(resource, [])
                queues.sort(key=lambda queue: (still_blocks(queue[-1]), times[queue[-1]]))
                unused = min(amount, capacity - len(queues))
                for queue in queues[: amount - unused]:
                    queue.append(number)
                queues += ([number] for _ in range(unused))
    return {resource: tuple(map(tuple, queues)) for resource, queues in units.items()}


def order_so_far(shop: Shop, resources: Sequence[Resource]) -> tuple[Arc, ...] | None:
    """What "after" and history have settled of a flow shop's one job order.

    None if jobs have already overtaken each other, so that no one order is left.
    """
    steps = len(shop.jobs[0].operations)
    settled: set[Arc] = set()
    for resource in resources:
        for queue in resource.history:
            begun = [task // steps for task in queue]
            settled.update(pairwise(begun))
            settled.update((begun[-1], job) for job in set(range(len(shop.jobs))) - set(begun))
    if not settled:
        return shop.arcs
    arcs = tuple(sorted(settled.union(shop.arcs)))
    return None if find_cycle(len(shop.jobs), arcs + shop.assembly_arcs) else arcs
