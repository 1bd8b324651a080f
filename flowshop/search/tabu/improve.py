"""Ever better schedules: tabu search from points between the members of an elite pool."""

from collections.abc import Generator, Sequence
from functools import cached_property
from math import inf
from random import Random
from typing import NamedTuple, Protocol

from flowshop.search.incumbent import Incumbent
from flowshop.search.notices import Subscriber
from flowshop.search.scheduler import Tactic, Team
from flowshop.search.tabu.elite import Elite, Solution
from flowshop.search.tabu.tabu import Tabu


class Breeding(NamedTuple):
    """The first pool's capacity, the runs for each member after which a pool has stalled, and a
    factor on the patience of each run."""

    capacity: int
    fruitless_runs: int
    stamina: int = 1


BROAD, NARROW = Breeding(8, 10), Breeding(2, 40, 12)
"""Where runs go on gaining for long, a few lines that last beat many."""

RUNS = "tabu runs"
MOST_POOLED_OPERATIONS = 500_000
SPACING_PER_OPERATION = 0.25

FIRST_PATIENCE = 4_000
PATIENCE_GROWTH = 1.02
MOST_PATIENCE = 12_000


class Space(Protocol):
    """A shop's solutions, each a list of `queues`. A makespan is a cost plus `shift`."""

    size: int
    shift: int

    @property
    def breeding(self) -> Breeding: ...
    def load(self) -> Tabu: ...
    def dispatch(self, rng: Random) -> Generator[float, None, list[int]]: ...
    def places(self, queues: Sequence[int]) -> list[int]: ...
    def queues_of(self, best: Incumbent) -> list[int]: ...
    def offer(self, best: Incumbent, queues: Sequence[int], makespan: int) -> None: ...


class Relinking:
    """No time limit is known, so runs start short and the pool small, and both grow."""

    def __init__(self, team: Team, network: Space, best: Incumbent) -> None:
        self.team, self.network, self.best, self.rng = team, network, best, team.random
        self.patience = float(FIRST_PATIENCE)
        self.spacing = SPACING_PER_OPERATION * network.size
        self.least_seen = inf
        self.dispatching_pays = True
        self.peers = Subscriber(team.best.notices)

    @cached_property
    def tabu(self) -> Tabu:
        tabu = self.network.load()
        tabu.seed(self.team.new_seed())
        return tabu

    @property
    def to_beat(self) -> int:
        return self.best.cost + self.network.shift

    def tactic(self) -> Tactic:
        # A flow shop comes with a common order that no run from a dispatched start would reach.
        self.dispatching_pays = self._enter((yield from self._dispatch())) < self.to_beat
        if not self.dispatching_pays:
            self._enter(self.network.queues_of(self.best))
        founder = [(yield from self._descend())]
        capacity = self.network.breeding.capacity
        while True:
            capacity = max(2, min(capacity, MOST_POOLED_OPERATIONS // self.network.size))
            yield from self._evolve(Elite(capacity, founder))
            capacity, founder = capacity * 3 // 2, []

    def _evolve(self, pool: Elite) -> Tactic:
        """Until the pool stops improving. The best of earlier pools joins only when half of that
        wait has passed, or it would draw the new pool straight back to itself."""
        fruitless, most_fruitless = 0, self.network.breeding.fruitless_runs * pool.capacity
        while fruitless < most_fruitless:
            if fruitless == most_fruitless // 2:
                self.least_seen = pool.least_makespan
            yield from self._enter_next_start(pool)
            own = yield from self._descend()
            for solution in (own, *self._trade(own)):
                fruitless = 0 if solution.makespan < pool.least_makespan else fruitless + 1
                pool.admit(solution, self.spacing * (1 - fruitless / most_fruitless))
                self.patience = min(MOST_PATIENCE, self.patience * PATIENCE_GROWTH)

    def _trade(self, own: Solution) -> list[Solution]:
        """Workers breed one pool between them: each gets what the others' runs ended with."""
        shift = self.network.shift
        self.peers.post(RUNS, [own.makespan - shift, *own.queues])
        theirs = [
            Solution(cost + shift, queues, self.network.places(queues))
            for cost, *queues in self.peers.news_on(RUNS)
        ]
        self.least_seen = min([self.least_seen, *(each.makespan for each in theirs)])
        return theirs

    def _enter_next_start(self, pool: Elite) -> Tactic:
        network, best = self.network, self.best
        if self.to_beat < self.least_seen:
            self._enter(network.queues_of(best))
        elif len(pool.members) == pool.capacity:
            start, guide = self.rng.sample(pool.members, 2)
            yield from self._relink(start.queues, guide.queues, start.distance(guide) // 3)
        elif self.dispatching_pays:
            self._enter((yield from self._dispatch()))
        else:
            swaps = int(network.size ** self.rng.random())
            guide_queues = yield from self._dispatch()
            yield from self._relink(network.queues_of(best), guide_queues, swaps)

    def _dispatch(self) -> Generator[float, None, list[int]]:
        return self.network.dispatch(self.rng)

    def _enter(self, queues: list[int]) -> int:
        self.tabu.queues[0 : len(queues)] = queues
        return self.tabu.read_queues()

    def _relink(self, start: list[int], guide: list[int], swaps: int) -> Tactic:
        self._enter(guide)
        self.tabu.take_as_guide()
        self._enter(start)
        while swaps := self.tabu.approach_guide(swaps, self.team.effort):
            self.team.spend(self.tabu.effort)
            yield 1.0
        self.tabu.read_queues()

    def _descend(self) -> Generator[float, None, Solution]:
        """One run of tabu search, from the solution that was last entered."""
        tabu, best = self.tabu, self.best
        tabu.begin(int(self.patience * self.network.breeding.stamina))
        while tabu.moves_left:
            tabu.run(self.team.effort, best.bound + self.network.shift)
            self.team.spend(tabu.effort)
            if tabu.record < self.to_beat:
                self.network.offer(best, self._record_queues(), tabu.record)
            yield 1.0
        self.least_seen = min(self.least_seen, tabu.record)
        queues = self._record_queues()
        return Solution(tabu.record, queues, self.network.places(queues))

    def _record_queues(self) -> list[int]:
        self.tabu.write_record()
        return self.tabu.queues[:]
