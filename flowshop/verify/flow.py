"""Arguments about the one job order of a flow shop."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, product
from operator import add, sub
from typing import NamedTuple

from .facts import Cost, Facts
from .lines import Lines, numbers, pick
from .queues import changeover
from .reading import changes_over
from .witnesses import johnson_key, two_machines
from .work import BreachError, require

Row = Sequence[int]
Block = tuple[int, int]


class Line:
    """A flow shop with nothing but `times`, the `lags` before each step, and "after".

    A job's first lag is its release. Forgetting the rest can only lower the least makespan. Where
    jobs may overtake, the lags are forgotten too: on up to three machines the first can then copy
    the second's order, and the last the one before it, so that one order is enough. On two machines
    lags may stay if none is longer than any job's time and lag together, as jobs then reach the
    second machine in the order of the first; and likewise with time running backwards.
    """

    def __init__(self, facts: Facts) -> None:
        require(
            facts.route and not any(op.begun for op in facts.ops), "This is no plain flow shop."
        )
        gaps = {b: gap for a, b, gap, _ in facts.arcs if a.owner == b.owner}
        require(None not in gaps.values(), "This flow shop has transfer batches.")
        self.facts = facts
        self.times = [[op.shortest for op in route] for route in facts.jobs]
        self.lags = [[job[0].ready, *(gaps[op] or 0 for op in job[1:])] for job in facts.jobs]
        self.jobs, self.steps = range(len(facts.jobs)), range(len(facts.route))
        self.earlier: list[set[int]] = [set() for _ in self.jobs]
        self.later: list[set[int]] = [set() for _ in self.jobs]
        for a, b, *_ in facts.arcs:
            if a.owner != b.owner:
                self.earlier[b.owner].add(a.owner)
                self.later[a.owner].add(b.owner)
        self.has_one_order = facts.same_order or len(self.steps) <= 3
        if not facts.same_order and len(self.steps) > 1:
            # "Needs" is then kept only as "after", which it implies.
            keeps = len(self.steps) == 2 and not any(self.earlier) and self._lags_are_short()
            self.lags = [[0, row[1]] if keeps else [0] * len(row) for row in self.lags]

    def _lags_are_short(self) -> bool:
        rows = list(zip(self.times, self.lags, strict=True))
        least = (min(times[step] + lags[1] for times, lags in rows) for step in (0, 1))
        return max(lags[1] for _, lags in rows) <= max(least)

    @cached_property
    def changeovers(self) -> list[list[Row | None]]:
        """For the arguments that keep them. Row k + 1 is after job k, and row 0 at the start. It
        has each job's changeovers on the machines, or None if it must not come next."""
        facts = self.facts
        machines = [facts.shop.machines[machine] for machine in facts.route]
        if not any(map(changes_over, machines)) or not (facts.same_order or len(machines) == 1):
            return []
        works = [route[0].ways[facts.route[0]] for route in facts.jobs]
        table = (([changeover(m, a, b) for m in machines] for b in works) for a in [None, *works])
        return [[None if "never" in t else [*map(facts.length, t)] for t in row] for row in table]

    def appended(self, front: Row, job: int) -> list[int]:
        """When the job leaves each machine, if the machines are free at `front`."""
        ready, leaves = 0, []
        for free, lag, time in zip(front, self.lags[job], self.times[job], strict=True):
            leaves.append(ready := max(ready + lag, free) + time)
        return leaves

    def prepended(self, back: Row, job: int) -> list[int]:
        """How long it takes from the job's start on each machine, if `back` is to follow."""
        rest, needs = 0, list(back)
        for step in reversed(self.steps):
            needs[step] = max(rest, back[step]) + self.times[job][step]
            rest = needs[step] + self.lags[job][step]
        return needs


def _line(facts: Facts) -> Line:
    line = Line(facts)
    require(facts.objective == "makespan", "This argument is for the makespan.")
    require(line.has_one_order, "This argument covers only schedules with one job order.")
    return line


class Node(NamedTuple):
    """Orders that begin with some jobs and end with others. The first ones leave the machines at
    `front`, and the last ones need `back` from each machine on, and `peak` from the start."""

    front: Row
    back: Row
    peak: int
    work: Row
    left: frozenset[int]


def tree(facts: Facts, goal: Cost, lines: Lines) -> Cost:
    """Each order of a node has one of the jobs that are left at the end where the node branches.
    So it is enough that each such child branches in its turn, or has a bound that reaches the goal.
    """
    line, pairs = _line(facts), []
    while (text := lines.take("pair")) is not None:
        pairs.append(_pair(line, *pick(line.steps, numbers(text))))

    def is_closed(node: Node) -> bool:
        """On each machine the first jobs must leave, all others pass, and the last ones finish."""
        if max(node.peak, *map(add, map(add, node.front, node.work), node.back)) >= goal:
            return True
        for one, other, order in pairs:
            jobs = (times for job, times in order if job in node.left)
            if two_machines(jobs, node.front[one], node.front[other]) + node.back[other] >= goal:
                return True
        return False

    def child(node: Node, job: int, at_front: bool) -> Node:
        work, left = list(map(sub, node.work, line.times[job])), node.left - {job}
        if at_front:
            return Node(line.appended(node.front, job), node.back, node.peak, work, left)
        back = line.prepended(node.back, job)
        return Node(node.front, back, max(node.peak, line.lags[job][0] + back[0]), work, left)

    def close(node: Node, at_front: bool, unvisited: set[int]) -> None:
        """The machines' bound is tried first, without making the child, as nearly all end there."""
        near, far = (node.front, node.back) if at_front else (node.back[::-1], node.front[::-1])
        work = node.work if at_front else node.work[::-1]
        limits = [goal - rest for rest in map(add, work, far)]
        routes, blockers = (forwards, line.earlier) if at_front else (backwards, line.later)
        for job in unvisited:
            ready = 0
            for free, limit, (lag, time) in zip(near, limits, routes[job]):  # noqa: B905
                start = ready + lag if ready + lag > free else free
                if start >= limit:
                    break
                ready = start + time
            else:
                if node.left.isdisjoint(blockers[job]) and not is_closed(
                    child(node, job, at_front)
                ):
                    raise BreachError(f"A branch leaves job {job + 1} open.")

    rows = list(zip(line.lags, line.times, strict=True))
    forwards = [list(zip(lags, times, strict=True)) for lags, times in rows]
    backwards = [list(zip([0, *lags[:0:-1]], times[::-1], strict=True)) for lags, times in rows]
    node = root(line)
    path: list[tuple[Node, bool, set[int]]] = []
    for side, text in lines:
        require(side in ("front", "back"), "There is no such rule.")
        depth, *job = numbers(text)
        require(0 < depth <= len(path) if path else not depth and not job, "This has no parent.")
        while len(path) > depth:
            close(*path.pop())
        if path:
            parent, at_front, unvisited = path[-1]
            [chosen] = pick(line.jobs, job)
            unvisited.remove(chosen)
            node = child(parent, chosen, at_front)
        require(node.left, "A whole order cannot branch.")
        path.append((node, side == "front", set(node.left)))
    require(path or is_closed(node), "The tree has no branches.")
    while path:
        close(*path.pop())
    return goal


def root(line: Line) -> Node:
    """No machine starts before the quickest job reaches it, and likewise at the end."""
    idle = [0] * len(line.steps)
    heads = [list(map(sub, line.appended(idle, job), line.times[job])) for job in line.jobs]
    tails = [list(map(sub, line.prepended(idle, job), line.times[job])) for job in line.jobs]
    front, back = ([min(column) for column in zip(*rows, strict=True)] for rows in (heads, tails))
    work = [sum(column) for column in zip(*line.times, strict=True)]
    return Node(front, back, 0, work, frozenset(line.jobs))


def _pair(
    line: Line, one: int, other: int
) -> tuple[int, int, list[tuple[int, tuple[int, int, int]]]]:
    """With room for all between two machines, Johnson's order of (a + lag, b + lag) is best."""
    require(one < other, "A pair must follow the route.")
    jobs = [
        (times[one], sum(times[one + 1 : other]) + sum(lags[one + 1 : other + 1]), times[other])
        for times, lags in zip(line.times, line.lags, strict=True)
    ]
    keys = [johnson_key(a + lag, b + lag) for a, lag, b in jobs]
    return one, other, sorted(enumerate(jobs), key=lambda each: keys[each[0]])


def dominance(facts: Facts, lines: Lines) -> Cost:
    """Job x dominates y if min(x[u], y[v]) ≤ min(x[v], y[u]) for all steps u < v. Then x directly
    before y is never worse than the reverse. So an order in which each job dominates all later ones
    is best, without lags. The test fails just if y[u] is below x[u] and some later time of y, or
    the same holds with the order and the route reversed."""
    line = _line(facts)
    rows = pick(line.times, numbers(lines.take("order")))
    for order in (rows, [row[::-1] for row in reversed(rows)]):
        longest = [0] * len(line.steps)
        for row in order:
            onward = list(accumulate(reversed(row), max))[::-1]
            undercuts = any(row[u] < min(longest[u], onward[u]) for u in line.steps)
            require(not undercuts, "A job does not dominate a later one.")
            longest = list(map(max, longest, row))
    leaves = [0] * len(line.steps)
    for row, step in product(rows, line.steps):
        leaves[step] = max(leaves[step], leaves[step - 1] if step else 0) + row[step]
    return leaves[-1]


def constant(facts: Facts, _: Lines) -> Cost:
    """Cut each job's times to its shortest. Of any r jobs, each other one passes some machine
    before the longest starts, after it ends or while it waits, whether or not jobs overtake. So the
    last of them ends no sooner than their sum and the longest's further steps."""
    line = Line(facts)
    times = sorted(map(min, line.times))
    ends = [end + line.steps[-1] * time for end, time in zip(accumulate(times), times, strict=True)]
    require(not facts.is_dated, "This argument knows no due dates.")
    return ends[-1] if facts.is_peak else min(facts.weights) * sum(ends)


def blocks(facts: Facts, lines: Lines) -> Cost:
    """Two machines, without lags, and as much of "after" as the proof builds from single jobs in
    series and in parallel. Each part has a best order that is a chain of blocks in Johnson's order:
    parallel parts interleave, and in a series two blocks against that order run as one (Sidney)."""
    line = _line(facts)
    require(len(line.steps) == 2, "This argument is for two machines.")
    unused = set(line.jobs)
    parts: list[tuple[list[Block], list[int], list[int]]] = []  # With their first and last jobs.
    for word, text in lines:
        if word == "job":
            [job] = pick(line.jobs, numbers(text))
            unused.remove(job)
            parts.append(([(line.times[job][0], line.times[job][1])], [job], [job]))
            continue
        (late, late_firsts, lasts), (early, firsts, early_lasts) = parts.pop(), parts.pop()
        if word == "parallel":
            chain = sorted(early + late, key=lambda block: johnson_key(*block))
            parts.append((chain, firsts + late_firsts, early_lasts + lasts))
            continue
        require(word == "series", "There is no such rule.")
        in_order = all(line.earlier[job].issuperset(early_lasts) for job in late_firsts)
        require(in_order, "The shop does not put these parts in series.")
        for a, b in late:
            while early and johnson_key(a, b) < johnson_key(*early[-1]):
                before_a, before_b = early.pop()
                a, b = before_a + a - min(before_b, a), before_b + b - min(before_b, a)
            early.append((a, b))
        parts.append((early, firsts, lasts))
    [(chain, _, _)] = parts
    # Each merger took as much from every path as from the first machine's work.
    merged = sum(line.times[job][0] for job in line.jobs if job not in unused)
    merged -= sum(a for a, _ in chain)
    return merged + two_machines(((a, 0, b) for a, b in chain), 0, 0)
