"""Flow shops in which no job may wait. An order is then a round trip through the jobs and one
empty job, which stands for the start and the end."""

from math import inf
from operator import add, sub

from .facts import Cost, Facts
from .flow import Line
from .lines import Lines, numbers
from .work import require

Arcs = list[dict[int, int]]
"""By job, those that may come next, with the least time from start to start. Job 0 is the empty."""


def _rigid(facts: Facts) -> Line:
    line = Line(facts)
    require(facts.objective == "makespan", "This argument is for the makespan.")
    require(not facts.clock.runs_on, "This shop's operations may pause.")
    for route, lags in zip(facts.jobs, line.lags, strict=True):
        waits = [op.step.max_wait for op in route[:-1]]
        require(None not in waits and [*map(facts.length, waits)] == lags[1:], "A job may wait.")
    return line


def _has_lags(line: Line) -> bool:
    return any(lag for lags in line.lags for lag in lags[1:])


def arcs_of(facts: Facts) -> Arcs:
    """Without lags, a job cannot overtake another unless one of them has a step of no length."""
    line = _rigid(facts)
    keeps_order = not _has_lags(line) and all(map(all, line.times))
    require(facts.same_order or keeps_order, "This argument covers only one job order.")
    idle = [0] * len(line.steps)
    ends = [[end - line.lags[job][0] for end in line.appended(idle, job)] for job in line.jobs]
    starts = [list(map(sub, *pair)) for pair in zip(ends, line.times, strict=True)]
    arcs: Arcs = [{}, *({0: row[-1]} for row in ends)]
    for route, own_starts, leaves in zip(facts.jobs, starts, ends, strict=True):
        for step, op in enumerate(route[:-1]):
            leaves[step] = own_starts[step + 1] if op.step.blocking else leaves[step]
    for before, leaves in enumerate([idle, *ends]):
        for job in line.jobs:
            changes = line.changeovers[before][job] if line.changeovers else ()
            if changes is not None and job + 1 != before:
                free = map(add, leaves, changes) if changes else leaves
                arcs[before][job + 1] = max(map(sub, free, starts[job]))
    return arcs


def _cheapest(arcs: Arcs, prices: list[int]) -> list[Cost]:
    """A trip enters each job once and leaves it once. So it costs at least all the prices, and for
    each job the least of an arc from it less the price of that arc's end."""
    price = prices.__getitem__
    return [min(map(sub, row.values(), map(price, row)), default=inf) for row in arcs]


def pruned(arcs: Arcs, prices: list[int], goal: Cost) -> Arcs:
    """Without the arcs that would, in place of the cheapest, lift that bound to the goal."""
    cheapest = _cheapest(arcs, prices)
    slack = goal - sum(prices) - sum(cheapest) if inf not in cheapest else 0
    rows = zip(arcs, cheapest, strict=True)
    return [{b: c for b, c in row.items() if c - prices[b] < low + slack} for row, low in rows]


def tours(facts: Facts, goal: Cost, lines: Lines) -> Cost:
    """Each trip lacks an arc or has it. So "ban" opens the first case, and once that is closed the
    proof goes on with the second. Jobs that each have one arc left must not form a shorter ring."""
    arcs = arcs_of(facts)
    cases = [(arcs, [0] * len(arcs))]
    for word, text in lines:
        (arcs, prices), given = cases.pop(), numbers(text)
        if word == "price":
            changed = dict(zip(given[::2], given[1::2], strict=True))
            cases.append((arcs, list(map(changed.get, range(len(arcs)), prices))))
        elif word == "prune":
            cases.append((pruned(arcs, prices, goal), prices))
        elif word == "ban":
            (job, target), having, lacking = given, arcs[:], arcs[:]
            having[job] = {target: arcs[job][target]}
            lacking[job] = {b: cost for b, cost in arcs[job].items() if b != target}
            cases += (having, prices), (lacking, prices)
        elif word == "ring":
            [job], ring = given, set()
            while job not in ring:
                ring.add(job)
                [job] = arcs[job]
            require(len(ring) < len(arcs), "This ring is a whole trip.")
        else:
            require(word == "close", "There is no such rule.")
            require(sum(prices) + sum(_cheapest(arcs, prices)) >= goal, "The prices fall short.")
    require(not cases, "A case is left open.")
    return goal


def gilmore_gomory(facts: Facts, _: Lines) -> Cost:
    """On two machines, jobs pass the handover one by one, so they keep one order. From x to y the
    first machine idles for x's second time less y's first. Pairing both in sorted order idles
    least, and joining its rounds costs a spanning tree of exchanges (Gilmore and Gomory)."""
    line = _rigid(facts)
    require(len(line.steps) == 2 and not _has_lags(line), "It needs two machines without lags.")
    a, b = zip((0, 0), *line.times, strict=True)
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
