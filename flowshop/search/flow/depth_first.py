"""Depth-first branch and bound, without recursion."""

from typing import Any

from flowshop.search.flow.pool import NodePool
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Longs, Zeros


class DepthFirst(NodePool):
    """Visits every node whose bound is below the best cost, least bound first.

    The open children of the node at depth d lie from `open_from[d]` up to `open_from[d + 1]`,
    or up to `open_count` for the deepest node. Once `finished`, no order costs less than
    the best.
    """

    depth: int
    open_moves: Ints
    open_bounds: Longs
    open_from: Ints
    open_count: int

    def restart(self) -> None:
        """Make the root."""

    def make(self, move: int) -> bool:
        """Make a child of the node at `depth`. False if it turns out to be needless."""
        return False

    def branch(self) -> None:
        """Push the children of the node at `depth`. A complete order's bound must be its cost."""

    def begin(self, best_cost: int) -> None:
        """Start from the root, whatever became of the last search."""
        self.best_cost = best_cost
        self.finished = False
        self.depth, self.open_count = 0, 0
        self.fill_pool()
        self.restart()
        self.branch()

    def push(self, move: int, bound: int) -> None:
        self.open_moves[self.open_count] = move
        self.open_bounds[self.open_count] = bound
        self.open_count += 1

    def proceed(self) -> None:
        bounds = self.open_bounds
        chosen, least = -1, self.best_cost
        for child in range(self.open_from[self.depth], self.open_count):
            if bounds[child] < least:
                chosen, least = child, bounds[child]
        self.work += self.open_count - self.open_from[self.depth] + 16
        if chosen >= 0:
            move = self.open_moves[chosen]
            self.open_count -= 1
            self.open_moves[chosen] = self.open_moves[self.open_count]
            bounds[chosen] = bounds[self.open_count]
            self.visit(move, least)
        elif self.depth > 0:
            self.open_count = self.open_from[self.depth]
            self.depth -= 1
            self.add_to_pool(self.moves[self.depth] >> 1)
        else:
            self.finished = True

    def visit(self, move: int, bound: int) -> None:
        self.moves[self.depth] = move
        if self.depth + 1 == self.jobs:
            self.record_moves(bound)
        elif self.make(move):
            self.take_from_pool(move >> 1)
            self.depth += 1
            self.open_from[self.depth] = self.open_count
            self.branch()


def depth_first_fields(table: LineTable) -> dict[str, Any]:
    children = Zeros(table.jobs * (table.jobs + 1) // 2)
    return {
        "open_moves": children,
        "open_bounds": children,
        "open_from": Zeros(table.jobs),
    }
