"""Brings work forward into idle time, wherever that delays nothing."""

from itertools import chain

from flowshop.model.problem import Problem
from flowshop.model.schedule import Schedule
from flowshop.search.anneal.board import Board
from flowshop.search.anneal.given import short_lived_kernels
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tasks import NONE, Tasks
from flowshop.search.anneal.units import Units
from flowshop.search.arrays import fits_kernels, offsets
from flowshop.search.listing import Listing, listing_of, schedule_of
from flowshop.wasm import (
    INTERPRETER_SLOWDOWN,
    Fields,
    Ints,
    Kernel,
    Zeros,
    slowdown,
)

MOST_PASSES = 12
PATIENCE = 400

MOST_GAPS = 20_000_000
"""How many gaps all tasks together may look at in one pass."""

CALENDAR_SLOWNESS = 10
"""Closed time and further resources make a gap so many times dearer."""

MOST_WORK = 250_000_000
"""No further pass begins after this much of the decoder's work."""

MOST_GAPS_INTERPRETED = 3_000
"""A smaller shop is done sooner than the kernel could be compiled."""


class Tidier(Kernel):
    """Lifts a group of tasks off a full board and adds it again, to stay only if it has gained.

    A group is one task, or a whole job whose tasks cannot move alone. The board lists only the
    group, so it treats all other tasks as frozen.
    """

    tasks: Tasks
    units: Units
    board: Board
    sequence: Ints
    members_from: Ints  # by group
    members: Ints
    turns: int
    turn: Ints  # by task: when it last went onto the board

    old_start: Ints  # by task
    old_end: Ints
    old_mode: Ints
    old_claims: Ints
    old_ahead: Ints  # by claim
    old_unit: Ints

    def fill(self, length: int) -> None:
        """Put on the schedule that the caller has left in the `old_*` arrays."""
        for claim in range(self.units.claims):
            self.old_ahead[claim] = self.units.claims + self.old_unit[claim]
        for position in range(length):
            self.put_back(self.sequence[position])
            self.turn[self.sequence[position]] = position
        self.turns = length

    def tidy(self, groups: int) -> bool:
        """Whether anything moved."""
        turns = self.turns
        for group in range(groups):
            first, stop = self.members_from[group], self.members_from[group + 1]
            self.try_group(first, stop, False)
            if self.has_choice(first, stop):
                self.try_group(first, stop, True)
        return self.turns > turns

    def has_choice(self, first: int, stop: int) -> bool:
        modes_from = self.tasks.modes_from
        for index in range(first, stop):
            if modes_from[self.members[index] + 1] - modes_from[self.members[index]] > 1:
                return True
        return False

    def try_group(self, first: int, stop: int, chooses_modes: bool) -> None:
        board = self.board
        board.chooses_modes = chooses_modes
        for index in range(stop - 1, first - 1, -1):
            self.take_off(self.members[index])
        for index in range(first, stop):
            board.add(self.members[index])
        if board.breach() == 0 and self.has_gained(first, stop):
            board.length = 0
            for index in range(first, stop):
                board.position[self.members[index]], self.turn[self.members[index]] = (
                    NONE,
                    self.turns,
                )
                self.turns += 1
        else:
            board.rewind(0)
            for index in range(first, stop):
                self.put_back(self.members[index])

    def take_off(self, task: int) -> None:
        tasks, units = self.tasks, self.units
        self.old_start[task], self.old_end[task] = tasks.start[task], tasks.end[task]
        self.old_mode[task], self.old_claims[task] = tasks.mode[task], units.claims_used[task]
        for claim in range(units.claims_from[task], units.claims_from[task + 1]):
            self.old_ahead[claim], self.old_unit[claim] = units.ahead[claim], units.unit[claim]
        self.board.lift(task)
        if self.board.walks[tasks.job[task]]:
            self.board.walk_back(task)

    def has_gained(self, first: int, stop: int) -> bool:
        """Also whether the tasks around each hole may now follow each other directly."""
        tasks, units, gain = self.tasks, self.units, 0
        for index in range(first, stop):
            task = self.members[index]
            gain += self.old_end[task] - tasks.end[task]
            if tasks.end[task] > self.old_end[task]:
                return False
            machine = tasks.mode_machine[self.old_mode[task]]
            if units.changes[machine]:
                ahead = self.old_ahead[units.claims_from[task]]
                is_task = ahead < units.claims and self.board.position[units.owner[ahead]] == NONE
                if (
                    is_task
                    and units.ready_for(units.behind[ahead], ahead, machine) > units.opens[ahead]
                ):
                    return False
        return gain > 0

    def put_back(self, task: int) -> None:
        tasks, units, board = self.tasks, self.units, self.board
        tasks.choose(task, self.old_mode[task])
        tasks.start[task], tasks.end[task] = self.old_start[task], self.old_end[task]
        units.claims_used[task], tasks.is_timed[task] = self.old_claims[task], 1
        first = units.claims_from[task]
        for claim in range(first, first + units.claims_used[task]):
            units.ahead[claim], units.unit[claim] = self.old_ahead[claim], self.old_unit[claim]
            units.row[claim] = tasks.row[task] if claim == first else 0
        units.occupy(task)
        board.position[task] = NONE
        if board.walks[tasks.job[task]]:
            board.walk_on(task)
        if board.preceding[task] != NONE:
            board.check_blocking(board.preceding[task], task)


def tidied(layout: Layout, schedule: Schedule) -> Schedule:
    """A schedule in which nothing ends later, and nothing waits while all that it needs is idle."""
    problem = layout.problem
    listing = listing_of(problem, schedule)
    groups = _groups(layout, listing)
    choices = len(layout.modes) * max(layout.counts, default=1)
    longest = max(len(queue) for queues in schedule.queues for queue in queues)
    is_compiled = choices * longest > MOST_GAPS_INTERPRETED and fits_kernels(problem)
    slowness = slowdown() if is_compiled else INTERPRETER_SLOWDOWN
    slowness *= CALENDAR_SLOWNESS if is_compiled and not layout.is_plain else 1
    with short_lived_kernels(is_compiled):
        tidier = _load(layout, schedule, listing, groups)
        tidier.units.look_back = 2 + MOST_GAPS // slowness // max(1, choices)
        tidier.board.patience = PATIENCE
        tidier.fill(len(listing.sequence))
        passes = 0
        while passes < MOST_PASSES and tidier.tidy(len(groups)):
            passes += 1
            if tidier.tasks.work * slowness > MOST_WORK:
                break
        if not passes:
            return schedule
        added = sorted(listing.sequence, key=tidier.turn[:].__getitem__)
        return schedule_of(problem, layout.listing(tidier.tasks, added))


def _groups(layout: Layout, listing: Listing) -> list[list[int]]:
    """In the order of their starts."""
    problem, job_of = layout.problem, layout.job
    rigid = {job_of[number] for number, task in enumerate(problem.tasks) if task.blocks}
    rigid.update(job_of[link.source] for link in problem.links if link.if_next)
    tied = rigid.union(job_of[link.source] for link in problem.links if not link.is_order)
    jobs: dict[int, list[int]] = {}
    groups = []
    for task in listing.sequence:
        job = job_of[task]
        if job in tied:
            if job not in jobs:
                groups.append(jobs.setdefault(job, []))
            jobs[job].append(task)
        if job not in rigid:
            groups.append([task])
    return groups


def _load(layout: Layout, schedule: Schedule, listing: Listing, groups: list[list[int]]) -> Tidier:
    modes = layout.modes_and_units(listing)[0]
    units = _claimed_units(layout, schedule, modes)
    claimed = [0] * layout.claims_from[-1]
    for task in listing.sequence:
        first = layout.claims_from[task]
        claimed[first : first + len(units[task])] = units[task]
    fields: Fields = {
        "sequence": listing.sequence,
        "members_from": offsets(groups),
        "members": list(chain.from_iterable(groups)),
        "turn": Zeros(len(modes)),
        "old_start": listing.start,
        "old_end": list(chain.from_iterable(schedule.ends)),
        "old_mode": modes,
        "old_claims": list(map(len, units)),
        "old_ahead": Zeros(len(claimed)),
        "old_unit": claimed,
    }
    return layout.load(Tidier, {Tidier: fields})


def _claimed_units(layout: Layout, schedule: Schedule, modes: list[int]) -> list[list[int]]:
    """By task, the units that it takes, that of its machine first."""
    problem: Problem = layout.problem
    units: list[list[int]] = [[] for _ in modes]
    for resource, queues in enumerate(schedule.queues):
        for unit, queue in enumerate(
            queues[: layout.counts[resource]], layout.units_from[resource]
        ):
            for task in map(problem.task_of, queue):
                is_machine = layout.modes[modes[task]].machine == resource
                units[task].insert(0 if is_machine else len(units[task]), unit)
    for job, resource in problem.open_routes.items():
        for task in problem.tasks_of(job):
            units[task].append(layout.units_from[resource])
    return units
