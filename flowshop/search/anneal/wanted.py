"""Kernel: the jobs that are wanted on time, where only the number of late jobs counts.

That count is flat under small moves, so the annealing works on the tardiness of the wanted jobs.
An attempt takes on one more job, and gives up others while the tardiness will not go. If it would
have to give up too much, it returns to the schedule that it set out from.
"""

from flowshop.search.anneal.heat import Heat
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.path import CostlyPath
from flowshop.search.anneal.task_list import TaskList
from flowshop.search.anneal.tasks import HUGE, NONE, Tasks
from flowshop.search.bounds import unhindered
from flowshop.wasm import Dice, Fields, Floats, Ints, Kernel, Zeros

PATIENCE = 1  # tries per task without a new low of tardiness
NOISE = 3.0  # in the choice of the job to give up
TOLERANCE = 0.25  # of a mean weight


class Wanted(Kernel):
    """The wanted jobs are those that the path `counts`."""

    tasks: Tasks
    list: TaskList
    path: CostlyPath
    heat: Heat
    dice: Dice
    worth: Floats  # by job: its weight per share of the shop's capacity; 0 if it cannot be on time
    must_stay: Ints  # whether it might breach something at the back
    tolerance: float  # the mean weight that an attempt may lose

    newcomer: int
    credit: int  # the weight that this attempt may still give up
    lowest: int  # its least tardiness so far
    deadline: int  # in tries
    needed: Ints  # by task
    home_sequence: Ints
    home_mode: Ints
    home_unit: Ints

    def keep_those_on_time(self) -> None:
        for job in range(self.tasks.jobs):
            is_on_time = self.list.kept_lateness[job] <= 0 and self.tasks.weight[job] > 0
            self.path.counts[job] = 1 if is_on_time else 0
        self.list.copy_to(self.home_sequence, self.home_mode, self.home_unit)
        self.lowest, self.newcomer, self.credit = HUGE, NONE, 0

    def tardiness(self) -> int:
        total = 0
        for job in range(self.tasks.jobs):
            total += self.path.counts[job] * max(0, self.tasks.lateness(job))
        return total

    def review(self, energy: int, tries: int) -> bool:
        """Whether other jobs are wanted now. The list is then timed and accepted."""
        if energy == 0:
            self.set_out()
        elif energy < self.lowest:
            self.lowest, self.deadline = energy, tries + PATIENCE * self.list.length
            return False
        elif tries > self.deadline:
            self.give_up()
        else:
            return False
        return True

    def set_out(self) -> None:
        tasks, dice = self.tasks, self.dice
        self.keep_those_on_time()
        best_score = 0.0
        for job in range(tasks.jobs):
            score = self.worth[job] * dice.chance() * dice.chance()
            if not self.path.counts[job] and score > best_score:
                best_score, self.newcomer = score, job
        if self.newcomer != NONE:
            self.credit = tasks.weight[self.newcomer] + int(self.tolerance * self.heat.draw())
            self.take_on(self.newcomer)
        self.resume()

    def take_on(self, job: int) -> None:
        """Want a late job, and put its tasks where they would be just in time."""
        tasks, place = self.tasks, self.list.place
        first, stop = tasks.tasks_from[job], tasks.tasks_from[job + 1]
        self.path.counts[job] = 1
        moment = min(tasks.shifts.latest(tasks.due_hours, tasks.due[job]), tasks.never)
        for task in range(first, stop):
            moment -= tasks.lag[task] + tasks.time[task] * (2 if task + 1 < stop else 1)
        moment, position = max(moment, tasks.earliest[first]), 0
        for task in range(first, stop):
            moment += tasks.lag[task]
            if place[task] != NONE:
                position = min(position, place[task])
                while position < place[task] and self.start_at(position) < moment:
                    position += 1
                self.list.shift(task, position, False)
                position = place[task] + 1
            moment += 2 * tasks.time[task]

    def start_at(self, position: int) -> int:
        return self.list.kept_start[self.list.sequence[position]]

    def give_up(self) -> None:
        """Give up a job of little worth that is in the way, or else go home."""
        tasks, path = self.tasks, self.path
        path.trace()
        chosen, best_score = NONE, 0.0
        for index in range(2 * path.wait_count):
            job = tasks.job[path.waiting[index >> 1] if index & 1 else path.waited_for[index >> 1]]
            if path.counts[job] and job != self.newcomer and tasks.weight[job] <= self.credit:
                score = (1 + NOISE * self.dice.chance()) / (self.worth[job] + 1e-30)
                if score > best_score:
                    best_score, chosen = score, job
        if chosen != NONE:
            path.counts[chosen] = 0
            self.credit -= tasks.weight[chosen]
            self.resume()
            return
        if self.newcomer == NONE:  # Home itself has a breach, so there is nothing to go back to.
            self.list.touch_all()
        else:
            self.list.adopt(self.home_sequence, self.home_mode, self.home_unit)
        self.list.settle()
        self.keep_those_on_time()

    def resume(self) -> None:
        self.clear_the_way()
        self.list.touch_all()
        self.list.settle()
        self.list.sort_by_start()
        self.list.settle()
        self.path.trace()
        self.lowest = HUGE

    def clear_the_way(self) -> None:
        """Send to the back each task that no wanted job waits for."""
        tasks, sequence, needed, spare = (
            self.tasks,
            self.list.sequence,
            self.needed,
            self.list.dragged,
        )
        for task in range(tasks.count):
            needed[task] = self.path.counts[tasks.job[task]] | self.must_stay[tasks.job[task]]
        back = self.list.length
        for position in range(self.list.length - 1, -1, -1):
            task = sequence[position]
            if needed[task]:
                needed[tasks.previous[task]] = 1
                for index in range(tasks.inward_from[task], tasks.inward_from[task + 1]):
                    needed[tasks.source[tasks.inward[index]]] = 1
            else:
                back -= 1
                spare[back] = task
        for position in range(back, self.list.length):
            needed[spare[position]] = 0
        front = 0
        for position in range(self.list.length):
            if needed[sequence[position]]:
                sequence[front] = sequence[position]
                front += 1
        for position in range(back, self.list.length):
            sequence[position] = spare[position]


def wanted_fields(layout: Layout) -> Fields:
    count = len(layout.job)
    return {
        "worth": _worths(layout),
        "must_stay": layout.must_stay,
        "tolerance": TOLERANCE * sum(layout.weight) / layout.problem.job_count,
        **dict.fromkeys(("needed", "home_sequence", "home_mode", "home_unit"), Zeros(count + 1)),
    }


def _worths(layout: Layout) -> list[float]:
    """Each job's weight per tick of its work, where the busier machines' ticks count more."""
    problem, busiest = layout.problem, max(layout.loads) or 1
    prices = [
        (load / busiest) ** 2 / max(1, count)
        for load, count in zip(layout.loads, layout.counts, strict=True)
    ]
    usage = [1.0] * problem.job_count
    for job, task, time in zip(layout.job, problem.tasks, layout.times, strict=True):
        usage[job] += time * min(sum(prices[r] * n for r, n in mode.holds) for mode in task.modes)
    ends = unhindered(problem).completions
    return [
        layout.weight[job] / usage[job] if problem.counted(end) <= layout.due[job] else 0.0
        for job, end in enumerate(ends)
    ]
