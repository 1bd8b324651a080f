"""Ever better schedules for a flow shop with free orders, by annealing the best one again."""

from random import Random

from flowshop.search.incumbent import Incumbent, Search
from flowshop.search.jobshop.network import Network
from flowshop.search.jobshop.overtaking import load_overtaking

FIRST_COOLING_STEPS = 12
COOLING_GROWTH = 1.2
MOVE_EFFORT = 200

# Temperatures are in mean operation times. A large shop that is heated much never recovers.
HOTTEST = 0.1
HEAT_FOR_ALL_OPERATIONS = 30


def can_anneal(network: Network) -> bool:
    return network.problem.is_flow_shop and len(network.jobs) > 1 and not network.followers


class Annealer:
    def __init__(self, network: Network, best: Incumbent, seed: str) -> None:
        self.network, self.best = network, best
        self.rng = Random(seed)
        self.moves = 0
        self._steps = self._search()

    def step(self, effort: int) -> None:
        self.moves = 1 + effort // (self.network.size + MOVE_EFFORT)
        next(self._steps)

    def _search(self) -> Search:
        network, best, size = self.network, self.best, self.network.size
        kernel = load_overtaking(network, self.rng.getrandbits(32))
        hottest = sum(network.time) / size * min(HOTTEST, HEAT_FOR_ALL_OPERATIONS / size)
        steps = FIRST_COOLING_STEPS
        while True:
            kernel.queues[0:size] = network.queues_of(best.plan)
            kernel.begin()
            start = hottest * self.rng.uniform(0.2, 1)
            for left in range(steps, 0, -1):
                kernel.anneal(self.moves, start * left / steps)
                best.work += self.moves
                if kernel.record < best.cost:
                    best.offer(network.plan_of(kernel.record_queues[0:size]), kernel.record)
                yield
            steps = int(steps * COOLING_GROWTH)
