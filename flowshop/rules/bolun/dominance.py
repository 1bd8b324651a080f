"""When one job directly before another is never worse than the reverse (Bolun, Statement 1).

The printed test is false. The right one asks Johnson's inequality of every two machines.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import accumulate, permutations
from operator import ge, le

from flowshop.model.explanation import Arrow, Figure, Graph, Node
from flowshop.model.precedence import find_cycle
from flowshop.model.routed import Routed
from flowshop.rules import board
from flowshop.rules.bolun.job_types import JobType, job_type
from flowshop.rules.johnson import first_breach

Entry = tuple[int, bool, int]
"""A place in a line: its rank, whether it holds up all behind it until its job is placed, and the
job."""


def objection(problem: Routed, x: int, y: int) -> tuple[int, int] | None:
    """Steps u < v with min(x_u, y_v) > min(x_v, y_u). If there are none, x dominates y."""
    return first_breach(zip(problem.times[x], problem.times[y], strict=True))


def dominates(problem: Routed, x: int, y: int) -> bool:
    return objection(problem, x, y) is None


def dominance_order(rows: Mapping[int, Sequence[int]]) -> tuple[list[int], list[int]]:
    """Takes a job that dominates all that remain, as long as there is one: the taken and the rest.

    Such a job has got through all the lines in which it waits, so no pairs need comparing.

    >>> dominance_order({0: (2, 1), 1: (1, 1), 2: (1, 2)})
    ([1, 2, 0], [])
    """
    lines = _lines(rows)
    waits = Counter(job for line in lines for _, holds, job in line if not holds)
    held_by: dict[int, list[Iterator[Entry]]] = {job: [] for job in rows}
    moving = [iter(line) for line in lines]
    free: list[int] = []
    taken: list[int] = []
    while True:
        for line in moving:
            for _, holds, job in line:
                if not holds:
                    waits[job] -= 1
                    if not waits[job]:
                        heappush(free, job)
                elif job in held_by:
                    held_by[job].append(line)
                    break
        if not free:
            return taken, list(held_by)
        taken.append(heappop(free))
        moving = held_by.pop(taken[-1])


def _lines(rows: Mapping[int, Sequence[int]]) -> list[list[Entry]]:
    """Two for each machine. Job x fails to dominate y just when, on some machine, the shorter of
    the two is y and has a longer time to come, or is x and has had a longer one."""
    to_come = {job: list(accumulate(reversed(row), max))[::-1] for job, row in rows.items()}
    so_far = {job: list(accumulate(row, max)) for job, row in rows.items()}
    lines = []
    for k, column in enumerate(zip(*rows.values(), strict=True)):
        times = list(zip(rows, column, strict=True))
        will_rise = [(time, True, job) for job, time in times if time < to_come[job][k]]
        has_fallen = [(-time, False, job) for job, time in times if time < so_far[job][k]]
        lines.append(sorted(will_rise + [(time, False, job) for job, time in times]))
        lines.append(sorted(has_fallen + [(-time, True, job) for job, time in times]))
    return lines


def why(problem: Routed, x: int, y: int) -> str:
    """Why x dominates y, by the simplest test that shows it, or why it does not."""
    first, second = f"job {problem.job_name(x)}", f"job {problem.job_name(y)}"
    p, q = problem.times[x], problem.times[y]
    if steps := objection(problem, x, y):
        u, v = steps
        return (
            f"{first} does not dominate {second}, as on {board.stage_name(problem, u)} and "
            f"{board.stage_name(problem, v)} min{board.numbers(problem, (p[u], q[v]))} is above "
            f"min{board.numbers(problem, (p[v], q[u]))}"
        )
    rises = job_type(p) in (JobType.RISING, JobType.CONSTANT)
    falls = job_type(q) in (JobType.FALLING, JobType.CONSTANT)
    if rises and falls:
        cause = f"its times never fall and those of {second} never rise (Statement 8)"
    elif rises and all(map(le, p[:-1], q)):
        cause = (
            "its times never fall and, the last machine aside, are nowhere longer (Statement 10)"
        )
    elif falls and all(map(ge, p[1:], q[1:])):
        cause = (
            "the latter's times never rise and, the first machine aside, are nowhere longer "
            "(Statement 11)"
        )
    else:
        cause = "Johnson's rule lets it go first on every two machines"
    return f"{first} dominates {second}, as {cause}"


def dominance_figures(problem: Routed, jobs: Sequence[int]) -> tuple[Figure, ...]:
    """Who dominates whom, as a table and as a graph, for the first few of the jobs."""
    shown = list(jobs[: board.MAX_COLUMNS])
    places = range(len(shown))
    holds = {(i, j) for i, j in permutations(places, 2) if dominates(problem, shown[i], shown[j])}
    strict = {(i, j) for i, j in holds if (j, i) not in holds}
    cyclic = bool(find_cycle(len(shown), sorted(strict)))
    arcs = [
        (i, j)
        for i, j in sorted(strict)
        if cyclic or not any((i, k) in strict and (k, j) in strict for k in places)
    ]

    def cells(job: int) -> list[str]:
        row = shown.index(job)
        return ["–" if row == j else "yes" if (row, j) in holds else "no" for j in places]

    table = board.job_table(
        problem,
        shown,
        (f"Dominates {problem.job_name(job)}" for job in shown),
        cells,
        lambda job: [j for j in places if (shown.index(job), j) in holds],
    )
    caption = "An arrow leads to a job that is dominated one way only; short cuts are left out."
    if len(shown) < len(jobs):
        caption += f" The first {len(shown)} of {len(jobs):,} jobs."
    nodes = (Node(problem.job_name(j), job_type(problem.times[j]).value, (j,)) for j in shown)
    return table, Graph(
        tuple(nodes), tuple(Arrow(*arc) for arc in arcs), "ring" if cyclic else "layers", caption
    )
