"""The optimum by trying everything: the reference for every exact method and bound."""

from itertools import combinations_with_replacement, pairwise, permutations, product

from flowshop.model.errors import DeadlockError
from flowshop.model.timing import schedule_from_queues, schedule_in_order


def optimum(problem):
    """The least cost in the problem's class. Free orders suit up to about 9 operations."""
    return min(schedule.cost(problem) for schedule in all_schedules(problem))


def all_schedules(problem):
    if problem.same_order:
        for order in permutations(range(problem.job_count)):
            if all(order.index(before) < order.index(after) for before, after in problem.arcs):
                yield schedule_in_order(problem, order)
        return
    for queues in product(*(_arrangements(problem, k) for k in range(problem.machine_count))):
        try:
            yield schedule_from_queues(problem, queues)
        except DeadlockError:
            continue


def _arrangements(problem, machine):
    visits = [
        (job, step)
        for job, route in enumerate(problem.routes)
        for step, visited in enumerate(route)
        if visited == machine
    ]
    cuts = list(combinations_with_replacement(range(len(visits) + 1), problem.counts[machine] - 1))
    return {
        tuple(sorted(order[a:b] for a, b in pairwise((0, *cut, len(visits)))))
        for order in permutations(visits)
        for cut in cuts
    }
