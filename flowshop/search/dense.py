"""Open shops: schedules in which no machine idles while a job that needs it does.

A large open shop nearly always has such a schedule that ends with its busiest machine or job.
"""

from functools import partial

from flowshop.model.problem import Problem
from flowshop.model.routed import beyond_routes
from flowshop.search.arrays import grouped
from flowshop.search.incumbent import Incumbent
from flowshop.search.listing import Listing, schedule_of
from flowshop.search.scheduler import Tactic, Team
from flowshop.wasm import Dice, Ints, Zeros, lanes, load

NOBODY = -1

BIAS = 2
"""The most by which chance raises a task's priority, in mean times of a task."""

PATIENCE = 300
"""Tries without a gain, after which a worse schedule is taken."""


def handles(problem: Problem) -> bool:
    return (
        problem.objective == "makespan"
        and not problem.links
        and all(each.capacity == 1 and not each.changeovers for each in problem.resources)
        and beyond_routes(problem) == ["open routes"]
    )


class Dense(Dice):
    """Machines and jobs are alike here: each is an owner, and a task has one of both kinds.

    Of the tasks that can start, the one goes first whose owners have most left, plus its `bias`.
    """

    count: int
    owners: int
    time: Ints  # by task
    machine: Ints
    job: Ints
    bias: Ints
    most_bias: int
    tasks_from: Ints  # by owner
    tasks: Ints
    release: Ints
    total: Ints
    free: Ints
    left: Ints

    start: Ints
    sequence: Ints
    overrun: int  # of the accepted schedule: how far its owners end after the bound, in all
    failures: int
    best_cost: int
    best_start: Ints
    best_sequence: Ints
    work: int

    def search(self, effort: int, bound: int) -> None:
        self.work = 0
        while self.work < effort and self.best_cost > bound:
            task = self.below(self.count)
            bias, self.bias[task] = self.bias[task], self.below(self.most_bias)
            overrun = self.judge(bound)
            self.failures = 0 if overrun < self.overrun else self.failures + 1
            if overrun <= self.overrun or self.failures > PATIENCE:
                self.failures = self.failures if overrun <= self.overrun else 0
                self.overrun = overrun
            else:
                self.bias[task] = bias

    def judge(self, bound: int) -> int:
        self.dispatch()
        makespan = overrun = 0
        for owner in range(self.owners):
            makespan = max(makespan, self.free[owner])
            overrun += max(0, self.free[owner] - bound)
        if makespan < self.best_cost:
            self.best_cost = makespan
            for task in lanes(0, self.count):
                self.best_start[task] = self.start[task]
                self.best_sequence[task] = self.sequence[task]
        return overrun

    def dispatch(self) -> None:
        for owner in lanes(0, self.owners):
            self.free[owner] = self.release[owner]
            self.left[owner] = self.total[owner]
        for task in lanes(0, self.count):
            self.start[task] = NOBODY
        now = placed = 0
        while placed < self.count:
            task = self.most_urgent(now)
            if task == NOBODY:
                now = self.next_moment(now)
                continue
            self.start[task], self.sequence[placed] = now, task
            placed += 1
            self.free[self.machine[task]] = self.free[self.job[task]] = now + self.time[task]
            self.left[self.machine[task]] -= self.time[task]
            self.left[self.job[task]] -= self.time[task]

    def most_urgent(self, now: int) -> int:
        """Only an owner that has just come free can have a task that can start."""
        free, chosen, highest = self.free, NOBODY, -1
        for owner in range(self.owners):
            if free[owner] == now:
                for index in range(self.tasks_from[owner], self.tasks_from[owner + 1]):
                    task = self.tasks[index]
                    machine, job = self.machine[task], self.job[task]
                    if max(free[machine], free[job]) <= now and self.start[task] == NOBODY:
                        priority = self.left[machine] + self.left[job] + self.bias[task]
                        if priority > highest:
                            chosen, highest = task, priority
                self.work += self.tasks_from[owner + 1] - self.tasks_from[owner]
        self.work += self.owners
        return chosen

    def next_moment(self, now: int) -> int:
        soonest = NOBODY
        for owner in range(self.owners):
            if self.free[owner] > now and (soonest == NOBODY or self.free[owner] < soonest):
                soonest = self.free[owner]
        return soonest


def dense_schedules(team: Team, problem: Problem, best: Incumbent) -> Tactic:
    kernel, never, zeros = _load(problem), problem.horizon + 1, [0] * len(problem.tasks)
    kernel.seed(team.new_seed())
    kernel.overrun = never * kernel.owners
    while True:
        kernel.best_cost = min(best.cost, never)
        kernel.search(team.effort, best.bound)
        team.spend(kernel.work)
        if kernel.best_cost < min(best.cost, never):
            listing = Listing(kernel.best_sequence[:], zeros, zeros, kernel.best_start[:])
            best.offer(kernel.best_cost, partial(schedule_of, problem, listing))
        yield 1.0


def _load(problem: Problem) -> Dense:
    count, machines = len(problem.tasks), problem.machine_count
    owners, times = machines + problem.job_count, [t.modes[0].duration for t in problem.tasks]
    machine = [task.modes[0].machine for task in problem.tasks]
    job = [machines + job for job, _ in problem.visits]
    owned = [*zip(machine, range(count), strict=True), *zip(job, range(count), strict=True)]
    tasks_from, tasks = grouped(owners, owned)
    totals = [0] * owners
    for owner, task in owned:
        totals[owner] += times[task]
    return load(
        Dense,
        wide=problem.horizon >= 2**28,
        count=count,
        owners=owners,
        time=times,
        machine=machine,
        job=job,
        most_bias=min(2**31, 2 + BIAS * sum(times) // count),
        tasks_from=tasks_from,
        tasks=tasks,
        release=[0] * machines + [problem.tasks[t].earliest for t in problem.first_tasks[:-1]],
        total=totals,
        **dict.fromkeys(("free", "left"), Zeros(owners)),
        **dict.fromkeys(("bias", "start", "sequence", "best_start", "best_sequence"), Zeros(count)),
    )
