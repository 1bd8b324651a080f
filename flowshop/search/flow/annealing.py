"""Simulated annealing for total completion time, by short shifts and swaps."""

from flowshop.search.flow.line import NEVER
from flowshop.search.flow.local import LocalSearch, local_fields
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Longs, Zeros

LONGEST_MOVE = 40
MOVES_PER_JOB = 1000
"""The length of the first cooling. Each next one is an eighth longer."""

HOTTEST = 3.0
"""As a multiple of the mean weighted time of an operation."""


class OrderAnnealing(LocalSearch):
    """Row i of `heads` is when the first i jobs leave each machine, and they cost `costs[i]`.

    Each cooling starts from the best order, at a random heat, and ends at zero.
    """

    heads: Ints
    costs: Longs
    trial_heads: Ints
    trial_costs: Longs
    hottest: float
    cooling_moves: int
    moves_left: int
    heat_per_move: float

    def adopt(self) -> None:
        self.length = self.jobs
        for position in range(self.jobs):
            self.put(self.best_order[position], position)
        self.retime(0, self.jobs - 1, NEVER)
        heat = self.chance()
        self.moves_left = self.cooling_moves
        self.heat_per_move = self.hottest * heat * heat / float(self.cooling_moves)

    def proceed(self) -> None:
        if self.moves_left == 0:
            self.cooling_moves += self.cooling_moves // 8
            self.adopt()
        self.record(self.costs[self.jobs])
        self.moves_left -= 1
        self.work += 40
        source = self.below(self.jobs)
        distance = 1 + self.below(1 + self.below(LONGEST_MOVE))
        target = source + distance if self.below(2) == 0 else source - distance
        if 0 <= target < self.jobs:
            self.try_move(source, target, self.below(2) == 0)

    def try_move(self, source: int, target: int, swap: bool) -> None:
        self.move(source, target, swap)
        allowance = self.allowance(self.heat_per_move * float(self.moves_left))
        allowed = self.is_allowed(source) and self.is_allowed(target)
        if not (allowed and self.retime(min(source, target), max(source, target), allowance)):
            self.move(target, source, swap)

    def move(self, source: int, target: int, swap: bool) -> None:
        job = self.order[source]
        step = target - source if swap else (1 if source < target else -1)
        while source != target:
            self.put(self.order[source + step], source)
            source += step
        self.put(job, target)

    def put(self, job: int, position: int) -> None:
        self.order[position] = job
        self.position_of[job] = position

    def is_allowed(self, position: int) -> bool:
        job = self.order[position]
        return self.first_position(job) <= position <= self.last_position(job)

    def retime(self, first: int, last: int, allowance: int) -> bool:
        """Accept the change to positions `first` to `last` unless it costs more than `allowance`.

        Timing stops early once the machines are back in step. It also gives up on a change that
        is already too dear and leaves the machines later on the whole.
        """
        m, trial = self.machines, self.trial_heads
        for k in range(m):
            trial[first * m + k] = self.heads[first * m + k]
        cost, done = self.costs[first], first
        while done < self.jobs:
            job = self.order[done]
            cost += self.weights[job] * self.append_to(trial, done * m, job, trial, (done + 1) * m)
            done += 1
            self.trial_costs[done] = cost
            self.work += m + 6
            if done > last and (done - last) & 3 == 1:
                if self.is_in_step(done):
                    break
                if cost - self.costs[done] > allowance and self.delay(done) >= 0:
                    return False
        if cost - self.costs[done] > allowance:
            return False
        self.accept(first, done)
        return True

    def is_in_step(self, row: int) -> bool:
        for cell in range(row * self.machines, (row + 1) * self.machines):
            if self.trial_heads[cell] != self.heads[cell]:
                return False
        return True

    def delay(self, row: int) -> int:
        total = 0
        for cell in range(row * self.machines, (row + 1) * self.machines):
            total += self.trial_heads[cell] - self.heads[cell]
        return total

    def accept(self, first: int, done: int) -> None:
        change = self.trial_costs[done] - self.costs[done]
        for cell in range(first * self.machines, (done + 1) * self.machines):
            self.heads[cell] = self.trial_heads[cell]
        for row in range(first + 1, self.jobs + 1):
            self.costs[row] = self.trial_costs[row] if row <= done else self.costs[row] + change
        self.work += (done - first) * self.machines // 2 + self.jobs - first


def load_annealing(table: LineTable) -> OrderAnnealing:
    rows, costs = Zeros((table.jobs + 1) * table.machines), Zeros(table.jobs + 1)
    return table.load(
        OrderAnnealing,
        **local_fields(table),
        heads=rows,
        costs=costs,
        trial_heads=rows,
        trial_costs=costs,
        hottest=HOTTEST * table.mean_time * sum(table.problem.weights) / table.jobs,
        cooling_moves=MOVES_PER_JOB * table.jobs,
    )
