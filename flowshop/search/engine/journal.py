"""Kernel: a log of the inferences that the engine's conclusions rest on."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flowshop.search.engine.trail import Trail
from flowshop.wasm import Ints, Kernel

LEARNT = 13
"""The rule of a step that follows from all earlier ones by unit propagation."""


class Inference(NamedTuple):
    """The literals, each a view and a value, cannot all hold.

    `rule` is a kind of cause or a stored rule, as `trail.py` lists them. DECIDED is for what the
    model or the caller has given. `subject` is the edge, the clause or the term.
    """

    rule: int
    subject: int
    literals: tuple[tuple[int, int], ...]


class Journal(Kernel):
    trail: Trail
    capacity: int  # 0 if nothing is logged
    size: int  # goes on counting when the log is full
    words: Ints

    def write(self, word: int) -> None:
        if self.size < self.capacity:
            self.words[self.size] = word
        self.size += 1

    def note(self, rule: int, subject: int, first: int, view: int, value: int) -> None:
        """The reason in the making, from `first` on, implies the literal."""
        self.write(rule)
        self.write(subject)
        self.write(2 + self.trail.top - first)
        for at in range(first, self.trail.top):
            self.write(self.trail.reasons[at])
        self.write(view ^ 1)
        self.write(2 - value)


def inferences(words: Sequence[int]) -> Iterator[Inference]:
    at = 0
    while at < len(words):
        rule, subject, length = words[at : at + 3]
        first, at = at + 3, at + 3 + length
        yield Inference(
            rule, subject, tuple(zip(words[first:at:2], words[first + 1 : at : 2], strict=True))
        )
