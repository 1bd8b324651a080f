"""From a proof that no schedule exists to a few demands that cannot all hold."""

from collections.abc import Callable, Generator, Sequence

from flowshop.model.lowering import lower
from flowshop.model.problem import Problem
from flowshop.model.result import Conflict
from flowshop.search.arrays import fits_kernels
from flowshop.search.demands import Demand, demands_of, with_only
from flowshop.search.engine.encoding import MOST_PAIRS, pair_count
from flowshop.search.engine.tactics import Learning
from flowshop.search.incumbent import NO_COST, Incumbent
from flowshop.search.obvious import obvious_reason
from flowshop.search.scheduler import Tactic, Team

MOST_QUOTED = 4
EFFORT_PER_TASK = 30_000
TEST_EFFORT = 200_000_000
"""A demand stays in the set if it takes more than this to show that it could go."""


def conflict_of(demands: Sequence[Demand], reason: str | None) -> Conflict:
    """With the `reason` if there is a plain one, and else with the demands spelt out."""
    words = tuple(demand.words for demand in demands)
    if reason or not words:
        return Conflict(reason or "The machines are not open for long enough to do it all.", words)
    if len(words) == 1:
        return Conflict(f"This demand cannot hold: {words[0]}.", words)
    opening = f"These {len(words):,} demands cannot {'both' if len(words) == 2 else 'all'} hold"
    more = [f"and {len(words) - MOST_QUOTED:,} more"] if len(words) > MOST_QUOTED else []
    return Conflict(f"{opening}: {'; '.join([*words[:MOST_QUOTED], *more])}.", words)


def narrowing(team: Team, problem: Problem, report: Callable[[Conflict], None]) -> Tactic:
    """Drops demands, many at a time and at last singly, as long as the rest still conflict.

    Where there is a plain reason, the rest must keep one, as that tells the user more.
    """
    demands, is_obvious = demands_of(problem.shop), obvious_reason(problem) is not None
    at_once = len(demands)
    while at_once:
        at_once, first = (at_once + 1) // 2, 0
        while first < len(demands):
            others = demands[:first] + demands[first + at_once :]
            part = _with_only(problem, others)
            reason = obvious_reason(part)
            team.spend(EFFORT_PER_TASK * len(problem.tasks))
            if reason or (not is_obvious and (yield from _is_refuted(team, part, TEST_EFFORT))):
                demands = others
                report(conflict_of(demands, reason))
            else:
                first += at_once
            yield 1.0
        at_once = 0 if at_once == 1 else at_once


def hard_core(team: Team, problem: Problem, best: Incumbent) -> Tactic:
    """For a shop that is too large for the engine: the jobs with hard demands, by themselves."""
    search = _is_refuted(team, _with_only(problem, demands_of(problem.shop)), NO_COST)
    while not best.found:
        try:
            yield next(search)
        except StopIteration as verdict:
            if verdict.value:
                best.raise_bound(NO_COST)
            return


def _with_only(problem: Problem, demands: Sequence[Demand]) -> Problem:
    shop = with_only(problem.shop, {demand.place for demand in demands})
    return lower(shop, "makespan", any_order=not problem.same_order)


def _is_refuted(team: Team, problem: Problem, effort: int) -> Generator[float, None, bool]:
    """True only with a proof that there is no schedule."""
    if pair_count(problem) > MOST_PAIRS or not fits_kernels(problem):
        return False
    best, until = Incumbent(0), team.work + effort
    for share in Learning(team, best, problem).proving():
        if best.found or best.proved or team.work > until:
            break
        team.lengthen_steps()
        yield share
    return best.proved and not best.found
