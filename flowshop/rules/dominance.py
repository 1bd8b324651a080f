"""When one job directly before another is never worse than the reverse (Bolun, Statement 1).

The printed test is false. The right one asks Johnson's inequality of every two machines.
"""

from collections.abc import Sequence
from itertools import permutations
from operator import ge, le

from flowshop.model.explanation import Arrow, Figure, Graph, Node
from flowshop.model.precedence import find_cycle
from flowshop.model.problem import Problem
from flowshop.rules import board
from flowshop.rules.job_types import JobType, job_type
from flowshop.rules.johnson import first_breach


def objection(problem: Problem, x: int, y: int) -> tuple[int, int] | None:
    """Steps u < v with min(x_u, y_v) > min(x_v, y_u). If there are none, x dominates y."""
    return first_breach(zip(problem.times[x], problem.times[y], strict=True))


def dominates(problem: Problem, x: int, y: int) -> bool:
    return objection(problem, x, y) is None


def why(problem: Problem, x: int, y: int) -> str:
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
        cause = f"its times never fall and those of {second} never rise"
    elif rises and all(map(le, p[:-1], q)):
        cause = "its times never fall and, the last machine aside, are nowhere longer"
    elif falls and all(map(ge, p[1:], q[1:])):
        cause = "the latter's times never rise and, the first machine aside, are nowhere longer"
    else:
        cause = "Johnson's rule lets it go first on every two machines"
    return f"{first} dominates {second}, as {cause}"


def dominance_figures(problem: Problem, jobs: Sequence[int]) -> tuple[Figure, ...]:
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
