"""A job shop's network with what the tabu search asks of it."""

from collections.abc import Generator, Sequence
from functools import cached_property
from random import Random

from flowshop.search import traits
from flowshop.search.tabu.dispatch import dispatch
from flowshop.search.tabu.improve import BROAD, NARROW, Breeding
from flowshop.search.tabu.network import Network
from flowshop.search.tabu.tabu import Tabu, load_tabu

SLOPE_NOISE = 0.08


class FixedNetwork(Network):
    shift = 0

    @cached_property
    def is_staged(self) -> bool:
        return traits.is_staged(self.problem)

    @property
    def breeding(self) -> Breeding:
        return NARROW if self.is_staged else BROAD

    def load(self) -> Tabu:
        return load_tabu(self, seed=0)

    def dispatch(self, rng: Random) -> Generator[float, None, list[int]]:
        return dispatch(self, self._by_slope(rng) if self.is_staged else self._by_tail(rng))

    def _by_tail(self, rng: Random) -> list[float]:
        """Short operations with much work behind them go first, give or take some chance."""
        least_time = (sum(self.time) + 1) / self.size / 20
        return [
            behind / (own + least_time) * rng.uniform(0.7, 1)
            for own, behind in zip(self.time, self.tail, strict=True)
        ]

    def _by_slope(self, rng: Random) -> list[float]:
        """As in Johnson's rule, jobs whose second half outweighs their first go first."""
        urgency = [0.0] * self.size
        for ops in self.jobs:
            middle = ops[(len(ops) - 1) // 2]
            first, second = (
                sum(self.time[op] for op in ops[: (len(ops) + 1) // 2]),
                self.tail[middle],
            )
            slope = (second - first) / (1 + first + second) + SLOPE_NOISE * rng.triangular(
                -2.5, 2.5
            )
            for op in ops:
                urgency[op] = slope
        return urgency

    def places(self, queues: Sequence[int]) -> list[int]:
        """A distance is then once to twice the number of pairs served in opposite order."""
        return sorted(range(self.size), key=queues.__getitem__)
