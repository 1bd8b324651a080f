"""How a worker divides its effort among the tactics that take every problem.

Shares are relative to 1 for the local search.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from flowshop.model.problem import Problem
from flowshop.search.engine.encoding import MOST_PAIRS, pair_count
from flowshop.search.engine.tactics import Learning
from flowshop.search.forms import Forms
from flowshop.search.gains import Gains, Stall
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import FULL_EFFORT, Entry, Tactic, Team

FEW_TASKS = 40
"""Up to here the exact search usually ends in a moment, so it starts alone."""

HEAD_START = 6 * FULL_EFFORT
DELAY_PER_PAIR = 10_000
"""The engine waits for about three times as long as its model takes to make."""

USUALLY_PROVED = 225
USUALLY_PROVED_SUMS = 100
"""Tasks. The engine seldom closes a gap in a shop much larger, and sums are harder than peaks."""

PROVING_SHARES = (2.0, 8.0)
"""By role, for a shop that is usually proved. Other workers leave proofs to these."""

STALL, MOST_BOOST = 2.0, 8.0
"""There that share grows once the search has run so many times as long as its last gain took."""

LEAST_PROVING = 0.02
SEEKING_SHARE = 1.0
"""The least for the engine while there is no schedule at all."""

FIRST_BOUNDING = 0.4
LEAST_BOUNDING = 0.06
EASY_PROBE = 20_000_000
"""Bounding gets less once its probes take more effort than this."""


class Rivalry(NamedTuple):
    """A rival gets the `usual` share where it gains as fast as the leader, and so in proportion."""

    usual: float
    least: float
    most: float

    def share(self, gains: Gains) -> float:
        return max(self.least, min(self.usual * gains.ratio(), self.most))


RESOLVING, CONFLICTS = Rivalry(0.4, 0.05, 5.0), 100
"""Neighbourhoods beside the local search, and the conflicts that each may take."""

TIGHT_RESOLVING, TIGHT_CONFLICTS = Rivalry(10.0, 2.0, 20.0), 400
"""The same where most tasks block or may not wait, so that most small moves lead nowhere."""

ANNEALING, FLOWING_ANNEALING = Rivalry(0.15, 0.03, 8.0), Rivalry(8.0, 0.5, 8.0)
"""The annealing beside a tabu search: in general, and where all jobs flow one way."""

SETS_SHARE = 2.0

MOST_COUPLED_JOBS = 40
"""In a longer coupled line the engine finds nothing, and only takes memory."""


def general_entries(team: Team, forms: Forms, best: Incumbent) -> list[Entry]:
    from flowshop.search.coupled import lineup
    from flowshop.search.coupled.table import coupled_table
    from flowshop.search.tabu import tardiness

    problem, routed = forms.problem, forms.routed
    wait = HEAD_START if len(problem.tasks) <= FEW_TASKS and team.role == 0 else 0
    gains = Gains(team, best)
    if (table := coupled_table(problem)) and lineup.handles(table):
        leader = lineup.coupled_tactic(team, table, best)
        if problem.job_count > MOST_COUPLED_JOBS:
            return [Entry(leader)]
    else:
        leader = _local_search(team, forms, best)
    entries = [Entry(gains.watch(leader, gains.leader), wait)]
    if routed and tardiness.handles(routed):
        kicking = gains.watch(tardiness.kicking(team, routed, best), gains.leader)
        entries.append(Entry(kicking, wait + 2 * HEAD_START))
    if team.role == 0 and routed and routed.same_order:
        from flowshop.search.flow.sets import MOST_JOBS, all_sets

        if problem.job_count <= MOST_JOBS:
            sets = all_sets(team, forms.layout, routed, best, SETS_SHARE)
            entries.append(Entry(sets, HEAD_START - wait))  # It needs a good limit, unless small.
            return entries + exact_entries(team, forms, best, gains, HEAD_START)
    return entries + exact_entries(team, forms, best, gains)


def _local_search(team: Team, forms: Forms, best: Incumbent) -> Tactic:
    """The annealing, unless this kind of shop has a search that beats it."""
    from flowshop.search import dense
    from flowshop.search.tabu import flexible

    problem = forms.problem
    if dense.handles(problem):
        return dense.dense_schedules(team, problem, best)
    if flexible.handles(problem):
        return _tabu_and_annealing(team, forms, best)
    return _annealing(team, forms, best)


def _tabu_and_annealing(team: Team, forms: Forms, best: Incumbent) -> Tactic:
    """Where all jobs flow one way, only moving whole jobs helps, and the tabu search stalls."""
    from flowshop.search.tabu.flexible import FlexibleNetwork, flows_one_way
    from flowshop.search.tabu.improve import Relinking

    gains, network = Gains(team, best), FlexibleNetwork(forms.problem, best.bound)
    rivalry = FLOWING_ANNEALING if flows_one_way(forms.problem) else ANNEALING
    tabu = gains.watch(Relinking(team, network, best).tactic(), gains.leader)
    rival = _rival(_annealing(team, forms, best), gains, rivalry)
    return team.take_turns([Entry(tabu), Entry(rival, HEAD_START / rivalry.usual)], best)


def _annealing(team: Team, forms: Forms, best: Incumbent) -> Tactic:
    """With the prices, which bound sums and tell it which jobs to have on time."""
    from flowshop.search.anneal.rounds import Annealing
    from flowshop.search.anneal.tasks import PEAK
    from flowshop.search.backlog import backlog_bound
    from flowshop.search.prices import Pricing

    pricing = Pricing(forms.layout, best)
    worths = pricing.worths if pricing.guides else None
    entries = [Entry(Annealing(team, best, forms.layout, worths).tactic())]
    if pricing.guides or (pricing.applies and team.role == 0):
        entries.append(Entry(pricing.tactic(team), FULL_EFFORT))
    is_beyond_prices = not pricing.applies or len(forms.problem.calendars) > 1
    if team.role == 0 and forms.layout.shape != PEAK and is_beyond_prices:
        entries.append(Entry(backlog_bound(team, forms, best), FULL_EFFORT))
    yield from team.take_turns(entries, best)


def exact_entries(
    team: Team, forms: Forms, best: Incumbent, gains: Gains | None = None, delay: int = 0
) -> list[Entry]:
    """The engine's tactics. It re-solves neighbourhoods only if `gains` can tell when that pays."""
    problem, size = forms.problem, len(forms.problem.tasks)
    pairs = pair_count(problem)
    if pairs > MOST_PAIRS:
        from flowshop.search.conflict import hard_core

        return [] if best.found or team.role else [Entry(hard_core(team, problem, best))]
    learning = Learning(team, best, problem)
    if size > FEW_TASKS and best.found:
        delay += HEAD_START + DELAY_PER_PAIR * pairs
    is_peak = problem.objective in ("makespan", "max-lateness", "late-jobs")
    smallness = min(1.0, (USUALLY_PROVED if is_peak else USUALLY_PROVED_SUMS) / size) ** 3

    stall = Stall(team, best, HEAD_START)

    def proving_share() -> float:
        boost = min(MOST_BOOST, max(1.0, stall.length() / STALL)) if smallness == 1 else 1.0
        share = max(LEAST_PROVING, boost * smallness * PROVING_SHARES[min(team.role, 1)])
        return share if best.found else max(share, SEEKING_SHARE)

    def bounding_share() -> float:
        return max(LEAST_BOUNDING, FIRST_BOUNDING * min(1.0, EASY_PROBE / learning.probe_effort))

    entries = []
    provers = len(PROVING_SHARES) if smallness == 1 else 1
    if team.role < provers or not best.found:
        entries.append(Entry(_at(learning.proving(), proving_share), delay))
    if team.role == 0:
        entries.append(Entry(_at(learning.bounding(), bounding_share), max(delay, HEAD_START)))
    if gains:
        is_tight = _is_tight(problem)
        resolving = learning.resolving(TIGHT_CONFLICTS if is_tight else CONFLICTS)
        rival = _rival(resolving, gains, TIGHT_RESOLVING if is_tight else RESOLVING)
        entries.append(Entry(rival, max(delay, HEAD_START)))
    return entries


def _is_tight(problem: Problem) -> bool:
    held = {number for number, task in enumerate(problem.tasks) if task.blocks}
    held.update(link.target for link in problem.links if link.reason == "max_wait")
    return not problem.same_order and 2 * len(held) > len(problem.tasks)


def _rival(tactic: Tactic, gains: Gains, rivalry: Rivalry) -> Tactic:
    return _at(gains.watch(tactic, gains.rival), partial(rivalry.share, gains))


def _at(tactic: Tactic, share: Callable[[], float]) -> Tactic:
    return (share() for _ in tactic)
