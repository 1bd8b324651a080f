"""A job shop's network with what the tabu search asks of it."""

from collections.abc import Generator, Sequence
from functools import cached_property
from math import copysign
from random import Random
from statistics import fmean

from flowshop.search import traits
from flowshop.search.tabu.dispatch import dispatch
from flowshop.search.tabu.improve import BROAD, NARROW, Breeding
from flowshop.search.tabu.network import Network
from flowshop.search.tabu.tabu import Tabu, load_tabu

# How the operations of a staged shop are dispatched. Slopes lie between about -0.7 and 0.7.
SLOPE_NOISE = 0.1
EARLINESS, SHORTNESS = 0.4, 0.2
BRIEF = 1.2  # in mean times; a job with a half that is shorter on average belongs near an end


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
        """Whole jobs go by their slope. Within that, short operations and early ones go first."""
        urgency, mean_time = [0.0] * self.size, 1 + sum(self.time) / self.size
        for ops in self.jobs:
            slope = self._slope(ops, mean_time) + SLOPE_NOISE * rng.triangular(-1, 1)
            length = 1 + sum(self.time[op] for op in ops)
            for op in ops:
                earliness, size = self.tail[op] / length, self.time[op] / mean_time
                urgency[op] = slope + EARLINESS * earliness - SHORTNESS * size
        return urgency

    def _slope(self, ops: Sequence[int], mean_time: float) -> float:
        """As in Johnson's rule, it is above 0 if the job's second half outweighs its first, and
        the further from 0 the shorter the lighter half is."""
        half = max(1, len(ops) // 2)
        first, second = (fmean(self.time[op] for op in part) for part in (ops[:half], ops[-half:]))
        brevity = max(0.0, 1 - min(first, second) / (BRIEF * mean_time))
        return (second - first) / (1 + first + second) + copysign(brevity, second - first)

    def places(self, queues: Sequence[int]) -> list[int]:
        """A distance is then once to twice the number of pairs served in opposite order."""
        return sorted(range(self.size), key=queues.__getitem__)
