"""Numbered nodes of a tree, and the test that drops a node when another does at least as well."""

from typing import Any

from flowshop.search.flow.line import ABSENT, Line
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Longs, Zeros

RIVALS_TRIED = 16


class Nodes(Line):
    """A node's row of `placed` is the set of its jobs, 32 to a word. Node 0 starts as the root."""

    words: int
    placed: Longs
    buckets: int
    newest_alike: Ints
    next_alike: Ints

    def make_child(self, parent: int, move: int, child: int) -> None:
        """Fill in the times of `child`."""

    def dominates(self, rival: int, node: int) -> bool:
        """Whether `rival`, which has placed the same jobs, does as well however they go on."""
        return False

    def make_node(self, parent: int, move: int, node: int) -> None:
        placed, words, job = self.placed, self.words, move >> 1
        for word in range(words):
            placed[node * words + word] = placed[parent * words + word]
        placed[node * words + (job >> 5)] |= 1 << (job & 31)
        self.make_child(parent, move, node)
        self.work += 4 * (self.machines + words) + 40

    def forget_rivals(self, buckets: int) -> None:
        self.buckets = buckets
        for bucket in range(buckets):
            self.newest_alike[bucket] = ABSENT

    def is_dominated(self, node: int) -> bool:
        """Compare with the latest nodes whose sets hash alike. One that survives joins them."""
        mixed = 0
        for word in range(self.words):
            mixed = ((mixed ^ self.placed[node * self.words + word]) * 0x61C88647) & 0xFFFFFFFF
        bucket = (mixed * self.buckets) >> 32
        rival = self.newest_alike[bucket]
        for _ in range(RIVALS_TRIED):
            if rival == ABSENT:
                break
            self.work += 12
            if self.same_jobs(rival, node) and self.dominates(rival, node):
                return True
            rival = self.next_alike[rival]
        self.next_alike[node] = self.newest_alike[bucket]
        self.newest_alike[bucket] = node
        return False

    def same_jobs(self, rival: int, node: int) -> bool:
        for word in range(self.words):
            if self.placed[rival * self.words + word] != self.placed[node * self.words + word]:
                return False
        return True


def set_words(table: LineTable) -> int:
    return -(-table.jobs // 32)


def nodes_fields(table: LineTable, nodes: int) -> dict[str, Any]:
    return {
        "words": set_words(table),
        "placed": Zeros(nodes * set_words(table)),
        "newest_alike": Zeros(nodes),
        "next_alike": Zeros(nodes),
    }
