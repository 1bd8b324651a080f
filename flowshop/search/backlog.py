"""A bound on the sum objectives for shops too large for `pricing.py`, or with closed time.

The jobs that end by some moment cannot have had more work than the machines were open for until
then. Each such limit gets a price, and each job picks the end that makes its cost and its
payments least. That total, less the price of all the open time, is a bound.
"""

from math import ceil

from flowshop.model.precedence import respecting
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tasks import COUNT
from flowshop.search.arrays import offsets
from flowshop.search.bounds import Group, groups, unhindered
from flowshop.search.foreman import dispatched
from flowshop.search.forms import Forms
from flowshop.search.incumbent import Incumbent
from flowshop.search.prices import NEVER, ROUNDING
from flowshop.search.scheduler import Tactic, Team
from flowshop.search.start import in_order
from flowshop.wasm import Floats, Ints, Kernel, Zeros, load

MOMENTS = 200
MOST_GROUPS = 10
"""The busiest. The others seldom hold a job up for long."""

TRIALS = 300
FIRST_STRIDE, STRIDE_DECAY = 2.0, 0.985
"""A price changes by the stride times the part by which its limit is passed, or left unused."""

AVERAGING = 0.02
SHARE = 1.0

MOST_DISPATCHED = 20_000
"""Tasks. Python would take too long a step over more."""


class Backlog(Kernel):
    """Slot k holds the ends after moment k - 1, up to moment k. The last slot has no limit.

    Rows by group are `slots` long. A job's times are on the count that its due date is on.
    """

    jobs: int
    groups: int
    slots: int
    counts_late_jobs: bool
    work: int
    weight: Floats  # by job
    due: Floats
    soonest: Floats  # its end if it never queued
    first_slot: Ints  # that of that end
    loads_from: Ints
    load_group: Ints
    load: Floats
    slot_start: Floats
    room: Floats  # by group and slot: the work that fits until its end
    price: Floats
    best_price: Floats  # those that gave the bound
    fee: Floats  # for a unit of work that ends in the slot: the prices from there on
    used: Floats
    mean_slot: Floats  # by job: a running mean of its choices
    totals: Floats  # by slot, for the job in hand

    bound: float
    stride: float
    trials: int
    job: int  # the next to choose in this trial
    paid: float
    income: float

    def improve(self, effort: int) -> None:
        self.work = 0
        while self.work < effort and self.trials < TRIALS:
            if self.job == 0:
                self.post_fees()
            self.paid += self.choose_end(self.job)
            self.job += 1
            if self.job == self.jobs:
                doubt = ROUNDING * (self.paid + self.income)
                self.keep_if_best(self.paid - self.income - doubt)
                self.move_prices()
                self.job, self.trials = 0, self.trials + 1

    def keep_if_best(self, bound: float) -> None:
        if bound > self.bound:
            self.bound = bound
            for cell in range(self.groups * self.slots):
                self.best_price[cell] = self.price[cell]

    def post_fees(self) -> None:
        self.paid = self.income = 0.0
        for row in range(self.groups):
            fee = 0.0
            for cell in range((row + 1) * self.slots - 2, row * self.slots - 1, -1):
                fee += self.price[cell]
                self.fee[cell], self.used[cell] = fee, 0.0
                self.income += self.price[cell] * self.room[cell]
        self.work += 8 * self.groups * self.slots

    def choose_end(self, job: int) -> float:
        totals, first, loads = self.totals, self.first_slot[job], self.loads_from[job]
        for slot in range(first, self.slots):
            late = max(self.slot_start[slot], self.soonest[job]) - self.due[job]
            totals[slot] = self.weight[job] * max(
                0.0, min(late, 1.0 if self.counts_late_jobs else late)
            )
        for index in range(loads, self.loads_from[job + 1]):
            row, work = self.load_group[index] * self.slots, self.load[index]
            for slot in range(first, self.slots):
                totals[slot] += work * self.fee[row + slot]
        chosen = first
        for slot in range(first, self.slots):
            chosen = slot if totals[slot] < totals[chosen] else chosen
        self.mean_slot[job] += AVERAGING * (chosen - self.mean_slot[job])
        for index in range(loads, self.loads_from[job + 1]):
            self.used[self.load_group[index] * self.slots + chosen] += self.load[index]
        self.work += (3 + self.loads_from[job + 1] - loads) * self.slots
        return totals[chosen]

    def move_prices(self) -> None:
        for row in range(self.groups):
            used = 0.0
            for cell in range(row * self.slots, (row + 1) * self.slots - 1):
                used += self.used[cell]
                change = self.stride * (used - self.room[cell]) / (1 + self.room[cell])
                self.price[cell] *= 1 + max(-0.5, min(change, 0.5))
        self.stride *= STRIDE_DECAY


def backlog_bound(team: Team, forms: Forms, best: Incumbent) -> Tactic:
    """The ends that the jobs choose also make a good order for them."""
    problem = forms.problem
    kernel, _, _ = load_backlog(forms.layout)
    while kernel.trials < TRIALS:
        kernel.improve(team.effort)
        team.spend(kernel.work)
        best.raise_bound(ceil(kernel.bound))
        yield SHARE
    if forms.routed and len(problem.tasks) <= MOST_DISPATCHED:
        ends = kernel.mean_slot[:]
        order = respecting(sorted(range(len(ends)), key=ends.__getitem__), problem.job_arcs)
        if schedule := (in_order if problem.same_order else dispatched)(forms, order):
            best.offer_made(schedule, schedule.cost(problem))


def load_backlog(layout: Layout) -> tuple[Backlog, int, list[Group]]:
    """The kernel, the ticks from one moment to the next, and the groups of its rows."""
    problem, alone = layout.problem, unhindered(layout.problem)

    def opens(group: Group) -> int:
        return min(layout.never, *map(alone.starts.__getitem__, group.work))

    def clears(group: Group) -> int:
        work = sum(group.work.values()) // group.capacity
        return min(layout.never, problem.calendars[group.hours].reach(opens(group), work))

    def room(group: Group) -> list[int]:
        worked = problem.calendars[group.hours].worked
        since = worked(opens(group))
        return [group.capacity * max(0, worked(moment) - since) for moment in moments] + [0]

    busiest = sorted(groups(problem), key=clears, reverse=True)[:MOST_GROUPS]
    grain = 1 + max(map(clears, busiest), default=0) // MOMENTS
    moments = range(grain, grain * (MOMENTS + 1), grain)
    loads: list[dict[int, int]] = [{} for _ in range(problem.job_count)]
    for row, group in enumerate(busiest):
        for task, work in group.work.items():
            loads[layout.job[task]][row] = loads[layout.job[task]].get(row, 0) + work
    works = [work for job in loads for work in job.values()]
    price = (
        sum(layout.weight) / (1 + sum(works)) * (1 / MOMENTS if layout.shape == COUNT else grain)
    )
    ends = [min(end, layout.never) for end in alone.completions]
    cells = len(busiest) * (MOMENTS + 1)
    kernel = load(
        Backlog,
        jobs=problem.job_count,
        groups=len(busiest),
        slots=MOMENTS + 1,
        counts_late_jobs=layout.shape == COUNT,
        weight=layout.weight,
        due=layout.due,
        soonest=list(map(problem.counted, ends)),
        first_slot=[min(max(0, end - 1) // grain, MOMENTS) for end in ends],
        loads_from=offsets(loads),
        load_group=[row for job in loads for row in job],
        load=works,
        slot_start=[problem.counted(0), *(problem.counted(moment + 1) for moment in moments)],
        room=[each for group in busiest for each in room(group)],
        price=[price] * cells,
        best_price=Zeros(cells),
        mean_slot=Zeros(problem.job_count),
        fee=Zeros(cells),
        used=Zeros(cells),
        totals=Zeros(MOMENTS + 1),
        bound=-NEVER,
        stride=FIRST_STRIDE,
    )
    return kernel, grain, busiest
