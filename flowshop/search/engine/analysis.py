"""Kernel: from a conflict to a clause, by the first unique implication point."""

from flowshop.search.engine.activity import Activity
from flowshop.search.engine.clauses import Clauses
from flowshop.search.engine.edges import Edges
from flowshop.search.engine.journal import Journal
from flowshop.search.engine.total import Total
from flowshop.search.engine.trail import (
    CLAUSE,
    DECIDED,
    EDGE,
    GUARD,
    KIND_BITS,
    KINDS,
    NONE,
    STORED,
    TERM,
    Trail,
)
from flowshop.wasm import Ints, Kernel, Longs

DEEPEST_LOOK = 12
"""How many reasons deep a literal is followed, to see whether the others imply it."""


class Analysis(Kernel):
    """Reasons are built only here, and only as strong as the conflict needs them.

    The result is `count` entries whose `wanted` values cannot all hold. Only the first is of the
    conflict's level, and the second is of the next highest.
    """

    trail: Trail
    edges: Edges
    clauses: Clauses
    total: Total
    activity: Activity
    journal: Journal
    base: int  # the levels up to this one are taken for granted
    conflicts: int

    marked_in: Longs  # by entry: the conflict in which it was last marked
    wanted: Ints
    implied_in: Longs  # likewise, for what the clause's other literals imply
    implied_up_to: Ints
    hopeless_in: Longs
    used_in: Longs  # and for the entries from which the clause was derived
    kept_in: Longs  # by view: the conflict whose clause has a literal on it
    kept_entry: Ints
    level_in: Longs  # by level: the same

    level: int
    pending: int  # marked entries of that level
    count: int
    entries: Ints
    glue: int

    looking_at: Ints  # by depth: the entry, its value, and what is left of its reason
    looking_for: Ints
    reason_from: Ints

    def analyse(self) -> None:
        """Sets `level`. If that is above `base`, there is a clause."""
        trail = self.trail
        self.conflicts += 1
        last, first = trail.size - 1, trail.top
        view = trail.view[last]
        self.explain(last, trail.value[last])
        trail.say(view ^ 1, trail.low[view ^ 1])
        self.level = 0
        for at in range(first, trail.top, 2):
            entry = trail.entry_for(trail.reasons[at], trail.reasons[at + 1])
            self.level = max(self.level, 0 if entry == NONE else trail.level_of[entry])
        self.pending, self.count, entry = 0, 1, last
        if self.level <= self.base:
            trail.top = first
            if trail.is_logged:
                self.journal.open_record(first)
                self.journal.add_cause(last)
            return
        while True:
            self.mark_reason(first)
            entry -= 1
            while self.marked_in[entry] != self.conflicts:
                entry -= 1
            self.pending -= 1
            if self.pending == 0:
                break
            self.explain(entry, self.wanted[entry])
            self.used_in[entry] = self.conflicts
        trail.work += (last - entry) >> 1
        self.entries[0] = entry
        self.keep_one_for_each_view()
        self.minimise()
        self.finish()
        if trail.is_logged:
            self.log()

    def explain(self, entry: int, value: int) -> None:
        """Say why the entry's view is at least `value`."""
        trail, first = self.trail, self.trail.top
        rule, subject = trail.cause[entry] & (KINDS - 1), trail.cause[entry] >> KIND_BITS
        if rule == EDGE:
            self.edges.explain_push(subject, value)
        elif rule == GUARD:
            self.edges.explain_refusal(subject, entry)
        elif rule == CLAUSE:
            self.clauses.explain(subject, trail.view[entry])
        elif rule == TERM:
            self.total.explain(subject, value, entry)
        elif rule == STORED:
            for at in range(subject + 2, trail.reasons[subject], 2):
                if trail.reasons[at] != NONE:
                    trail.say(trail.reasons[at], trail.reasons[at + 1])
        trail.work += 12 + 3 * (trail.top - first)

    def mark_reason(self, first: int) -> None:
        trail = self.trail
        for at in range(first, trail.top, 2):
            view, value = trail.reasons[at], trail.reasons[at + 1]
            entry = trail.entry_for(view, value)
            if entry == NONE or trail.level_of[entry] <= self.base:
                continue
            if self.marked_in[entry] == self.conflicts:
                self.wanted[entry] = max(self.wanted[entry], value)
                continue
            self.marked_in[entry], self.wanted[entry] = self.conflicts, value
            self.credit(entry)
            if trail.level_of[entry] == self.level:
                self.pending += 1
            else:
                self.entries[self.count] = entry
                self.count += 1
        trail.top = first

    def credit(self, entry: int) -> None:
        """To the Boolean or the clause that took part. For a bound, that is its edge's guard."""
        trail = self.trail
        rule, subject = trail.cause[entry] & (KINDS - 1), trail.cause[entry] >> KIND_BITS
        self.activity.bump(trail.view[entry] >> 1)
        if rule == CLAUSE:
            self.clauses.used_at[subject] = self.conflicts
        elif rule == EDGE and trail.level_of[entry] < self.level:
            self.activity.bump(self.edges.guard[subject >> 1] >> 1)

    def keep_one_for_each_view(self) -> None:
        """The latest entry of a view implies the earlier ones."""
        for index in range(self.count):
            entry = self.entries[index]
            view = self.trail.view[entry]
            if self.kept_in[view] != self.conflicts or entry > self.kept_entry[view]:
                self.kept_in[view], self.kept_entry[view] = self.conflicts, entry
            self.level_in[self.trail.level_of[entry]] = self.conflicts

    def minimise(self) -> None:
        kept = 1
        for index in range(1, self.count):
            entry = self.entries[index]
            if self.kept_entry[self.trail.view[entry]] == entry and not self.is_implied(entry):
                self.entries[kept] = entry
                kept += 1
        self.count = kept

    def is_implied(self, start: int) -> bool:
        """Whether the entry follows from marked ones that are earlier, so never from itself."""
        trail = self.trail
        if trail.cause[start] == DECIDED:
            return False
        depth, first = 0, trail.top
        self.look_at(0, start, self.wanted[start])
        while depth >= 0:
            if trail.top == self.reason_from[depth]:
                entry = self.looking_at[depth]
                self.implied_in[entry], self.implied_up_to[entry] = (
                    self.conflicts,
                    self.looking_for[depth],
                )
                depth -= 1
                continue
            trail.top -= 2
            view, value = trail.reasons[trail.top], trail.reasons[trail.top + 1]
            entry = trail.entry_for(view, value)
            if entry == NONE or self.is_known(entry, value):
                continue
            if (
                depth + 1 == DEEPEST_LOOK
                or trail.top > trail.room
                or not self.may_be_implied(entry)
            ):
                for above in range(1, depth + 1):
                    self.hopeless_in[self.looking_at[above]] = self.conflicts
                trail.top = first
                return False
            depth += 1
            self.look_at(depth, entry, value)
        return True

    def look_at(self, depth: int, entry: int, value: int) -> None:
        self.looking_at[depth], self.looking_for[depth] = entry, value
        self.reason_from[depth] = self.trail.top
        self.explain(entry, value)

    def is_known(self, entry: int, value: int) -> bool:
        trail, view = self.trail, self.trail.view[entry]
        if trail.level_of[entry] <= self.base:
            return True
        if self.implied_in[entry] == self.conflicts and self.implied_up_to[entry] >= value:
            return True
        kept = self.kept_entry[view]
        is_kept = self.kept_in[view] == self.conflicts and self.wanted[kept] >= value
        return is_kept and (kept == entry or kept == self.entries[0])

    def may_be_implied(self, entry: int) -> bool:
        trail = self.trail
        is_hopeless = self.hopeless_in[entry] == self.conflicts or trail.cause[entry] == DECIDED
        return not is_hopeless and self.level_in[trail.level_of[entry]] == self.conflicts

    def finish(self) -> None:
        """Put the latest of the other entries second, and count the levels."""
        trail, entries = self.trail, self.entries
        self.glue = 0
        for index in range(self.count):
            if index > 1 and entries[index] > entries[1]:
                entries[1], entries[index] = entries[index], entries[1]
        for index in range(self.count):
            level = trail.level_of[entries[index]]
            self.glue += 1 if self.level_in[level] == self.conflicts else 0
            self.level_in[level] = 0

    def log(self) -> None:
        trail, first = self.trail, self.trail.top
        for index in range(self.count):
            trail.say(trail.view[self.entries[index]], self.wanted[self.entries[index]])
        self.journal.open_record(first)
        trail.top = first
        for entry in range(trail.size - 1):
            if max(self.used_in[entry], self.implied_in[entry]) == self.conflicts:
                self.journal.add_cause(entry)
        self.journal.add_cause(trail.size - 1)
