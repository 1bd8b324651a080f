"""Kernel: what follows from the work that must fit between two moments on one resource.

All resources are checked for overload. Those with one unit also get edge finding (Carlier and
Pinson) and detectable precedences (Vilím).
"""

from flowshop.search.engine.edges import Edges
from flowshop.search.engine.holders import Holders
from flowshop.search.engine.trail import AFTER_SET, FALSE, LAST_OF_SET, OVERLOAD, Trail
from flowshop.wasm import Ints, Kernel, lanes

LANES = 4


class Loads(Kernel):
    """The rules work on a copy of one side of one resource: `count` holders, by release.

    Its times count the resource's open ticks, times its capacity. Serving a set in the order of
    release ends it soonest. Each rule does so for one set per holder, all at once in vectors, which
    on machines of the usual size beats the O(n log n) trees.
    """

    trail: Trail
    holders: Holders
    edges: Edges
    dawn: int  # earlier than any time
    by_release: Ints  # each resource's holders on each side, as last sorted
    holder_count: int

    side: int
    hours: int
    capacity: int
    count: int
    padded: int  # `count` in whole vectors; the spare lanes are worked on but never read
    member: Ints
    release: Ints
    deadline: Ints
    length: Ints
    new_release: Ints
    set_end: Ints
    running_end: Ints
    joint_end: Ints
    is_in: Ints

    def revise(self, resource: int) -> None:
        self.hours, self.capacity = self.holders.hours[resource], self.holders.capacity[resource]
        for side in range(2 if self.capacity == 1 else 1):
            self.side = side
            self.copy_side(resource)
            if self.count < 3 or self.trail.failed:
                return
            self.trail.work += self.count * (self.count + 16)
            self.find_overload()
            if self.capacity == 1 and not self.trail.failed:
                self.detect_precedences()
                self.find_edges()

    def copy_side(self, resource: int) -> None:
        """Sorts by insertion, as the order changes little between calls."""
        holders, order, side = self.holders, self.by_release, self.side
        first = side * self.holder_count + holders.holders_from[resource]
        stop = side * self.holder_count + holders.holders_from[resource + 1]
        for index in range(first + 1, stop):
            holder, hole = order[index], index
            begins = holders.begins(holder, side)
            while hole > first and holders.begins(order[hole - 1], side) > begins:
                order[hole] = order[hole - 1]
                hole -= 1
            order[hole] = holder
        count = 0
        for index in range(first, stop):
            holder = order[index]
            self.member[count] = holder
            self.release[count] = holders.begins(holder, side)
            self.deadline[count] = 1 - holders.begins(holder, 1 - side)
            self.length[count] = holders.length[holder] * holders.amount[holder]
            count += (
                1 if self.length[count] > 0 and self.trail.holds(holders.present[holder]) else 0
            )
        for i in range(count if self.hours != 0 or self.capacity > 1 else 0):
            self.release[i] = self.capacity * self.edges.counted(self.hours, side, self.release[i])
            self.deadline[i] = self.capacity * self.edges.counted(
                self.hours, side, self.deadline[i]
            )
        self.count, self.padded = count, (count + LANES - 1) & -LANES
        self.trail.work += 4 * (stop - first)

    def find_overload(self) -> None:
        """Set k is all that is due by deadline k, and must end by then."""
        deadline, set_end, dawn = self.deadline, self.set_end, self.dawn
        padded = self.padded
        for k in lanes(0, padded):
            set_end[k] = dawn
        for j in range(self.count):
            start, time, due = self.release[j], self.length[j], deadline[j]
            for k in lanes(0, padded):
                end = set_end[k]
                set_end[k] = max(end, start) + time if due <= deadline[k] else end
        for k in range(self.count):
            if set_end[k] > deadline[k]:
                self.take_those_due_by(deadline[k])
                first = self.latest_first_for(deadline[k] + 1, self.count)
                due = self.end_from(first) - 1
                self.open_reason(OVERLOAD, first)
                self.trail.remark(due)
                self.say_within(first, self.release[first], due)
                self.trail.conclude(FALSE, 1)
                return

    def detect_precedences(self) -> None:
        """A holder starts after all the others that must start before it can end."""
        release, length, new_release, dawn = self.release, self.length, self.new_release, self.dawn
        padded = self.padded
        for i in lanes(0, padded):
            new_release[i] = dawn
        for j in range(self.count):
            start, time, last_start = release[j], length[j], self.deadline[j] - length[j]
            for i in lanes(0, padded):
                end = new_release[i]
                later = end if i == j else max(end, start) + time
                new_release[i] = later if last_start < release[i] + length[i] else end
        for i in range(self.count):
            if new_release[i] > release[i]:
                self.push_after_set(i)

    def push_after_set(self, i: int) -> None:
        own_end, threshold = self.release[i] + self.length[i], self.dawn
        for j in range(self.count):
            self.is_in[j] = 1 if j != i and self.deadline[j] - self.length[j] < own_end else 0
        first = self.latest_first_for(self.new_release[i], self.count)
        for j in range(first, self.count):
            if self.is_in[j]:
                threshold = max(threshold, self.deadline[j] - self.length[j] + 1)
        self.open_reason(AFTER_SET, i)
        self.say_released(i, threshold - self.length[i])
        for j in range(first, self.count):
            if self.is_in[j]:
                self.say_released(j, self.release[first])
                self.say_due(j, threshold - 1 + self.length[j])
        self.conclude_released(i, self.new_release[i])

    def find_edges(self) -> None:
        """An outsider with which set k cannot end by its deadline comes after all of it.

        `joint_end` is the end with the worst such outsider.
        """
        deadline, padded, dawn = self.deadline, self.padded, self.dawn
        set_end, running_end, joint_end = self.set_end, self.running_end, self.joint_end
        for k in lanes(0, padded):
            running_end[k] = dawn
            joint_end[k] = dawn
        for j in range(self.count):
            start, time, due = self.release[j], self.length[j], deadline[j]
            known_start = max(start, self.new_release[j])
            for k in lanes(0, padded):
                end = running_end[k]
                joint = joint_end[k]
                with_j = max(end, start) + time
                as_outsider = max(joint, with_j) if known_start < set_end[k] else joint
                running_end[k] = with_j if due <= deadline[k] else end
                joint_end[k] = joint + time if due <= deadline[k] else as_outsider
        for k in range(self.count):
            if joint_end[k] > deadline[k]:
                self.push_outsiders(k)

    def push_outsiders(self, k: int) -> None:
        due = self.deadline[k]
        self.take_those_due_by(due)
        end, work_left = self.dawn, self.end_from(0) - self.release[0]
        for j in range(self.count):
            with_j = max(end, self.release[j]) + self.length[j]
            if self.is_in[j]:
                end = with_j
                work_left -= self.length[j]
            elif with_j + work_left > due and self.set_end[k] > max(
                self.release[j], self.new_release[j]
            ):
                self.push_last(j, k)

    def push_last(self, i: int, k: int) -> None:
        """One part of the set shows that the outsider is last, and another how late that is."""
        self.is_in[i] = 1
        first = self.latest_first_for(self.deadline[k] + 1, i + 1)
        due = self.end_from(first) - 1
        self.is_in[i] = 0
        pusher = self.latest_first_for(self.set_end[k], self.count)
        self.open_reason(LAST_OF_SET, i)
        self.trail.remark(due)
        self.say_released(i, self.release[first])
        for j in range(min(first, pusher), self.count):
            if self.is_in[j]:
                opens = max(first, pusher) if j >= max(first, pusher) else min(first, pusher)
                self.say_released(j, self.release[opens])
                self.say_due(j, due)
        self.new_release[i] = self.set_end[k]
        self.conclude_released(i, self.set_end[k])

    def open_reason(self, rule: int, j: int) -> None:
        self.trail.open_reason(rule)
        self.trail.remark(2 * self.member[j] + self.side)

    def take_those_due_by(self, due: int) -> None:
        for j in range(self.count):
            self.is_in[j] = 1 if self.deadline[j] <= due else 0

    def latest_first_for(self, end: int, before: int) -> int:
        """The last member, ahead of `before`, such that the set from it on ends no sooner."""
        work = 0
        for j in range(self.count - 1, 0, -1):
            work += self.is_in[j] * self.length[j]
            if self.is_in[j] and j < before and self.release[j] + work >= end:
                return j
        return 0

    def end_from(self, first: int) -> int:
        end = self.release[first]
        for j in range(first, self.count):
            end += self.is_in[j] * self.length[j]
        self.trail.work += 6 * self.count
        return end

    def say_within(self, first: int, release: int, due: int) -> None:
        for j in range(first, self.count):
            if self.is_in[j]:
                self.say_released(j, release)
                self.say_due(j, due)

    def moment_of(self, side: int, time: int) -> int:
        """The first moment from which the copy would show at least this time."""
        count = time if self.capacity == 1 else -(-time // self.capacity)
        return count if self.hours == 0 else self.edges.first_with(self.hours, side, count)

    def say_released(self, j: int, time: int) -> None:
        self.trail.say(self.holders.present[self.member[j]], 1)
        self.holders.say_begins(self.member[j], self.side, self.moment_of(self.side, time))
        self.trail.work += 4

    def say_due(self, j: int, time: int) -> None:
        other = 1 - self.side
        self.holders.say_begins(self.member[j], other, self.moment_of(other, self.capacity - time))
        self.trail.work += 4

    def conclude_released(self, i: int, time: int) -> None:
        moment = self.moment_of(self.side, time)
        if moment > self.holders.begins(self.member[i], self.side):
            self.holders.conclude_begins(self.member[i], self.side, moment)
        else:
            self.trail.top = self.trail.opened_at
