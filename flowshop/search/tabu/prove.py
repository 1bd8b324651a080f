"""Ever higher bounds and at last a proof, by refuting limits on the makespan."""

from collections.abc import Generator
from functools import cached_property
from math import inf

from flowshop.model.precedence import respecting
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Search, Tactic, Team
from flowshop.search.tabu.network import Network
from flowshop.search.tabu.tree import FOUND, REFUTED, Tree, load_tree

MOST_OPERATIONS = 5_000
LONGEST_QUEUE = 250

EASY_EFFORT_PER_OPERATION = 8_000
RUNG = 0.005
DOUBLING = 0.006  # Refuting a limit that is higher by this share takes about twice the effort.
ALWAYS_AFFORDABLE = 500_000_000
USUALLY_PROVED = 225  # Operations. The search seldom closes a gap in a shop much larger.
EASY_SHARE = 0.5
LEAST_SHARE = 0.04


def is_within_reach(network: Network) -> bool:
    """Whether the exact search can keep its steps short and its memory small."""
    return network.size <= MOST_OPERATIONS and network.longest_queue <= LONGEST_QUEUE


class Prover:
    """First bisects for the highest limit that is easy to refute. Then climbs rung by rung,
    until the rungs foretell that the limit just below the best schedule is affordable."""

    def __init__(self, team: Team, network: Network, best: Incumbent, top_share: float) -> None:
        self.team, self.network, self.best, self.top_share = team, network, best, top_share
        self.bisecting = True
        self.rung_effort = EASY_EFFORT_PER_OPERATION * network.size
        self.effort_left = 0

    def tactic(self) -> Tactic:
        self.effort_left = self.team.effort
        for _ in self._climb():
            share = self._share()
            yield share / (1 - share)
            self.effort_left = self.team.effort

    @cached_property
    def _tree(self) -> Tree:
        return load_tree(self.network, self.best.cost)

    def _share(self) -> float:
        if self.bisecting:
            return EASY_SHARE
        smallness = min(1.0, USUALLY_PROVED / self.network.size) ** 2
        return max(LEAST_SHARE, self.top_share * smallness * min(1.0, 0.15 + 2 * self._hope()))

    def _hope(self) -> float:
        """The effort that is affordable, over what a proof is foretold to take."""
        gap = 1 - self.best.bound / self.best.cost
        return (
            max(ALWAYS_AFFORDABLE, self.team.work)
            / self.rung_effort
            * float(0.5 ** (gap / DOUBLING))
        )

    def _climb(self) -> Search:
        best = self.best
        limit = hard = best.cost - 1
        while best.bound <= limit:
            if (yield from self._attempt(limit, self.rung_effort)) is None:
                hard = limit
            limit = (best.bound + min(hard, best.cost) - 1) // 2
        self.bisecting = False
        while not best.proved:
            if self._hope() >= 1:
                yield from self._attempt(best.cost - 1, inf)
            else:
                limit = best.bound + min(int(RUNG * best.cost), (best.cost - best.bound) // 2)
                effort = yield from self._attempt(limit, inf)
                self.rung_effort = max(self.rung_effort, effort or 0)
        yield

    def _attempt(self, limit: int, allowance: float) -> Generator[None, None, int | None]:
        """Returns the effort spent once the limit lies outside the gap, whoever moved the gap,
        or None if the allowance runs out first."""
        best, tree = self.best, self._tree
        tree.aim(limit)
        spent = 0
        while best.bound <= limit < best.cost:
            if spent >= allowance:
                return None
            outcome = tree.run(int(min(self.effort_left, allowance - spent)))
            effort = tree.effort
            spent += effort
            self.team.spend(effort)
            self.effort_left -= effort
            if outcome == REFUTED:
                best.raise_bound(limit + 1)
            elif outcome == FOUND:
                self._offer_heads()
            if self.effort_left <= 0 or outcome == FOUND:
                yield
        return spent

    def _offer_heads(self) -> None:
        network, problem = self.network, self.network.problem
        head = self._tree.head[0 : network.size]
        # The sort is stable, so operations of no length at one moment keep routes and "after".
        jobs = respecting(range(problem.job_count), problem.arcs)
        order = [op for job in jobs for op in network.jobs[job]]
        order.sort(key=lambda op: (head[op], network.time[op]))
        schedule = network.schedule_of(network.queues_in_order(order))
        self.best.offer_made(schedule, schedule.cost(problem))
