"""Kernel: annealing on a list of tasks, where each departure from the earlier plan has a price."""

from collections.abc import Sequence

from flowshop.model.plan import Place
from flowshop.search.anneal.board import Board
from flowshop.search.anneal.heat import Heat
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.path import CostlyPath
from flowshop.search.anneal.task_list import TaskList
from flowshop.search.anneal.task_moves import TaskMoves, task_move_parts
from flowshop.search.anneal.tasks import COUNT, NONE, PEAK, Tasks
from flowshop.search.calm.unrest import Unrest, mean_time, unrest_fields
from flowshop.wasm import Dice, Fields, Ints, Kernel, Zeros

NO_SCORE = 1e30
TRIES_PER_PATH = 3
TRIES_PER_SORT = 64
HOMEWARD_SHARE = 0.2  # of the changes, while some task is out of its place
NEWCOMER_SHARE = 0.25  # likewise, if some tasks are new
NEAR_MISS = 0.5
"""The count of late jobs is flat, so a job that is far too late weighs up to this much more."""


class CalmMoves(Kernel):
    """The `score` is the cost and the unrest. If jobs keep one order, each stays in one piece."""

    tasks: Tasks
    board: Board
    list: TaskList
    path: CostlyPath
    moves: TaskMoves
    unrest: Unrest
    heat: Heat
    dice: Dice
    keeps_order: bool
    far_too_late: float
    newcomer_count: int
    newcomers: Ints

    tries: int
    energy: float
    cost: int
    score: float

    best_score: float
    best_cost: int
    best_sequence: Ints
    best_mode: Ints
    best_unit: Ints
    best_start: Ints

    def restart(self) -> None:
        """Go on from what the caller left as the best."""
        self.best_score = NO_SCORE
        self.list.adopt(self.best_sequence, self.best_mode, self.best_unit)
        self.settle()
        self.path.trace()

    def settle(self) -> None:
        self.list.settle()
        self.energy = self.measure()
        self.keep_if_best()

    def anneal(self, budget: int) -> None:
        self.tasks.work = 0
        while self.tasks.work < budget:
            self.tasks.work += 20 + self.list.length
            self.tries += 1
            if self.tries % TRIES_PER_SORT == 0 and not self.keeps_order:
                self.list.sort_by_start()
                self.settle()
            if self.tries % TRIES_PER_PATH == 0:
                self.path.trace()
            self.try_change(self.energy + self.heat.allowance())

    def try_change(self, limit: float) -> None:
        self.list.begin_change()
        self.change()
        if self.list.low > self.list.high:
            return
        tolerated = int(limit) + (self.tasks.never if self.tasks.shape == PEAK else 0)
        energy = self.measure() if self.list.retime(tolerated) else NO_SCORE
        if energy <= limit:
            self.energy = energy
            self.list.accept()
            self.keep_if_best()
        else:
            self.list.reject()

    def measure(self) -> float:
        tasks = self.tasks
        self.cost = tasks.total_cost()
        self.score = self.unrest.score(self.cost, tasks.machine, tasks.start)
        energy = self.score + self.board.penalty()
        for job in range(tasks.jobs if tasks.shape == COUNT else 0):
            late = max(0, tasks.lateness(job))
            energy += NEAR_MISS * tasks.weight[job] * late / (late + self.far_too_late)
        return energy

    def keep_if_best(self) -> None:
        if self.score < self.best_score and self.board.breach() == 0:
            self.best_score, self.best_cost = self.score, self.cost
            self.list.copy_to(self.best_sequence, self.best_mode, self.best_unit)
            for task in range(self.tasks.count):
                self.best_start[task] = self.tasks.start[task]

    def change(self) -> None:
        luck = self.dice.chance()
        if self.keeps_order:
            self.move_whole_job()
        elif luck < HOMEWARD_SHARE and self.unrest.moved_count > 0:
            self.send_home(self.dice.below(self.unrest.moved_count))
        elif luck > 1 - NEWCOMER_SHARE and self.newcomer_count > 0:
            self.move_newcomer(self.newcomers[self.dice.below(self.newcomer_count)])
        else:
            self.moves.change()

    def send_home(self, index: int) -> None:
        tasks, task, other = self.tasks, self.unrest.moved[index], self.unrest.belongs_at[index]
        if other != NONE:
            self.list.shift(task, self.list.place[other], self.dice.below(4) > 0)
            return
        home = self.unrest.old_machine[task]
        for mode in range(tasks.modes_from[task], tasks.modes_from[task + 1]):
            if tasks.mode_machine[mode] == home:
                self.list.switch(task, mode, self.moves.any_unit(home))

    def move_newcomer(self, task: int) -> None:
        way = 2 * self.dice.below(2) - 1
        other = self.list.neighbour(task, way, self.heat.distance(16))
        if self.dice.below(4) == 0:
            self.moves.move_job(
                self.tasks.job[task], self.list.place[other] - self.list.place[task]
            )
        else:
            self.list.shift(task, self.list.place[other], False)

    def move_whole_job(self) -> None:
        """Take a job past another on all machines."""
        tasks, place, length = self.tasks, self.list.place, self.list.length
        origin = self.dice.below(length)
        steps = tasks.tasks_from[1]
        offset = (2 * self.dice.below(2) - 1) * steps * self.heat.distance(tasks.jobs)
        job = tasks.job[self.list.sequence[origin]]
        other = tasks.job[self.list.sequence[max(0, min(origin + offset, length - 1))]]
        if job == other:
            return
        way, edge = -1 if offset < 0 else 1, place[(other + 1) * steps - 1]
        while way < 0 and edge > 0 and tasks.job[self.list.sequence[edge - 1]] == other:
            edge -= 1
        for step in range(steps):
            task = job * steps + (step if way < 0 else steps - 1 - step)
            if place[task] != NONE:
                self.list.shift(task, edge, False)
                edge = place[task] - way


def load_calm_moves(
    layout: Layout, places: Sequence[Place | None], share: float, seed: int
) -> CalmMoves:
    tasks = layout.problem.tasks
    newcomers = [t for t in layout.planned if not places[t] or tasks[t].latest_start is not None]
    own: Fields = {
        "keeps_order": layout.problem.same_order,
        "far_too_late": 4 * mean_time(layout),
        "newcomer_count": len(newcomers),
        "newcomers": newcomers,
        "best_sequence": Zeros(len(layout.planned)),
        **dict.fromkeys(("best_mode", "best_unit", "best_start"), Zeros(len(tasks))),
    }
    parts = {CalmMoves: own, Unrest: unrest_fields(layout, places, share)}
    kernel = layout.load(CalmMoves, task_move_parts(layout) | parts)
    kernel.dice.seed(seed)
    return kernel
