"""How much of a worker's effort the engine's tactics get.

Shares are relative to 1 for the local search.
"""

from collections.abc import Callable
from typing import NamedTuple

from flowshop.search import traits
from flowshop.search.afresh import resolving_afresh
from flowshop.search.engine.encoding import MOST_PAIRS, pair_count
from flowshop.search.engine.tactics import Learning
from flowshop.search.forms import Forms
from flowshop.search.gains import Gains, Stall
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import FULL_EFFORT, Entry, Tactic, Team

HEAD_START = 6 * FULL_EFFORT
DELAY_PER_PAIR = 10_000
"""The engine waits for about three times as long as its model takes to make."""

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

    def watch(self, rival: Tactic, gains: Gains) -> Tactic:
        steps = gains.watch(rival, gains.rival)
        return (max(self.least, min(self.usual * gains.ratio(), self.most)) for _ in steps)


RESOLVING, CONFLICTS = Rivalry(0.4, 0.05, 5.0), 100
"""Neighbourhoods beside the local search, and the conflicts that each may take."""

TIGHT_RESOLVING, TIGHT_CONFLICTS = Rivalry(10.0, 2.0, 20.0), 400
"""The same in a shop that `is_tight`."""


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
    if size > traits.FEW_TASKS and best.found:
        delay += HEAD_START + DELAY_PER_PAIR * pairs
    smallness = traits.smallness(problem)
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
        if traits.is_tight(problem):
            afresh = resolving_afresh(team, forms, learning, best, TIGHT_CONFLICTS)
            rival = TIGHT_RESOLVING.watch(afresh, gains)
        else:
            rival = RESOLVING.watch(learning.resolving(CONFLICTS), gains)
        entries.append(Entry(rival, max(delay, HEAD_START)))
    return entries


def _at(tactic: Tactic, share: Callable[[], float]) -> Tactic:
    return (share() for _ in tactic)
