"""A job shop's network with what the tabu search asks of it."""

from collections.abc import Generator, Sequence
from random import Random

from flowshop.search.tabu.dispatch import dispatch
from flowshop.search.tabu.network import Network
from flowshop.search.tabu.tabu import Tabu, load_tabu


class FixedNetwork(Network):
    shift = 0

    def load(self) -> Tabu:
        return load_tabu(self, seed=0)

    def dispatch(self, rng: Random) -> Generator[float, None, list[int]]:
        """Short operations with much work behind them go first, give or take some chance."""
        least_time = (sum(self.time) + 1) / self.size / 20
        urgency = [
            behind / (own + least_time) * rng.uniform(0.7, 1)
            for own, behind in zip(self.time, self.tail, strict=True)
        ]
        return dispatch(self, urgency)

    def places(self, queues: Sequence[int]) -> list[int]:
        """A distance is then once to twice the number of pairs served in opposite order."""
        return sorted(range(self.size), key=queues.__getitem__)
