"""Kernel: a beam that builds orders from the front, and keeps those that waste the least time."""

from itertools import chain

from flowshop.search.coupled.table import CoupledTable
from flowshop.search.flow.shortlist import Shortlist, shortlist_fields
from flowshop.wasm import Floats, Ints, Longs, Zeros, lanes

WORD_SHIFT, WORD_MASK = 5, 31
KEY_MASK = (1 << 60) - 1


class WasteBeam(Shortlist):
    """Time is wasted while a machine is idle, blocked or changing over.

    Placing a job earns its `worth`: its work, and a price that is high for a job that fits badly
    anywhere, so that such jobs are not all left to the end. Two layers of nodes take turns in
    the arrays. `links` keeps each node's parent and job, as `parent * jobs + job`, for all layers.
    """

    changeovers: Ints
    row_of: Ints
    holds: Ints
    times_across: Ints  # by machine and job
    lags_across: Ints
    worth: Floats
    job_key: Longs

    given: Ints  # an order, whose jobs keep their places outside `free_from` to `free_to`
    free_from: int
    free_to: int

    depth: int
    nodes: int
    expanded: int
    layer: int  # where the present layer's nodes start
    links: Ints
    leaves: Ints  # by node and machine
    earned: Floats
    key: Longs  # of the set of jobs placed
    words: int
    placed: Longs  # by node, that set as bits

    slot_mask: int
    slot_key: Longs
    slot_child: Ints

    ends: Ints  # by job, if it came next: on the machine in hand
    sums: Ints  # and of when it would leave those before
    last_order: Ints  # what the last pass ended with
    last_cost: int

    def begin(self) -> None:
        self.depth, self.nodes, self.expanded, self.layer, self.finished = 0, 1, 0, 0, False
        for k in range(self.machines):
            self.leaves[k] = 0
        for word in range(self.words):
            self.placed[word] = 0
        for place in range(self.jobs):
            if not self.free_from <= place < self.free_to:
                self.mark(0, self.given[place])
        self.earned[0], self.key[0] = 0.0, 0
        self.clear_shortlist()

    def proceed(self) -> None:
        if self.depth == self.jobs:
            self.finish()
        elif not self.free_from <= self.depth < self.free_to:
            for node in range(self.nodes):
                self.make_child(node * self.jobs + self.given[self.depth], node)
            self.descend(self.nodes)
        elif self.expanded < self.nodes:
            self.expand(self.expanded)
            self.expanded += 1
        else:
            self.next_layer()

    def last_job(self, node: int) -> int:
        if self.depth == 0:
            return self.jobs
        return self.links[(self.depth - 1) * self.width + node] % self.jobs

    def expand(self, node: int) -> None:
        self.time_children(node)
        own = self.layer + node
        earned, cutoff = self.earned[own], self.cutoff
        for job in range(self.jobs):
            guide = self.sums[job] + self.ends[job] - earned - self.worth[job]
            if guide < cutoff and self.may_follow(own, job):
                self.offer(node * self.jobs + job, 0, guide)
                cutoff = self.cutoff
        self.work += (self.jobs + 16) * (self.machines + 6) >> 2

    def time_children(self, node: int) -> None:
        ends, sums, times, changeovers = self.ends, self.sums, self.times_across, self.changeovers
        jobs, front = self.jobs, (self.layer + node) * self.machines
        rows = self.last_job(node) * self.machines
        free, row = self.leaves[front], self.row_of[rows]
        for job in lanes(0, jobs):
            ends[job] = free + changeovers[row + job] + times[job]
            sums[job] = 0
        for k in range(1, self.machines):
            free, row, hold = self.leaves[front + k], self.row_of[rows + k], self.holds[k - 1]
            own, before = k * jobs, (k - 1) * jobs
            for job in lanes(0, jobs):
                start = max(
                    ends[job] + self.lags_across[before + job], free + changeovers[row + job]
                )
                sums[job] = sums[job] + max(ends[job], start + hold)
                ends[job] = start + times[own + job]

    def mark(self, own: int, job: int) -> None:
        self.placed[own * self.words + (job >> WORD_SHIFT)] |= 1 << (job & WORD_MASK)

    def has(self, own: int, job: int) -> bool:
        return self.placed[own * self.words + (job >> WORD_SHIFT)] >> (job & WORD_MASK) & 1 == 1

    def may_follow(self, own: int, job: int) -> bool:
        for arc in range(self.predecessors_from[job], self.predecessors_from[job + 1]):
            if not self.has(own, self.predecessors[arc]):
                return False
        return not self.has(own, job)

    def next_layer(self) -> None:
        self.trim_shortlist()
        self.drop_twins()
        nodes = 0
        for child in range(self.listed):
            if self.listed_links[child] >= 0:
                self.make_child(self.listed_links[child], nodes)
                nodes += 1
        self.descend(nodes)

    def descend(self, nodes: int) -> None:
        self.work += nodes * (40 + 2 * self.machines + self.words)
        self.depth += 1
        self.nodes, self.expanded, self.layer = nodes, 0, self.width - self.layer
        self.clear_shortlist()

    def drop_twins(self) -> None:
        """Of children with the same jobs and the same last one, the least wasteful stays."""
        for child in range(self.listed):
            parent, job = (
                self.listed_links[child] // self.jobs,
                self.listed_links[child] % self.jobs,
            )
            key = (self.key[self.layer + parent] + 3 * self.job_key[job]) & KEY_MASK
            slot, loser = key & self.slot_mask, -1
            twin = self.slot_child[slot]
            if self.slot_key[slot] == key and twin < child and self.listed_links[twin] >= 0:
                loser = twin if self.listed_guides[child] < self.listed_guides[twin] else child
                self.listed_links[loser] = -1
            if loser != child:
                self.slot_key[slot], self.slot_child[slot] = key, child
        for slot in range(self.slot_mask + 1):
            self.slot_key[slot] = -1

    def make_child(self, link: int, node: int) -> None:
        leaves, m, job = self.leaves, self.machines, link % self.jobs
        parent, child = self.layer + link // self.jobs, self.width - self.layer + node
        rows, ready, end = self.last_job(link // self.jobs) * m, 0, 0
        for k in range(m):
            start = max(
                ready, leaves[parent * m + k] + self.changeovers[self.row_of[rows + k] + job]
            )
            if k > 0:
                leaves[child * m + k - 1] = max(end, start + self.holds[k - 1])
            end = start + self.times[job * m + k]
            ready = end + self.lags[job * m + k]
        leaves[child * m + m - 1] = end
        for word in range(self.words):
            self.placed[child * self.words + word] = self.placed[parent * self.words + word]
        self.mark(child, job)
        self.earned[child] = self.earned[parent] + self.worth[job]
        self.key[child] = (self.key[parent] + self.job_key[job]) & KEY_MASK
        self.links[self.depth * self.width + node] = link

    def finish(self) -> None:
        best, ends = 0, (self.layer + 1) * self.machines - 1
        for node in range(self.nodes):
            if self.leaves[ends + node * self.machines] < self.leaves[ends + best * self.machines]:
                best = node
        self.last_cost, self.finished = self.leaves[ends + best * self.machines], True
        for depth in range(self.jobs - 1, -1, -1):
            link = self.links[depth * self.width + best]
            self.last_order[depth], best = link % self.jobs, link // self.jobs
        if self.last_cost < self.best_cost:
            self.best_cost = self.last_cost
            for depth in range(self.jobs):
                self.best_order[depth] = self.last_order[depth]


def load_waste_beam(table: CoupledTable, width: int, job_keys: list[int]) -> WasteBeam:
    jobs, words = table.jobs, 1 + (table.jobs >> WORD_SHIFT)
    slots = 2 << width.bit_length()
    return table.load(
        WasteBeam,
        **shortlist_fields(width),
        **table.changeover_fields,
        holds=table.holds,
        times_across=list(chain(*zip(*table.times, strict=True))),
        lags_across=list(chain(*zip(*table.lags, strict=True))),
        job_key=job_keys,
        links=Zeros(jobs * width),
        leaves=Zeros(2 * width * table.machines),
        words=words,
        placed=Zeros(2 * width * words),
        slot_mask=slots - 1,
        slot_key=[-1] * slots,
        slot_child=Zeros(slots),
        **dict.fromkeys(("earned", "key"), Zeros(2 * width)),
        **dict.fromkeys(("given", "worth", "ends", "sums", "last_order"), Zeros(jobs)),
    )
