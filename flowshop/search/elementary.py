"""Kernel: the exponential and the logarithm, which WebAssembly lacks, to three digits."""

from flowshop.wasm import Kernel

SQUARINGS = 8
LN_2 = 0.6931471805599453


class Elementary(Kernel):
    def exp(self, x: float) -> float:
        """For x between -20 and 20."""
        small = x / (1 << SQUARINGS)
        power = 1 + small * (1 + small * (0.5 + small / 6))
        for _ in range(SQUARINGS):
            power *= power
        return power

    def log(self, x: float) -> float:
        """For x from 1."""
        halvings = 0
        while x >= 1.5:
            x, halvings = x / 2, halvings + 1
        ratio = (x - 1) / (x + 1)
        return LN_2 * halvings + 2 * ratio * (1 + ratio * ratio * (1 / 3 + ratio * ratio / 5))
