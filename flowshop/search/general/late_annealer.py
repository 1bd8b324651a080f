"""Annealing of operations where only the number of late jobs counts.

That count is flat under small moves. So a set of jobs is wanted on time, and the annealing works
on their tardiness. An attempt takes on one more job, and gives up others while the tardiness will
not go. If it would have to give up too much, it returns to the schedule that it set out from.
"""

from flowshop.search.general.annealer import LUCK_LEVELS
from flowshop.search.general.layout import HUGE
from flowshop.search.general.operation_annealer import OperationAnnealer
from flowshop.wasm import Floats, Ints

PATIENCE = 1  # tries per operation without a new low of tardiness
NOISE = 3.0


class LateJobsAnnealer(OperationAnnealer):
    wanted: Ints  # by job
    worth: Floats  # its weight per share of the shop's capacity, or 0 if it cannot be on time
    tolerance: float  # the mean weight that an attempt may lose

    newcomer: int
    credit: int  # the weight that this attempt may still give up
    lowest: int  # its least tardiness so far
    deadline: int  # in tries
    needed: Ints  # by operation
    home_sequence: Ints
    home_unit: Ints

    def choose_aim(self) -> None:
        for job in range(self.jobs):
            self.wanted[job] = 1 if self.lateness(job) <= 0 and self.weight[job] > 0 else 0
        self.energy = 0

    def review_aim(self) -> None:
        if self.energy == 0:
            self.set_out()
        elif self.energy < self.lowest:
            self.lowest = self.energy
            self.deadline = self.tries + PATIENCE * self.operations
        elif self.tries > self.deadline:
            self.give_up()

    def measure(self) -> int:
        tardiness = 0
        for job in range(self.jobs):
            late = self.end[self.operations_from[job + 1] - 1] - self.due[job]
            tardiness += self.wanted[job] * max(0, late)
        return tardiness

    def is_costly(self, job: int) -> bool:
        return self.wanted[job] == 1 and self.lateness(job) > 0

    def set_out(self) -> None:
        self.choose_aim()
        for index in range(self.operations):
            self.home_sequence[index] = self.sequence[index]
            self.home_unit[index] = self.unit[index]
        best_score = 0.0
        for job in range(self.jobs):
            score = self.worth[job] * self.chance() * self.chance()
            if self.wanted[job] == 0 and score > best_score:
                best_score = score
                self.newcomer = job
        if best_score > 0:
            allowance = int(self.tolerance * self.luck[self.below(LUCK_LEVELS)])
            self.credit = self.weight[self.newcomer] + allowance
            self.take_on(self.newcomer)
        self.resume()

    def take_on(self, job: int) -> None:
        """Want a late job, and put its operations where they would be just in time."""
        self.wanted[job] = 1
        moment = self.due[job]
        for op in range(self.operations_from[job] + 1, self.operations_from[job + 1]):
            moment -= self.lag[op] + 2 * self.time[op - 1]
        first = self.operations_from[job]
        moment = max(self.lag[first], moment - self.time[self.operations_from[job + 1] - 1])
        position = 0
        for op in range(first, self.operations_from[job + 1]):
            if op > first:
                moment += self.lag[op] + 2 * self.time[op - 1]
            while position < self.place[op] and self.start(self.sequence[position]) < moment:
                position += 1
            self.shift(op, position, False)
            position = self.place[op] + 1

    def give_up(self) -> None:
        """Give up a job of little worth that is in the way, or else go home."""
        self.trace_path()
        chosen = -1
        best_score = 0.0
        for index in range(2 * self.critical_count):
            op = self.critical[index >> 1]
            job = self.job[op if index & 1 == 0 else self.neighbour(op, -1, 1)]
            if self.wanted[job] == 1 and job != self.newcomer and self.weight[job] <= self.credit:
                score = (1 + NOISE * self.chance()) / self.worth[job]
                if score > best_score:
                    best_score = score
                    chosen = job
        if chosen < 0:
            self.go_home()
        else:
            self.wanted[chosen] = 0
            self.credit -= self.weight[chosen]
            self.resume()

    def clear_the_way(self) -> None:
        """Send to the back each operation that no wanted job waits for."""
        for op in range(self.operations):
            self.needed[op] = self.wanted[self.job[op]]
        back = self.operations
        for position in range(self.operations - 1, -1, -1):
            op = self.sequence[position]
            if self.needed[op] == 0:
                back -= 1
                self.dragged[back] = op
            else:
                self.needed[self.previous[op]] = 1
                for index in range(self.awaited_from[op], self.awaited_from[op + 1]):
                    self.needed[self.awaited[index]] = 1
        front = 0
        for position in range(self.operations):
            if self.needed[self.sequence[position]] == 1:
                self.sequence[front] = self.sequence[position]
                front += 1
        for position in range(back, self.operations):
            self.sequence[position] = self.dragged[position]

    def go_home(self) -> None:
        for index in range(self.operations):
            self.sequence[index] = self.home_sequence[index]
            self.unit[index] = self.home_unit[index]
        self.retime_all()
        self.choose_aim()

    def resume(self) -> None:
        self.clear_the_way()
        self.retime_all()
        self.sort_by_start()
        self.trace_path()
        self.lowest = HUGE
