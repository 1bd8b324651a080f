"""A proof's text: lines of one word and then numbers, in groups that colons divide."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from .work import BreachError, require

FIRST_LINE = "flowshop proof 1"
MOST_BYTES = 50_000_000
TOO_LARGE = f"The proof is larger than {MOST_BYTES // 10**6} MB, which is the most that is checked."

Progress = Callable[[float], object]
T = TypeVar("T")


class Lines:
    """`number` is that of the line last read. `progress` is told the share that has been read."""

    def __init__(self, text: str, progress: Progress | None = None) -> None:
        require(len(text) <= MOST_BYTES, TOO_LARGE)
        self._text = text = text.replace("\r\n", "\n").rstrip() + "\n"
        self._at, self.number, self._progress = len(FIRST_LINE) + 1, 1, progress
        require(text.startswith(f"{FIRST_LINE}\n"), f'The proof must begin with "{FIRST_LINE}".')
        require(text.endswith("\nend\n"), 'The proof is cut off: its last line is not "end".')
        if stray := re.search(r"[^-a-z0-9/: \n]|(?<![0-9])[0-9]{200}", text):
            line = text.count("\n", 0, stray.start()) + 1
            raise BreachError(f"Line {line} of the proof is damaged.")

    def take(self, words: str) -> str | None:
        """The rest of the next line, if that begins with these words."""
        if not self._text.startswith((f"{words} ", f"{words}\n"), self._at):
            return None
        return self._read()[len(words) + 1 :]

    def __iter__(self) -> Iterator[tuple[str, str]]:
        """The word and the rest of each line before the last."""
        while self._at < len(self._text) - len("end\n"):
            word, _, rest = self._read().partition(" ")
            yield word, rest

    def _read(self) -> str:
        stop = self._text.index("\n", self._at)
        line = self._text[self._at : stop]
        self._at, self.number = stop + 1, self.number + 1
        if self._progress and self.number % 256 == 0:
            self._progress(stop / len(self._text))
        return line


def numbers(text: str | None) -> list[int]:
    return list(map(int, (text or "").split()))


def groups(text: str | None) -> list[list[int]]:
    return list(map(numbers, (text or "").split(":")))


def pick(items: Sequence[T], chosen: Sequence[int]) -> list[T]:
    """A proof counts from 1, and may name nothing twice."""
    require(len(set(chosen)) == len(chosen), "It names something twice.")
    require(all(1 <= each <= len(items) for each in chosen), "It names what the shop has not.")
    return [items[each - 1] for each in chosen]
