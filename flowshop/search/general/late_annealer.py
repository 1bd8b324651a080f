"""Annealing of operations where only the number of late jobs counts.

That count is flat under small moves. So a set of jobs is wanted on time, and the annealing
works on their tardiness. The set grows when that reaches 0, and shrinks when patience runs out.
"""

from flowshop.search.general.operation_annealer import OperationAnnealer
from flowshop.wasm import Floats, Ints

PATIENCE = 10  # tries per operation
NOISE = 1.5
MERCY = 1.5


class LateJobsAnnealer(OperationAnnealer):
    wanted: Ints  # by job
    worth: Floats  # its weight per share of the shop's capacity, or 0 if it cannot be on time
    give_up_at: int

    def choose_aim(self) -> None:
        for job in range(self.jobs):
            self.wanted[job] = 1 if self.lateness(job) <= 0 and self.weight[job] > 0 else 0
        self.energy = 0

    def review_aim(self) -> None:
        if self.energy > 0 and self.tries < self.give_up_at:
            return
        if self.energy == 0:
            self.choose_aim()
            self.take_on()
        else:
            self.give_up()
        self.retime_all()
        self.sort_by_start()
        self.give_up_at = self.tries + PATIENCE * self.operations

    def measure(self) -> int:
        tardiness = 0
        for job in range(self.jobs):
            late = self.end[self.operations_from[job + 1] - 1] - self.due[job]
            tardiness += self.wanted[job] * max(0, late)
        return tardiness

    def is_costly(self, job: int) -> bool:
        return self.wanted[job] == 1 and self.lateness(job) > 0

    def take_on(self) -> None:
        """Want a worthy late job, and put its operations where they would be just in time."""
        job = self.draw(0)
        if job < 0:
            return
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
        """Send a job of little worth to the back, with those that must follow it."""
        job = self.draw(1)
        stamp = self.stamp
        self.move_job(job, self.operations)
        for other in range(self.jobs):
            if self.job_stamp[other] > stamp:
                self.wanted[other] = 0

    def draw(self, wanted: int) -> int:
        """A job whose place in or out of the set is in doubt, or -1 if there is none."""
        chosen = -1
        best_score = 0.0
        for job in range(self.jobs):
            if self.wanted[job] == wanted and (wanted == 1 or self.worth[job] > 0):
                score = self.worth[job] * (1 + NOISE * self.chance())
                if wanted == 1:
                    score = -score * (1.0 if self.lateness(job) > 0 else MERCY)
                if chosen < 0 or score > best_score:
                    chosen = job
                    best_score = score
        return chosen
