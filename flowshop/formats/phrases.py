"""The small parts of messages."""

from collections.abc import Iterable, Sequence

from flowshop.model.errors import InputError
from flowshop.model.numbers import counted
from flowshop.model.shop import Shop
from flowshop.model.text import cite, listed


def some(items: Sequence[str], most: int = 6) -> str:
    """A list in words that stays short: "A, B and 7 more"."""
    return listed(items if len(items) <= most else [*items[:most], f"{len(items) - most:,} more"])


def runs(numbers: Iterable[int]) -> list[list[int]]:
    """Rising numbers, cut wherever one is skipped.

    >>> runs([1, 2, 3, 6])
    [[1, 2, 3], [6]]
    """
    found: list[list[int]] = []
    for number in numbers:
        if found and found[-1][-1] == number - 1:
            found[-1].append(number)
        else:
            found.append([number])
    return found


def spans(noun: str, indices: Sequence[int]) -> str:
    """Rising indices, counted from 1.

    >>> spans("row", [1, 2, 3, 6])
    'rows 2 to 4 and 7'
    """
    texts: list[str] = []
    for run in runs(index + 1 for index in indices):
        texts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run)
    return f"{noun}{'s' if len(indices) > 1 else ''} {some(texts)}"


def size_of(shop: Shop, where: str = "") -> str:
    """The opening of a summary, such as "12 jobs in rows, 4 machines"."""
    return f"{counted(len(shop.jobs), 'job')}{where}, {counted(len(shop.machines), 'machine')}"


def column_letter(index: int) -> str:
    """The column's name in a spreadsheet: A for 0, AA for 26."""
    letters = ""
    index += 1
    while index:
        index, letter = divmod(index - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


def choose(names: Sequence[str], wanted: str | int | None, kind: str) -> int:
    """The index of the sheet or instance with this name, or else this number. None is the first."""
    if wanted is None:
        return 0
    text = str(wanted).strip().casefold()
    for labels in ([name.casefold() for name in names], [str(n + 1) for n in range(len(names))]):
        if text in labels:
            return labels.index(text)
    known = some([cite(name) for name in names if name], 12) or "only one"
    raise InputError(f"There is no {kind} {cite(str(wanted))}. There is {known}.")
