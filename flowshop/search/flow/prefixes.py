"""The tree for total completion time: a node fixes a prefix of the order."""

from typing import Any

from flowshop.search.flow.nodes import Nodes, nodes_fields
from flowshop.search.flow.pool import NodePool, pool_fields
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Longs, Zeros


class Prefixes(NodePool, Nodes):
    """A node's row of `fronts` is when its jobs leave each machine. They have cost `costs[node]`,
    and the jobs still to come weigh `weights_left[node]`.
    """

    fronts: Ints
    costs: Longs
    weights_left: Longs

    def open_front(self) -> None:
        """Node 0, while the pool is full."""
        for k in range(self.machines):
            self.fronts[k] = 0
        self.costs[0] = 0
        self.weights_left[0] = self.pool_weight

    def extend(self, parent: int, job: int, child: int) -> None:
        m = self.machines
        end = self.append_to(self.fronts, parent * m, job, self.fronts, child * m)
        self.costs[child] = self.costs[parent] + self.weights[job] * end
        self.weights_left[child] = self.weights_left[parent] - self.weights[job]

    def dominates(self, rival: int, node: int) -> bool:
        """No later job is held up by more than the most that any machine is."""
        fronts, m = self.fronts, self.machines
        saving, weight = self.costs[node] - self.costs[rival], self.weights_left[node]
        for k in range(m):
            if (fronts[rival * m + k] - fronts[node * m + k]) * weight > saving:
                return False
        return saving >= 0


def prefixes_fields(table: LineTable, nodes: int) -> dict[str, Any]:
    return {
        **pool_fields(table),
        **nodes_fields(table, nodes),
        "fronts": Zeros(nodes * table.machines),
        "costs": Zeros(nodes),
        "weights_left": Zeros(nodes),
    }
