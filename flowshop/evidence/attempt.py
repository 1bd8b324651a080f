"""What the searches for evidence have in common."""

from collections.abc import Callable, Generator, Iterable
from typing import NamedTuple

from flowshop.verify.facts import Cost


class Argument(NamedTuple):
    """The lines of a proof from "by" on, and the bound that they show."""

    bound: Cost
    lines: list[str]


class Shortfall(NamedTuple):
    """Why a goal was missed. If the goal is out of the argument's reach, `most` can be shown."""

    reason: str
    most: Cost | None = None


TOO_SLOW = Shortfall("the time allowed ran out")
TOO_LARGE = Shortfall("it would be too large to check")
TOO_WEAK = "the verifier's rules do not reach it"

Attempt = Generator[None, None, Argument | Shortfall]
"""Yields after each short slice of work."""

Prover = Callable[[Cost], Attempt]
"""Tries to show that no schedule costs less than a goal."""


def line(word: str, numbers: Iterable[object]) -> str:
    return " ".join([word, *map(str, numbers)])
