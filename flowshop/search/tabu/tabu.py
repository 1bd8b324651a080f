"""Kernel: tabu search, and the walk from one solution towards another."""

from flowshop.search.arrays import offsets
from flowshop.search.tabu.moves import Moves
from flowshop.search.tabu.network import Network
from flowshop.wasm import Ints, Zeros, lanes, load

MOST_BANS = 1 << 20
LAST_ITERATION = 1 << 30
CHOICE_EFFORT = 150
CACHED_OPERATIONS = 4_000  # In a larger shop, each operation costs more for missing the cache.


class Tabu(Moves):
    """A run starts at `begin` and lasts until `patience` moves in a row set no `record`."""

    tenure: int
    tenure_spread: int
    move_effort: int
    patience: int
    moves_left: int
    record_order: Ints
    guide_rank: Ints

    def begin(self, patience: int) -> None:
        """Start a run from the present solution, with no move banned."""
        self.iteration += self.tenure + self.tenure_spread
        if self.iteration > LAST_ITERATION:
            self.iteration = 0
            for pair in range(self.ban_mask + 1):
                self.banned_until[pair] = 0
        self.patience = patience
        self.keep_record()

    def keep_record(self) -> None:
        self.record, self.moves_left = self.makespan, self.patience
        for place in lanes(0, self.size):
            self.record_order[place] = self.order[place]

    def run(self, effort: int, bound: int) -> int:
        """Go on for about this much effort, or down to `bound`. Returns the moves made."""
        self.effort = 0
        start = self.iteration
        while self.effort < effort and self.moves_left > 0:
            self.effort += self.move_effort
            if self.record <= bound or not self.choose_move():
                self.moves_left = 0
                break
            self.iteration += 1
            self.moves_left -= 1
            self.ban_undoing(self.iteration + self.tenure + self.below(self.tenure_spread))
            self.shift(self.early, self.late, self.forward)
            if self.makespan < self.record:
                self.keep_record()
        return self.iteration - start

    def write_record(self) -> None:
        self.write_queues(self.record_order)

    def take_as_guide(self) -> None:
        for op in lanes(0, self.size):
            self.guide_rank[op] = self.rank[op]

    def approach_guide(self, swaps: int, effort: int) -> int:
        """Swap neighbours in `order` that the guide has the other way round, until `swaps` pairs
        have changed place on a machine. Returns how many remain when the effort is spent.

        What the two solutions agree on is never swapped, so routes and "after" hold throughout.
        The result is left in `queues`.
        """
        order, guide_rank = self.order, self.guide_rank
        self.effort = 0
        while swaps > 0 and self.effort < effort:
            self.effort += 3 * self.size
            differs = False
            for place in range(1, self.size - 1):
                op, after = order[place], order[place + 1]
                if guide_rank[op] > guide_rank[after]:
                    differs = True
                    if swaps > 0 and self.below(2) == 0:
                        order[place], order[place + 1] = after, op
                        swaps -= 1 if self.machine[op] == self.machine[after] else 0
            swaps = swaps if differs else 0
        self.write_queues(order)
        return swaps


def load_tabu(network: Network, seed: int) -> Tabu:
    size, job_count = network.size, len(network.jobs)
    followers = [network.followers.get(op, ()) for op in range(size)]
    bans = min(MOST_BANS, 1 << (size * (network.longest_queue + 1)).bit_length())
    per_operation = (
        *("queues", "machine_before", "machine_after", "order", "rank", "end", "tail", "counter"),
        *("held_back", "is_held_back", "job_head", "job_tail", "record_order", "guide_rank"),
    )
    tabu = load(
        Tabu,
        wide=network.wide,
        size=size,
        job_count=job_count,
        time=network.time,
        wait=network.wait,
        machine=network.machine,
        first=network.first,
        job_before=network.job_before,
        job_after=network.job_after,
        job_last=[ops[-1] for ops in network.jobs],
        follower_start=offsets(followers),
        followers=[op for row in followers for op in row],
        banned_until=Zeros(bans),
        ban_stride=network.longest_queue | 1,
        ban_mask=bans - 1,
        tenure=2 + min(10, job_count // len(network.machines)),
        tenure_spread=10,
        move_effort=CHOICE_EFFORT + size * min(4, 1 + size // CACHED_OPERATIONS),
        **dict.fromkeys(per_operation, Zeros(size)),
    )
    tabu.seed(seed)
    return tabu
