"""Kernel: the chain of tasks that holds up a costly job, where changes are most worth trying."""

from flowshop.search.anneal.board import Board
from flowshop.search.anneal.task_list import TaskList
from flowshop.search.anneal.tasks import HUGE, NONE, PEAK, Tasks
from flowshop.wasm import Dice, Ints, Kernel


class CostlyPath(Kernel):
    tasks: Tasks
    board: Board
    list: TaskList
    dice: Dice
    counts: Ints  # by job: whether its lateness matters for now

    length: int
    members: Ints
    wait_count: int  # those that wait for a resource, each with the task that has it
    waiting: Ints
    waited_for: Ints

    def trace(self) -> None:
        tasks, held_by = self.tasks, self.list.kept_held_by
        task = self.breaching_task() if self.list.kept_breach > 0 else NONE
        if task == NONE:
            task = self.last_task(self.costly_job())
        self.length = self.wait_count = 0
        while self.is_listed(task) and self.length < tasks.count:
            self.members[self.length] = task
            self.length += 1
            other = held_by[task]
            is_step = other == tasks.previous[task]
            if self.is_listed(other) and (
                not is_step or tasks.machine[other] == tasks.machine[task]
            ):
                self.waiting[self.wait_count], self.waited_for[self.wait_count] = task, other
                self.wait_count += 1
            task = other
        tasks.work += 2 * self.length + tasks.jobs

    def is_listed(self, task: int) -> bool:
        return task < self.tasks.count and self.list.place[task] != NONE

    def costly_job(self) -> int:
        tasks, lateness = self.tasks, self.list.kept_lateness
        least = 1
        if tasks.shape == PEAK:
            least = -HUGE
            for job in range(tasks.jobs):
                least = max(least, lateness[job])
        job = self.dice.below(tasks.jobs)
        for _ in range(tasks.jobs):
            if lateness[job] >= least and tasks.weight[job] > 0 and self.counts[job]:
                break
            job = job + 1 if job + 1 < tasks.jobs else 0
        return job

    def last_task(self, job: int) -> int:
        tasks, place = self.tasks, self.list.place
        last = tasks.finals[tasks.finals_from[job]]
        for index in range(tasks.finals_from[job] + 1, tasks.finals_from[job + 1]):
            last = tasks.finals[index] if place[tasks.finals[index]] > place[last] else last
        return last

    def breaching_task(self) -> int:
        """One that starts too late for its pin or its deadline, if there is any."""
        tasks, board, found, seen = self.tasks, self.board, NONE, 0
        for position in range(self.list.length):
            task = self.list.sequence[position]
            latest = min(board.latest_start[task], board.latest_end[task] - tasks.time[task])
            if self.list.kept_start[task] > latest:
                seen += 1
                found = task if self.dice.below(seen) == 0 else found
        tasks.work += self.list.length
        return found
