"""Branch and bound for the round trip of a no-wait flow shop, with prices that close each leaf."""

from collections.abc import Generator
from dataclasses import dataclass
from heapq import heappop, heappush
from math import inf

from flowshop.evidence.attempt import TOO_LARGE, TOO_WEAK, Argument, Attempt, Shortfall, line
from flowshop.verify.facts import Cost
from flowshop.verify.tours import Arcs, pruned

MOST_ARCS_READ = 400_000_000
"""By the verifier, over all leaves. That takes it about a minute."""


@dataclass
class AssignmentNode:
    """`previous[j]` is the job that j is assigned to follow, along an arc that is cheapest for that
    job once the prices are taken off. `length` is the sum of those arcs."""

    arcs: Arcs
    prices: list[int]
    previous: dict[int, int]
    length: Cost = 0

    def copy(self) -> "AssignmentNode":
        return AssignmentNode(self.arcs[:], self.prices[:], dict(self.previous), self.length)

    def assign(self, job: int, paid: int, slack: Cost) -> dict[int, int]:
        """Find the job a next one by the cheapest chain of changes. The search ends where that
        would add `slack`, and the prices then show as much. Returns those that changed."""
        prices, reached, came_from = self.prices, dict[int, int](), dict[int, int]()
        waiting: list[tuple[int, int, int]] = []
        source, offset = job, -paid
        while True:
            for other, cost in self.arcs[source].items():
                if other not in reached and (added := offset + cost - prices[other]) < slack:
                    heappush(waiting, (added, other, source))
            while waiting and waiting[0][1] in reached:
                heappop(waiting)
            if not waiting:
                added = int(slack)
                break
            added, target, came_from[target] = heappop(waiting)
            reached[target] = added
            if target not in self.previous:
                following = {a: b for b, a in self.previous.items()}
                while target >= 0:
                    self.previous[target] = came_from[target]
                    target = following.get(came_from[target], -1)
                break
            source = self.previous[target]
            offset = added - self.arcs[source][target] + prices[target]
        self.length += added
        for other, distance in reached.items():
            prices[other] -= added - distance
        return {other: prices[other] for other, distance in reached.items() if distance < added}

    def freest_ring(self) -> tuple[list[int], list[int]]:
        """The ring with the fewest arcs that may be banned, and the jobs that those lead to."""
        left, rings = dict(self.previous), []
        while left:
            job, ring = next(iter(left)), []
            while job in left:
                ring.append(job)
                job = left.pop(job)
            rings.append((ring, [each for each in ring if len(self.arcs[self.previous[each]]) > 1]))
        return min(rings, key=lambda pair: len(pair[1]))


def branch_on_arcs(arcs: Arcs, goal: Cost) -> Attempt:
    node = yield from _assigned(arcs)
    lines = ["by tours", _price_line(dict(enumerate(node.prices)))]
    if node.length < goal:
        node.arcs = pruned(node.arcs, node.prices, goal)
        lines.append("prune")
    leaves_left = MOST_ARCS_READ // sum(len(row) + 20 for row in node.arcs)
    path: list[AssignmentNode] = []
    while leaves_left:
        yield
        ring, free = node.freest_ring() if node.length < goal else ([], [])
        if len(ring) == len(arcs):
            return Shortfall(TOO_WEAK, node.length)
        if free:
            job, target = node.previous[free[0]], free[0]
            path.append(fixed := node.copy())
            fixed.arcs[job] = {target: node.arcs[job][target]}
            node.arcs[job] = dict(node.arcs[job])
            paid = node.arcs[job].pop(target) - node.prices[target]
            del node.previous[target]
            lines += f"ban {job} {target}", _price_line(node.assign(job, paid, goal - node.length))
            continue
        lines.append(f"ring {ring[0]}" if ring else "close")
        if not path:
            return Argument(goal, lines)
        node, leaves_left = path.pop(), leaves_left - 1
    return TOO_LARGE


def _assigned(arcs: Arcs) -> Generator[None, None, AssignmentNode]:
    """Prices that start at the cheapest way in leave few chains to search."""
    jobs = range(len(arcs))
    prices = [min([row[job] for row in arcs if job in row]) for job in jobs]
    node = AssignmentNode(arcs[:], prices, {}, sum(prices))
    for job in jobs:
        node.assign(job, 0, inf)
        yield
    return node


def _price_line(prices: dict[int, int]) -> str:
    return line("price", (number for pair in prices.items() for number in pair))
