"""What the two annealers share: a sequence, a temperature, and the best sequence met."""

from flowshop.search.general.layout import ShopKernel
from flowshop.wasm import Floats, Ints

LUCK_LEVELS = 1024
AGILITY = 0.005
COLDEST = 0.05
HOTTEST = 1e15


class Annealer(ShopKernel):
    """Subclasses say what `sequence` lists, and how to try a change to it."""

    sequence: Ints
    kept: Ints  # the sequence before the change on trial
    place: Ints  # the inverse of `sequence`
    best_sequence: Ints
    best_cost: int
    energy: int  # what the annealing minimises
    temperature: float
    luck: Floats  # quantiles of the exponential distribution

    def anneal(self, budget: int, uphill_share: float) -> None:
        """Steer the temperature so that this share of the tries ends in a worse schedule.

        A share means the same in every shop, whatever the scale of its times and weights.
        """
        self.work = 0
        while self.work < budget:
            self.work += 20
            energy = self.energy
            self.try_change(self.temperature * self.luck[self.below(LUCK_LEVELS)])
            error = uphill_share - (1.0 if self.energy > energy else 0.0)
            self.temperature = max(COLDEST, min(self.temperature * (1 + AGILITY * error), HOTTEST))

    def try_change(self, allowance: float) -> None:
        """Make a random change, and undo it if it is worse by more than `allowance`."""

    def distance(self, most: int) -> int:
        """From 1 to `most`, each order of magnitude about as likely as the next."""
        scales = 1
        while 1 << scales < most:
            scales += 1
        return 1 + self.below(min(most, 2 << self.below(scales)))
