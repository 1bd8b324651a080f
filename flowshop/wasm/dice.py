"""Random numbers for kernels: the same on every host, compiled or interpreted."""

from flowshop.wasm.language import Kernel

WORD = 0xFFFFFFFF


class Dice(Kernel):
    """A counter that steps by the golden ratio, scrambled by multiplying and shifting.

    The multipliers stay below 2**31, so that no product leaves 63 bits.
    """

    dice_counter: int

    def seed(self, seed: int) -> None:
        self.dice_counter = seed & WORD
        self.dice_counter = self.random_word()

    def random_word(self) -> int:
        word = (self.dice_counter + 0x9E3779B9) & WORD
        self.dice_counter = word
        word = ((word ^ (word >> 16)) * 0x21F0AAAD) & WORD
        word = ((word ^ (word >> 15)) * 0x735A2D97) & WORD
        return word ^ (word >> 15)

    def below(self, limit: int) -> int:
        """A whole number from 0 up to, but not including, a `limit` of at most 2**31."""
        return (self.random_word() * limit) >> 32

    def chance(self) -> float:
        return self.random_word() / 4294967296.0
