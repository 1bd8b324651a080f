"""Kernel: tabu search, and the walk from one solution towards another."""

from typing import Any, Protocol

from flowshop.search.arrays import offsets
from flowshop.search.tabu.moves import Moves
from flowshop.search.tabu.network import Network
from flowshop.wasm import Ints, Zeros, lanes, load

MOST_BANS = 1 << 20
LAST_ITERATION = 1 << 30
LEAST_TENURE, LEAST_SPREAD, MOST_CROWDING = 2, 4, 10
"""Both grow with the jobs for each machine, as blocks do."""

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
        self.keep_solution()

    def keep_solution(self) -> None:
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
            self.make_move()
            if self.makespan < self.record:
                self.keep_record()
        return self.iteration - start

    def make_move(self) -> None:
        self.make_shift()

    def make_shift(self) -> None:
        self.ban_undoing(self.iteration + self.tenure + self.below(self.tenure_spread))
        self.shift(self.early, self.late, self.forward)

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


class Chains(Protocol):
    """What every network says about its jobs."""

    size: int
    jobs: list[list[int]]
    wait: list[int]
    job_before: list[int]
    job_after: list[int]
    followers: dict[int, list[int]]


def tabu_fields(network: Chains, span: int) -> dict[str, Any]:
    """The numbers of two operations on one machine differ by less than `span`."""
    size = network.size
    followers = [network.followers.get(op, ()) for op in range(size)]
    bans = min(MOST_BANS, 1 << (size * (span + 1)).bit_length())
    per_operation = (
        *("queues", "machine_before", "machine_after", "order", "rank", "end", "tail", "counter"),
        *("held_back", "is_held_back", "job_head", "job_tail", "record_order", "guide_rank"),
    )
    return {
        "size": size,
        "job_count": len(network.jobs),
        "wait": network.wait,
        "job_before": network.job_before,
        "job_after": network.job_after,
        "job_last": [ops[-1] for ops in network.jobs],
        "follower_start": offsets(followers),
        "followers": [op for row in followers for op in row],
        "banned_until": Zeros(bans),
        "ban_stride": span | 1,
        "ban_mask": bans - 1,
        "move_effort": CHOICE_EFFORT + size * min(4, 1 + size // CACHED_OPERATIONS),
        **dict.fromkeys(per_operation, Zeros(size)),
    }


def load_tabu(network: Network, seed: int) -> Tabu:
    crowding = min(MOST_CROWDING, len(network.jobs) // len(network.machines))
    tabu = load(
        Tabu,
        wide=network.wide,
        **tabu_fields(network, network.longest_queue),
        time=network.time,
        machine=network.machine,
        first=network.first,
        tenure=LEAST_TENURE + crowding,
        tenure_spread=LEAST_SPREAD + 2 * crowding,
    )
    tabu.seed(seed)
    return tabu
