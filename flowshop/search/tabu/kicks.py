"""Kernel: iterated tabu search for the tardiness. Between runs, whole jobs move in time."""

from flowshop.search.anneal.heat import LUCK_LEVELS
from flowshop.search.tabu.network import NONE
from flowshop.search.tabu.swaps import TENURE, TENURE_SPREAD, Swaps
from flowshop.wasm import Floats, Ints, lanes

PATIENCE = 7
"""A run ends after so many swaps without a gain. Many short runs beat a few long ones."""


class Kicks(Swaps):
    """A run's record replaces the `kept_*` solution, which is kicked next, as in annealing."""

    farthest: int  # that a kick moves a job
    luck: Floats
    moves_left: int
    record_order: Ints
    record_end: Ints
    kept_cost: int
    kept_order: Ints  # by start
    kept_start: Ints
    best_cost: int
    best_order: Ints

    key: Ints
    machine_count: int
    last_on: Ints

    def adopt(self) -> None:
        """Go on from the solution in `queues`."""
        self.read_queues()
        self.kept_cost = self.cost + 1
        self.begin_run()

    def search(self, effort: int, temperature: float) -> None:
        self.effort = 0
        while self.effort < effort:
            if self.moves_left > 0 and self.swap_best():
                self.moves_left -= 1
                if self.cost < self.record:
                    self.keep_record()
            else:
                self.judge_run(temperature)
                self.kick()
                self.begin_run()

    def begin_run(self) -> None:
        self.iteration += TENURE + TENURE_SPREAD
        self.keep_record()

    def keep_record(self) -> None:
        self.record, self.moves_left = self.cost, PATIENCE
        for place in lanes(0, self.size):
            self.record_order[place] = self.order[place]
            self.record_end[place] = self.end[place]
        if self.cost < self.best_cost:
            self.best_cost = self.cost
            for place in lanes(0, self.size):
                self.best_order[place] = self.order[place]

    def write_best(self) -> None:
        self.write_queues(self.best_order)

    def judge_run(self, temperature: float) -> None:
        if self.record <= self.kept_cost + temperature * self.luck[self.below(LUCK_LEVELS)]:
            self.kept_cost = self.record
            for op in lanes(0, self.size):
                self.kept_start[op] = self.record_end[op] - self.time[op]
            self.sort_into(self.kept_order, self.record_order, self.kept_start)

    def sort_into(self, result: Ints, order: Ints, key: Ints) -> None:
        """Ties keep their order. Insertion is quick here, as the order is nearly sorted."""
        for place in range(1, self.size):
            op, hole = order[place], place
            while hole > 1 and key[result[hole - 1]] > key[op]:
                result[hole] = result[hole - 1]
                hole -= 1
            result[hole] = op
            self.effort += 3 + place - hole

    def kick(self) -> None:
        """Move one job earlier or later, or let two trade their times."""
        moved, other = self.below(self.job_count), -1
        distance = (2 * self.below(2) - 1) * (1 + int(self.chance() * self.farthest))
        if self.below(3) == 0:
            other = self.job_near(moved)
        for op in lanes(0, self.size):
            self.key[op] = self.kept_start[op]
        op, twin = self.job_last[moved], self.job_last[other] if other >= 0 else NONE
        while op != NONE or twin != NONE:
            if op != NONE and twin != NONE:
                distance = self.kept_start[twin] - self.kept_start[op]
            self.key[op] += distance
            self.key[twin] -= distance
            op, twin = self.job_before[op], self.job_before[twin]
        self.sort_into(self.order, self.kept_order, self.key)
        for machine in range(self.machine_count):
            self.last_on[machine] = NONE
        for place in range(1, self.size):
            self.fill_gap(self.order[place])
        self.sort_topologically()
        self.retime(1, self.size - 1)
        self.effort += 16 * self.size

    def job_near(self, job: int) -> int:
        """Of three others, the one that ends nearest to it."""
        nearest, least, moment = job, -1, self.kept_start[self.job_last[job]]
        for _ in range(3):
            other = self.below(self.job_count)
            distance = abs(self.kept_start[self.job_last[other]] - moment)
            if other != job and (least < 0 or distance < least):
                nearest, least = other, distance
        return nearest

    def fill_gap(self, op: int) -> None:
        """Put it into the earliest gap that fits. One of no length needs room too, or ties could
        close a ring."""
        end, time, behind = self.end, self.time, self.machine_before
        ready, room = end[self.job_before[op]] + self.wait[op], max(1, time[op])
        before, after = self.last_on[self.machine[op]], NONE
        other = before
        while other != NONE and end[other] - time[other] >= ready + room:
            if end[behind[other]] + room <= end[other] - time[other]:
                before, after = behind[other], other
            other = behind[other]
        end[op] = max(ready, end[before]) + time[op]
        self.link(before, op)
        self.link(op, after)
        if after == NONE:
            self.last_on[self.machine[op]] = op
