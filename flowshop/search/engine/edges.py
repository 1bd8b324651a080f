"""Kernel: links of the form `guard ⇒ y ≥ x + weight`, where calendars may count both sides."""

from flowshop.search.engine.trail import CYCLE, EDGE, FALSE, GUARD, KIND_BITS, KINDS, NONE, Trail
from flowshop.search.shifts import Shifts
from flowshop.wasm import Ints, Kernel

LONG_CHAIN = 16
"""A chain of so many pushes, or of any power of two above, is searched for a cycle."""


class Edges(Kernel):
    """Link k gives two edges: number 2k raises y from x, and 2k + 1 lowers x from y.

    An edge pushes its target when its guard holds, and refutes its guard when the bounds cannot
    fit. A bent link says `worked(y + offset) ≥ worked(x + offset) + ticks`, each side on its own
    calendar. Its `weight` is then a gap that this implies on the clock.
    """

    trail: Trail
    shifts: Shifts
    views: int
    links: int
    ends: Ints  # by edge: its source. The target is the mirror of its twin's source.
    weight: Ints  # by link
    guard: Ints
    bend: Ints  # its number among the bent links, or NONE
    bend_ticks: Ints
    bend_hours: Ints  # two for each: for the source of either edge
    bend_offset: Ints

    out_from: Ints  # two for each view: its straight edges, then its bent ones
    out_edge: Ints
    out_target: Ints
    out_weight: Ints
    out_guard: Ints
    guarded_from: Ints  # by view
    guarded: Ints  # links

    def prepare(self) -> None:
        """Sort the edges by their sources, and the links by their guards."""
        for edge in range(2 * self.links):
            self.out_from[self.bucket(edge)] += 1
        for bucket in range(2 * self.views):
            self.out_from[bucket + 1] += self.out_from[bucket]
        for edge in range(2 * self.links - 1, -1, -1):
            self.out_from[self.bucket(edge)] -= 1
            at = self.out_from[self.bucket(edge)]
            self.out_edge[at], self.out_target[at] = edge, self.ends[edge ^ 1] ^ 1
            self.out_weight[at], self.out_guard[at] = self.weight[edge >> 1], self.guard[edge >> 1]
        for link in range(self.links):
            self.guarded_from[self.guard[link]] += 1
        for view in range(self.views):
            self.guarded_from[view + 1] += self.guarded_from[view]
        for link in range(self.links):
            self.guarded_from[self.guard[link]] -= 1
            self.guarded[self.guarded_from[self.guard[link]]] = link

    def bucket(self, edge: int) -> int:
        return 2 * self.ends[edge] + (0 if self.bend[edge >> 1] == NONE else 1)

    def propagate(self, view: int) -> None:
        trail = self.trail
        low, targets, weights = trail.low, self.out_target, self.out_weight
        bound, first, bent = low[view], self.out_from[2 * view], self.out_from[2 * view + 1]
        for at in range(first, bent):
            target, value = targets[at], bound + weights[at]
            if value > low[target]:
                guard = self.out_guard[at]
                if low[guard] > 0:
                    self.follow(self.out_edge[at], view, target, value)
                elif value + low[target ^ 1] > 1 and low[guard ^ 1] == 0:
                    trail.push(guard ^ 1, 1, GUARD + KINDS * self.out_edge[at])
        for at in range(bent, self.out_from[2 * view + 2]):
            if low[self.out_guard[at] ^ 1] == 0:
                self.apply(self.out_edge[at])
        for at in range(self.guarded_from[view], self.guarded_from[view + 1]):
            if bound > 0:
                self.apply(2 * self.guarded[at])
                self.apply(2 * self.guarded[at] + 1)
        trail.work += 8 + bent - first

    def apply(self, edge: int) -> None:
        trail, source, target = self.trail, self.ends[edge], self.ends[edge ^ 1] ^ 1
        value, guard = self.reach(edge, trail.low[source]), self.guard[edge >> 1]
        trail.work += 3
        if value > trail.low[target] and trail.holds(guard):
            self.follow(edge, source, target, value)
        elif value + trail.low[target ^ 1] > 1 and trail.is_open(guard):
            trail.push(guard ^ 1, 1, GUARD + KINDS * edge)

    def follow(self, edge: int, source: int, target: int, value: int) -> None:
        trail = self.trail
        origin, entry = trail.latest[source], trail.size
        trail.push(target, value, EDGE + KINDS * edge)
        if not trail.failed and origin >= trail.entries_from[trail.level]:
            chain = trail.chain[origin] + 1
            trail.source[entry], trail.chain[entry] = origin, chain
            if chain >= LONG_CHAIN and chain & (chain - 1) == 0:
                self.look_for_cycle(entry)

    def look_for_cycle(self, last: int) -> None:
        """Bounds alone would go round a cycle of positive length until they met the horizon."""
        trail = self.trail
        entry, length = last, 0
        while trail.chain[entry] > 0:
            length += self.weight[self.link_of(entry)]
            entry = trail.source[entry]
            trail.work += 2
            if trail.view[entry] == trail.view[last] and length > 0:
                trail.open_reason(CYCLE)
                while last != entry:
                    trail.say(self.guard[self.link_of(last)], 1)
                    trail.remark(trail.cause[last] >> KIND_BITS)
                    last = trail.source[last]
                trail.conclude(FALSE, 1)
                return

    def link_of(self, entry: int) -> int:
        return self.trail.cause[entry] >> (KIND_BITS + 1)

    def reach(self, edge: int, bound: int) -> int:
        """The bound that the edge gives its target, if its source has this one."""
        bend = self.bend[edge >> 1]
        return (
            bound + self.weight[edge >> 1] if bend == NONE else self.reach_bent(edge, bend, bound)
        )

    def reach_bent(self, edge: int, bend: int, bound: int) -> int:
        side, here = edge & 1, 2 * bend + (edge & 1)
        self.trail.work += 20
        count = self.counted(self.bend_hours[here], side, bound + self.bend_offset[here])
        count += self.bend_ticks[bend]
        return self.first_with(self.bend_hours[here ^ 1], side, count) + self.bend_offset[here ^ 1]

    def counted(self, hours: int, side: int, moment: int) -> int:
        """A calendar's count at a moment. On side 1 both are mirrored, as an odd view is."""
        if side == 0:
            return self.shifts.worked(hours, moment)
        return 1 - self.shifts.worked(hours, 1 - moment)

    def first_with(self, hours: int, side: int, count: int) -> int:
        """The first moment with that count or more."""
        if side == 0:
            return self.shifts.latest(hours, count - 1) + 1
        return 1 - self.shifts.latest(hours, 1 - count)

    def explain_push(self, edge: int, value: int) -> None:
        """The twin edge tells how weak a bound on the source would have done."""
        self.trail.say(self.guard[edge >> 1], 1)
        self.trail.say(self.ends[edge], 2 - self.reach(edge ^ 1, 2 - value))

    def explain_refusal(self, edge: int, entry: int) -> None:
        trail, source, other = self.trail, self.ends[edge], self.ends[edge ^ 1]
        needed = 2 - self.reach(edge, trail.low_before(source, entry))
        limit = trail.root[other] if needed <= trail.root[other] else trail.low_before(other, entry)
        trail.say(other, limit)
        trail.say(source, 2 - self.reach(edge ^ 1, limit))
