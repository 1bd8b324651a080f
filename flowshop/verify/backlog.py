"""A bound from prices on the work that is done by each moment. It counts the calendars."""

from itertools import accumulate

from .counts import Counts
from .facts import Cost, Facts
from .lines import Lines, groups, numbers, pick
from .work import require

MOST_CELLS = 20_000_000


def backlog(facts: Facts, lines: Lines) -> Cost:
    """The jobs that end by some moment cannot have had more work from a group of machines than it
    was open for until then. Let each job pay for its work at every such moment. No schedule pays
    more than the price of all that open time. So the least that the jobs can cost and pay, less
    that, is a bound. Slot k holds the ends after k grains, up to k + 1; a last one holds the rest.
    """
    require(not facts.is_peak, "This argument is for a sum.")
    grain, slots, scale = numbers(lines.take("slots"))
    require(min(grain, slots, scale) > 0, "These must be above 0.")
    require(slots * len(facts.jobs) <= MOST_CELLS, "There are too many slots.")
    counts, total, charges = Counts(facts), 0, []
    ready, soonest = counts.unhindered()
    while (line := lines.take("price")) is not None:
        chosen, prices = groups(line)
        require(len(prices) == slots and min(prices) >= 0, "Each slot needs a price from 0.")
        machines = pick(range(len(facts.shop.machines)), chosen)
        works = [sum(facts.need(op, machines) * op.shortest for op in job) for job in facts.jobs]
        opens = min((ready[op] for op in facts.ops if facts.need(op, machines)), default=0)
        for machine in machines:
            count, units = counts.of(machine) or int, facts.capacity([machine])
            for slot, price in enumerate(prices, 1):
                total -= price * units * max(0, count(slot * grain) - count(opens))
        charges.append((works, list(accumulate(reversed(prices), initial=0))[::-1]))
    lateness = counts.lateness or int
    for job, end in enumerate(soonest):
        first = min(max(0, end - 1) // grain, slots)
        ends = [end, *range((first + 1) * grain + 1, slots * grain + 2, grain)]
        options = [scale * int(facts.cost_of(job, lateness(each))) for each in ends]
        for works, fees in charges:
            if work := works[job]:
                options = [o + work * fee for o, fee in zip(options, fees[first:], strict=True)]
        total += min(options)
    return -(-total // scale)
