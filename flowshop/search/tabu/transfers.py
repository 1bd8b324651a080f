"""Kernel: tabu search in which a critical operation may also go to another machine.

The move is Mastrolilli and Gambardella's: heads and tails leave a window of places on each
machine that holds the best one, and price each in O(1).
"""

from flowshop.search.tabu.moves import UNPRICED
from flowshop.search.tabu.network import NONE
from flowshop.search.tabu.tabu import Tabu
from flowshop.wasm import Ints, lanes

TRANSFER_TENURE, TRANSFER_SPREAD = 2, 8
"""Moves before an operation may return to the machine that it left."""

LEAST_THRIFT, THRIFT_LEVELS = 0.25, 6
"""A transfer's price counts the time that it adds, by a factor that doubles from level to level.

Shops whose machines are all busy need a high one. Each run draws its own."""

LED = 3
"""On a walk to the guide, one in so many operations takes the guide's option."""


class Transfers(Tabu):
    """A solution in `queues` is an order of all operations, and then each operation's option.

    A chosen move is a transfer of `early` if `late` is NONE.
    """

    options_from: Ints  # by operation
    option_machine: Ints
    option_time: Ints
    option_banned_until: Ints
    thrift: float
    option: Ints
    record_option: Ints
    guide_option: Ints
    machine_count: int
    member: Ints  # by machine: one of its operations, near where it was last looked at

    new_option: int
    new_before: int
    new_after: int

    def read_queues(self) -> int:
        self.thrift = LEAST_THRIFT * (1 << self.below(THRIFT_LEVELS))
        for machine in range(self.machine_count):
            self.member[machine] = NONE
        for place in range(1, self.size):
            op = self.queues[place]
            self.order[place], self.rank[op] = op, place
            self.take_option(op, self.queues[self.size + op])
            self.link(self.member[self.machine[op]], op)
            self.machine_after[op], self.member[self.machine[op]] = NONE, op
        self.retime(1, self.size - 1)
        return self.makespan

    def take_option(self, op: int, option: int) -> None:
        self.option[op] = option
        self.machine[op], self.time[op] = self.option_machine[option], self.option_time[option]

    def write_queues(self, order: Ints) -> None:
        """For a walk to the guide, on which some operations also take the guide's options."""
        for place in range(1, self.size):
            self.queues[place] = order[place]
            is_led = self.below(LED) == 0
            self.queues[self.size + place] = (
                self.guide_option[place] if is_led else self.option[place]
            )

    def write_record(self) -> None:
        size = self.size
        for place in lanes(0, size):
            self.queues[place] = self.record_order[place]
            self.queues[size + place] = self.record_option[place]

    def keep_solution(self) -> None:
        for place in lanes(0, self.size):
            self.record_order[place] = self.order[place]
            self.record_option[place] = self.option[place]

    def take_as_guide(self) -> None:
        for op in lanes(0, self.size):
            self.guide_rank[op] = self.rank[op]
            self.guide_option[op] = self.option[op]

    def price_elsewhere(self, op: int) -> None:
        for option in range(self.options_from[op], self.options_from[op + 1]):
            if option != self.option[op]:
                self.price_option(op, option)

    def price_option(self, op: int, option: int) -> None:
        end, tail, behind, ahead = self.end, self.tail, self.machine_before, self.machine_after
        head, rest = self.job_head[op], self.job_tail[op]
        time = self.option_time[option]
        waste = int(self.thrift * (time - self.time[op]))
        least = end[behind[op]] + tail[ahead[op]]
        self.effort += 6
        if max(least, head + time + rest) + waste > self.price:
            return
        before, after = NONE, self.member[self.option_machine[option]]
        if after != NONE:
            while behind[after] != NONE and end[behind[after]] > head:
                after = behind[after]
            while ahead[after] != NONE and end[after] <= head:
                after = ahead[after]
            self.member[self.option_machine[option]], before = after, behind[after]
            if end[after] <= head:
                before, after = after, NONE
        while True:
            self.effort += 12
            price = max(least, max(head, end[before]) + time + max(rest, tail[after]))
            if price + waste <= self.price:
                self.consider_transfer(op, option, before, after, price + waste)
            if (
                after == NONE
                or tail[after] <= rest
                or end[after] + time + rest + waste > self.price
            ):
                return
            before, after = after, ahead[after]

    def consider_transfer(self, op: int, option: int, before: int, after: int, price: int) -> None:
        price = UNPRICED if self.option_banned_until[option] > self.iteration else price
        if price > self.price or self.may_reach(self.job_after[op], before):
            return
        if not self.may_reach(after, self.job_before[op]) and self.wins(price):
            self.early, self.late = op, NONE
            self.new_option, self.new_before, self.new_after = option, before, after

    def make_move(self) -> None:
        if self.late != NONE:
            self.make_shift()
            return
        op, rank = self.early, self.rank
        until = self.iteration + TRANSFER_TENURE + self.below(TRANSFER_SPREAD)
        self.option_banned_until[self.option[op]] = until
        behind, ahead = self.machine_before[op], self.machine_after[op]
        self.link(behind, ahead)
        self.member[self.machine[op]] = max(behind, ahead)
        self.take_option(op, self.new_option)
        self.member[self.machine[op]] = op
        self.link(self.new_before, op)
        self.link(op, self.new_after)
        low = high = rank[op]
        if self.new_before != NONE:
            high = max(high, rank[self.new_before])
        if self.new_after != NONE:
            low = min(low, rank[self.new_after])
        if low < high:
            self.mend_order(low, high)
        self.retime(low, high)
