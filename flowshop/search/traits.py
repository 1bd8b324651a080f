"""The measured traits by which a shop's tactics are chosen, and the threshold of each.

What a search can take at all, its own `handles` says. This says where it pays.
"""

from itertools import product

from flowshop.model.precedence import respecting
from flowshop.model.problem import Problem
from flowshop.model.routed import Routed

FEW_TASKS = 40
"""Up to here the exact search usually ends in a moment, so it starts alone."""

USUALLY_PROVED = 225
USUALLY_PROVED_SUMS = 100
"""Tasks. The engine seldom closes a gap in a shop much larger, and sums are harder than peaks."""

MOST_TOUR_JOBS = 2000
"""A no-wait line is a tour, with two tables that hold a number for each pair of jobs."""

MOST_COUPLED_JOBS = 40
"""In a longer line with blocking, changeovers or no waiting, the engine only takes memory."""

DENSE_TASKS = range(101, 10_001)
"""A smaller open shop often needs a machine to wait. A larger one's schedule takes too long."""

MOST_KICKED_JOBS = 60
"""A swap for the tardiness costs the jobs times the operations. More jobs go to the annealing."""

MOST_LINE_JOBS = 200
"""A move in a line of stages times all jobs anew. Filling gaps times only a few."""

MANY_JOBS = 150
"""From here on the backlog bounds a sum nearly as well as prices on each slot, and far sooner."""

MOST_OPTIONS = 200_000
"""The flexible tabu search keeps one for each unit that each operation may take."""

STAGED_SKEW = 0.17
"""A shop is staged if its machines' work lies, on average, this far from the middle of the routes.

Random routes give under 0.1, and two stages that all jobs pass in turn give 0.25."""

LONG_LINE_MACHINES, LONG_LINE_JOBS = 25, 30
"""From so many machines on, many are nearly the bottleneck, and a beam must weigh them all.

With fewer jobs than that, the local search finds the best order sooner."""

WIDE_LINE = 14
"""Where the machines, squared, pass so many times the jobs, bounds are too weak to guide a beam."""


def smallness(problem: Problem) -> float:
    """1 for a shop that the engine usually proves, and ever less for larger ones."""
    is_peak = problem.objective in ("makespan", "max-lateness", "late-jobs")
    return min(1.0, (USUALLY_PROVED if is_peak else USUALLY_PROVED_SUMS) / len(problem.tasks)) ** 3


def has_few_options(problem: Problem) -> bool:
    units = [resource.capacity or 1 for resource in problem.resources]
    modes = (mode for task in problem.tasks for mode in task.modes)
    return sum(units[mode.machine] for mode in modes) <= MOST_OPTIONS


def is_tight(problem: Problem) -> bool:
    """Whether most tasks block, so that most small moves lead into a deadlock."""
    blocking = sum(task.blocks for task in problem.tasks)
    return not problem.same_order and 2 * blocking > len(problem.tasks)


def flows_one_way(problem: Problem) -> bool:
    """Whether the machines can be put in an order that every route follows."""
    machines = [[mode.machine for mode in task.modes] for task in problem.tasks]
    steps = (link for link in problem.links if link.reason == "route")
    arcs = {arc for a, b, *_ in steps for arc in product(machines[a], machines[b])}
    in_turn = respecting(range(problem.machine_count), list(arcs))
    return bool(arcs) and len(in_turn) == problem.machine_count


def is_staged(problem: Routed) -> bool:
    """Such a job shop turns on the order of whole jobs, which the tabu search changes slowly."""
    leaning = [0.0] * problem.machine_count
    for route, times in zip(problem.routes, problem.times, strict=True):
        for step, (machine, time) in enumerate(zip(route, times, strict=True)):
            leaning[machine] += time * ((step + 0.5) / len(route) - 0.5)
    is_skewed = sum(map(abs, leaning)) > STAGED_SKEW * sum(map(sum, problem.times))
    return is_skewed and not problem.is_flow_shop


def is_long_line(jobs: int, machines: int) -> bool:
    return machines >= LONG_LINE_MACHINES and jobs >= LONG_LINE_JOBS


def is_wide(jobs: int, machines: int) -> bool:
    return machines**2 > WIDE_LINE * jobs
