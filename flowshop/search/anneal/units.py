"""Kernel: the queue of each unit of each resource, and the gaps in it."""

from flowshop.search.anneal.tasks import NONE, Tasks
from flowshop.search.shifts import Shifts
from flowshop.wasm import Ints, Kernel, Longs


class Units(Kernel):
    """A task has one claim for each unit that it takes, that on its machine first.

    A unit's queue is a ring of claims through a stand-in, number `claims + unit`. A claim lasts
    from `opens` to `frees`. That of history, or of a stand-in, opens at -1: nothing goes before it.
    """

    tasks: Tasks
    shifts: Shifts
    claims: int
    look_back: int  # how many of a queue's last gaps are tried; 1 appends
    keeps_units: bool  # whether a task's `unit` binds, on machines with changeovers

    units_from: Ints  # by resource
    hours: Ints
    changes: Ints
    holds_from: Ints  # by mode
    hold_resource: Ints
    hold_amount: Ints
    claims_from: Ints  # by task
    claims_used: Ints
    blocks: Ints
    teardown: Ints

    owner: Ints  # by claim
    unit: Ints
    opens: Ints
    frees: Ints
    row: Ints
    kind: Ints
    behind: Ints
    ahead: Ints

    taken: Longs  # by unit: the `round` in which it was last picked
    round: int
    changing: int  # the changeover before the start that `fit` found

    def fit(self, task: int, ready: int) -> int:
        """The first start from `ready` on at which all that the task needs has room for it.

        Leaves in `ahead` where each of its claims would go.
        """
        tasks = self.tasks
        mode = tasks.mode[task]
        start = min(self.shifts.opening(tasks.mode_start_hours[mode], ready), tasks.never)
        self.changing = 0
        while True:
            claim, asked = self.claims_from[task], start
            self.round += 1
            for hold in range(self.holds_from[mode], self.holds_from[mode + 1]):
                for _ in range(self.hold_amount[hold]):
                    start = self.find_gap(task, self.hold_resource[hold], claim, start)
                    claim += 1
            self.claims_used[task] = claim - self.claims_from[task]
            if start == asked or self.claims_used[task] == 1:
                return start

    def find_gap(self, task: int, resource: int, claim: int, ready: int) -> int:
        """Pick a unit and a place in its queue for one claim, and return the start there."""
        tasks = self.tasks
        changeover, time, kind = tasks.changeover, tasks.time[task], tasks.kind[task]
        row = tasks.row[task] if resource == tasks.machine[task] else 0
        teardown = self.teardown[task] if resource == tasks.machine[task] else 0
        has_hours = tasks.mode_start_hours[tasks.mode[task]] + self.hours[resource] > 0
        first, stop = self.units_from[resource], self.units_from[resource + 1]
        if self.keeps_units and self.changes[resource]:
            first, stop = tasks.unit[task], tasks.unit[task] + 1
        endless = 4 * self.shifts.far
        best_score, best_start, best_ahead, looked = endless, ready, self.claims + first, 0
        for unit in range(first, stop):
            ahead, closes = self.claims + unit, endless
            for _ in range(0 if self.taken[unit] == self.round else self.look_back):
                looked += 1
                behind = self.behind[ahead]
                change_in = changeover[self.row[behind] + kind]
                change_out = teardown + changeover[row + self.kind[ahead]]
                start = max(ready, self.frees[behind] + change_in)
                done = start + time + change_out
                if has_hours and done <= closes:
                    start = self.start_in_hours(task, resource, ready, behind, change_in)
                    done = self.done_in_hours(task, resource, start, change_out)
                # Of equal starts, take the tightest fit, and not a unit that may still be blocked.
                score = 2 * (start + change_in) + (0 if start == self.frees[behind] else 1)
                if not tasks.is_plain and self.may_stay(behind, task):
                    score += 4 * tasks.never
                # Starting strictly first keeps tasks of no time out of waiting rings.
                if max(done, start + 1) <= closes and score < best_score:
                    best_score, best_start, best_ahead = score, start, ahead
                closes = self.opens[behind]
                if closes < ready + max(1, time):
                    break
                ahead = behind
        tasks.work += 4 * looked + 14
        behind = self.behind[best_ahead]
        self.ahead[claim], self.unit[claim], self.row[claim] = (
            best_ahead,
            self.unit[best_ahead],
            row,
        )
        self.taken[self.unit[best_ahead]] = self.round
        self.changing = max(self.changing, changeover[self.row[behind] + kind])
        if best_start > ready:
            tasks.held_by[task] = self.owner[behind]
        return min(best_start, tasks.never)

    def start_in_hours(self, task: int, resource: int, ready: int, behind: int, change: int) -> int:
        tasks = self.tasks
        tasks.work += 12
        changed = self.shifts.finish(self.hours[resource], self.frees[behind], change)
        start_hours = tasks.mode_start_hours[tasks.mode[task]]
        return min(self.shifts.opening(start_hours, max(ready, changed)), tasks.never)

    def done_in_hours(self, task: int, resource: int, start: int, change: int) -> int:
        tasks = self.tasks
        end = self.shifts.finish(tasks.mode_hours[tasks.mode[task]], start, tasks.time[task])
        return self.shifts.finish(self.hours[resource], end, change)

    def may_stay(self, claim: int, task: int) -> bool:
        """Whether the claim's job blocks the unit until a start that is not yet known."""
        owner = self.owner[claim]
        if claim >= self.claims or not self.blocks[owner] or claim != self.claims_from[owner]:
            return False
        following = self.tasks.following[owner]
        return following != task and (following == NONE or not self.tasks.is_timed[following])

    def occupy(self, task: int) -> None:
        """Make the claims that `fit` found, for the times that the task now has."""
        tasks, first = self.tasks, self.claims_from[task]
        for claim in range(first, first + self.claims_used[task]):
            self.opens[claim], self.frees[claim] = tasks.start[task], tasks.end[task]
            self.kind[claim] = tasks.kind[task]
            self.join(claim)
        if self.claims_used[task] > 0:
            tasks.unit[task] = self.unit[first]
        if self.teardown[task] > 0:
            self.leave(task, tasks.end[task])

    def leave(self, task: int, moment: int) -> None:
        """The task's job moves off its machine then."""
        if self.is_on_machine(task):
            clean = self.shifts.finish(
                self.hours[self.tasks.machine[task]], moment, self.teardown[task]
            )
            self.frees[self.claims_from[task]] = min(clean, self.tasks.never)

    def join(self, claim: int) -> None:
        ahead = self.ahead[claim]
        behind = self.behind[ahead]
        self.behind[claim], self.ahead[behind], self.behind[ahead] = behind, claim, claim

    def vacate(self, task: int) -> None:
        first = self.claims_from[task]
        for claim in range(first, first + self.claims_used[task]):
            self.behind[self.ahead[claim]] = self.behind[claim]
            self.ahead[self.behind[claim]] = self.ahead[claim]

    def is_on_machine(self, task: int) -> bool:
        """False for an outside machine, and for history that is no unit's latest."""
        machine = self.tasks.machine[task]
        unit = self.unit[self.claims_from[task]] if self.claims_used[task] > 0 else NONE
        return self.units_from[machine] <= unit < self.units_from[machine + 1]

    def ready_for(self, behind: int, claim: int, resource: int) -> int:
        """When a unit could start one claim after another."""
        change = self.tasks.changeover[self.row[behind] + self.kind[claim]]
        return self.shifts.finish(self.hours[resource], self.frees[behind], change)
