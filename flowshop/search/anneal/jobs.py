"""Kernel: whole jobs put onto the board, and taken off again."""

from flowshop.search.anneal.board import Board
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tasks import Tasks
from flowshop.search.anneal.units import Units
from flowshop.wasm import Fields, Ints, Kernel, Zeros

LOOK_BACK = 12
"""The gaps that a task tries on each unit. Earlier ones are seldom wide enough."""

PATIENCE_PER_TASK = 16


class Jobs(Kernel):
    """With one order on all machines a job goes behind all others. Otherwise it fills gaps."""

    tasks: Tasks
    units: Units
    board: Board
    keeps_order: bool
    pinned: Ints  # the tasks that go on first, as nothing may move them
    pinned_count: int
    began_at: Ints  # by job: the board's length before it came

    is_hasty: bool  # whether to time a plain flow shop without the board, for its cost alone
    latest: int  # the latest job's number plus 1, or 0 for none
    below_it: Ints  # by job: `latest` before it came

    def clear(self) -> None:
        board = self.board
        board.rewind(0)
        self.units.look_back = 1 if self.keeps_order else LOOK_BACK
        self.units.keeps_units, board.chooses_modes = False, True
        self.latest = board.frozen = 0
        board.patience = PATIENCE_PER_TASK
        for index in range(self.pinned_count):
            board.add(self.pinned[index])

    def put_in(self, job: int) -> None:
        """Schedule the job without moving any other."""
        tasks, board = self.tasks, self.board
        if self.is_hasty:
            self.append(job)
            return
        first, stop = tasks.tasks_from[job], tasks.tasks_from[job + 1]
        self.began_at[job] = board.frozen = board.length
        board.patience = PATIENCE_PER_TASK * (stop - first)
        for task in range(first, stop):
            if not tasks.is_timed[task]:
                board.add(task)

    def take_out(self, job: int) -> None:
        """Undo the latest `put_in`."""
        if self.is_hasty:
            self.latest = self.below_it[job]
        else:
            self.board.rewind(self.began_at[job])

    def append(self, job: int) -> None:
        tasks = self.tasks
        end, first, stop = tasks.end, tasks.tasks_from[job], tasks.tasks_from[job + 1]
        moment = tasks.earliest[first]
        for index in range(tasks.inward_from[first], tasks.inward_from[first + 1]):
            moment = max(moment, end[tasks.source[tasks.inward[index]]])
        shift = tasks.tasks_from[max(0, self.latest - 1)] - first
        for task in range(first, stop):
            before = task + shift if self.latest > 0 else tasks.count + 1 + tasks.unit[task]
            free = end[before] + tasks.changeover[tasks.row[before] + tasks.kind[task]]
            moment = max(moment + tasks.lag[task], free) + tasks.time[task]
            end[task] = moment
        self.below_it[job], self.latest = self.latest, job + 1
        tasks.work += stop - first + 8


def job_fields(layout: Layout) -> Fields:
    problem = layout.problem
    pinned = [task for task in layout.planned if problem.tasks[task].latest_start is not None]
    pinned = [] if problem.same_order else sorted(pinned, key=lambda t: problem.tasks[t].earliest)
    return {
        "keeps_order": problem.same_order,
        "pinned": pinned,
        "pinned_count": len(pinned),
        "began_at": Zeros(problem.job_count),
        "below_it": Zeros(problem.job_count),
    }
