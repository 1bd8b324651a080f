"""Kernel: the problem's tasks and links, the times that the tasks have for now, and their cost."""

from flowshop.search.shifts import Shifts
from flowshop.wasm import Ints, Kernel, Longs

# The five objectives take three shapes, once makespan and total completion are due at 0.
PEAK = 0  # the greatest lateness
SUM = 1  # the weighted sum of tardiness
COUNT = 2  # the weight of the late jobs

HUGE = 1 << 60
NONE = -1

# A link's flags.
FROM_START = 1
TO_END = 2
IS_ORDER = 4
IF_TARGET_FOLLOWS = 8
IF_SOURCE_FOLLOWS = 16


class Tasks(Kernel):
    """An array named `*_from` delimits runs in others. Modes are numbered over all tasks.

    After the tasks come stand-ins that end at 0: one for "no previous task", and then one for each
    unit, which is its last task while it has had none.
    """

    shifts: Shifts
    count: int
    jobs: int
    shape: int
    never: int  # later than any sound schedule ends
    is_plain: bool  # see `Layout`
    work: int

    tasks_from: Ints  # by job
    finals_from: Ints
    finals: Ints
    due: Ints
    due_hours: int
    weight: Longs
    earlier_from: Ints
    earlier: Ints  # the jobs that go before it somewhere

    job: Ints  # by task
    modes_from: Ints
    earliest: Ints
    previous: Ints  # with `lag`, the usual link from the step before
    lag: Ints
    inward_from: Ints
    inward: Ints  # all other links into it

    mode_machine: Ints
    mode_time: Ints
    mode_hours: Ints
    mode_start_hours: Ints
    mode_row: Ints  # the changeover from a to b is changeover[row of a + kind of b]
    mode_kind: Ints
    changeover: Ints

    source: Ints  # by link
    target: Ints
    flags: Ints
    source_mode: Ints
    target_mode: Ints
    legs_from: Ints
    leg_hours: Ints
    leg_ticks: Ints

    busy: int  # what the modes that are chosen add to the work, beside the first ones
    mode: Ints  # by task, as `choose` has set them
    machine: Ints
    time: Ints
    row: Ints
    kind: Ints

    unit: Ints  # by task, as it is timed
    start: Ints
    end: Ints
    is_timed: Ints
    following: Ints  # its job's next task
    held_by: Ints  # the task that decided its start

    def choose(self, task: int, mode: int) -> None:
        self.mode[task] = mode
        self.machine[task] = self.mode_machine[mode]
        self.busy += self.mode_time[mode] - self.time[task]
        self.time[task] = self.mode_time[mode]
        self.row[task] = self.mode_row[mode]
        self.kind[task] = self.mode_kind[mode]

    def binds(self, link: int) -> bool:
        """Whether the modes and routes that are chosen put the link in force."""
        source, target, flags = self.source[link], self.target[link], self.flags[link]
        if self.source_mode[link] != NONE and self.source_mode[link] != self.mode[source]:
            return False
        if self.target_mode[link] != NONE and self.target_mode[link] != self.mode[target]:
            return False
        if flags & IF_TARGET_FOLLOWS:
            return self.following[source] == target
        return not flags & IF_SOURCE_FOLLOWS or self.following[target] == source

    def allows(self, link: int) -> int:
        """The earliest moment that the link allows its target's event."""
        source = self.source[link]
        moment = self.start[source] if self.flags[link] & FROM_START else self.end[source]
        for leg in range(self.legs_from[link], self.legs_from[link + 1]):
            moment = self.shifts.reach(self.leg_hours[leg], moment, self.leg_ticks[leg])
        return min(moment, self.never)

    def start_for(self, link: int, moment: int) -> int:
        """The earliest start of the link's target, if its event is to come no sooner."""
        target = self.target[link]
        if not self.flags[link] & TO_END or self.time[target] == 0:
            return moment
        hours = self.mode_hours[self.mode[target]]
        return min(self.shifts.reach(hours, moment - 1, 1 - self.time[target]), self.never)

    def ready(self, task: int, floor: int) -> int:
        """When the tasks that are timed let this one start. Sets its `held_by`."""
        cause = self.previous[task]
        moment = self.end[cause] + self.lag[task] if self.is_timed[cause] else floor
        for index in range(self.inward_from[task], self.inward_from[task + 1]):
            link = self.inward[index]
            self.work += 4
            if self.is_timed[self.source[link]] and self.binds(link):
                allowed = self.start_for(link, self.allows(link))
                if allowed > moment:
                    moment, cause = allowed, self.source[link]
        self.held_by[task] = cause
        return max(moment, floor)

    def last_of(self, job: int) -> int:
        """The task that ends the job."""
        last = self.finals[self.finals_from[job]]
        for index in range(self.finals_from[job] + 1, self.finals_from[job + 1]):
            last = self.finals[index] if self.end[self.finals[index]] > self.end[last] else last
        return last

    def lateness(self, job: int) -> int:
        if self.is_plain:
            return self.end[self.tasks_from[job + 1] - 1] - self.due[job]
        end = max(0, self.end[self.last_of(job)])
        return self.shifts.worked(self.due_hours, end) - self.due[job]

    def no_cost(self) -> int:
        return -HUGE if self.shape == PEAK else 0

    def add_cost(self, cost: int, job: int, late: int) -> int:
        if self.shape == PEAK:
            return max(cost, late)
        return cost + self.weight[job] * max(0, late if self.shape == SUM else min(late, 1))

    def total_cost(self) -> int:
        cost = self.no_cost()
        for job in range(self.jobs):
            cost = self.add_cost(cost, job, self.lateness(job))
        return cost
