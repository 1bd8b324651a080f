"""The engine's three tactics: to prove, to raise the bound, and to re-solve neighbourhoods."""

from collections.abc import Generator

from flowshop.model.problem import Problem
from flowshop.search.engine.encoding import Encoding
from flowshop.search.engine.engine import Engine
from flowshop.search.engine.neighbourhoods import Neighbourhoods
from flowshop.search.engine.solver import FOUND, OPEN, REFUTED
from flowshop.search.incumbent import NO_COST, Incumbent
from flowshop.search.scheduler import Tactic, Team
from flowshop.wasm import slowdown

EFFORT_PER_WORK = 1
EFFORT_PER_ITEM = 1000
"""What it takes Python to make a Boolean or a link, or to read a task of a schedule."""

FIRST_PROBE = 2_000_000
PROBE_GROWTH = 1.5

CONFLICTS_A_NEIGHBOURHOOD = 150


class Learning:
    """The tactics share one encoding. Each has an engine of its own, with what that has learnt."""

    def __init__(self, team: Team, best: Incumbent, problem: Problem) -> None:
        self._team, self._best = team, best
        self._encoding = Encoding(problem)
        self._building = self._encoding.build()

    def proving(self, share: float = 1.0) -> Tactic:
        """Looks for anything better than the best, until there is nothing."""
        engine, known = (yield from self._engine(share)), None
        while True:
            if self._best.cost != known:
                known = self._follow_best(engine)
            self._search(engine)
            self._best.raise_bound(min(engine.bound, known))
            yield share

    def bounding(self, share: float) -> Tactic:
        """Refutes ever higher costs. A probe that takes too long gives way to a lower one."""
        engine, best = (yield from self._engine(share)), self._best
        while not best.found:
            yield share
        stride, allowance = max(1, (best.cost - best.bound) // 8), float(FIRST_PROBE)
        while True:
            known = self._follow_best(engine)
            aim, began, outcome = min(best.bound + stride, known), self._team.work, OPEN
            engine.assume([], aim)
            spent = 0
            while outcome == OPEN and spent < allowance and best.bound < aim:
                began = self._team.work
                outcome = self._search(engine)
                spent += self._team.work - began
                best.raise_bound(aim if outcome == REFUTED else min(engine.bound, known))
                yield share
            if outcome == REFUTED:
                stride *= 2 if spent < allowance / 4 else 1
            else:
                stride, allowance = max(1, stride // 2), allowance * PROBE_GROWTH

    def resolving(self, share: float) -> Tactic:
        """Frees a part of the best schedule, and searches it with the rest in order."""
        engine, best, team = (yield from self._engine(share)), self._best, self._team
        while not best.found:
            yield share
        choice, known, until = Neighbourhoods(engine, team.random), None, 0
        while True:
            if best.cost != known:
                known = best.cost
                engine.limit(known)
                choice.centre_on(best.schedule)
            engine.assume(choice.draw(), known)
            team.spend(EFFORT_PER_ITEM * len(self._encoding.starts))
            limit, outcome = engine.conflicts + CONFLICTS_A_NEIGHBOURHOOD, OPEN
            while outcome == OPEN and engine.conflicts < limit:
                outcome = self._search(engine, FIRST_PROBE // 4)
                if team.work >= until or outcome == FOUND:
                    yield share
                    until = team.work + team.effort
            choice.learn(was_exhausted=outcome == REFUTED, has_gained=outcome == FOUND)

    def _engine(self, share: float) -> Generator[float, None, Engine]:
        team, until = self._team, self._team.work + self._team.full_effort
        for items in self._building:
            team.spend(EFFORT_PER_ITEM * items // slowdown())
            if team.work >= until:
                yield share
                until = team.work + team.full_effort
        return Engine(self._encoding)

    def _follow_best(self, engine: Engine) -> int:
        best = self._best
        engine.limit(best.cost)
        if best.found:
            engine.guide(best.schedule)
        return best.cost

    def _search(self, engine: Engine, most_effort: int = NO_COST) -> int:
        outcome = engine.search(min(self._team.effort, most_effort) // EFFORT_PER_WORK)
        self._team.spend(EFFORT_PER_WORK * engine.take_work())
        if outcome == FOUND:
            schedule = engine.schedule()
            self._best.offer_made(schedule, schedule.cost(self._encoding.problem))
        return outcome
