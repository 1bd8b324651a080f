"""What a shop does without a plan: whenever a machine is free, it takes a job that is waiting."""

from collections.abc import Sequence
from heapq import heappop, heappush

from flowshop.model.hours import FOREVER
from flowshop.model.problem import UNLIMITED, Problem, TaskLink
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_turns
from flowshop.search.forms import Forms


def dispatched(forms: Forms, order: Sequence[int]) -> Schedule | None:
    """Of the waiting jobs, a machine takes the first in `order`. None if that breaks a demand."""
    problem = forms.problem
    floor = _Floor(problem, order)
    sequence = floor.run()
    if len(sequence) < sum(not task.begun for task in problem.tasks):
        return None
    if forms.routed:
        return schedule_in_turns(forms.routed, map(problem.visits.__getitem__, sequence))
    from flowshop.search.calm.repair import timed
    from flowshop.search.listing import Listing

    return timed(forms, Listing(sequence, floor.modes, floor.units, floor.starts))


class _Floor:
    """Plays the shop forward to find who goes when. The exact timing is left to the decoder.

    A task is `coming` to each of its machines until it is ready, and is then `waiting` there.
    """

    def __init__(self, problem: Problem, order: Sequence[int]) -> None:
        self._problem, tasks = problem, problem.tasks
        self._rank = {job: rank for rank, job in enumerate(order)}
        self.modes, self.units = [0] * len(tasks), [0] * len(tasks)
        self.starts = [task.begun[0] if task.begun else FOREVER for task in tasks]
        self._ends = [task.begun[1] if task.begun else FOREVER for task in tasks]
        self._ready = [task.earliest for task in tasks]
        self._awaited = [0] * len(tasks)
        self._links: list[list[TaskLink]] = [[] for _ in tasks]
        for link in problem.links:
            if link.is_order and not tasks[link.target].begun:
                self._links[link.source].append(link)
                self._awaited[link.target] += 1
        self._free = [[0] * each.capacity for each in problem.resources]
        self._last: dict[tuple[int, int], int] = {}
        for resource, each in enumerate(problem.resources):
            for unit, history in enumerate(each.history):
                self._free[resource][unit] = self._ends[history[-1]]
                self._last[resource, unit] = problem.visits[history[-1]][0]
        self._coming: list[list[tuple[int, int, int]]] = [[] for _ in problem.resources]
        self._waiting: list[list[tuple[int, int, int]]] = [[] for _ in problem.resources]
        self._turns: list[tuple[int, int]] = []
        self._next_turn = [FOREVER] * len(problem.resources)

    def run(self) -> list[int]:
        """The tasks in the order in which they are taken."""
        tasks, sequence = self._problem.tasks, []
        for number in [k for k, task in enumerate(tasks) if task.begun or not self._awaited[k]]:
            (self._pass_on if tasks[number].begun else self._send)(number)
        while self._turns:
            moment, machine = heappop(self._turns)
            if moment == self._next_turn[machine]:
                self._next_turn[machine] = FOREVER
                if (task := self._take(machine, moment)) is not None:
                    sequence.append(task)
                    self._pass_on(task)
                if self._waiting[machine] or self._coming[machine]:
                    arrival = moment if self._waiting[machine] else self._coming[machine][0][0]
                    self._call(machine, arrival)
        return sequence

    def _send(self, task: int) -> None:
        for number, mode in enumerate(self._problem.tasks[task].modes):
            heappush(self._coming[mode.machine], (self._ready[task], task, number))
            self._call(mode.machine, self._ready[task])

    def _call(self, machine: int, moment: int) -> None:
        """Give the machine a turn as soon as it is free and open."""
        moment = max(moment, min(self._free[machine], default=moment))
        if hours := self._problem.resources[machine].hours:
            moment = self._problem.calendars[hours].opening(moment)
        if moment < self._next_turn[machine]:
            self._next_turn[machine] = moment
            heappush(self._turns, (moment, machine))

    def _take(self, machine: int, moment: int) -> int | None:
        """A task whose operator is busy or away is passed over for now."""
        problem, coming, waiting = self._problem, self._coming[machine], self._waiting[machine]
        while coming and coming[0][0] <= moment:
            _, task, number = heappop(coming)
            heappush(waiting, (self._rank[problem.visits[task][0]], task, number))
        while waiting:
            _, task, number = heappop(waiting)
            if self.starts[task] < FOREVER:
                continue
            mode = problem.tasks[task].modes[number]
            start = max([moment, *(sorted(self._free[k])[n - 1] for k, n in mode.holds)])
            if mode.start_hours:
                start = problem.calendars[mode.start_hours].opening(start)
            if start == moment:
                self._start(task, number, moment)
                return task
            heappush(coming, (start, task, number))
        return None

    def _start(self, task: int, number: int, start: int) -> None:
        problem, job = self._problem, self._problem.visits[task][0]
        mode = problem.tasks[task].modes[number]
        machine, free = problem.resources[mode.machine], self._free[mode.machine]
        hours, unit = problem.calendars[machine.hours], free.index(min(free)) if free else 0
        if table := machine.changeovers:
            change = max(0, table.between(self._last.get((mode.machine, unit)), job))
            start = max(start, hours.finish(free[unit], change))
            self._last[mode.machine, unit] = job
        end = start + mode.duration
        if mode.hours:
            end = problem.calendars[mode.hours].finish(start, mode.duration)
        self.modes[task], self.units[task] = number, unit
        self.starts[task], self._ends[task] = start, end
        for resource, amount in mode.holds:
            for _ in range(amount):
                self._free[resource][self._free[resource].index(min(self._free[resource]))] = end
        if (teardown := problem.tasks[task].teardown) and machine.capacity != UNLIMITED:
            free[unit] = hours.finish(end, teardown)

    def _pass_on(self, task: int) -> None:
        for link in self._links[task]:
            moment = self.starts[task] if link.from_start else self._ends[task]
            if not link.to_end:
                allowed = self._problem.reach(link, moment) if link.legs else moment
                self._ready[link.target] = max(self._ready[link.target], allowed)
            self._awaited[link.target] -= 1
            if not self._awaited[link.target]:
                self._send(link.target)
