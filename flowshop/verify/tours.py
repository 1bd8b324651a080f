"""Flow shops in which no job may wait. An order is then a round trip through the jobs and one
empty job, which stands for the start and the end."""

from .facts import Cost, Facts
from .flow import Line
from .lines import Lines
from .work import require


def _times(facts: Facts) -> list[list[int]]:
    """The empty job comes first."""
    line = Line(facts)
    require(facts.objective == "makespan", "This argument is for the makespan.")
    may_wait = any(op.step.max_wait != 0 for route in facts.jobs for op in route[:-1])
    require(not may_wait and not facts.clock.runs_on, "A job of this shop may wait or pause.")
    return [[0] * len(line.steps), *line.times]


def gilmore_gomory(facts: Facts, _: Lines) -> Cost:
    """On two machines, jobs pass the handover one by one, so they keep one order. From x to y the
    first machine idles for x's second time less y's first. Pairing both in sorted order idles
    least, and joining its rounds costs a spanning tree of exchanges (Gilmore and Gomory)."""
    a, b = zip(*_times(facts), strict=True)
    by_a, by_b = (sorted(range(len(a)), key=times.__getitem__) for times in (a, b))
    leader = list(range(len(a)))

    def joins(*jobs: int) -> bool:
        roots = []
        for job in jobs:
            while leader[job] != job:
                leader[job] = leader[leader[job]]
                job = leader[job]
            roots.append(job)
        leader[roots[0]] = roots[1]
        return roots[0] != roots[1]

    for pair in zip(by_b, by_a, strict=True):
        joins(*pair)
    rows = [(b[x], a[y]) for x, y in zip(by_b, by_a, strict=True)]
    exchanges = sorted((max(0, min(rows[k + 1]) - max(rows[k])), k) for k in range(len(a) - 1))
    joining = sum(cost for cost, k in exchanges if joins(by_b[k], by_b[k + 1]))
    return sum(a) + sum(max(0, second - first) for second, first in rows) + joining
