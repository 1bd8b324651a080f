"""From a proof that no schedule exists to a few demands that cannot all hold."""

from collections.abc import Callable, Generator, Sequence

from flowshop.model.lowering import lower
from flowshop.model.problem import Problem
from flowshop.model.result import Conflict
from flowshop.model.text import listed
from flowshop.search.demands import Demand, demands_of, with_only
from flowshop.search.engine.encoding import MOST_PAIRS, pair_count
from flowshop.search.engine.tactics import Learning
from flowshop.search.incumbent import NO_COST, Incumbent
from flowshop.search.obvious import obvious_conflict
from flowshop.search.scheduler import Tactic, Team

MOST_QUOTED = 4
TEST_EFFORT = 200_000_000
"""A demand stays in the set if it takes more than this to show that it could go."""


def conflict_of(demands: Sequence[Demand]) -> Conflict:
    words = tuple(demand.words for demand in demands)
    if not words:
        return Conflict("The machines are not open for long enough to do all the work.", ())
    if len(words) == 1:
        return Conflict(f"This demand cannot hold: {words[0]}.", words)
    opening = f"These {len(words):,} demands cannot {'both' if len(words) == 2 else 'all'} hold"
    quoted = "; ".join(words) if len(words) <= MOST_QUOTED else listed(words, MOST_QUOTED)
    return Conflict(f"{opening}: {quoted}.", words)


def narrowing(team: Team, problem: Problem, report: Callable[[Conflict], None]) -> Tactic:
    """Drops demands, many at a time and at last singly, as long as the rest still conflict."""
    demands = demands_of(problem.shop)
    at_once = len(demands)
    while at_once:
        at_once, first = (at_once + 1) // 2, 0
        while first < len(demands):
            others = demands[:first] + demands[first + at_once :]
            if (yield from _cannot_hold(team, problem, others, TEST_EFFORT)):
                demands = others
                report(conflict_of(demands))
            else:
                first += at_once
        at_once -= at_once == 1


def hard_core(team: Team, problem: Problem, best: Incumbent) -> Tactic:
    """For a shop that is too large for the engine: the jobs with hard demands, by themselves."""
    if (yield from _cannot_hold(team, problem, demands_of(problem.shop), NO_COST, best)):
        best.raise_bound(NO_COST)
        yield 1.0


def _cannot_hold(
    team: Team, problem: Problem, demands: list[Demand], effort: int, real: Incumbent | None = None
) -> Generator[float, None, bool]:
    """True only with a proof. Gives up when the `real` problem turns out to have a schedule."""
    shop = with_only(problem.shop, {demand.place for demand in demands})
    part = lower(shop, "makespan", any_order=not problem.same_order)
    if obvious_conflict(part):
        return True
    if pair_count(part) > MOST_PAIRS:
        return False
    best, until = Incumbent(0), team.work + effort
    for _ in Learning(team, best, part).proving():
        if best.found or best.proved or team.work > until or (real and real.found):
            break
        yield 1.0
    yield 1.0
    return best.proved and not best.found
