"""One job order, for any objective and with changeovers, by the ways in which it can begin."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import inf
from operator import add, sub
from typing import NamedTuple

from .facts import Cost, Facts
from .flow import Line, Row
from .lines import Lines, numbers, pick
from .work import require


class Prefix(NamedTuple):
    """Jobs that leave the machines at `front`, at this `cost`. `last` counts from 1, and is 0 if
    there is no such job or no changeover depends on it."""

    left: frozenset[int]
    last: int
    front: Row
    cost: Cost


class Prefixes(Line):
    """Where jobs may overtake, on two machines the first can copy the second's order, and no job
    ends later."""

    def __init__(self, facts: Facts) -> None:
        super().__init__(facts)
        is_short = len(self.steps) <= 2 and not any(lag for row in self.lags for lag in row[1:])
        require(facts.same_order or is_short, "This argument covers only one job order.")
        self.empty = Prefix(
            frozenset(self.jobs), 0, [0] * len(self.steps), -inf if facts.is_peak else 0
        )
        self._columns = [self._column(step) for step in self.steps]

    def _column(self, step: int) -> tuple[int, list[tuple[int, int, int, int]]]:
        """A machine's longest lead, and in Smith's order each job with its weight, its work there
        and what remains until it is late. A lead is the least changeover, which counts as work."""
        rows, weights, longest = [], self.facts.weights, 0
        for job, due in enumerate(self.facts.dues):
            before = (row[job] for k, row in enumerate(self.changeovers) if k != job + 1)
            lead = min((times[step] for times in before if times), default=0)
            rest = sum(self.times[job][step + 1 :]) + sum(self.lags[job][step + 1 :])
            if due is not None and weights[job]:
                rows.append((job, weights[job], lead + self.times[job][step], rest - due))
                longest = max(longest, lead)
        return longest, sorted(rows, key=lambda row: Fraction(row[2], row[1]))

    def children(self, prefix: Prefix) -> Iterator[tuple[int, Prefix]]:
        for job in prefix.left:
            changes = self.changeovers[prefix.last][job] if self.changeovers else ()
            if changes is not None and prefix.left.isdisjoint(self.earlier[job]):
                free = list(map(add, prefix.front, changes)) if changes else prefix.front
                front = self.appended(free, job)
                cost = self._total([prefix.cost, self.facts.cost_of(job, front[-1])])
                yield job, Prefix(prefix.left - {job}, job + 1 if changes else 0, front, cost)

    def _total(self, costs: Iterable[Cost]) -> Cost:
        return max(costs) if self.facts.is_peak else sum(costs)

    def dominates(self, rival: Prefix, prefix: Prefix) -> bool:
        """For two with the same `left` and `last`. No job ends more than the rival's greatest delay
        later, and where cost grows evenly, a saving can pay for that."""
        delay = max(map(sub, rival.front, prefix.front))
        if delay <= 0 or rival.cost >= prefix.cost:
            return delay <= 0 and rival.cost <= prefix.cost
        is_even = not self.facts.is_peak and self.facts.objective != "late-jobs"
        weight = sum(map(self.facts.weights.__getitem__, prefix.left))
        return is_even and rival.cost + delay * weight <= prefix.cost

    def reaches(self, prefix: Prefix, goal: Cost) -> bool:
        """No job ends sooner than if it came next. Nor can the jobs pass any one machine faster
        than one by one, for which Smith's order is best; tardiness is at least lateness."""
        facts = self.facts
        leaves = {job: self.appended(prefix.front, job) for job in prefix.left}
        costs = {job: facts.cost_of(job, row[-1]) for job, row in leaves.items()}
        if self._total([prefix.cost, *costs.values()]) >= goal:
            return True
        for step in reversed(self.steps) if leaves and facts.objective != "late-jobs" else ():
            longest, rows = self._columns[step]
            opens = min([row[step] - self.times[job][step] for job, row in leaves.items()])
            end, total, tail = max(prefix.front[step], opens - longest), prefix.cost, inf
            for job, weight, work, rest in rows:
                if job in costs and (facts.is_peak or costs[job]):
                    end += work
                    total, tail = total + weight * (end + rest), min(tail, rest)
            if (tail < inf and end + tail >= goal) if facts.is_peak else total >= goal:
                return True
        return False


def prefixes(facts: Facts, goal: Cost, lines: Lines) -> Cost:
    """Each layer lists prefixes of one length. Any other child of the layer before must reach the
    goal, or be dominated by one that is listed. So if any order beats the goal, one that begins
    with a listed prefix does; and in the end none is listed."""
    line = Prefixes(facts)
    layer = [line.empty]
    while layer:
        children = [dict(line.children(prefix)) for prefix in layer]
        layer, rivals = [], dict[object, list[Prefix]]()
        while (text := lines.take("prefix")) is not None:
            parent, job = numbers(text)
            layer.append(prefix := pick(children, [parent])[0].pop(job - 1))
            require(prefix.left, "A whole order cannot be listed.")
            rivals.setdefault(prefix[:2], []).append(prefix)
        require(lines.take("layer") is not None, "A layer has no end.")
        for prefix in (child for others in children for child in others.values()):
            is_beaten = any(line.dominates(each, prefix) for each in rivals.get(prefix[:2], ()))
            require(is_beaten or line.reaches(prefix, goal), "This layer leaves a prefix open.")
    return goal
