"""A beam: breadth-first search that keeps only the `width` most promising nodes of each depth."""

from typing import Any

from flowshop.search.flow.line import ABSENT, NEVER
from flowshop.search.flow.nodes import Nodes, nodes_fields, set_words
from flowshop.search.flow.pool import NodePool, row_length
from flowshop.search.flow.shortlist import Shortlist, shortlist_fields
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Floats, Ints, Longs, Zeros, lanes

MEMORY_BYTES = 64 << 20


class Beam(NodePool, Nodes, Shortlist):
    """One pass. Once `finished`, no order costs less than both `least_cut` and the best cost.

    Only two depths hold nodes at a time, in rows `width` apart. `links` remembers every depth:
    a link is `2 * jobs * (the parent's rank in its depth) + move`. Siblings stay side by side,
    so the pool changes little from one node to the next.

    A caller may dictate the first `fixed` of `moves`. Such a pass proves nothing.
    """

    depth: int
    rank: int
    layer_size: int
    fixed: int
    links: Ints
    out_of_pool: Longs

    idle_weight: float
    machine_weights: Floats
    loads: Ints
    price_scale: float
    prices: Ints

    def make_root(self) -> None:
        """Fill in the times of node 0."""

    def branch(self, node: int) -> None:
        """Call `consider` for each child. A complete order's bound must be its cost."""

    def begin(self) -> None:
        self.least_cut, self.finished = NEVER, False
        self.depth, self.rank, self.layer_size = 0, 0, 1
        for word in range(self.words):
            self.placed[word] = 0
            self.out_of_pool[word] = 0
        self.fill_pool()
        self.clear_shortlist()
        self.make_root()

    def proceed(self) -> None:
        if self.rank < self.layer_size:
            self.expand()
            self.rank += 1
        elif self.listed > 0:
            self.next_layer()
        else:
            self.finished = True

    def next_layer(self) -> None:
        self.trim_shortlist()
        for rank in range(self.listed):
            self.links[self.depth * self.width + rank] = self.listed_links[rank]
        self.forget_rivals(self.listed)
        self.depth += 1
        self.rank, self.layer_size = 0, self.listed
        self.clear_shortlist()

    def expand(self) -> None:
        node = (self.depth & 1) * self.width + self.rank
        if self.depth > 0:
            link = self.links[(self.depth - 1) * self.width + self.rank]
            parent = (~self.depth & 1) * self.width + link // (2 * self.jobs)
            self.make_node(parent, link % (2 * self.jobs), node)
            if self.is_dominated(node):
                return
        if self.depth < self.fixed:
            self.least_cut = 0
            self.offer(self.moves[self.depth], 0, 0.0)
        else:
            self.match_pool(node)
            self.branch(node)

    def match_pool(self, node: int) -> None:
        for word in range(self.words):
            placed = self.placed[node * self.words + word]
            changes, job = placed ^ self.out_of_pool[word], 32 * word
            self.out_of_pool[word] = placed
            while changes != 0:
                if changes & 1 == 1:
                    if self.slot_of[job] == ABSENT:
                        self.add_to_pool(job)
                    else:
                        self.take_from_pool(job)
                skip = 4 if changes & 15 == 0 else 1
                changes >>= skip
                job += skip

    def clear_prices(self) -> None:
        ready, prices = self.ready, self.prices
        for slot in lanes(0, self.padded_size()):
            ready[slot] = 0
            prices[slot] = 0

    def consider(self, move: int, bound: int, guide: float) -> None:
        """A child of the node being expanded, with a bound below the best cost."""
        if self.depth + 1 < self.jobs:
            self.offer(2 * self.jobs * self.rank + move, bound, guide)
            return
        self.moves[self.depth] = move
        rank = self.rank
        for depth in range(self.depth - 1, -1, -1):
            link = self.links[depth * self.width + rank]
            self.moves[depth] = link % (2 * self.jobs)
            rank = link // (2 * self.jobs)
        self.record_moves(bound)


def beam_fields(table: LineTable, width: int) -> dict[str, Any]:
    return {
        **shortlist_fields(width),
        **nodes_fields(table, 2 * width),
        "links": Zeros(table.jobs * width),
        "out_of_pool": Zeros(set_words(table)),
        "machine_weights": Zeros(table.machines),
        "loads": table.loads,
        "price_scale": table.price_scale,
        "prices": Zeros(row_length(table)),
    }


def widest_beam(table: LineTable) -> int:
    """A unit of width takes a link at each depth, and two nodes of up to three rows."""
    cells = table.jobs + 6 * table.machines + 4 * set_words(table) + 32
    return MEMORY_BYTES // (cells * (8 if table.wide else 4))
