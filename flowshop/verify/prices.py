"""A bound on a sum, from prices on the machines' time and on the links between jobs."""

from collections import defaultdict
from itertools import accumulate
from math import inf

from .facts import Cost, Facts, Op
from .lines import Lines, groups, numbers, pick
from .witnesses import completions, machines_numbered
from .work import require

MOST_CELLS = 20_000_000


def prices(facts: Facts, lines: Lines) -> Cost:
    """Let jobs never wait for each other, but pay for each slot of time that they claim. No
    schedule pays more than the price of all the capacity. So the least that the jobs can cost and
    pay, less that, is a bound. Starts and lengths round down to slots, which keeps queues valid."""
    require(not facts.is_peak, "This argument is for a sum.")
    grain, slots, scale = numbers(lines.take("slots"))
    require(min(grain, slots, scale) > 0, "These must be above 0.")
    require(slots * len(facts.ops) <= MOST_CELLS, "There are too many slots.")
    market = _Market(facts, grain, slots, scale)
    while (line := lines.take("price")) is not None:
        market.price_machines(*groups(line))
    while (line := lines.take("link")) is not None:
        market.price_link(*groups(line))
    paid = sum(market.cheapest(job, end) for job, end in enumerate(completions(facts)))
    return -((market.income - paid) // scale)


class _Market:
    """`fees` are by operation and the slot of its start. The last stands for all later time."""

    def __init__(self, facts: Facts, grain: int, slots: int, scale: int) -> None:
        self.facts, self.grain, self.slots, self.scale = facts, grain, slots, scale
        self.income = self.cells = 0
        self.fees: dict[Op, list[int]] = defaultdict(lambda: [0] * (slots + 1))
        self.gaps = {(a, b): gap for a, b, gap in facts.sure_arcs}

    def price_machines(self, chosen: list[int], members: list[int], price: list[int]) -> None:
        machines = machines_numbered(self.facts, chosen)
        sums = self._sums(price, self.facts.capacity(machines))
        for op in pick(self.facts.ops, members):
            need, length = self.facts.need(op, machines), op.shortest // self.grain
            require(need, "An operation need not run there.")
            self._charge(op, [need * (self._at(sums, k + length) - s) for k, s in enumerate(sums)])

    def price_link(self, pair: list[int], price: list[int]) -> None:
        """The first claims all the time until it ends, and the second all from its start on."""
        first, second = pick(self.facts.ops, pair)
        require((first, second) in self.gaps and not first.begun, "Nothing links these two.")
        sums, length = self._sums(price, 1), first.shortest // self.grain
        self._charge(first, [self._at(sums, slot + length) for slot in range(len(sums))])
        self._charge(second, [sums[-1] - before for before in sums])

    def cheapest(self, job: int, soonest: int) -> Cost:
        """The least that a job can cost and pay along the last unbroken chain of its route."""
        facts, grain, slots = self.facts, self.grain, self.slots
        route = facts.jobs[job]
        if route[-1].begun:
            return self.scale * facts.cost_of(job, soonest)
        # By the slot from which an operation may start, the least for it and the rest of the job.
        ends = (max(soonest, slot * grain + route[-1].shortest) for slot in range(slots + 1))
        least, wait = [self.scale * facts.cost_of(job, end) for end in ends], 0
        for op, before in zip(route[::-1], [*route[-2::-1], None], strict=True):
            fees, following, lowest = self.fees[op], least[:], inf
            for slot in range(slots, -1, -1):
                least[slot] = lowest = min(lowest, fees[slot] + following[min(slot + wait, slots)])
            if before is None or before.begun or (before, op) not in self.gaps:
                break
            wait = (before.shortest + self.gaps[before, op]) // grain
        return least[min(facts.head(op) // grain, slots)]

    def _sums(self, price: list[int], capacity: int) -> list[int]:
        require(len(price) == self.slots and min(price) >= 0, "Each slot needs a price from 0.")
        self.income += capacity * sum(price)
        return list(accumulate(price, initial=0))

    def _at(self, sums: list[int], slot: int) -> int:
        return sums[min(slot, self.slots)]

    def _charge(self, op: Op, fees: list[int]) -> None:
        self.cells += len(fees)
        require(self.cells <= MOST_CELLS, "There are too many prices.")
        self.fees[op] = [old + new for old, new in zip(self.fees[op], fees, strict=True)]
