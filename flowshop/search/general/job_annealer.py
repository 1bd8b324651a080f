"""Annealing on the order in which whole jobs are put into the schedule."""

from flowshop.search.general.annealer import Annealer
from flowshop.search.general.layout import COUNT, HUGE, PEAK
from flowshop.wasm import Ints, Longs

FARTHEST_MOVE = 128
LOOK_BACK = 12
WITNESSES = 4


class JobAnnealer(Annealer):
    """`sequence` lists jobs. Subclasses say how one is put in and taken out again.

    Where only the number of late jobs counts, a job that would be late is set aside until the
    end, with all that come after it, unless a move has insisted on it for their sake.
    """

    placed: int  # how many jobs of the sequence have been dealt with
    cursor: int  # where the next change begins; it sweeps, so that little is placed twice
    costs: Longs  # by position: the cost of the jobs before it
    leads: Ints  # by job: whether another comes after it
    insists: Ints
    best_insists: Ints
    set_aside: Ints

    # The accepted schedule by position, from which `hopeless` extrapolates.
    kept_lateness: Ints
    rest_cost: Longs
    rest_rate: Longs  # what a tick's delay to all the jobs from here on would add

    def put_in(self, job: int) -> None:
        """Schedule `job` without moving any other."""

    def take_out(self, job: int) -> None:
        """Undo the latest `put_in`."""

    def restart(self) -> int:
        """Go on from the sequence that the caller left in `best_sequence`. Returns its cost."""
        self.rewind(0)
        for position in range(self.jobs):
            self.sequence[position] = self.best_sequence[position]
            self.place[self.sequence[position]] = position
            self.insists[position] = self.best_insists[position]
        self.costs[0] = self.no_cost()
        self.extend(HUGE, self.jobs)
        self.best_cost = HUGE
        self.accept()
        return self.best_cost

    def lay_out_best(self) -> int:
        """Schedule all of the best sequence, list the jobs' turns in `kept`, and give the cost.

        `clear_best` must follow before the annealing goes on.
        """
        self.rewind(0)
        turn = 0
        for position in range(self.jobs):
            if self.admit(self.best_sequence[position], self.best_insists):
                self.kept[turn] = self.best_sequence[position]
                turn += 1
        for position in range(self.jobs):
            if self.set_aside[self.best_sequence[position]] == 1:
                self.put_in(self.best_sequence[position])
                self.kept[turn] = self.best_sequence[position]
                turn += 1
        return self.total_cost()

    def clear_best(self) -> None:
        for turn in range(self.jobs - 1, -1, -1):
            self.take_out(self.kept[turn])

    def try_change(self, allowance: float) -> None:
        if self.jobs < 2:
            return
        self.cursor = self.cursor + 1 if self.cursor < self.jobs - 2 else 0
        low = self.cursor
        high = low + self.distance(min(self.jobs - 1 - low, FARTHEST_MOVE))
        self.rewind(low)
        job = self.sequence[low]
        insisted = self.insists[job]
        if self.shape == COUNT and self.leads[job] == 1 and self.below(4) == 0:
            self.insists[job] = 1 - insisted
        self.shuffle(low, high)
        if self.keeps_precedence(low, high) and self.extend(self.energy + int(allowance), high):
            self.accept()
            return
        self.rewind(low)
        self.insists[job] = insisted
        for position in range(low, high + 1):
            self.sequence[position] = self.kept[position]
            self.place[self.kept[position]] = position

    def shuffle(self, low: int, high: int) -> None:
        """Swap the ends of a stretch, or rotate it, which moves one job or a run of them."""
        sequence = self.sequence
        for position in range(low, high + 1):
            self.kept[position] = sequence[position]
        choice = self.below(8)
        if choice < 3:
            sequence[low], sequence[high] = sequence[high], sequence[low]
        else:
            moved = 1 if choice < 6 else self.distance(high - low)
            source = low + moved if self.below(2) == 0 else high + 1 - moved
            for position in range(low, high + 1):
                sequence[position] = self.kept[source]
                source = source + 1 if source < high else low
        for position in range(low, high + 1):
            self.place[sequence[position]] = position
        self.work += high - low

    def keeps_precedence(self, low: int, high: int) -> bool:
        for position in range(low, high + 1):
            job = self.sequence[position]
            self.work += self.earlier_from[job + 1] - self.earlier_from[job]
            for index in range(self.earlier_from[job], self.earlier_from[job + 1]):
                if self.place[self.earlier[index]] > position:
                    return False
        return True

    def extend(self, limit: int, last_changed: int) -> bool:
        """Place the remaining jobs, unless the cost passes `limit` or is set to."""
        while self.placed < self.jobs:
            position = self.placed
            job = self.sequence[position]
            self.admit(job, self.insists)
            self.costs[position + 1] = self.add_turn(self.costs[position], job)
            self.placed += 1
            if self.costs[position + 1] > limit:
                return False
            if position >= last_changed + WITNESSES and self.hopeless(limit):
                return False
        return True

    def add_turn(self, cost: int, job: int) -> int:
        return cost + self.weight[job] if self.set_aside[job] == 1 else self.add_cost(cost, job)

    def hopeless(self, limit: int) -> bool:
        """Whether the cost would pass `limit` if the least of the latest delays persisted."""
        placed = self.placed
        if self.shape == COUNT or placed == self.jobs:
            return False
        delay = HUGE
        for position in range(placed - WITNESSES, placed):
            late = self.lateness(self.sequence[position])
            delay = min(delay, late - self.kept_lateness[position])
        rest = self.rest_cost[placed] + delay * self.rest_rate[placed]
        return (rest if self.shape == PEAK else self.costs[placed] + rest) > limit

    def admit(self, job: int, insists: Ints) -> bool:
        """Put the job in, or set it aside."""
        if self.shape != COUNT:
            self.put_in(job)
            return True
        self.set_aside[job] = 1
        for index in range(self.earlier_from[job], self.earlier_from[job + 1]):
            if self.set_aside[self.earlier[index]] == 1:
                return False
        self.put_in(job)
        if insists[job] == 0 and (self.lateness(job) > 0 or self.weight[job] == 0):
            self.take_out(job)
            return False
        self.set_aside[job] = 0
        return True

    def rewind(self, position: int) -> None:
        while self.placed > position:
            self.placed -= 1
            if self.set_aside[self.sequence[self.placed]] == 0:
                self.take_out(self.sequence[self.placed])

    def accept(self) -> None:
        self.energy = self.costs[self.jobs]
        cost = self.no_cost()
        rate = 0
        for position in range(self.jobs - 1, -1, -1):
            job = self.sequence[position]
            late = self.lateness(job)
            cost = self.add_turn(cost, job)
            rate += self.weight[job] if late > 0 else 0
            self.kept_lateness[position] = late
            self.rest_cost[position] = cost
            self.rest_rate[position] = 1 if self.shape == PEAK else rate
        self.work += 2 * self.jobs
        if cost < self.best_cost:
            self.best_cost = cost
            for position in range(self.jobs):
                self.best_sequence[position] = self.sequence[position]
                self.best_insists[position] = self.insists[position]


class SameOrderAnnealer(JobAnnealer):
    """Each job follows the one before on every machine."""

    latest: int  # the latest job's number plus 1, or 0 for none
    below_it: Ints  # by job: `latest` before it came

    def put_in(self, job: int) -> None:
        end = self.end
        first = self.operations_from[job]
        before = self.operations_from[self.latest - 1] if self.latest > 0 else self.operations
        moment = 0
        for op in range(first, self.operations_from[job + 1]):
            free = end[before] + self.changeover[self.row[before] + self.kind[op]]
            moment = max(moment + self.lag[op], free) + self.time[op]
            end[op] = moment
            before += 1
        self.below_it[job] = self.latest
        self.latest = job + 1
        self.work += self.units + 8

    def take_out(self, job: int) -> None:
        self.latest = self.below_it[job]


class GapFillingAnnealer(JobAnnealer):
    """Each operation takes the best recent gap that it fits, on any unit of its machine.

    Each unit's queue is a ring through its idle operation, linked backwards.
    """

    behind: Ints  # by operation: the one before it in its queue
    ahead: Ints  # the one that it was put in front of

    def put_in(self, job: int) -> None:
        for op in range(self.operations_from[job], self.operations_from[job + 1]):
            self.fill_gap(op, self.ready(op))

    def fill_gap(self, op: int, ready: int) -> None:
        end = self.end
        time = self.time[op]
        kind = self.kind[op]
        machine = self.machine[op]
        best_score = HUGE
        best_start = 0
        best_ahead = 0
        looked = 0
        for unit in range(self.units_from[machine], self.units_from[machine + 1]):
            ahead = self.operations + unit
            closes = HUGE
            for _ in range(LOOK_BACK):
                looked += 1
                behind = self.behind[ahead]
                change_in = self.changeover[self.row[behind] + kind]
                change_out = self.changeover[self.row[op] + self.kind[ahead]]
                start = max(ready, end[behind] + change_in)
                # Starting strictly first keeps operations of no time out of waiting rings.
                if start + max(1, time + change_out) <= closes and start + change_in < best_score:
                    best_score = start + change_in
                    best_start = start
                    best_ahead = ahead
                closes = end[behind] - self.time[behind]
                if closes < ready + max(1, time):
                    break
                ahead = behind
        end[op] = best_start + time
        self.unit[op] = self.unit[best_ahead]
        self.ahead[op] = best_ahead
        self.behind[op] = self.behind[best_ahead]
        self.behind[best_ahead] = op
        self.work += 2 * looked + 6

    def take_out(self, job: int) -> None:
        for op in range(self.operations_from[job + 1] - 1, self.operations_from[job] - 1, -1):
            self.behind[self.ahead[op]] = self.behind[op]
