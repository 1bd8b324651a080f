"""Annealing on the order in which single operations join their queues."""

from flowshop.search.general.annealer import Annealer
from flowshop.search.general.layout import COUNT, HUGE, PEAK
from flowshop.wasm import Ints, Longs, lanes

FARTHEST_SORT = 256
TRIES_PER_PATH = 3
TRIES_PER_SORT = 64


class OperationAnnealer(Annealer):
    """`sequence` lists operations, each after all that it waits for, so none can deadlock.

    An operation takes the unit that is free first. Only on machines with changeovers is its
    unit a choice, which the moves change.
    """

    tries: int
    low: int  # the stretch of the sequence that the change on trial touched
    high: int
    kept_end: Ints
    kept_unit: Ints
    best_unit: Ints
    last: Ints  # by unit: its latest operation

    critical: Ints  # operations on a costly path that wait for their machine
    critical_count: int

    stamp: int  # marks what the operation on the move drags along
    job_stamp: Longs
    machine_stamp: Longs
    dragged: Ints
    later_from: Ints  # by job
    later: Ints

    def restart(self) -> None:
        """Go on from what the caller left in `best_sequence` and `best_unit`."""
        for position in range(self.operations):
            self.sequence[position] = self.best_sequence[position]
            self.unit[position] = self.best_unit[position]
        self.best_cost = HUGE
        self.critical_count = 0
        self.retime_all()
        self.choose_aim()

    def retime_all(self) -> None:
        self.low = 0
        self.high = self.operations - 1
        self.retime()
        self.accept(self.measure())

    def try_change(self, allowance: float) -> None:
        self.tries += 1
        self.review_aim()
        if self.tries % TRIES_PER_SORT == 0:
            self.sort_by_start()
        if self.tries % TRIES_PER_PATH == 0:
            self.trace_path()
        self.low = self.operations
        self.high = -1
        self.change()
        if self.low > self.high:
            return
        self.retime()
        energy = self.measure()
        if energy <= self.energy + int(allowance):
            self.accept(energy)
            return
        for position in range(self.low, self.high + 1):
            self.sequence[position] = self.kept[position]
            self.place[self.kept[position]] = position
        for op in lanes(0, self.operations):
            self.end[op] = self.kept_end[op]
            self.unit[op] = self.kept_unit[op]

    def accept(self, energy: int) -> None:
        self.energy = energy
        for position in range(self.low, self.high + 1):
            self.kept[position] = self.sequence[position]
            self.place[self.sequence[position]] = position
        for op in lanes(0, self.operations):
            self.kept_end[op] = self.end[op]
            self.kept_unit[op] = self.unit[op]
        cost = self.total_cost() if self.shape == COUNT else energy
        if cost < self.best_cost:
            self.best_cost = cost
            for op in lanes(0, self.operations):
                self.best_sequence[op] = self.sequence[op]
                self.best_unit[op] = self.unit[op]

    def choose_aim(self) -> None:
        """Called on a restart, for subclasses whose energy is not the cost."""

    def review_aim(self) -> None:
        """Called before each try, for the same."""

    def measure(self) -> int:
        """The energy of the schedule as it is timed."""
        return self.total_cost()

    def start(self, op: int) -> int:
        return self.end[op] - self.time[op]

    def retime(self) -> None:
        """Time the sequence from `low` on."""
        end = self.end
        last = self.last
        looked = self.find_last()
        for position in range(self.low, self.operations):
            op = self.sequence[position]
            unit = self.unit[op]
            machine = self.machine[op]
            first = self.units_from[machine]
            stop = self.units_from[machine + 1]
            if stop - first > 1 and self.changes[machine] == 0:
                unit = first
                for other in range(first + 1, stop):
                    unit = other if end[last[other]] < end[last[unit]] else unit
                self.unit[op] = unit
                looked += stop - first
            before = last[unit]
            start = end[before] + self.changeover[self.row[before] + self.kind[op]]
            start = max(start, end[self.previous[op]] + self.lag[op])
            for index in range(self.awaited_from[op], self.awaited_from[op + 1]):
                start = max(start, end[self.awaited[index]])
                looked += 1
            end[op] = start + self.time[op]
            last[unit] = op
        self.work += 2 * (self.operations - self.low) + self.operations // 2 + self.jobs + looked

    def find_last(self) -> int:
        """Set `last` as it stands before `low`. Returns how far back that had to look."""
        for unit in range(self.units):
            self.last[unit] = self.operations + unit
        missing = self.units
        position = self.low
        while position > 0 and missing > 0:
            position -= 1
            op = self.sequence[position]
            if self.last[self.unit[op]] >= self.operations:
                self.last[self.unit[op]] = op
                missing -= 1
        return self.units + self.low - position

    def sort_by_start(self) -> None:
        """Make neighbours in the sequence neighbours in time. It delays nothing."""
        sequence = self.sequence
        for position in range(1, self.operations):
            op = sequence[position]
            start = self.start(op)
            hole = position
            while hole > max(0, position - FARTHEST_SORT):
                other = sequence[hole - 1]
                if self.start(other) <= start:
                    break
                sequence[hole] = other
                hole -= 1
            sequence[hole] = op
            self.work += 2 + position - hole
        self.retime_all()

    def trace_path(self) -> None:
        """Follow what holds up a costly job back to the start."""
        job = self.below(self.jobs)
        for _ in range(self.jobs):
            if self.is_costly(job):
                break
            job = job + 1 if job + 1 < self.jobs else 0
        op = self.operations_from[job + 1] - 1
        self.critical_count = 0
        for position in range(self.place[op] - 1, -1, -1):
            other = self.sequence[position]
            start = self.end[op] - self.time[op]
            if self.unit[other] == self.unit[op]:
                if self.end[other] + self.changeover[self.row[other] + self.kind[op]] == start:
                    self.critical[self.critical_count] = op
                    self.critical_count += 1
                    op = other
            elif other == self.previous[op] and self.end[other] + self.lag[op] == start:
                op = other
        self.work += self.operations

    def is_costly(self, job: int) -> bool:
        late = self.lateness(job)
        if self.shape == PEAK:
            return late == self.energy
        return late > 0 and self.weight[job] > 0

    def change(self) -> None:
        op = self.below(self.operations)
        if self.critical_count > 0 and self.below(8) > 0:
            op = self.critical[self.below(self.critical_count)]
        way = -1
        if self.below(2) == 0:
            op = self.neighbour(op, -1, 1)
            way = 1
        choice = self.below(10)
        other = self.neighbour(op, way, self.distance(4 if choice < 4 else 16))
        if choice < 7:
            self.move_operation(op, other)
        elif choice < 8:
            self.move_job(self.job[op], self.place[other] - self.place[op])
        else:
            self.swap_jobs(self.job[op], self.job[other])

    def neighbour(self, op: int, way: int, count: int) -> int:
        """The operation `count` turns from `op` on its machine, or the farthest there is."""
        found = op
        position = self.place[op] + way
        while count > 0 and 0 <= position < self.operations:
            if self.machine[self.sequence[position]] == self.machine[op]:
                found = self.sequence[position]
                count -= 1
            position += way
        self.work += abs(position - self.place[op])
        return found

    def move_operation(self, op: int, other: int) -> None:
        """Take `op` past `other` or trade places with it, perhaps changing units."""
        origin = self.place[op]
        trade = self.below(4) == 0
        gently = self.below(4) > 0
        if self.changes[self.machine[op]] == 1:
            unit = self.unit[op]
            if self.below(8) == 0:
                first = self.units_from[self.machine[op]]
                self.unit[op] = first + self.below(self.units_from[self.machine[op] + 1] - first)
            else:
                self.unit[op] = self.unit[other]
            if trade:
                self.unit[other] = unit
        self.shift(op, self.place[other], gently)
        if trade:
            self.shift(other, origin, gently)

    def move_job(self, job: int, offset: int) -> None:
        first = self.operations_from[job]
        stop = self.operations_from[job + 1]
        for step in range(stop - first):
            op = first + step if offset < 0 else stop - 1 - step
            self.shift(op, max(0, min(self.place[op] + offset, self.operations - 1)), False)

    def swap_jobs(self, job: int, other: int) -> None:
        """Trade the places of two jobs' operations, step by step."""
        op = self.operations_from[job]
        twin = self.operations_from[other]
        while op < self.operations_from[job + 1] and twin < self.operations_from[other + 1]:
            if self.machine[op] == self.machine[twin] and self.changes[self.machine[op]] == 1:
                self.unit[op], self.unit[twin] = self.unit[twin], self.unit[op]
            origin = self.place[op]
            self.shift(op, self.place[twin], False)
            self.shift(twin, origin, False)
            op += 1
            twin += 1

    def shift(self, op: int, target: int, gently: bool) -> None:
        """Move `op` to `target`, with whatever on the way must stay on that side of it.

        Gently, it also drags what keeps the other machines' orders as they are.
        """
        origin = self.place[op]
        way = 1 if target > origin else -1
        self.low = min(self.low, origin, target)
        self.high = max(self.high, origin, target)
        self.stamp += 1
        self.job_stamp[self.job[op]] = self.stamp
        count = 0
        hole = origin
        for step in range(abs(target - origin) + 1):
            other = self.sequence[origin + step * way]
            job = self.job[other]
            machine = self.machine[other]
            if self.job_stamp[job] == self.stamp or self.machine_stamp[machine] == self.stamp:
                self.dragged[count] = other
                count += 1
                self.stamp_job(job, way)
                if gently and machine != self.machine[op]:
                    self.machine_stamp[machine] = self.stamp
            else:
                self.sequence[hole] = other
                self.place[other] = hole
                hole += way
        for index in range(count):
            self.sequence[hole] = self.dragged[index]
            self.place[self.dragged[index]] = hole
            hole += way
        self.work += 2 * abs(target - origin) + 8

    def stamp_job(self, job: int, way: int) -> None:
        self.job_stamp[job] = self.stamp
        if way < 0:
            for index in range(self.earlier_from[job], self.earlier_from[job + 1]):
                self.job_stamp[self.earlier[index]] = self.stamp
        else:
            for index in range(self.later_from[job], self.later_from[job + 1]):
                self.job_stamp[self.later[index]] = self.stamp
