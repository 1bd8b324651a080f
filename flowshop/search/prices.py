"""A bound on the sum objectives, from prices on the machines' time (Lagrangian relaxation).

Jobs never queue, but each pays for the time that it uses. No true schedule pays more than the
price of all the capacity. So the least that the jobs can cost and pay, less that, is a bound.
"""

from functools import cached_property
from math import ceil
from typing import NamedTuple

from flowshop.model.problem import Problem
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tasks import COUNT, PEAK
from flowshop.search.arrays import offsets
from flowshop.search.bounds import Group, groups, unhindered
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Tactic, Team
from flowshop.wasm import Floats, Ints, Kernel, Longs, Zeros, load, slowdown

MOST_OPERATIONS = 10_000
MOST_CELLS = 2_500_000  # operations times slots
SLOTS_PER_OPERATION = 25  # of mean length; more would add little
LEAST_SLOTS_PER_OPERATION = 2
ROUNDING = 1e-9  # far more than the share that sums of floats can be out by
NEVER = 1e30

SHARE = 0.7
GUIDING_SHARE = 1.0
EFFORT_PER_WORK = 2

AVERAGING = 0.05
FIRST_STRIDE = 0.1
LEAST_STRIDE = 0.002
TRIALS = 450


class Prices(Kernel):
    """Time is cut into slots, and starts and lengths round down, which keeps schedules feasible.

    The last slot stands for all later time, and is free. Rows are `slots + 1` long. A job is a
    chain of operations, each with a `lag` before it; the first one's lag is its release.
    """

    jobs: int
    machines: int
    operations: int
    counts_late_jobs: bool
    work: int
    operations_from: Ints  # by job
    due: Longs
    weight: Longs
    capacity: Ints  # by machine
    machine: Ints  # by operation
    time: Longs
    lag: Longs

    grain: int  # ticks in a slot
    slots: int
    price: Floats  # by machine and slot: the best so far
    trial: Floats
    paid: Floats  # the sum of `trial` before the slot
    arrivals: Ints  # how many more operations run than in the slot before
    excess: Floats  # a running mean of use less capacity

    least: Floats  # by step and slot: the least for the rest of a job that is ready then
    choice: Ints  # the start that attains it
    fee: Floats  # by job: the least that it can pay and, if late jobs count, be on time

    bound: float
    stride: float
    trials: int

    def improve(self, budget: int, target: float) -> None:
        """Raise the prices where use exceeds capacity, by the volume algorithm."""
        self.work = 0
        while self.work < budget:
            income = self.set_trial(target)
            total = 0.0
            for job in range(self.jobs):
                total += self.buy(job)
            self.count_use()
            bound = total - income - ROUNDING * (total + income)
            stride = self.stride * (1.1 if bound > self.bound else 0.97)
            self.stride = max(LEAST_STRIDE, min(stride, 2.0))
            if bound > self.bound:
                self.bound = bound
                for cell in range(self.machines * (self.slots + 1)):
                    self.price[cell] = self.trial[cell]
            self.work += 2 * (self.operations + 4 * self.machines) * self.slots

    def set_trial(self, target: float) -> float:
        """Returns the price of all the capacity."""
        norm = 1.0
        for cell in range(self.machines * (self.slots + 1)):
            if self.excess[cell] > 0 or self.price[cell] > 0:
                norm += self.excess[cell] * self.excess[cell]
        rise = self.stride * (target - self.bound) / norm
        income = 0.0
        for machine in range(self.machines):
            row = machine * (self.slots + 1)
            for cell in range(row, row + self.slots):
                self.trial[cell] = max(0.0, self.price[cell] + rise * self.excess[cell])
                self.paid[cell + 1] = self.paid[cell] + self.trial[cell]
            income += self.capacity[machine] * self.paid[row + self.slots]
        return income

    def buy(self, job: int) -> float:
        """Book the job's cheapest times, and return their price and its cost together."""
        first = self.operations_from[job]
        stop = self.operations_from[job + 1]
        self.price_endings(job, (stop - first) * (self.slots + 1))
        for op in range(stop - 1, first - 1, -1):
            wait = self.time[op] + self.lag[op + 1] if op + 1 < stop else 0
            self.price_starts(op, (op - first) * (self.slots + 1), wait // self.grain)
        slot = min(self.lag[first] // self.grain, self.slots)
        self.fee[job] = self.least[slot]
        if self.counts_late_jobs and self.fee[job] >= self.weight[job]:
            return float(self.weight[job])
        for op in range(first, stop):
            row = self.machine[op] * (self.slots + 1)
            slot = self.choice[(op - first) * (self.slots + 1) + slot]
            self.arrivals[row + slot] += 1
            self.arrivals[row + min(slot + self.time[op] // self.grain, self.slots)] -= 1
            if op + 1 < stop:
                slot = min(slot + (self.time[op] + self.lag[op + 1]) // self.grain, self.slots)
        return self.fee[job]

    def price_endings(self, job: int, row: int) -> None:
        """The job's cost by the slot in which its last operation starts."""
        late = self.time[self.operations_from[job + 1] - 1] - self.due[job]
        rate = NEVER if self.counts_late_jobs else float(self.weight[job])
        for slot in range(self.slots + 1):
            self.least[row + slot] = rate * max(0, late + slot * self.grain)

    def price_starts(self, op: int, row: int, wait: int) -> None:
        """Fill a row of `least` from the next, whose operation starts `wait` or more later."""
        slots, paid, least = self.slots, self.paid, self.least
        own = self.machine[op] * (slots + 1)
        length = self.time[op] // self.grain
        lowest = least[row + 2 * slots + 1]
        choice = slots
        for slot in range(slots, -1, -1):
            fee = paid[own + min(slot + length, slots)] - paid[own + slot]
            total = fee + least[row + slots + 1 + min(slot + wait, slots)]
            if total <= lowest:
                lowest = total
                choice = slot
            least[row + slot] = lowest
            self.choice[row + slot] = choice

    def count_use(self) -> None:
        self.trials += 1
        share = max(AVERAGING, 1 / self.trials)
        for machine in range(self.machines):
            over = -self.capacity[machine]
            row = machine * (self.slots + 1)
            for cell in range(row, row + self.slots):
                over += self.arrivals[cell]
                self.arrivals[cell] = 0
                self.excess[cell] += share * (over - self.excess[cell])
            self.arrivals[row + self.slots] = 0


class Piece(NamedTuple):
    """An operation of a job's chain. Machine 0 is one that has room for all."""

    machine: int
    time: int
    lag: int


class Pricing:
    """It `guides` where its `worths` serve the search for late jobs. Changeovers mislead them."""

    def __init__(self, layout: Layout, best: Incumbent) -> None:
        self._layout, self._best = layout, best
        problem, count = layout.problem, len(layout.job)
        self.applies = layout.shape != PEAK and not problem.due_hours and count <= MOST_OPERATIONS
        self.guides = False
        if not self.applies:
            return
        self._alone = unhindered(problem)
        span = ceil(max(layout.loads)) + max(self._alone.completions)
        if layout.shape == COUNT:
            span = max(0, min(span, max(layout.due)))
        mean_time = sum(layout.times) // count
        cells = span * (count + problem.machine_count) * slowdown()
        self._grain = max(mean_time // SLOTS_PER_OPERATION, 1 + cells // MOST_CELLS)
        self._slots = 1 + span // self._grain
        self.applies = self._grain <= max(1, mean_time // LEAST_SLOTS_PER_OPERATION)
        is_free = not problem.same_order and not any(each.changeovers for each in problem.resources)
        self.guides = self.applies and is_free and layout.shape == COUNT

    def tactic(self, team: Team) -> Tactic:
        best = self._best
        while not best.found:
            yield SHARE
        prices = self._prices
        while prices.trials < TRIALS:
            prices.improve(team.effort // EFFORT_PER_WORK, float(best.cost))
            team.spend(EFFORT_PER_WORK * prices.work)
            best.raise_bound(ceil(prices.bound))
            yield GUIDING_SHARE if self.guides else SHARE

    def worths(self) -> list[float]:
        """High for the jobs that weigh most for what it takes to have them on time."""
        fees = zip(self._layout.weight, self._prices.fee[:], strict=True)
        return [(w / (fee + w / 20)) ** 2 if w and fee < NEVER else 0.0 for w, fee in fees]

    def quotes(self) -> tuple[int, list[tuple[frozenset[int], list[int], list[float]]]]:
        """The ticks in a slot; and for each group its resources, its tasks and its prices."""
        layout, row = self._layout, self._slots + 1
        _, machine_of = _machines(layout.problem, layout)
        prices = self._prices.price[:]
        return self._grain, [
            (group.resources, tasks, prices[k * row : (k + 1) * row - 1])
            for k, group in enumerate(_busiest_last(layout.problem), 1)
            if (tasks := [task for task in group.work if machine_of[task] == k])
        ]

    @cached_property
    def _prices(self) -> Prices:
        layout, row = self._layout, self._slots + 1
        problem = layout.problem
        capacities, machine_of = _machines(problem, layout)
        jobs = [self._chain(job, machine_of) for job in range(problem.job_count)]
        machines, times, lags = zip(*(piece for chain in jobs for piece in chain), strict=True)
        by_machine = Zeros(len(capacities) * row)
        # From prices of 0, which any job can dodge, no single step leads uphill.
        price = (self._best.cost if self._best.found else 1) / (sum(capacities[1:], 1) * row)
        return load(
            Prices,
            jobs=len(jobs),
            machines=len(capacities),
            operations=len(times),
            counts_late_jobs=layout.shape == COUNT,
            operations_from=offsets(jobs),
            due=layout.due,
            weight=layout.weight,
            capacity=capacities,
            machine=machines,
            time=times,
            lag=[*lags, 0],
            wide=False,
            grain=self._grain,
            slots=self._slots,
            stride=FIRST_STRIDE,
            bound=-NEVER,
            price=[0.0] * row + [price] * (by_machine.length - row),
            fee=Zeros(len(jobs)),
            **dict.fromkeys(("trial", "paid", "arrivals", "excess"), by_machine),
            **dict.fromkeys(("least", "choice"), Zeros((1 + max(map(len, jobs))) * row)),
        )

    def _chain(self, job: int, machine_of: dict[int, int]) -> list[Piece]:
        """The last run of the job's tasks that surely follow each other. Others are left out."""
        problem, tasks = self._layout.problem, self._layout.problem.tasks_of(job)
        first, gaps = tasks[-1], self._gaps
        if job in problem.open_routes or problem.tasks[first].begun:
            return [Piece(0, 0, self._alone.completions[job])]
        while first in gaps and not problem.tasks[first - 1].begun:
            first -= 1
        lags = [self._alone.starts[first], *(gaps[task] for task in range(first + 1, tasks.stop))]
        steps = zip(range(first, tasks.stop), lags, strict=True)
        return [
            Piece(machine_of.get(task, 0), self._layout.times[task], lag) for task, lag in steps
        ]

    @cached_property
    def _gaps(self) -> dict[int, int]:
        """By task, the least wait after the one before it, where it follows that one's end."""
        return {
            link.target: link.legs[0].ticks if link.legs else 0
            for link in self._layout.problem.links
            if link.is_step and link.target == link.source + 1
        }


def _busiest_last(problem: Problem) -> list[Group]:
    return sorted(groups(problem), key=lambda group: sum(group.work.values()) / group.capacity)


def _machines(problem: Problem, layout: Layout) -> tuple[list[int], dict[int, int]]:
    """The capacity of each priced group of machines, and the busiest one that each task needs."""
    busiest_last = _busiest_last(problem)
    machine_of = {task: k for k, group in enumerate(busiest_last, 1) for task in group.work}
    return [len(layout.job), *(group.capacity for group in busiest_last)], machine_of
