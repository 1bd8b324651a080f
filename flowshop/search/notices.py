"""What workers tell each other beyond the best schedule and bound: good solutions and clauses."""

from collections import deque
from itertools import count
from typing import NamedTuple

MOST_NOTICES = 64
"""Older ones are dropped unread. Nothing depends on a notice's arrival."""


class Notice(NamedTuple):
    """Only the tactic that names the topic knows what the numbers mean."""

    topic: str
    numbers: list[int]


class Noticeboard:
    """Threads share one. In the page each worker has its own, and notices are copied across."""

    def __init__(self) -> None:
        self.is_shared = False
        self._serials = count()
        self._posted: deque[tuple[int, Subscriber, Notice]] = deque(maxlen=MOST_NOTICES)

    def post(self, author: "Subscriber", notice: Notice) -> None:
        self._posted.append((next(self._serials), author, notice))

    def since(self, serial: int) -> list[tuple[int, "Subscriber", Notice]]:
        return [each for each in self._posted.copy() if each[0] > serial]


class Subscriber:
    """Reads each notice once, but for its own."""

    def __init__(self, board: Noticeboard) -> None:
        self._board, self._seen = board, -1

    @property
    def has_company(self) -> bool:
        return self._board.is_shared

    def post(self, topic: str, numbers: list[int]) -> None:
        if self.has_company:
            self._board.post(self, Notice(topic, numbers))

    def news(self) -> list[Notice]:
        fresh = self._board.since(self._seen)
        self._seen = max([self._seen, *(serial for serial, _, _ in fresh)])
        return [notice for _, author, notice in fresh if author is not self]

    def news_on(self, topic: str) -> list[list[int]]:
        """Notices on other topics are passed over for good."""
        return [notice.numbers for notice in self.news() if notice.topic == topic]
