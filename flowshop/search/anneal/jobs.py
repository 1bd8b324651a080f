"""Kernel: whole jobs put onto the board, and taken off again."""

from flowshop.search.anneal.board import Board
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tasks import HUGE, Tasks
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
    unit_count: int
    pinned: Ints  # the tasks that go on first, as nothing may move them
    pinned_count: int
    began_at: Ints  # by job: the board's length before it came

    is_hasty: bool  # whether to time a plain problem without the board, for its cost alone
    latest: int  # the latest job's number plus 1, or 0 for none
    below_it: Ints  # by job: `latest` before it came

    def clear(self) -> None:
        board = self.board
        board.rewind(0)
        for claim in range(
            self.units.claims, self.units.claims + self.unit_count if self.is_hasty else 0
        ):
            self.units.behind[claim] = self.units.ahead[claim] = claim
        self.units.look_back = 1 if self.keeps_order else LOOK_BACK
        self.units.keeps_units, board.chooses_modes = False, True
        self.latest = board.frozen = 0
        board.patience = PATIENCE_PER_TASK
        for index in range(self.pinned_count):
            board.add(self.pinned[index])

    def put_in(self, job: int) -> None:
        """Schedule the job without moving any other."""
        tasks, board = self.tasks, self.board
        first, stop = tasks.tasks_from[job], tasks.tasks_from[job + 1]
        if self.is_hasty and self.keeps_order:
            self.append(job)
        elif self.is_hasty:
            self.fill_gaps(first, stop)
        else:
            self.began_at[job] = board.frozen = board.length
            board.patience = PATIENCE_PER_TASK * (stop - first)
            for task in range(first, stop):
                if not tasks.is_timed[task]:
                    board.add(task)

    def take_out(self, job: int) -> None:
        """Undo the latest `put_in`."""
        tasks, units = self.tasks, self.units
        if self.is_hasty and self.keeps_order:
            self.latest = self.below_it[job]
        elif self.is_hasty:
            for task in range(tasks.tasks_from[job + 1] - 1, tasks.tasks_from[job] - 1, -1):
                units.behind[units.ahead[task]] = units.behind[task]
        else:
            self.board.rewind(self.began_at[job])

    def fill_gaps(self, first: int, stop: int) -> None:
        """What the board would do in a plain problem, where a task is its own only claim."""
        tasks, units = self.tasks, self.units
        changeover, frees, looked = tasks.changeover, units.frees, 0
        ready = tasks.earliest[first]
        for task in range(first, stop):
            ready += tasks.lag[task]
            for index in range(tasks.inward_from[task], tasks.inward_from[task + 1]):
                ready = max(ready, tasks.end[tasks.source[tasks.inward[index]]])
            best_score, best_start, best_ahead, best_mode = HUGE, 0, 0, 0
            for mode in range(tasks.modes_from[task], tasks.modes_from[task + 1]):
                time, row, kind = tasks.mode_time[mode], tasks.mode_row[mode], tasks.mode_kind[mode]
                machine = tasks.mode_machine[mode]
                for unit in range(units.units_from[machine], units.units_from[machine + 1]):
                    ahead, closes = units.claims + unit, HUGE
                    for _ in range(LOOK_BACK):
                        looked += 1
                        behind = units.behind[ahead]
                        change_in = changeover[units.row[behind] + kind]
                        start = max(ready, frees[behind] + change_in)
                        score = 2 * (start + time + change_in) + min(1, start - frees[behind])
                        done = start + max(1, time + changeover[row + units.kind[ahead]])
                        if done <= closes and score < best_score:
                            best_score, best_start, best_ahead, best_mode = (
                                score,
                                start,
                                ahead,
                                mode,
                            )
                        ahead, closes = behind, units.opens[behind]
                        if closes < ready + max(1, time):
                            break
            ready = best_start + tasks.mode_time[best_mode]
            units.opens[task], frees[task], tasks.end[task] = best_start, ready, ready
            units.row[task], units.kind[task] = (
                tasks.mode_row[best_mode],
                tasks.mode_kind[best_mode],
            )
            units.ahead[task], units.behind[task] = best_ahead, units.behind[best_ahead]
            units.behind[best_ahead] = task
        tasks.work += 2 * looked + 6 * (stop - first)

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
        "unit_count": layout.units,
        "pinned": pinned,
        "pinned_count": len(pinned),
        "began_at": Zeros(problem.job_count),
        "below_it": Zeros(problem.job_count),
    }
