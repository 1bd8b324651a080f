"""Kernel: the temperature of the annealing."""

from math import log

from flowshop.wasm import Dice, Fields, Floats, Kernel

LUCK_LEVELS = 1024
AGILITY = 0.005  # how fast the temperature follows the share of uphill moves
COLDEST = 0.05
HOTTEST = 1e15

UNSOUND = 1 << 58
"""Added to the rank of whatever has a breach, so that any schedule beats it."""


class Heat(Kernel):
    dice: Dice
    temperature: float
    luck: Floats  # quantiles of the exponential distribution

    def draw(self) -> float:
        return self.luck[self.dice.below(LUCK_LEVELS)]

    def allowance(self) -> float:
        """How much worse the next change may be."""
        return self.temperature * self.draw()

    def steer(self, uphill_share: float, went_uphill: bool) -> None:
        """Towards this share of changes that end worse. A share means the same in every shop."""
        error = uphill_share - (1.0 if went_uphill else 0.0)
        self.temperature = max(COLDEST, min(self.temperature * (1 + AGILITY * error), HOTTEST))

    def distance(self, most: int) -> int:
        """From 1 to `most`, each order of magnitude about as likely as the next."""
        scales = 1
        while 1 << scales < most:
            scales += 1
        return 1 + self.dice.below(min(most, 2 << self.dice.below(scales)))


def heat_fields() -> Fields:
    # Rounded, since hosts may differ in a logarithm's last digit.
    return {"luck": [round(-log((level + 0.5) / LUCK_LEVELS), 6) for level in range(LUCK_LEVELS)]}
