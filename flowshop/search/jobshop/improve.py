"""Ever better schedules: tabu search from points between the members of an elite pool."""

from collections.abc import Generator
from random import Random

from flowshop.search.incumbent import Incumbent, Search
from flowshop.search.jobshop.dispatch import dispatch
from flowshop.search.jobshop.elite import Pool, Solution
from flowshop.search.jobshop.network import Network
from flowshop.search.jobshop.tabu import load_tabu

FIRST_PATIENCE = 10_000
POOL = 8


class Improver:
    def __init__(self, network: Network, best: Incumbent, seed: str) -> None:
        self.network, self.best = network, best
        self.rng = Random(seed)
        self.tabu = load_tabu(network, self.rng.getrandbits(30))
        self.effort = 0
        self._steps = self._evolve()

    def step(self, effort: int) -> None:
        self.effort = effort
        next(self._steps)

    def _evolve(self) -> Search:
        network, best = self.network, self.best
        start = self._enter((yield from dispatch(network, network.tail)))
        if start.makespan > best.cost:
            self._enter(network.queues_of(best.plan))
        pool = Pool(POOL)
        pool.admit((yield from self._descend()), 0)
        while True:
            if best.cost < pool.members[0].makespan:
                self._enter(network.queues_of(best.plan))
            elif len(pool.members) < pool.capacity:
                urgency = [tail * self.rng.random() for tail in network.tail]
                self._enter((yield from dispatch(network, urgency)))
            else:
                yield from self._relink(*self.rng.sample(pool.members, 2))
            pool.admit((yield from self._descend()), network.size / 10)

    def _enter(self, queues: list[int]) -> Solution:
        self.tabu.queues[0 : len(queues)] = queues
        return Solution(self.tabu.read_queues(), queues)

    def _relink(self, start: Solution, guide: Solution) -> Search:
        self._enter(guide.queues)
        self.tabu.take_as_guide()
        self._enter(start.queues)
        swaps = start.distance(guide) // 3
        while swaps := self.tabu.approach_guide(swaps, self.effort):
            yield
        self.tabu.read_queues()

    def _descend(self) -> Generator[None, None, Solution]:
        tabu, best = self.tabu, self.best
        tabu.begin(FIRST_PATIENCE)
        while tabu.moves_left:
            best.work += tabu.run(self.effort, best.bound)
            if tabu.record < best.cost:
                best.offer(self.network.plan_of(self._record().queues), tabu.record)
            yield
        return self._record()

    def _record(self) -> Solution:
        self.tabu.write_record()
        return Solution(self.tabu.record, self.tabu.queues[0 : self.network.size])
