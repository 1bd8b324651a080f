"""Kernel: the search itself. It decides, propagates, learns from conflicts and restarts."""

from flowshop.search.engine.activity import Activity
from flowshop.search.engine.analysis import Analysis
from flowshop.search.engine.clashes import Clashes
from flowshop.search.engine.clauses import Clauses
from flowshop.search.engine.edges import Edges
from flowshop.search.engine.holders import Holders
from flowshop.search.engine.journal import Journal
from flowshop.search.engine.loads import Loads
from flowshop.search.engine.outbox import SHARED_GLUE, Outbox
from flowshop.search.engine.timetable import LoadProfile
from flowshop.search.engine.total import Total
from flowshop.search.engine.trail import CLAUSE, DECIDED, KINDS, NONE, TRUE, Trail
from flowshop.wasm import Ints, Kernel

# How a spell of search ends.
OPEN = 0
FOUND = 1  # the lower bounds are a schedule
REFUTED = 2  # none exists, or none under the assumptions
TRAIL_FULL = 3
CLAUSES_FULL = 4

FIRST_RESTART = 64  # conflicts
RESTART_GROWTH = 1.05
CLEANING_INTERVAL = 2000
LIFETIME = 30_000
"""A learnt clause goes when its glue times the conflicts since its last use passes this."""


class Solver(Kernel):
    """Assumptions fill level 1. What is learnt under them is forgotten with them."""

    trail: Trail
    edges: Edges
    clauses: Clauses
    total: Total
    holders: Holders
    loads: Loads
    timetable: LoadProfile
    clashes: Clashes
    activity: Activity
    analysis: Analysis
    journal: Journal
    outbox: Outbox
    most_clauses: int
    most_literals: int
    fact_words: int
    facts: Ints  # the literals that the model gives, as pairs
    is_refuted: bool  # without any assumption

    head: int  # the next entry to propagate
    watchers_from: Ints  # by variable: the resources that read it; `resources` is the total
    watchers: Ints
    is_stale: Ints
    stale: Ints  # a ring of the resources that are still to revise
    stale_front: int
    stale_count: int

    assumed: Ints  # Booleans
    restart_at: int
    restart_after: float
    cleaning_at: int

    def begin(self) -> None:
        self.edges.prepare()
        self.clauses.watch_all()
        self.activity.clear()
        self.restart_after = float(FIRST_RESTART)
        self.cleaning_at = CLEANING_INTERVAL
        for index in range(0, self.fact_words, 2):
            self.trail.require(self.facts[index], self.facts[index + 1])
        self.wake_all()

    def wake_all(self) -> None:
        """Propagate as if every bound had just changed."""
        self.trail.failed = self.trail.failed and not self.trail.is_full
        self.trail.is_full = False
        for view in range(self.edges.views):
            self.wake(view)

    def require(self, view: int, value: int) -> None:
        """For good. Any assumptions end."""
        self.back_to(0)
        if self.analysis.base > 0:
            self.analysis.base, self.clauses.count = 0, self.clauses.given
            self.clauses.watch_all()
        self.trail.require(view, value)

    def assume(self, count: int, view: int, value: int) -> int:
        """The literal, and so many Booleans from `assumed`. Returns OPEN once they are in place."""
        trail = self.trail
        outcome = self.solve(0)
        if outcome != OPEN:
            return outcome
        trail.open_level()
        self.analysis.base = 1
        self.restart_after, self.restart_at = float(FIRST_RESTART), self.analysis.conflicts
        trail.require(view, value)
        for index in range(count):
            trail.require(self.assumed[index], 1)
        return OPEN

    def solve(self, effort: int) -> int:
        trail, analysis = self.trail, self.analysis
        until = trail.work + effort
        while not self.is_refuted:
            self.propagate()
            if trail.is_full:
                return TRAIL_FULL
            if trail.level == 0:
                self.settle()
            if trail.failed:
                if not self.has_room():
                    return CLAUSES_FULL
                if not self.learn():
                    return REFUTED
            elif trail.work >= until or self.journal.is_due():
                return OPEN
            elif analysis.conflicts >= self.restart_at and trail.level > analysis.base:
                self.restart()
            elif not self.decide() and not trail.failed:
                return FOUND
        return REFUTED

    def propagate(self) -> None:
        """Cheap propagators run to their end before each dearer one."""
        trail, resources = self.trail, self.holders.resources
        while not trail.failed:
            if self.head < trail.size:
                view = trail.view[self.head]
                self.head += 1
                if trail.latest[view] == self.head - 1:
                    self.wake(view)
            elif self.is_stale[resources]:
                self.is_stale[resources] = 0
                self.total.propagate()
            elif self.stale_count > 0:
                resource = self.take_stale()
                if self.holders.capacity[resource] > 1:
                    self.timetable.revise(resource)
                self.loads.revise(resource)
            else:
                return

    def wake(self, view: int) -> None:
        self.clauses.propagate(view)
        self.edges.propagate(view)
        resources = self.holders.resources
        for index in range(self.watchers_from[view >> 1], self.watchers_from[(view >> 1) + 1]):
            resource = self.watchers[index]
            if not self.is_stale[resource] and resource < resources:
                back = self.stale_front + self.stale_count
                self.stale[back if back < resources else back - resources] = resource
                self.stale_count += 1
            self.is_stale[resource] = 1

    def take_stale(self) -> int:
        resource = self.stale[self.stale_front]
        self.stale_front = (
            self.stale_front + 1 if self.stale_front + 1 < self.holders.resources else 0
        )
        self.stale_count -= 1
        self.is_stale[resource] = 0
        return resource

    def settle(self) -> None:
        """What holds at level 0 needs no reasons, once the journal has them."""
        trail = self.trail
        if trail.is_logged and trail.size > 0:
            self.journal.open_record(trail.top)
            for entry in range(trail.size):
                self.journal.add_cause(entry)
        self.is_refuted = trail.failed
        trail.settle()
        self.head = 0

    def learn(self) -> bool:
        """False if the conflict needs no decision."""
        trail, analysis = self.trail, self.analysis
        if trail.level > analysis.base:
            analysis.analyse()
        if trail.level <= analysis.base or analysis.level <= analysis.base:
            self.is_refuted = self.is_refuted or analysis.base == 0
            return False
        self.activity.decay()
        clauses, clause = self.clauses, self.clauses.count
        first = clauses.literals_from[clause]
        for index in range(analysis.count):
            entry = analysis.entries[index]
            clauses.view[first + index] = trail.view[entry] ^ 1
            clauses.value[first + index] = 2 - analysis.wanted[entry]
        clauses.serial[clause] = clauses.made
        clauses.made += 1
        if analysis.base == 0:
            self.outbox.offer(first, analysis.count, analysis.glue)
        if analysis.count == 1:
            self.back_to(analysis.base)
            trail.require(clauses.view[first], clauses.value[first])
            return True
        self.back_to(trail.level_of[analysis.entries[1]])
        clauses.count += 1
        clauses.literals_from[clause + 1] = first + analysis.count
        clauses.glue[clause], clauses.used_at[clause] = analysis.glue, analysis.conflicts
        clauses.watch(clause)
        trail.push(clauses.view[first], clauses.value[first], CLAUSE + KINDS * clause)
        return True

    def adopt(self, size: int) -> None:
        """Take over the clauses that the caller has put into the outbox, while there is room."""
        self.require(TRUE, 1)
        clauses, at = self.clauses, 0
        while at < size and self.has_room() and not self.trail.failed:
            clause, first = clauses.count, clauses.literals_from[clauses.count]
            count = self.outbox.unpack(at, first)
            at += 1 + 2 * self.outbox.words[at]
            if count == 1:
                self.trail.require(clauses.view[first], clauses.value[first])
            elif count > 1:
                clauses.count += 1
                clauses.literals_from[clause + 1] = first + count
                clauses.glue[clause], clauses.used_at[clause] = SHARED_GLUE, self.analysis.conflicts
                clauses.watch(clause)

    def has_room(self) -> bool:
        literals = self.clauses.literals_from[self.clauses.count] + self.edges.views
        return self.clauses.count < self.most_clauses and literals <= self.most_literals

    def restart(self) -> None:
        conflicts = self.analysis.conflicts
        self.back_to(self.analysis.base)
        self.restart_at = conflicts + int(self.restart_after)
        self.restart_after *= RESTART_GROWTH
        if conflicts >= self.cleaning_at:
            self.cleaning_at = conflicts + CLEANING_INTERVAL
            self.clauses.forget(conflicts, LIFETIME)

    def decide(self) -> bool:
        variable = self.activity.most_active()
        boolean = (
            self.clashes.next_decision() if variable == NONE else self.clashes.preferred[variable]
        )
        if boolean != NONE:
            self.trail.open_level()
            self.trail.push(boolean, 1, DECIDED)
        return boolean != NONE

    def back_to(self, level: int) -> None:
        trail = self.trail
        if level >= trail.level:
            return
        first = trail.entries_from[level + 1]
        for entry in range(trail.size - 1, first - 1, -1):
            view = trail.view[entry]
            trail.low[view], trail.latest[view] = trail.old[entry], trail.previous[entry]
            self.activity.reopen(view >> 1)
        trail.work += 4 * (trail.size - first)
        trail.size, trail.top, trail.level = first, trail.reasons_from[level + 1], level
        trail.failed, self.head = False, first
        self.is_stale[self.holders.resources] = 0
        while self.stale_count > 0:
            self.take_stale()
