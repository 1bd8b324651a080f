"""One worker's tactics, taking turns by the share of the work that each asks for."""

from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import dataclass
from random import Random

from flowshop.search.incumbent import Incumbent
from flowshop.wasm import Workspace, slowdown

Tactic = Generator[float]
"""Works for about `Team.effort`, reports to the incumbent, and yields the share that it wants.

Work is counted, never clocked, so a seed and a number of steps repeat a run. Between steps,
others may have improved the incumbent. A tactic ends when it can do no more.
"""

Search = Generator[None]
"""Yields after each step of some tactic. Closing it frees all its kernels at once."""

# Effort is counted in units of about two nanoseconds, so a full step takes some 15 ms.
FIRST_EFFORT = 100_000
FULL_EFFORT = 8_000_000


@dataclass(frozen=True)
class Entry:
    """A `delay`, in effort per share, spares an easy shop from compiling the tactic's kernels."""

    tactic: Tactic
    delay: float = 0


class Team:
    """What the tactics of one worker share. Steps start short, and double to `full_effort`."""

    def __init__(self, best: Incumbent, seed: int, role: int) -> None:
        self.best, self.role = best, role
        self.random = Random(f"{seed} {role}")
        self.full_effort = FULL_EFFORT // slowdown()
        self.effort = min(FIRST_EFFORT, self.full_effort)
        self.work = 0

    def spend(self, work: int) -> None:
        self.work += work
        self.best.work += work

    def lengthen_steps(self) -> None:
        self.effort = min(2 * self.effort, self.full_effort)

    def new_seed(self) -> int:
        return self.random.getrandbits(32)

    def take_turns(self, entries: Iterable[Entry], best: Incumbent) -> Tactic:
        """Each turn goes to the tactic that is furthest behind its share, until a proof."""
        clocks = {entry.tactic: entry.delay for entry in entries}
        try:
            while clocks and not best.proved:
                tactic, before = min(clocks, key=clocks.__getitem__), self.work
                share = next(tactic, None)
                if share is None:
                    del clocks[tactic]
                else:
                    clocks[tactic] += max(self.work - before, FIRST_EFFORT) / share
                self.lengthen_steps()
                yield 1.0
        finally:
            for tactic in clocks:
                tactic.close()


def search_by(tactic: Tactic) -> Search:
    with closing(Workspace()) as workspace, closing(tactic):
        while True:
            with workspace.in_use():
                if next(tactic, None) is None:
                    return
            yield
