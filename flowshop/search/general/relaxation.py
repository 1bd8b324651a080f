"""A lower bound on every way to finish a partial schedule."""

from flowshop.search.general.layout import HUGE, PEAK, SUM, ShopKernel
from flowshop.wasm import Ints


class Relaxation(ShopKernel):
    """Bounds from each job alone, then from each machine alone.

    `end` holds the true end of a scheduled operation, and the earliest end of any other.
    """

    now: int  # no unscheduled operation starts sooner
    upcoming: Ints  # by job: its first unscheduled operation
    last: Ints  # the latest operation of each unit, each machine's in order of their ends
    ranked: Ints  # the jobs, each after those that it comes after
    tail: Ints  # by operation: the least time from its end to its job's end
    is_last_visit: Ints  # whether its job never returns to its machine
    served_from: Ints  # by machine
    served: Ints  # its operations, in the order that its bound reads them

    pending_from: Ints  # `served` without the scheduled operations
    pending: Ints
    lead: Ints  # by operation: the least changeover before it, unless it is first on a unit
    opening: Ints  # the earliest start that its machine allows

    def bound(self, limit: int) -> int:
        """The bound, or a weaker one as soon as that reaches `limit`."""
        for machine in range(self.machines):
            self.list_pending(machine)
            if self.changes[machine] == 1:
                self.find_changeovers(machine)
        end = self.end
        alone = self.no_cost()
        for rank in range(self.jobs):
            job = self.ranked[rank]
            for op in range(self.upcoming[job], self.operations_from[job + 1]):
                start = max(self.now, self.opening[op], end[self.previous[op]] + self.lag[op])
                for index in range(self.awaited_from[op], self.awaited_from[op + 1]):
                    start = max(start, end[self.awaited[index]])
                end[op] = start + self.time[op]
            alone = self.add_cost(alone, job)
        self.work += self.operations + 2 * self.jobs + 8 * self.pending_from[self.machines]
        bound = alone
        for machine in range(self.machines):
            if bound >= limit:
                break
            if self.shape == PEAK:
                bound = max(bound, self.peak_on(machine))
            elif self.shape == SUM:
                bound = max(bound, alone + self.added_tardiness_on(machine))
            else:
                bound = max(bound, alone + self.added_late_weight_on(machine))
        return bound

    def list_pending(self, machine: int) -> None:
        count = self.pending_from[machine]
        for index in range(self.served_from[machine], self.served_from[machine + 1]):
            op = self.served[index]
            self.pending[count] = op
            self.opening[op] = self.end[self.last[self.units_from[machine]]]
            count += 1 if op >= self.upcoming[self.job[op]] else 0
        self.pending_from[machine + 1] = count

    def find_changeovers(self, machine: int) -> None:
        """An operation either comes next on some unit, or follows another that is pending."""
        first = self.pending_from[machine]
        stop = self.pending_from[machine + 1]
        for index in range(first, stop):
            op = self.pending[index]
            kind = self.kind[op]
            lead = HUGE
            opening = HUGE
            for rival in range(first, stop):
                other = self.pending[rival]
                change = HUGE if rival == index else self.changeover[self.row[other] + kind]
                lead = min(lead, change)
                opening = min(opening, self.time[other] + change)
            opening += self.opening[op]
            for slot in range(self.units_from[machine], self.units_from[machine + 1]):
                other = self.last[slot]
                change = self.changeover[self.row[other] + kind]
                opening = min(opening, self.end[other] + change)
                if other < self.operations:
                    lead = min(lead, change)
            self.lead[op] = 0 if lead == HUGE else lead
            self.opening[op] = opening
        self.work += 2 * (stop - first) * (stop - first)

    def peak_on(self, machine: int) -> int:
        """Of the most urgent operations, however many, one ends only when all are done."""
        units = self.units_from[machine + 1] - self.units_from[machine]
        peak = -HUGE
        opens = HUGE
        load = 0
        for index in range(self.pending_from[machine], self.pending_from[machine + 1]):
            op = self.pending[index]
            span = self.lead[op] + self.time[op]
            opens = min(opens, self.end[op] - span)
            load += span
            done = opens + (load if units == 1 else (load + units - 1) // units)
            peak = max(peak, done + self.tail[op] - self.due[self.job[op]])
        return peak

    def added_tardiness_on(self, machine: int) -> int:
        """Tardiness is at least lateness, whose sum over any set of jobs Smith's rule bounds.

        Smith's order is that of time per weight with the leads counted, so it is found here.
        """
        units = self.units_from[machine + 1] - self.units_from[machine]
        opens = self.opens(machine)
        self.sort_by_smith(machine)
        added = 0
        load = 0
        for index in range(self.pending_from[machine], self.pending_from[machine + 1]):
            op = self.pending[index]
            job = self.job[op]
            span = self.lead[op] + self.time[op]
            # On several units, an operation's midpoint is no earlier than on one fast unit.
            done = load + span if units == 1 else (2 * load + (units + 1) * span) // (2 * units)
            more = opens + done + self.tail[op] - self.due[job] - max(0, self.lateness(job))
            if more > 0 and self.weight[job] > 0 and self.is_last_visit[op] == 1:
                added += self.weight[job] * more
                load += span
        return added

    def added_late_weight_on(self, machine: int) -> int:
        """Work that does not fit before its deadlines belongs to jobs that must be late."""
        units = self.units_from[machine + 1] - self.units_from[machine]
        added = 0
        opens = HUGE
        load = 0
        lightest = HUGE
        cheap_weight = 1  # with `cheap_span`, the least weight per tick so far
        cheap_span = 0
        for index in range(self.pending_from[machine], self.pending_from[machine + 1]):
            op = self.pending[index]
            job = self.job[op]
            if self.lateness(job) > 0 or self.is_last_visit[op] == 0:
                continue
            span = self.lead[op] + self.time[op]
            opens = min(opens, self.end[op] - span)
            load += span
            lightest = min(lightest, self.weight[job])
            if self.weight[job] * cheap_span < cheap_weight * span:
                cheap_weight, cheap_span = self.weight[job], span
            room = self.due[job] - self.tail[op] - opens
            if room < (load + units - 1) // units:
                excess = load - units * room
                added = max(added, lightest, (excess * cheap_weight + cheap_span - 1) // cheap_span)
        return added

    def opens(self, machine: int) -> int:
        """The earliest moment at which a pending operation, or its lead, could begin."""
        opens = HUGE
        for index in range(self.pending_from[machine], self.pending_from[machine + 1]):
            op = self.pending[index]
            opens = min(opens, self.end[op] - self.time[op] - self.lead[op])
        return opens

    def sort_by_smith(self, machine: int) -> None:
        first = self.pending_from[machine]
        for index in range(first + 1, self.pending_from[machine + 1]):
            op = self.pending[index]
            span = self.lead[op] + self.time[op]
            weight = self.weight[self.job[op]]
            hole = index
            while hole > first:
                other = self.pending[hole - 1]
                other_weight = self.weight[self.job[other]]
                other_span = self.lead[other] + self.time[other]
                if weight == 0 or (other_weight > 0 and other_span * weight <= span * other_weight):
                    break
                self.pending[hole] = other
                hole -= 1
            self.pending[hole] = op
