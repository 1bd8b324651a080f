"""Kernel: the time windows that operations must keep if all is to end by `limit`."""

from flowshop.wasm import Ints, Kernel


class Windows(Kernel):
    """Node `op` is an operation, and node `size + op` is the same one with time reversed.

    `head[node]` is the least time that passes before the node starts, so the head of its mirror
    is its tail. Each rule is written once, for heads, and run on both sides. Arcs are the routes
    and "after": a target's head is at least its source's plus the gap.
    """

    size: int
    machine_count: int
    limit: int
    time: Ints
    machine: Ints
    first: Ints
    arc_start: Ints
    arc_target: Ints
    arc_gap: Ints

    head: Ints
    failed: bool
    effort: int

    raised: Ints  # A stack of the nodes whose arcs are still to follow.
    raised_count: int
    is_raised: Ints
    stale: Ints  # A ring of the machines that are still to revise.
    stale_front: int
    stale_count: int
    is_stale: Ints

    def slack(self, op: int) -> int:
        """How much later than its head the operation may start."""
        return self.limit - self.head[op] - self.time[op] - self.head[self.size + op]

    def raise_head(self, node: int, head: int) -> None:
        if head <= self.head[node]:
            return
        mirror = node + self.size if node < self.size else node - self.size
        op = min(node, mirror)
        if head + self.time[op] + self.head[mirror] > self.limit:
            self.failed = True
            return
        self.head[node] = head
        if self.is_raised[node] == 0:
            self.is_raised[node] = 1
            self.raised[self.raised_count] = node
            self.raised_count += 1
        if self.is_stale[self.machine[op]] == 0:
            self.mark_stale(self.machine[op])

    def follow_arcs(self) -> None:
        while self.raised_count > 0:
            self.raised_count -= 1
            node = self.raised[self.raised_count]
            self.is_raised[node] = 0
            self.effort += 20 + self.arc_start[node + 1] - self.arc_start[node]
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                self.raise_head(self.arc_target[arc], self.head[node] + self.arc_gap[arc])

    def mark_stale(self, machine: int) -> None:
        back = self.stale_front + self.stale_count
        self.stale[back if back < self.machine_count else back - self.machine_count] = machine
        self.stale_count += 1
        self.is_stale[machine] = 1

    def take_stale(self) -> int:
        machine = self.stale[self.stale_front]
        self.stale_front = self.stale_front + 1 if self.stale_front + 1 < self.machine_count else 0
        self.stale_count -= 1
        self.is_stale[machine] = 0
        return machine

    def drop_pending(self) -> None:
        """Forget a failure, and the propagation that it cut short."""
        self.failed = False
        while self.stale_count > 0:
            self.take_stale()
        for index in range(self.raised_count):
            self.is_raised[self.raised[index]] = 0
        self.raised_count = 0
