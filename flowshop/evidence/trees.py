"""The flow-shop tree for the makespan, logged."""

from flowshop.evidence.attempt import TOO_LARGE, TOO_WEAK, Argument, Attempt, Shortfall
from flowshop.model.routed import Routed
from flowshop.search.flow.both_ends import both_ends_fields
from flowshop.search.flow.depth_first import depth_first_fields
from flowshop.search.flow.makespan_tree import MakespanTree
from flowshop.search.flow.table import LineTable
from flowshop.verify.facts import Cost
from flowshop.wasm import Ints, Zeros, slowdown

SLICE = 1_000_000
WORDS = 3 * SLICE // 16 + 6
"""Each node takes more than 16 units of work."""

MOST_CELLS = 600_000_000
"""Machines times children that the verifier may have to bound, which takes it about a minute."""


class LoggedTree(MakespanTree):
    """For each node that branches, `words` has its depth, its last move and its side."""

    size: int
    words: Ints
    children: int

    def note_branch(self, side: int) -> None:
        self.words[self.size], self.words[self.size + 2] = self.depth, side
        self.words[self.size + 1] = self.moves[self.depth - 1] if self.depth > 0 else 0
        self.size += 3
        self.children += self.pool_size


def grow_tree(problem: Routed, goal: Cost) -> Attempt:
    table, lines = LineTable(problem), ["by tree"]
    fields = both_ends_fields(table, table.jobs) | depth_first_fields(table)
    tree = table.load(LoggedTree, words=Zeros(WORDS), **fields)
    tree.begin(int(goal))
    while True:
        if (least := tree.advance(SLICE // slowdown(), int(goal))) < goal:
            return Shortfall(TOO_WEAK, least)
        words, tree.size = tree.words[: tree.size], 0
        for depth, move, side in zip(words[::3], words[1::3], words[2::3], strict=True):
            job = f" {(move >> 1) + 1}" if depth else ""
            lines.append(f"{'back' if side else 'front'} {depth}{job}")
        if tree.children * (table.machines + 5) > MOST_CELLS:
            return TOO_LARGE
        if tree.finished:
            return Argument(goal, lines)
        yield
