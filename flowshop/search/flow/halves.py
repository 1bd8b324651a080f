"""An exact search for the makespan of a few jobs, which meets in the middle.

One-machine bounds are weak when machines outnumber jobs or when a job's times are all alike. This
search hardly depends on bounds: twelve jobs split into halves in 924 ways, and a half has only
720 orders.
"""

from math import factorial

from flowshop.search.flow.line import BACK, FRONT, Line
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Zeros, lanes

MOST_JOBS = 16
MEMORY_BYTES = 96 << 20


class Halves(Line):
    """Sets of jobs are bit masks. A profile is a row of times: when a prefix leaves each machine,
    or how long a suffix needs from each machine on.

    Row `2 * set + side` of `profiles` is at most the profile of any order of that set on that
    side. Later rows belong to the nodes of the present split, and each adds a job to its parent.
    A job may join a side after those in `needs[2 * job + side]`.
    """

    profiles: Ints
    needs: Ints
    sets_bounded: int
    split: int
    first_node: int
    node_count: int
    parents: Ints
    added: Ints
    sets: Ints
    prefix: int
    prefixes_end: int
    first_suffix: int
    clash: int

    def proceed(self) -> None:
        everything = (1 << self.jobs) - 1
        if self.sets_bounded < everything:
            self.sets_bounded += 1
            self.bound_set(self.sets_bounded, FRONT)
            self.bound_set(self.sets_bounded, BACK)
        elif self.prefix < self.prefixes_end:
            self.join(self.prefix)
            self.prefix += 1
        elif self.split <= everything:
            if self.size_of(self.split) == self.jobs // 2:
                self.list_halves(self.split, everything ^ self.split)
            self.split += 1
        else:
            self.finished = True

    def size_of(self, jobs: int) -> int:
        size = 0
        for job in range(self.jobs):
            size += jobs >> job & 1
        self.work += self.jobs
        return size

    def extend(self, parent: int, job: int, side: int, child: int) -> None:
        profiles, m = self.profiles, self.machines
        if side == FRONT:
            self.append_to(profiles, parent * m, job, profiles, child * m)
        else:
            self.prepend_to(profiles, parent * m, job, profiles, child * m)
        self.work += m + 12

    def bound_set(self, jobs: int, side: int) -> None:
        """On each machine, take the best over the job that is placed last."""
        profiles, row, first = self.profiles, 2 * jobs + side, True
        least, trial = row * self.machines, self.first_node * self.machines
        for job in range(self.jobs):
            if jobs >> job & 1 == 1:
                others = jobs ^ (1 << job)
                self.extend(2 * others + side, job, side, row if first else self.first_node)
                if not first:
                    for k in lanes(0, self.machines):
                        profiles[least + k] = min(profiles[least + k], profiles[trial + k])
                first = False

    def list_halves(self, first_half: int, second_half: int) -> None:
        if not self.fits(2 * first_half + FRONT, 2 * second_half + BACK):
            return
        self.node_count = 0
        self.prefix = self.list_orders(first_half, FRONT)
        self.prefixes_end = self.node_count
        if self.prefix < self.prefixes_end:
            self.first_suffix = self.list_orders(second_half, BACK)

    def list_orders(self, half: int, side: int) -> int:
        """Grow the orders that may beat the best. They end the list; return where they start."""
        everything, node = (1 << self.jobs) - 1, self.node_count
        for k in range(self.machines):
            self.profiles[(self.first_node + node) * self.machines + k] = 0
        self.sets[node] = 0
        self.node_count += 1
        while node < self.node_count and self.sets[node] != half:
            placed = self.sets[node]
            for job in range(self.jobs):
                if (half & ~placed) >> job & 1 == 1 and self.needs[2 * job + side] & ~placed == 0:
                    child, grown = self.node_count, placed | 1 << job
                    self.extend(self.first_node + node, job, side, self.first_node + child)
                    if self.fits(self.first_node + child, 2 * (everything ^ grown) + 1 - side):
                        self.parents[child], self.added[child], self.sets[child] = node, job, grown
                        self.node_count += 1
            node += 1
        return node

    def fits(self, row: int, other_row: int) -> bool:
        """Whether a front and a back meet below the best cost. Tries the last clash first."""
        profiles, ceiling = self.profiles, self.best_cost
        one, other = row * self.machines, other_row * self.machines
        self.work += 3
        if profiles[one + self.clash] + profiles[other + self.clash] >= ceiling:
            return False
        for k in range(self.machines):
            if profiles[one + k] + profiles[other + k] >= ceiling:
                self.clash = k
                self.work += k
                return False
        self.work += self.machines
        return True

    def join(self, prefix: int) -> None:
        for suffix in range(self.first_suffix, self.node_count):
            if self.fits(self.first_node + prefix, self.first_node + suffix):
                self.record_pair(prefix, suffix)

    def record_pair(self, prefix: int, suffix: int) -> None:
        m = self.machines
        front, back = (self.first_node + prefix) * m, (self.first_node + suffix) * m
        self.best_cost = 0
        for k in range(m):
            self.best_cost = max(self.best_cost, self.profiles[front + k] + self.profiles[back + k])
        for position in range(self.jobs // 2 - 1, -1, -1):
            self.best_order[position] = self.added[prefix]
            prefix = self.parents[prefix]
        for position in range(self.jobs // 2, self.jobs):
            self.best_order[position] = self.added[suffix]
            suffix = self.parents[suffix]


def halves_fit(table: LineTable) -> bool:
    if table.jobs > MOST_JOBS:
        return False
    rows = (2 << table.jobs) + _most_nodes(table)
    return rows * table.machines * (8 if table.wide else 4) <= MEMORY_BYTES


def _most_nodes(table: LineTable) -> int:
    """There are two halves, and the tree of h jobs has fewer than 3 h! nodes."""
    return 6 * factorial((table.jobs + 1) // 2)


def load_halves(table: LineTable) -> Halves:
    needs = [0] * (2 * table.jobs)
    for before, after in table.problem.arcs:
        needs[2 * after + FRONT] |= 1 << before
        needs[2 * before + BACK] |= 1 << after
    first_node, nodes = 2 << table.jobs, _most_nodes(table)
    return table.load(
        Halves,
        profiles=Zeros((first_node + nodes) * table.machines),
        needs=needs,
        first_node=first_node,
        **dict.fromkeys(("parents", "added", "sets"), Zeros(nodes)),
    )
