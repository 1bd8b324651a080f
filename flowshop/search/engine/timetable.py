"""Kernel: on a resource with several units, no task starts where others surely leave no room."""

from flowshop.search.engine.holders import Holders
from flowshop.search.engine.trail import TIMETABLE, Trail
from flowshop.wasm import Ints, Kernel


class LoadProfile(Kernel):
    """A holder's sure part runs from its latest beginning to its earliest end."""

    trail: Trail
    holders: Holders
    parts: int
    part_holder: Ints
    part_from: Ints
    part_to: Ints
    steps: int  # the moments at which the use changes, in order
    moment: Ints
    use: Ints  # from that moment to the next

    def revise(self, resource: int) -> None:
        holders = self.holders
        first, stop = holders.holders_from[resource], holders.holders_from[resource + 1]
        for side in range(2):
            most = self.add_up_parts(first, stop, side)
            for holder in range(first, stop):
                room = holders.capacity[resource] - holders.amount[holder]
                is_there = holders.length[holder] > 0 and self.trail.holds(holders.present[holder])
                if most > room and is_there and not self.trail.failed:
                    self.push(holder, side, room)
            self.trail.work += 6 * (stop - first)

    def add_up_parts(self, first: int, stop: int, side: int) -> int:
        """Returns the highest use."""
        holders = self.holders
        self.parts = self.steps = 0
        for holder in range(first, stop):
            begin, end = holders.begins_by(holder, side), holders.ends(holder, side)
            if begin < end and self.trail.holds(holders.present[holder]):
                self.part_holder[self.parts] = holder
                self.part_from[self.parts], self.part_to[self.parts] = begin, end
                self.parts += 1
                self.add_step(begin, holders.amount[holder])
                self.add_step(end, -holders.amount[holder])
        use = most = 0
        for step in range(self.steps):
            use += self.use[step]
            self.use[step] = use
            most = max(most, use)
        return most

    def add_step(self, moment: int, change: int) -> None:
        hole = self.steps
        while hole > 0 and self.moment[hole - 1] > moment:
            self.moment[hole], self.use[hole] = self.moment[hole - 1], self.use[hole - 1]
            hole -= 1
        self.moment[hole], self.use[hole] = moment, change
        self.steps += 1
        self.trail.work += 2 + self.steps - hole

    def push(self, holder: int, side: int, room: int) -> None:
        """Where the holder's own part lies, others that leave it no room are pushed in their turn,
        or fail."""
        holders, length = self.holders, self.holders.length[holder]
        own_from, own_to = holders.begins_by(holder, side), holders.ends(holder, side)
        begins, step, left = holders.begins(holder, side), 0, self.steps
        while left > 1:
            step = step + (left >> 1) if self.moment[step + (left >> 1)] <= begins else step
            left -= left >> 1
        while (
            step + 1 < self.steps and self.moment[step] < begins + length and not self.trail.failed
        ):
            opens, closes = self.moment[step], self.moment[step + 1]
            own = holders.amount[holder] if own_from <= opens < own_to else 0
            if opens < closes and begins < closes and self.use[step] - own > room:
                self.push_past(holder, side, min(closes, begins + length) - 1, closes, room)
                begins = closes
            step += 1
            self.trail.work += 2

    def push_past(self, holder: int, side: int, touched: int, closes: int, room: int) -> None:
        """Enough others are surely there from the tick `touched` until `closes`."""
        holders, trail = self.holders, self.trail
        trail.open_reason(TIMETABLE)
        trail.remark(2 * holder + side)
        trail.remark(touched)
        trail.say(holders.present[holder], 1)
        holders.say_begins(holder, side, touched + 1 - holders.length[holder])
        for part in range(self.parts):
            other = self.part_holder[part]
            covers = self.part_from[part] <= touched and closes <= self.part_to[part]
            if covers and other != holder and room >= 0:
                room -= holders.amount[other]
                trail.say(holders.present[other], 1)
                holders.say_begins_by(other, side, touched)
                holders.say_begins_by(other, 1 - side, 1 - closes)
        holders.conclude_begins(holder, side, closes)
        trail.work += 2 * self.parts
