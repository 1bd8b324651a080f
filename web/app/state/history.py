"""Undo and redo."""

from collections import deque
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

State = TypeVar("State")

MAX_STEPS = 200
MAX_WEIGHT = 2_000_000


class History(Generic[State]):
    """The present state and those before and after it.

    The oldest are forgotten beyond `MAX_STEPS`, or once their weights add up to `MAX_WEIGHT`,
    so that memory stays level. One step back is always kept.
    """

    def __init__(self, present: State, weigh: Callable[[State], int]) -> None:
        self.present = present
        self._weigh = weigh
        self._past: deque[State] = deque(maxlen=MAX_STEPS)
        self._future: list[State] = []
        self._run: Hashable = None

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def record(self, state: State, run: Hashable = None) -> None:
        """Move on to `state`. Changes in a row with the same `run` are undone together."""
        if run is None or run != self._run:
            self._past.append(self.present)
            weight = sum(map(self._weigh, self._past))
            while weight > MAX_WEIGHT and len(self._past) > 1:
                weight -= self._weigh(self._past.popleft())
        self.present, self._run = state, run
        self._future.clear()

    def end_run(self) -> None:
        self._run = None

    def undo(self) -> None:
        if self._past:
            self._future.append(self.present)
            self.present, self._run = self._past.pop(), None

    def redo(self) -> None:
        if self._future:
            self._past.append(self.present)
            self.present, self._run = self._future.pop(), None
