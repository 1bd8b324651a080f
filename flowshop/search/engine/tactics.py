"""The engine's three tactics: to prove, to raise the bound, and to re-solve neighbourhoods."""

from collections.abc import Generator
from copy import copy

from flowshop.model.problem import Problem
from flowshop.search.engine.encoding import Encoding
from flowshop.search.engine.engine import Engine
from flowshop.search.engine.neighbourhoods import Neighbourhoods
from flowshop.search.engine.solver import FOUND, OPEN, REFUTED
from flowshop.search.incumbent import Incumbent
from flowshop.search.notices import Subscriber
from flowshop.search.scheduler import Tactic, Team
from flowshop.wasm import slowdown

EFFORT_PER_WORK = 2
EFFORT_PER_ITEM = 1500
"""What it takes Python to make a Boolean or a link, or to deal with a task of a schedule."""

CALL_EFFORT = 50_000

FIRST_PROBE = 3_000_000
PROBE_GROWTH = 1.6
"""A probe that takes more than its allowance gives way to a lower one, with a larger allowance."""

NEIGHBOURHOOD_SLICE = 1_000_000
CLAUSES = "clauses"


class Learning:
    """The tactics share one encoding. Each has an engine of its own, with what that has learnt.

    Each yields a share of 1: `search/shares.py` decides what they deserve.
    """

    def __init__(self, team: Team, best: Incumbent, problem: Problem) -> None:
        self._team, self._best = team, best
        self._encoding = Encoding(problem)
        self._building = self._encoding.build()
        self.probe_effort = float(FIRST_PROBE)

    def proving(self) -> Tactic:
        """Looks for anything better than the best, until there is nothing."""
        engine, best, known = (yield from self._engine()), self._best, None
        peers = Subscriber(best.notices)
        while True:
            if peers.has_company:
                known = known if best.cost == known else self._follow_best(engine)
                _trade_clauses(engine, peers, known)
            until = self._team.work + self._team.effort
            while self._team.work < until and not best.proved:
                if best.cost != known:
                    known = self._follow_best(engine)
                self._search(engine, until - self._team.work)
                best.raise_bound(min(engine.bound, known))
            yield 1.0

    def bounding(self) -> Tactic:
        """Refutes ever higher costs."""
        engine, best, team = (yield from self._engine()), self._best, self._team
        while not best.found:
            yield 1.0
        stride, known, until = max(1, (best.cost - best.bound) // 4), None, 0
        while True:
            if best.cost != known:
                known = self._follow_best(engine)
            aim, spent, outcome = min(best.bound + stride, known), 0, OPEN
            engine.assume([], aim)
            while outcome == OPEN and spent < self.probe_effort and best.bound < aim <= best.cost:
                began = team.work
                outcome = self._search(engine, min(team.effort, int(self.probe_effort)))
                spent += team.work - began
                best.raise_bound(aim if outcome == REFUTED else min(engine.bound, known))
                if team.work >= until or best.proved:
                    yield 1.0
                    until = team.work + team.effort
            if outcome == REFUTED and spent < self.probe_effort / 4:
                stride = min(2 * stride, max(1, (best.cost - best.bound) // 2))
            elif outcome == OPEN:
                stride = max(1, stride // 2)
                self.probe_effort *= PROBE_GROWTH

    def resolving(self, conflicts: int) -> Tactic:
        """Frees a part of the best schedule, and searches it for so many conflicts."""
        engine, best, team = (yield from self._engine()), self._best, self._team
        while not best.found:
            yield 1.0
        choice, known, until = Neighbourhoods(engine, team.random), None, 0
        python_effort = EFFORT_PER_ITEM * len(self._encoding.starts) // slowdown()
        while True:
            if best.cost != known:
                known = best.cost
                engine.limit(known)
                choice.centre_on(best.schedule)
                team.spend(4 * python_effort)
            engine.assume(choice.draw(), known)
            team.spend(python_effort // 4)
            limit, outcome = engine.conflicts + conflicts, OPEN
            while outcome == OPEN and engine.conflicts < limit and best.cost == known:
                outcome = self._search(engine, min(team.effort, NEIGHBOURHOOD_SLICE))
                if team.work >= until or best.proved:
                    yield 1.0
                    until = team.work + team.effort
            choice.learn(was_exhausted=outcome == REFUTED, has_gained=best.cost != known)

    def apart(self, best: Incumbent) -> "Learning":
        """The same tactics on the same encoding, for another incumbent."""
        other = copy(self)
        other._best = best
        return other

    def _engine(self) -> Generator[float, None, Engine]:
        team, until = self._team, self._team.work + self._team.full_effort
        for items in self._building:
            team.spend(EFFORT_PER_ITEM * items // slowdown())
            if team.work >= until:
                yield 1.0
                until = team.work + team.full_effort
        return Engine(self._encoding)

    def _follow_best(self, engine: Engine) -> int:
        best = self._best
        engine.limit(best.cost)
        if best.found:
            engine.guide(best.schedule)
            self._team.spend(4 * EFFORT_PER_ITEM * len(self._encoding.starts) // slowdown())
        return best.cost

    def _search(self, engine: Engine, effort: int) -> int:
        outcome = engine.search(1 + effort // EFFORT_PER_WORK)
        self._team.spend(EFFORT_PER_WORK * engine.take_work() + CALL_EFFORT // slowdown())
        if outcome == FOUND:
            schedule = engine.schedule()
            self._best.offer_made(schedule, schedule.cost(self._encoding.problem))
        return outcome


def _trade_clauses(engine: Engine, peers: Subscriber, limit: int) -> None:
    """A clause holds only below the limit under which it was learnt, so that goes with it."""
    if words := engine.take_short_clauses():
        peers.post(CLAUSES, [limit, *words])
    for their_limit, *words in peers.news_on(CLAUSES):
        if limit <= their_limit:
            engine.adopt(words)
