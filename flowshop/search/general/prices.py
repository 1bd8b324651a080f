"""A bound on the sum objectives, from prices on the machines' time (Lagrangian relaxation).

Jobs never queue, but each pays for the time that it uses. No true schedule pays more than the
price of all the capacity. So the least that the jobs can cost and pay, less that, is a bound.
"""

from functools import cached_property
from math import ceil

from flowshop.model.bounds import unhindered_completions
from flowshop.search.general.layout import COUNT, PEAK, Layout, ShopKernel
from flowshop.search.incumbent import Incumbent
from flowshop.wasm import Floats, Ints, Zeros, slowdown

MOST_OPERATIONS = 10_000
MOST_CELLS = 1_000_000  # operations times slots
SLOTS_PER_OPERATION = 25  # of mean length; more would add little
LEAST_SLOTS_PER_OPERATION = 2
ROUNDING = 1e-9  # far more than the share that sums of floats can be out by
NEVER = 1e30

SHARE = 0.25
GUIDING_SHARE = 1.0

AVERAGING = 0.05
FIRST_STRIDE = 0.1
LEAST_STRIDE = 0.002
TRIALS = 400


class Prices(ShopKernel):
    """Time is cut into slots, and starts and lengths round down, which keeps schedules feasible.

    The last slot stands for all later time, and is free. Rows are `slots + 1` long.
    """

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
            units = self.units_from[machine + 1] - self.units_from[machine]
            income += units * self.paid[row + self.slots]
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
        if self.shape == COUNT and self.fee[job] >= self.weight[job]:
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
        rate = NEVER if self.shape == COUNT else float(self.weight[job])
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
            over = self.units_from[machine] - self.units_from[machine + 1]
            row = machine * (self.slots + 1)
            for cell in range(row, row + self.slots):
                over += self.arrivals[cell]
                self.arrivals[cell] = 0
                self.excess[cell] += share * (over - self.excess[cell])
            self.arrivals[row + self.slots] = 0


class Pricer:
    """`share` is the work that it deserves for each unit of annealing, and 0 once it is done.

    It `guides` where its `worths` serve the search for late jobs. Changeovers would mislead them.
    """

    def __init__(self, layout: Layout, best: Incumbent) -> None:
        self._layout, self._best = layout, best
        span = ceil(max(layout.loads)) + max(unhindered_completions(layout.problem))
        if layout.shape == COUNT:
            span = max(0, min(span, max(layout.due)))
        mean_time = sum(layout.time) // layout.operations
        rows = layout.operations + layout.problem.machine_count
        self._grain = max(
            mean_time // SLOTS_PER_OPERATION, 1 + span * rows * slowdown() // MOST_CELLS
        )
        self._slots = 1 + span // self._grain
        is_fine = self._grain <= max(1, mean_time // LEAST_SLOTS_PER_OPERATION)
        applies = layout.shape != PEAK and is_fine and layout.operations <= MOST_OPERATIONS
        is_plain = not layout.problem.same_order and not any(layout.problem.changeovers)
        self.guides = applies and is_plain and layout.shape == COUNT
        self.share = GUIDING_SHARE if self.guides else SHARE if applies else 0.0

    def step(self, budget: int) -> None:
        prices, best = self._prices, self._best
        prices.improve(budget, float(best.cost))
        best.work += prices.work
        best.raise_bound(ceil(prices.bound))
        if prices.trials >= TRIALS:
            self.share = 0.0

    def worths(self) -> list[float]:
        """High for the jobs that weigh most for what it takes to have them on time."""
        fees = zip(self._layout.weight, self._prices.fee[:], strict=True)
        return [(w / (fee + w / 20)) ** 2 if w and fee < NEVER else 0.0 for w, fee in fees]

    @cached_property
    def _prices(self) -> Prices:
        problem, row = self._layout.problem, self._slots + 1
        by_machine = Zeros(problem.machine_count * row)
        by_step = Zeros((1 + max(map(len, problem.routes))) * row)
        return self._layout.load(
            Prices,
            grain=self._grain,
            slots=self._slots,
            stride=FIRST_STRIDE,
            bound=-NEVER,
            # From prices of 0, which any job can dodge, no single step leads uphill.
            price=[self._best.cost / (self._layout.units * row)] * by_machine.length,
            fee=Zeros(problem.job_count),
            **dict.fromkeys(("trial", "paid", "arrivals", "excess"), by_machine),
            **dict.fromkeys(("least", "choice"), by_step),
        )
