"""Kernel: a list of tasks with their modes, the change on trial in it, and its timing."""

from flowshop.search.anneal.board import Board
from flowshop.search.anneal.heat import UNSOUND
from flowshop.search.anneal.tasks import HUGE, Tasks
from flowshop.search.anneal.units import Units
from flowshop.wasm import Ints, Kernel, Longs, lanes

FARTHEST_SORT = 256
PATIENCE = 24


class TaskList(Kernel):
    """Tasks join the ends of their queues in the order of `sequence`.

    A task takes the unit that is free first. Only on machines with changeovers is its unit a
    choice. The `kept_*` arrays describe the accepted list, whatever is on trial.
    """

    tasks: Tasks
    units: Units
    board: Board
    length: int
    unit_count: int
    last: Ints  # by unit: its latest task, in a plain problem

    sequence: Ints
    place: Ints  # by task
    low: int  # the stretch of the sequence that the change on trial touched
    high: int
    timed: int  # the times of the tasks before this position are those of the accepted list

    kept: Ints
    kept_start: Ints  # by task
    kept_held_by: Ints
    kept_lateness: Ints  # by job
    kept_breach: int

    switch_count: int  # the tasks whose mode or unit is on trial, with what they had before
    switched: Ints
    old_mode: Ints
    old_unit: Ints

    best_rank: int
    best_sequence: Ints
    best_mode: Ints
    best_unit: Ints
    best_start: Ints

    stamp: int  # marks what the task on the move drags along
    job_stamp: Longs
    machine_stamp: Longs
    is_loose: Ints  # by job: whether its tasks may pass each other
    dragged: Ints
    later_from: Ints  # by job
    later: Ints

    def adopt(self, sequence: Ints, mode: Ints, unit: Ints) -> None:
        """Become this list. It must be timed and accepted next."""
        self.board.rewind(0)
        self.units.look_back, self.units.keeps_units = 1, True
        self.board.chooses_modes, self.board.patience = False, PATIENCE
        for position in range(self.length):
            task = sequence[position]
            self.sequence[position], self.tasks.unit[task] = task, unit[task]
            self.tasks.choose(task, mode[task])
        self.touch_all()

    def touch_all(self) -> None:
        self.low, self.high, self.switch_count = 0, self.length - 1, 0

    def begin_change(self) -> None:
        self.low, self.high, self.switch_count = self.length, -1, 0

    def retime(self, tolerated: int) -> bool:
        """False, and unfinished, once the penalty for breaches passes what is `tolerated`."""
        self.timed = min(self.timed, self.low)
        if self.tasks.is_plain:
            self.retime_plain()
            return True
        board = self.board
        board.rewind(self.timed)
        self.timed = board.length
        while board.length < self.length and board.penalty() <= tolerated:
            board.add(self.sequence[board.length])
        return board.penalty() <= tolerated

    def retime_plain(self) -> None:
        """What the board would do, many times faster."""
        tasks, last = self.tasks, self.last
        end, units_from = tasks.end, self.units.units_from
        looked = self.find_last()
        for position in range(self.timed, self.length):
            task = self.sequence[position]
            unit, machine = tasks.unit[task], tasks.machine[task]
            first, stop = units_from[machine], units_from[machine + 1]
            if stop - first > 1 and not self.units.changes[machine]:
                unit = first
                for other in range(first + 1, stop):
                    unit = other if end[last[other]] < end[last[unit]] else unit
                tasks.unit[task] = unit
                looked += stop - first
            before, previous = last[unit], tasks.previous[task]
            free = end[before] + tasks.changeover[tasks.row[before] + tasks.kind[task]]
            ready = max(end[previous] + tasks.lag[task], tasks.earliest[task])
            for index in range(tasks.inward_from[task], tasks.inward_from[task + 1]):
                source = tasks.source[tasks.inward[index]]
                previous = source if end[source] > ready else previous
                ready = max(ready, end[source])
                looked += 1
            tasks.held_by[task] = before if free >= ready else previous
            start = max(free, ready)
            tasks.start[task], end[task], last[unit] = start, start + tasks.time[task], task
        tasks.work += 2 * (self.length - self.timed) + tasks.jobs + looked

    def find_last(self) -> int:
        """Set `last` as it stands before `timed`. Returns how far back that had to look."""
        tasks = self.tasks
        for unit in range(self.unit_count):
            self.last[unit] = tasks.count + 1 + unit
        missing, position = self.unit_count, self.timed
        while position > 0 and missing > 0:
            position -= 1
            task = self.sequence[position]
            if self.last[tasks.unit[task]] > tasks.count:
                self.last[tasks.unit[task]] = task
                missing -= 1
        return self.unit_count + self.timed - position

    def accept(self) -> None:
        tasks = self.tasks
        self.timed, self.kept_breach = self.length, self.board.breach()
        for position in range(self.low, self.high + 1):
            self.kept[position] = self.sequence[position]
            self.place[self.sequence[position]] = position
        for task in lanes(0, tasks.count):
            self.kept_start[task] = tasks.start[task]
            self.kept_held_by[task] = tasks.held_by[task]
        cost = tasks.no_cost()
        for job in range(tasks.jobs):
            self.kept_lateness[job] = tasks.lateness(job)
            cost = tasks.add_cost(cost, job, self.kept_lateness[job])
        tasks.work += tasks.jobs + (tasks.count >> 2)
        rank = cost + self.board.penalty() + (UNSOUND if self.kept_breach > 0 else 0)
        if rank < self.best_rank:
            self.best_rank = rank
            self.copy_to(self.best_sequence, self.best_mode, self.best_unit)
            for task in lanes(0, tasks.count):
                self.best_start[task] = tasks.start[task]

    def copy_to(self, sequence: Ints, mode: Ints, unit: Ints) -> None:
        for position in lanes(0, self.length):
            sequence[position] = self.sequence[position]
        for task in lanes(0, self.tasks.count):
            mode[task] = self.tasks.mode[task]
            unit[task] = self.tasks.unit[task]

    def reject(self) -> None:
        for position in range(self.low, self.high + 1):
            self.sequence[position] = self.kept[position]
            self.place[self.kept[position]] = position
        if not self.tasks.is_plain:
            self.board.rewind(self.low)
        self.timed = self.low if self.tasks.is_plain else self.board.length
        for index in range(self.switch_count - 1, -1, -1):
            self.tasks.choose(self.switched[index], self.old_mode[index])
            self.tasks.unit[self.switched[index]] = self.old_unit[index]

    def switch(self, task: int, mode: int, unit: int) -> None:
        tasks, index = self.tasks, self.switch_count
        self.switched[index], self.old_mode[index] = task, tasks.mode[task]
        self.old_unit[index] = tasks.unit[task]
        self.switch_count += 1
        tasks.choose(task, mode)
        tasks.unit[task] = unit
        self.low, self.high = min(self.low, self.place[task]), max(self.high, self.place[task])

    def sort_by_start(self) -> None:
        """Make neighbours in the sequence neighbours in time. It must be timed again."""
        sequence, start = self.sequence, self.kept_start
        for position in range(1, self.length):
            task, hole = sequence[position], position
            while (
                hole > max(0, position - FARTHEST_SORT) and start[sequence[hole - 1]] > start[task]
            ):
                sequence[hole] = sequence[hole - 1]
                hole -= 1
            sequence[hole] = task
            self.tasks.work += 2 + position - hole
        self.touch_all()

    def neighbour(self, task: int, way: int, count: int) -> int:
        """The task `count` turns from this one on its machine, or the farthest there is."""
        machine, found, position = self.tasks.machine, task, self.place[task] + way
        while count > 0 and 0 <= position < self.length:
            if machine[self.sequence[position]] == machine[task]:
                found = self.sequence[position]
                count -= 1
            position += way
        self.tasks.work += abs(position - self.place[task])
        return found

    def shift(self, task: int, target: int, gently: bool) -> None:
        """Move the task to `target`, with whatever on the way must stay on that side of it.

        Gently, it also drags what keeps the other machines' orders as they are.
        """
        tasks, origin = self.tasks, self.place[task]
        way = 1 if target > origin else -1
        self.low, self.high = min(self.low, origin, target), max(self.high, origin, target)
        self.stamp += 1
        count, hole = 0, origin
        for step in range(abs(target - origin) + 1):
            other = self.sequence[origin + step * way]
            job, machine = tasks.job[other], tasks.machine[other]
            is_stamped = (
                self.job_stamp[job] == self.stamp or self.machine_stamp[machine] == self.stamp
            )
            if step == 0 or is_stamped:
                self.dragged[count] = other
                count += 1
                self.stamp_job(job, way, gently)
                if gently and machine != tasks.machine[task]:
                    self.machine_stamp[machine] = self.stamp
            else:
                self.sequence[hole], self.place[other] = other, hole
                hole += way
        for index in range(count):
            self.sequence[hole], self.place[self.dragged[index]] = self.dragged[index], hole
            hole += way
        tasks.work += 2 * abs(target - origin) + 8

    def stamp_job(self, job: int, way: int, gently: bool) -> None:
        tasks = self.tasks
        if gently or not self.is_loose[job]:
            self.job_stamp[job] = self.stamp
        if way < 0:
            for index in range(tasks.earlier_from[job], tasks.earlier_from[job + 1]):
                self.job_stamp[tasks.earlier[index]] = self.stamp
        else:
            for index in range(self.later_from[job], self.later_from[job + 1]):
                self.job_stamp[self.later[index]] = self.stamp

    def settle(self) -> None:
        """Time the list and accept it, whatever it costs."""
        self.retime(HUGE)
        self.accept()
