"""Branch and bound for the makespan, fixing jobs at both ends."""

from flowshop.search.flow.both_ends import BothEnds, both_ends_fields
from flowshop.search.flow.depth_first import DepthFirst, depth_first_fields
from flowshop.search.flow.table import LineTable


class MakespanTree(BothEnds, DepthFirst):
    """The node at depth d is node d of `BothEnds`."""

    def restart(self) -> None:
        self.open_ends()

    def make(self, move: int) -> bool:
        self.extend(self.depth, move, self.depth + 1)
        return True

    def note_branch(self, side: int) -> None:
        """For a tree that is logged."""

    def branch(self) -> None:
        side = self.choose_side(self.depth)
        self.note_branch(side)
        for slot in range(self.pool_size):
            move, bound = (
                2 * self.pool[slot] + side,
                self.child_bounds[side * self.row_length + slot],
            )
            if bound < self.best_cost and self.blockers[move] == 0:
                self.push(move, bound)


def load_makespan_tree(table: LineTable) -> MakespanTree:
    return table.load(
        MakespanTree, **both_ends_fields(table, table.jobs) | depth_first_fields(table)
    )
