"""Kernel: prices on the machines' time and on the links between jobs (Lagrangian relaxation).

Jobs never wait for each other, but each pays for the time that it claims. No true schedule pays
more than the price of all the capacity. So the least that the jobs can cost and pay, less that, is
a bound.
"""

from flowshop.wasm import Floats, Ints, Kernel, Longs

ROUNDING = 1e-9  # far more than the share that sums of floats can be out by
NEVER = 1e30

SPLIT = 3  # odd, so that rounding to the nearest slot has no bias
AVERAGING = 0.025  # the weight of the latest trial in `excess`
LEAST_STRIDE, MOST_STRIDE = 0.002, 2.0
REFINED_STRIDE = 0.02
STRIDE_GROWTH, STRIDE_DECAY = 1.1, 0.95
LEAST_GAP = 0.02  # a part of the target, by which a step aims above the bound at least


class Prices(Kernel):
    """Time is cut into slots. At the finest grain, starts and lengths round down, which keeps
    schedules feasible. Before that they round to the nearest slot, and `bound` is only a guess.

    The last slot stands for all later time, and is free. Rows are `slots + 1` long. A job is a
    chain of operations. A claim takes room in a row from `opens` to `closes`, which count ticks
    from its operation's start.
    """

    jobs: int
    rows: int
    slots: int
    grain: int  # ticks in a slot
    finest_grain: int
    counts_late_jobs: bool
    work: int
    operations_from: Ints  # by job
    release: Longs
    soonest: Longs  # its end if it never had to queue
    last_time: Longs  # that of its last operation
    due: Longs
    weight: Longs
    wait: Longs  # by operation: the ticks from its start to that of the next
    claims_from: Ints
    row: Ints  # by claim
    opens: Longs
    closes: Longs
    amount: Ints
    capacity: Ints  # by row

    price: Floats  # by row and slot: the best so far
    trial: Floats
    paid: Floats  # the sum of `trial` before the slot
    arrivals: Ints  # how much more is claimed than in the slot before
    excess: Floats  # a running mean of claims less capacity

    fees: Floats  # by slot: what the operation in hand pays if it starts then
    least: Floats  # by step and slot: the least for the rest of a job that is ready then
    choice: Ints  # the start that attains it

    bound: float
    stride: float
    trials: int

    def improve(self, budget: int, target: float) -> None:
        """Raise the prices where claims exceed capacity, by the volume algorithm."""
        self.work = 0
        while self.work < budget:
            income = self.set_trial(target)
            total = 0.0
            for job in range(self.jobs):
                total += self.quote(job, float(self.weight[job]))
                self.book(job)
            self.count_claims()
            bound = total - income - ROUNDING * (total + income)
            stride = self.stride * (STRIDE_GROWTH if bound > self.bound else STRIDE_DECAY)
            self.stride = max(LEAST_STRIDE, min(stride, MOST_STRIDE))
            if bound > self.bound:
                self.bound = bound
                for cell in range(self.rows * (self.slots + 1)):
                    self.price[cell] = self.trial[cell]
            self.work += (5 * self.rows + self.jobs) * self.slots

    def refine(self) -> None:
        """Split each slot. Prices settle far sooner on few slots, and carry over to many."""
        coarse, fine = self.slots + 1, SPLIT * self.slots + 1
        for row in range(self.rows - 1, -1, -1):
            for slot in range(fine - 1, -1, -1):
                self.price[row * fine + slot] = self.price[row * coarse + slot // SPLIT] / SPLIT
                self.excess[row * fine + slot] = self.excess[row * coarse + slot // SPLIT]
            self.paid[row * fine] = 0.0
        self.slots, self.grain = SPLIT * self.slots, self.grain // SPLIT
        self.bound, self.stride = -NEVER, REFINED_STRIDE

    def in_slots(self, ticks: int) -> int:
        return min((ticks + (self.grain - self.finest_grain) // 2) // self.grain, self.slots)

    def set_trial(self, target: float) -> float:
        """Returns the price of all the capacity."""
        norm = 1.0
        for cell in range(self.rows * (self.slots + 1)):
            if self.excess[cell] > 0 or self.price[cell] > 0:
                norm += self.excess[cell] * self.excess[cell]
        gap = max(target - self.bound, LEAST_GAP * target)
        rise = self.stride * gap / norm if self.bound > -NEVER else 0.0
        income = 0.0
        for row in range(self.rows):
            first, paid = row * (self.slots + 1), 0.0
            for cell in range(first, first + self.slots):
                price = self.price[cell] + rise * self.excess[cell]
                price = price if price > 0 else 0.0
                paid += price
                self.trial[cell], self.paid[cell + 1] = price, paid
            income += self.capacity[row] * paid
        return income

    def quote(self, job: int, rate: float) -> float:
        """The least that the job can pay and cost, at this rate for being late."""
        first, stop = self.operations_from[job], self.operations_from[job + 1]
        ending, release = (stop - first) * (self.slots + 1), self.in_slots(self.release[job])
        for slot in range(release, self.slots + 1):
            late = max(self.soonest[job], slot * self.grain + self.last_time[job]) - self.due[job]
            late = min(late, 1) if self.counts_late_jobs else late
            self.least[ending + slot] = rate * max(0, late)
        for op in range(stop - 1, first - 1, -1):
            self.add_up_fees(op, release)
            wait = self.in_slots(self.wait[op]) if op + 1 < stop else 0
            self.choose_starts((op - first) * (self.slots + 1), wait, release)
        return self.least[release]

    def add_up_fees(self, op: int, release: int) -> None:
        slots, paid, fees = self.slots, self.paid, self.fees
        for claim in range(self.claims_from[op], self.claims_from[op + 1]):
            first, amount = self.row[claim] * (slots + 1), float(self.amount[claim])
            opens, closes = self.in_slots(self.opens[claim]), self.in_slots(self.closes[claim])
            for slot in range(release, slots + 1):
                fee = paid[first + min(slot + closes, slots)] - paid[first + max(0, slot + opens)]
                fees[slot] += amount * fee
            self.work += slots - release

    def choose_starts(self, step: int, wait: int, release: int) -> None:
        """Fill a row of `least` from the next one, and clear the fees."""
        slots, fees, least = self.slots, self.fees, self.least
        lowest, choice = fees[slots] + least[step + 2 * slots + 1], slots
        for slot in range(slots, release - 1, -1):
            total = fees[slot] + least[step + slots + 1 + min(slot + wait, slots)]
            if total <= lowest:
                lowest, choice = total, slot
            least[step + slot], self.choice[step + slot], fees[slot] = lowest, choice, 0.0
        self.work += 2 * (slots - release) + 10

    def book(self, job: int) -> None:
        """Make the claims of the job that was quoted last."""
        slots, first, slot = self.slots, self.operations_from[job], self.in_slots(self.release[job])
        for op in range(first, self.operations_from[job + 1]):
            slot = self.choice[(op - first) * (slots + 1) + slot]
            for claim in range(self.claims_from[op], self.claims_from[op + 1]):
                row = self.row[claim] * (slots + 1)
                opens, closes = self.in_slots(self.opens[claim]), self.in_slots(self.closes[claim])
                self.arrivals[row + max(0, slot + opens)] += self.amount[claim]
                self.arrivals[row + min(slot + closes, slots)] -= self.amount[claim]
            slot = min(slot + self.in_slots(self.wait[op]), slots)

    def count_claims(self) -> None:
        self.trials += 1
        share = max(AVERAGING, 1 / self.trials)
        for row in range(self.rows):
            over, first = -self.capacity[row], row * (self.slots + 1)
            for cell in range(first, first + self.slots):
                over += self.arrivals[cell]
                self.arrivals[cell] = 0
                self.excess[cell] += share * (over - self.excess[cell])
            self.arrivals[first + self.slots] = 0
