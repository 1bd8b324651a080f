"""Kernel: the decoder. Tasks go onto the board one by one, each as early as it can."""

from flowshop.search.anneal.tasks import IS_ORDER, NONE, TO_END, Tasks
from flowshop.search.anneal.units import Units
from flowshop.search.shifts import Shifts
from flowshop.wasm import Ints, Kernel, Longs


class Board(Kernel):
    """A greatest wait, a link or blocking can show that an earlier task started too soon.

    That task's `floor` is then raised, and all from it on are placed again. What cannot be mended
    so, a missed deadline for example, counts as a breach, in ticks. Only a board without any holds
    a schedule.
    """

    tasks: Tasks
    units: Units
    shifts: Shifts
    chooses_modes: bool
    patience: int  # how often one task may send the board back
    frozen: int  # the tasks before this position stay where they are
    breach_rate: int  # what a tick of breach weighs against the cost

    latest_start: Ints  # by task
    latest_end: Ints
    outward_from: Ints
    outward: Ints  # all links out of it
    preceding: Ints  # its job's task before it
    position: Ints
    floor: Ints
    walks: Ints  # by job: whether its route is open, and its links depend on the route taken
    walked_to: Ints  # its latest task, if so

    length: int
    listed: Ints  # by position
    went_back_to: Ints  # the first position that was placed again for this one's sake
    breaches: Longs  # of the tasks before it

    tries: int
    back: int
    new_breach: int

    def add(self, task: int) -> None:
        tasks, last = self.tasks, self.length
        self.listed[last], self.position[task], self.went_back_to[last] = task, last, last
        self.floor[task] = tasks.earliest[task]
        self.length += 1
        if tasks.is_plain:
            self.time(task)
            return
        if self.walks[tasks.job[task]]:
            self.walk_on(task)
        position, self.tries = last, 0
        while position <= last:
            self.time(self.listed[position])
            self.check(position)
            self.breaches[position + 1] = self.breaches[position] + self.new_breach
            for undone in range(position, self.back - 1, -1):
                self.lift(self.listed[undone])
            self.tries += 1 if self.back <= position else 0
            self.went_back_to[last] = min(self.went_back_to[last], self.back)
            position = self.back

    def rewind(self, length: int) -> None:
        """Take off all tasks from this position on, and any that they have moved."""
        while self.length > length:
            self.length -= 1
            task = self.listed[self.length]
            length = min(length, self.went_back_to[self.length])
            self.lift(task)
            if self.walks[self.tasks.job[task]]:
                self.walk_back(task)

    def breach(self) -> int:
        return self.breaches[self.length]

    def penalty(self) -> int:
        return self.breach_rate * min(self.breaches[self.length], self.tasks.never)

    def time(self, task: int) -> None:
        tasks = self.tasks
        if self.chooses_modes and tasks.modes_from[task + 1] - tasks.modes_from[task] > 1:
            tasks.choose(task, self.best_mode(task))
        start = self.units.fit(task, tasks.ready(task, self.floor[task]))
        end = self.shifts.finish(tasks.mode_hours[tasks.mode[task]], start, tasks.time[task])
        tasks.start[task], tasks.end[task] = start, min(end, tasks.never)
        tasks.is_timed[task] = 1
        self.units.occupy(task)

    def best_mode(self, task: int) -> int:
        """The one that ends first, counting a changeover twice, as it also takes from others."""
        tasks = self.tasks
        best, best_score = tasks.modes_from[task], 4 * self.shifts.far
        for mode in range(tasks.modes_from[task], tasks.modes_from[task + 1]):
            tasks.choose(task, mode)
            start = self.units.fit(task, tasks.ready(task, self.floor[task]))
            score = self.shifts.finish(tasks.mode_hours[mode], start, tasks.time[task])
            score += self.units.changing + (tasks.never if start > self.latest_start[task] else 0)
            if score < best_score:
                best, best_score = mode, score
        return best

    def lift(self, task: int) -> None:
        self.units.vacate(task)
        self.tasks.is_timed[task] = 0
        before = self.preceding[task]
        if before != NONE and self.units.blocks[before]:
            self.units.leave(before, self.tasks.end[before])

    def check(self, position: int) -> None:
        """Sets `new_breach`, and `back`: the position to go on from."""
        tasks, task = self.tasks, self.listed[position]
        self.back = position + 1
        late = max(
            tasks.start[task] - self.latest_start[task], tasks.end[task] - self.latest_end[task]
        )
        self.new_breach = max(0, late)
        tasks.work += 6 + self.outward_from[task + 1] - self.outward_from[task]
        for index in range(self.outward_from[task], self.outward_from[task + 1]):
            link = self.outward[index]
            if tasks.is_timed[tasks.target[link]] and tasks.binds(link):
                self.check_link(link)
        if self.preceding[task] != NONE:
            self.check_blocking(self.preceding[task], task)
        if tasks.following[task] != NONE:
            self.check_blocking(task, tasks.following[task])

    def check_link(self, link: int) -> None:
        tasks = self.tasks
        target, allowed = tasks.target[link], tasks.allows(link)
        event = tasks.end[target] if tasks.flags[link] & TO_END else tasks.start[target]
        if event < allowed:
            self.delay(target, tasks.start_for(link, allowed), allowed - event)
        elif tasks.flags[link] & IS_ORDER and self.would_go_first(target, tasks.source[link]):
            self.delay(target, tasks.start[target] + 1, 1)

    def would_go_first(self, task: int, other: int) -> bool:
        """Of two tasks that start together, the one that was added first goes first."""
        is_tied = self.tasks.start[task] <= self.tasks.start[other]
        return is_tied and self.position[task] < self.position[other]

    def check_blocking(self, task: int, following: int) -> None:
        tasks, units = self.tasks, self.units
        if not (units.blocks[task] and tasks.is_timed[task] and tasks.is_timed[following]):
            return
        if not units.is_on_machine(task):
            return
        claim = units.claims_from[task]
        units.leave(task, max(tasks.end[task], tasks.start[following]))
        ahead = units.ahead[claim]
        if ahead < units.claims:
            ready, other = units.ready_for(claim, ahead, tasks.machine[task]), units.owner[ahead]
            short = min(ready, tasks.never) - units.opens[ahead]
            if short > 0 and self.position[other] > self.position[task]:
                self.delay(other, units.opens[ahead] + short, short)
            elif short > 0:
                self.delay(task, units.opens[ahead], short)

    def delay(self, task: int, start: int, ticks: int) -> None:
        """Have the task start later, or else count so many ticks of breach."""
        if self.position[task] < self.frozen or self.tries >= self.patience:
            self.new_breach += ticks
        else:
            self.floor[task] = min(max(self.floor[task], start), self.tasks.never)
            self.back = min(self.back, self.position[task])

    def walk_on(self, task: int) -> None:
        job = self.tasks.job[task]
        before = self.walked_to[job]
        self.preceding[task], self.walked_to[job], self.tasks.following[task] = before, task, NONE
        if before != NONE:
            self.tasks.following[before] = task

    def walk_back(self, task: int) -> None:
        before = self.preceding[task]
        self.walked_to[self.tasks.job[task]] = before
        if before != NONE:
            self.tasks.following[before] = NONE
