"""What a schedule changes, beside an earlier plan."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from flowshop.model.numbers import Number
from flowshop.model.plan import Place, Plan
from flowshop.model.problem import UNLIMITED, Problem
from flowshop.model.schedule import Schedule


class JobChange(NamedTuple):
    """A job's end in ticks, and its delay in the user's numbers. A new job has no `old_end`."""

    job: int
    old_end: int | None
    end: int
    old_delay: Number
    delay: Number


class Changes:
    """An operation has `moved` if it is on another machine, or has another place in the queue.

    Places are counted among the waiting operations that are in that queue in both plans. So an
    operation does not move because a new one is put before it, or one that is pinned to a time.
    """

    def __init__(self, plan: Plan, problem: Problem, schedule: Schedule) -> None:
        self.plan, self.problem = plan, problem
        self.before = plan.places_in(problem)
        self.after = [
            Place(schedule.machines[j][s], schedule.starts[j][s], schedule.ends[j][s], 0)
            for j, s in problem.visits
        ]
        self._completions = schedule.completions

    @cached_property
    def waiting(self) -> dict[int, Place]:
        """The old places of the tasks that have not begun."""
        tasks = self.problem.tasks
        return {task: old for task, old in enumerate(self.before) if old and not tasks[task].begun}

    @cached_property
    def moved(self) -> list[int]:
        staying = {t for t, old in self.waiting.items() if old.machine == self.after[t].machine}
        pinned = {task for task in staying if self.problem.tasks[task].latest_start is not None}
        displaced = self._displaced(staying - pinned)
        if pinned:
            shifted = {
                task for task in pinned if self.waiting[task].start != self.after[task].start
            }
            displaced |= self._displaced(staying) & shifted
        return sorted(displaced | (self.waiting.keys() - staying))

    @cached_property
    def retimed(self) -> list[int]:
        """The waiting tasks that have another machine, start or end."""
        return [task for task, old in self.waiting.items() if old[:3] != self.after[task][:3]]

    @cached_property
    def added(self) -> list[int]:
        """The tasks that the earlier plan did not have, and that have not begun."""
        tasks = self.problem.tasks
        return [task for task, old in enumerate(self.before) if not (old or tasks[task].begun)]

    @cached_property
    def gone(self) -> list[str]:
        return [name for name in self.plan.jobs if name not in self.problem.shop.job_index]

    @cached_property
    def jobs(self) -> list[JobChange]:
        """Delays, old and new, are measured against the due dates as they are now."""
        problem, changes = self.problem, []

        def delay(job: int, end: int | None) -> Number:
            if end is None:
                return 0
            return max(
                0, problem.shop.late_by(problem.shop.jobs[job], problem.exact_time(end)) or 0
            )

        for job, end in enumerate(self._completions):
            olds = (self.before[task] for task in problem.tasks_of(job))
            old_end = max((max(0, old.end) for old in olds if old), default=None)
            changes.append(JobChange(job, old_end, end, delay(job, old_end), delay(job, end)))
        return changes

    @property
    def is_empty(self) -> bool:
        return not (self.retimed or self.added or self.gone)

    def _displaced(self, tasks: Iterable[int]) -> set[int]:
        queues: dict[int, list[int]] = defaultdict(list)
        for task in sorted(tasks, key=lambda task: (*self.waiting[task][1:3], task)):
            if self.problem.resources[self.after[task].machine].capacity != UNLIMITED:
                queues[self.after[task].machine].append(task)
        displaced = set()
        for queue in queues.values():
            new_queue = sorted(queue, key=lambda task: self.after[task].start)
            displaced |= {old for old, new in zip(queue, new_queue, strict=True) if old != new}
        return displaced
