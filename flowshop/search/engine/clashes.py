"""Kernel: whether the earliest starts make a schedule, and if not, what to decide about it."""

from flowshop.search.engine.holders import Holders
from flowshop.search.engine.trail import FALSE, NONE, NOTHING_BETWEEN, TOO_MANY, TRUE, Trail
from flowshop.wasm import Ints, Kernel

HUGE = 1 << 60


class Clashes(Kernel):
    """Each ordered pair of a resource's holders has a Boolean: the first lets go before the second
    starts. Where more than that depends on direct neighbours, a second one says that they are.

    Only pairs that clash are ever decided, and what ties these Booleans together is said only when
    it is broken.
    """

    trail: Trail
    holders: Holders
    preferred: Ints  # by variable: the view that held in the best schedule

    groups: int  # of Booleans, one of which must hold, such as a task's modes
    options_from: Ints
    options: Ints

    before_from: Ints  # by resource: its square of Booleans, or NONE if it only bounds loads
    next_from: Ints  # the same for direct neighbours, if any matter
    pairs: Ints
    is_chained: Ints  # whether neighbours must be ordered even if they do not overlap
    rank: Ints  # by holder: a variable that orders those that start together
    by_start: Ints
    guide_start: Ints  # in the best schedule; NONE if it was absent there
    guide_end: Ints

    found: int  # the holders of the earliest clash
    clashing: Ints
    count: int
    active: Ints

    def next_decision(self) -> int:
        """A Boolean to make true. NONE if there is a schedule, or if the trail has failed."""
        trail = self.trail
        for group in range(self.groups):
            option = self.option_to_try(group)
            if option != NONE:
                return option
        earliest, where = HUGE, NONE
        for resource in range(self.holders.resources):
            if self.before_from[resource] != NONE:
                moment = self.first_clash(resource, earliest)
                if moment < earliest:
                    earliest, where, self.found = moment, resource, self.count
                    for index in range(self.count):
                        self.clashing[index] = self.active[index]
        if where == NONE:
            return NONE
        first, second = self.clashing[0], self.clashing[1]
        if self.is_chained[where] and trail.holds(self.before(where, first, second)):
            return self.make_neighbours(where, first, second)
        return self.pair_to_order(where)

    def option_to_try(self, group: int) -> int:
        trail, chosen = self.trail, NONE
        trail.work += 2
        for index in range(self.options_from[group], self.options_from[group + 1]):
            option = self.options[index]
            if trail.holds(option):
                return NONE
            if trail.is_open(option) and (chosen == NONE or self.preferred[option >> 1] == option):
                chosen = option
        return chosen

    def cell(self, resource: int, first: int, second: int) -> int:
        base = self.holders.holders_from[resource]
        return (first - base) * (self.holders.holders_from[resource + 1] - base) + second - base

    def before(self, resource: int, first: int, second: int) -> int:
        return self.pairs[self.before_from[resource] + self.cell(resource, first, second)]

    def neighbours(self, resource: int, first: int, second: int) -> int:
        if self.next_from[resource] == NONE:
            return TRUE
        return self.pairs[self.next_from[resource] + self.cell(resource, first, second)]

    def goes_later(self, one: int, other: int) -> bool:
        lead = self.holders.begins(one, 0) - self.holders.begins(other, 0)
        if lead == 0:
            lead = self.trail.low[self.rank[one]] - self.trail.low[self.rank[other]]
        return lead > 0 or (lead == 0 and one > other)

    def first_clash(self, resource: int, limit: int) -> int:
        """When it is, if that is before the limit. Leaves its holders in `active`."""
        holders, trail, order = self.holders, self.trail, self.by_start
        first, stop = holders.holders_from[resource], holders.holders_from[resource + 1]
        for index in range(first + 1, stop):
            holder, hole = order[index], index
            while hole > first and self.goes_later(order[hole - 1], holder):
                order[hole] = order[hole - 1]
                hole -= 1
            order[hole] = holder
            trail.work += 5 + 3 * (index - hole)
        self.count = 0
        for index in range(first, stop):
            holder = order[index]
            begins = holders.begins(holder, 0)
            if begins >= limit:
                break
            if trail.holds(holders.present[holder]) and self.joins(resource, holder, begins):
                return begins
        return HUGE

    def joins(self, resource: int, holder: int, begins: int) -> bool:
        """Let the holder in, and those that are done out. True if that makes a clash."""
        holders, trail = self.holders, self.trail
        use, count = holders.amount[holder], 0
        for index in range(self.count):
            other = self.active[index]
            stays = holders.ends(other, 0) > begins
            if self.is_chained[resource]:
                is_ordered = trail.holds(self.before(resource, other, holder))
                stays = not (is_ordered and trail.holds(self.neighbours(resource, other, holder)))
            if stays:
                self.active[count] = other
                count += 1
                use += holders.amount[other]
        trail.work += 3 + 2 * self.count
        self.active[count], self.count = holder, count + 1
        return use > holders.capacity[resource]

    def pair_to_order(self, resource: int) -> int:
        """Of holders that are too many, two share a unit, so one of those goes before the other."""
        holders, trail = self.holders, self.trail
        chosen, most_slack = NONE, -HUGE
        for one in range(self.found):
            for other in range(self.found):
                first, second = self.clashing[one], self.clashing[other]
                before = self.before(resource, first, second)
                slack = holders.begins_by(second, 0) - holders.ends(first, 0)
                slack += HUGE if self.preferred[before >> 1] == before else 0
                if trail.is_open(before) and slack > most_slack:
                    chosen, most_slack = before, slack
        trail.work += 6 * self.found * self.found
        if chosen == NONE:
            trail.open_reason(TOO_MANY)
            for one in range(self.found):
                trail.remark(2 * self.clashing[one])
                trail.say(holders.present[self.clashing[one]], 1)
                for other in range(self.found):
                    trail.say(
                        self.before(resource, self.clashing[one], self.clashing[other]) ^ 1, 1
                    )
            trail.conclude(FALSE, 1)
        return chosen

    def make_neighbours(self, resource: int, first: int, second: int) -> int:
        """Two holders in order are direct neighbours, unless some other lies between them."""
        holders, trail = self.holders, self.trail
        neighbours = self.neighbours(resource, first, second)
        if trail.is_open(neighbours):
            return neighbours
        trail.open_reason(NOTHING_BETWEEN)
        trail.remark(2 * first)
        trail.remark(2 * second)
        trail.say(neighbours ^ 1, 1)
        trail.say(self.before(resource, first, second), 1)
        for other in range(holders.holders_from[resource], holders.holders_from[resource + 1]):
            between = holders.present[other]
            if other == first or other == second:  # noqa: SIM109 (kernels have no tuples)
                trail.say(between, 1)
                continue
            if trail.holds(between):
                is_later = self.goes_later(other, first)
                early, late = other if is_later else first, second if is_later else other
                between = self.before(resource, early, late)
            if trail.is_open(between):
                trail.top = trail.opened_at
                return between ^ 1
            trail.say(between ^ 1, 1)
        trail.conclude(FALSE, 1)
        return NONE

    def follow_guide(self) -> None:
        """Prefer each pair as the caller's `guide_start` and `guide_end` have it."""
        holders = self.holders
        for resource in range(holders.resources):
            first, stop = holders.holders_from[resource], holders.holders_from[resource + 1]
            for one in range(first, stop if self.before_from[resource] != NONE else first):
                for other in range(first, stop if self.guide_start[one] != NONE else first):
                    if (
                        self.guide_start[other] != NONE
                        and self.guide_end[one] <= self.guide_start[other]
                    ):
                        before = self.before(resource, one, other)
                        self.preferred[before >> 1] = before
                self.trail.work += stop - first
