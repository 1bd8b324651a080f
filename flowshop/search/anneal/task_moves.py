"""Kernel: annealing on the order in which single tasks join their queues, and on their modes."""

from math import sqrt

from flowshop.search.anneal.board import Board
from flowshop.search.anneal.heat import Heat, heat_fields
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.path import CostlyPath
from flowshop.search.anneal.task_list import TaskList
from flowshop.search.anneal.tasks import COUNT, HUGE, NONE, PEAK, Tasks
from flowshop.search.anneal.units import Units
from flowshop.search.anneal.wanted import Wanted, wanted_fields
from flowshop.search.arrays import grouped
from flowshop.wasm import Dice, Fields, Kernel, Zeros

TRIES_PER_PATH = 3
TRIES_PER_SORT = 64
THRIFT = 2.0
"""A peak does not feel a slow mode off its critical path, so the mean load counts too."""

MODE_SHARE = 0.6  # of the changes, in a shop where every task has a choice


class TaskMoves(Kernel):
    tasks: Tasks
    units: Units
    board: Board
    list: TaskList
    path: CostlyPath
    wanted: Wanted
    heat: Heat
    dice: Dice
    mode_share: float
    tries: int
    energy: float
    thrift: float

    def restart(self) -> None:
        """Go on from what the caller left as the list's best."""
        self.list.best_rank = HUGE
        self.list.adopt(self.list.best_sequence, self.list.best_mode, self.list.best_unit)
        self.list.settle()
        if self.tasks.shape == COUNT:
            self.wanted.keep_those_on_time()
        self.energy = self.measure()
        self.path.trace()

    def anneal(self, budget: int, uphill_share: float) -> None:
        self.tasks.work = 0
        while self.tasks.work < budget:
            self.tasks.work += 20
            self.prepare()
            energy = self.energy
            self.try_change(energy + self.heat.allowance())
            self.heat.steer(uphill_share, self.energy > energy)

    def prepare(self) -> None:
        self.tries += 1
        if self.tasks.shape == COUNT and self.wanted.review(int(self.energy), self.tries):
            self.energy = self.measure()
        if self.tries % TRIES_PER_SORT == 0:
            self.list.sort_by_start()
            self.list.settle()
            self.energy = self.measure()
        if self.tries % TRIES_PER_PATH == 0:
            self.path.trace()

    def try_change(self, limit: float) -> None:
        self.list.begin_change()
        self.change()
        if self.list.low > self.list.high:
            return
        tolerated = int(limit - self.thrift * self.tasks.busy)
        tolerated += self.tasks.never if self.tasks.shape == PEAK else 0
        energy = self.measure() if self.list.retime(tolerated) else HUGE
        if energy <= limit:
            self.energy = energy
            self.list.accept()
        else:
            self.list.reject()

    def measure(self) -> float:
        """The energy of the list as it is timed."""
        if self.tasks.shape == COUNT:
            return self.wanted.tardiness() + self.board.penalty()
        return self.tasks.total_cost() + self.board.penalty() + self.thrift * self.tasks.busy

    def change(self) -> None:
        tasks, dice, path = self.tasks, self.dice, self.path
        task = self.list.sequence[dice.below(self.list.length)]
        if self.mode_share > 0 and dice.chance() < self.mode_share:
            if path.length > 0 and dice.below(4) > 0:
                task = path.members[dice.below(path.length)]
            if tasks.modes_from[task + 1] - tasks.modes_from[task] > 1:
                self.change_mode(task)
                return
        way = 1 if dice.below(2) == 0 else -1
        if path.wait_count > 0 and dice.below(8) > 0:
            wait = dice.below(path.wait_count)
            task, other = path.waiting[wait], path.waited_for[wait]
            if way == 1:
                task, other = other, task
            if tasks.machine[task] != tasks.machine[other]:  # They share a crew, or a job.
                self.list.shift(task, self.list.place[other], dice.below(2) == 0)
                return
        choice = dice.below(10)
        other = self.list.neighbour(task, way, self.heat.distance(4 if choice < 4 else 16))
        if choice < 7:
            self.move_task(task, other)
        elif choice < 8:
            self.move_job(tasks.job[task], self.list.place[other] - self.list.place[task])
        else:
            self.swap_jobs(tasks.job[task], tasks.job[other])

    def change_mode(self, task: int) -> None:
        """Go to another machine at about the same time, and perhaps send a task back from it."""
        tasks, dice = self.tasks, self.dice
        first, modes = tasks.modes_from[task], tasks.modes_from[task + 1] - tasks.modes_from[task]
        mode = first + (tasks.mode[task] - first + 1 + dice.below(modes - 1)) % modes
        left, unit = tasks.machine[task], tasks.unit[task]
        self.list.switch(task, mode, self.any_unit(tasks.mode_machine[mode]))
        choice = dice.below(8)
        if choice < 2:
            return
        other = self.list.neighbour(task, 2 * dice.below(2) - 1, self.heat.distance(4))
        if choice >= 5 and other != task:
            for back in range(tasks.modes_from[other], tasks.modes_from[other + 1]):
                if tasks.mode_machine[back] == left:
                    self.list.switch(other, back, unit)
                    return
        self.list.shift(task, self.list.place[other], dice.below(4) > 0)

    def any_unit(self, machine: int) -> int:
        first = self.units.units_from[machine]
        return first + self.dice.below(self.units.units_from[machine + 1] - first)

    def move_task(self, task: int, other: int) -> None:
        """Take the task past `other` or trade places with it, perhaps changing units."""
        tasks, dice, origin = self.tasks, self.dice, self.list.place[task]
        trade, gently = dice.below(4) == 0, dice.below(4) > 0
        if self.units.changes[tasks.machine[task]]:
            unit = tasks.unit[task]
            new_unit = (
                self.any_unit(tasks.machine[task]) if dice.below(8) == 0 else tasks.unit[other]
            )
            self.list.switch(task, tasks.mode[task], new_unit)
            if trade:
                self.list.switch(other, tasks.mode[other], unit)
        self.list.shift(task, self.list.place[other], gently)
        if trade:
            self.list.shift(other, origin, gently)

    def move_job(self, job: int, offset: int) -> None:
        first, stop, place = (
            self.tasks.tasks_from[job],
            self.tasks.tasks_from[job + 1],
            self.list.place,
        )
        for step in range(stop - first):
            task = first + step if offset < 0 else stop - 1 - step
            if place[task] != NONE:
                self.list.shift(
                    task, max(0, min(place[task] + offset, self.list.length - 1)), False
                )

    def swap_jobs(self, job: int, other: int) -> None:
        """Trade the places of two jobs' tasks, step by step."""
        tasks, place = self.tasks, self.list.place
        task, twin = tasks.tasks_from[job], tasks.tasks_from[other]
        while task < tasks.tasks_from[job + 1] and twin < tasks.tasks_from[other + 1]:
            origin, machine, unit = place[task], tasks.machine[task], tasks.unit[task]
            if origin != NONE and place[twin] != NONE:
                if machine == tasks.machine[twin] and self.units.changes[machine]:
                    self.list.switch(task, tasks.mode[task], tasks.unit[twin])
                    self.list.switch(twin, tasks.mode[twin], unit)
                self.list.shift(task, place[twin], False)
                self.list.shift(twin, origin, False)
            task += 1
            twin += 1


def load_task_moves(layout: Layout, seed: int) -> TaskMoves:
    kernel = layout.load(TaskMoves, task_move_parts(layout))
    kernel.dice.seed(seed)
    return kernel


def task_move_parts(layout: Layout) -> dict[type, Fields]:
    problem, count = layout.problem, len(layout.job)
    choosing = sum(len(task.modes) > 1 for task in problem.tasks)
    return {
        TaskMoves: {
            "mode_share": MODE_SHARE * sqrt(choosing / count),
            "thrift": THRIFT / max(1, layout.units) if layout.shape == PEAK else 0.0,
        },
        TaskList: _list_fields(layout),
        CostlyPath: dict.fromkeys(("members", "waiting", "waited_for"), Zeros(count))
        | {"counts": [1] * problem.job_count},
        Wanted: wanted_fields(layout),
        Heat: heat_fields(),
    }


def _list_fields(layout: Layout) -> Fields:
    problem, count, length = layout.problem, len(layout.job), len(layout.planned)
    later_from, later = grouped(problem.job_count, problem.job_arcs)
    by_task = ("kept_start", "kept_held_by", "best_mode", "best_unit", "best_start")
    return {
        "length": length,
        "unit_count": layout.units,
        "last": Zeros(layout.units),
        "place": [NONE] * count,
        "machine_stamp": Zeros(problem.machine_count),
        "is_loose": [int(job in problem.open_routes) for job in range(problem.job_count)],
        "later_from": later_from,
        "later": later,
        **dict.fromkeys(("kept_lateness", "job_stamp"), Zeros(problem.job_count)),
        **dict.fromkeys(("sequence", "kept", "best_sequence", "dragged"), Zeros(length)),
        **dict.fromkeys(by_task, Zeros(count)),
        **dict.fromkeys(("switched", "old_mode", "old_unit"), Zeros(2 * count + 2)),
    }
