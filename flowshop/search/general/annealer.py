"""What the two annealers share: a sequence, a temperature, and the best sequence met."""

from flowshop.search.general.layout import ShopKernel
from flowshop.wasm import Ints, Longs

LUCK_LEVELS = 1024


class Annealer(ShopKernel):
    """Subclasses say what `sequence` lists, and how to try a change to it."""

    sequence: Ints
    kept: Ints  # the sequence before the change on trial
    place: Ints  # the inverse of `sequence`
    best_sequence: Ints
    best_cost: int
    temperature: float
    luck: Longs  # quantiles of the exponential distribution, times LUCK_LEVELS

    def anneal(self, budget: int) -> None:
        self.work = 0
        while self.work < budget:
            self.work += 20
            self.try_change(self.temperature * self.luck[self.below(LUCK_LEVELS)] / LUCK_LEVELS)

    def try_change(self, allowance: float) -> None:
        """Make a random change, and undo it if it is worse by more than `allowance`."""

    def distance(self, most: int) -> int:
        """From 1 to `most`, each order of magnitude about as likely as the next."""
        scales = 1
        while 1 << scales < most:
            scales += 1
        return 1 + self.below(min(most, 2 << self.below(scales)))
