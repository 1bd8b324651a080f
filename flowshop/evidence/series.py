"""How "after" is built from single jobs in series and in parallel, as the lines of a proof."""

from collections.abc import Callable, Iterator, Sequence

from flowshop.model.shop import Shop
from flowshop.rules.levin_levner.forest import Fork, parents_of
from flowshop.rules.levin_levner.series_parallel import decompose
from flowshop.rules.rule import Effort, TooSlowError

EFFORT = 50_000_000

Item = str | int
"""A finished line, or the number of a part that is still to be written out."""


def series_and_parallels(shop: Shop) -> list[str] | None:
    """Each word stands after the two parts that it joins. None if the order is not of that kind."""
    count, arcs = len(shop.jobs), shop.arcs
    for is_out in (True, False):
        parents = parents_of(count, arcs if is_out else [(b, a) for a, b in arcs])
        if not isinstance(parents, Fork):
            return _forest(parents, is_out)
    try:
        parts = decompose(count, arcs, Effort(EFFORT))
    except TooSlowError:
        return None

    def items(place: int) -> list[Item]:
        part = parts[place]
        return list(_joined(part.inner, part.kind)) or [f"job {part.jobs[0] + 1}"]

    return None if any(part.is_tangled for part in parts) else _written_out(0, items)


def _forest(parents: list[int], is_out: bool) -> list[str]:
    root = len(parents)
    children: list[list[int]] = [[] for _ in range(root + 1)]
    for job, parent in enumerate(parents):
        children[parent].append(job)

    def items(job: int) -> list[Item]:
        own, below = f"job {job + 1}", list(_joined(children[job], "parallel"))
        if job == root or not below:
            return below or [own]
        return [own, *below, "series"] if is_out else [*below, own, "series"]

    return _written_out(root, items)


def _joined(parts: Sequence[int], word: str) -> Iterator[Item]:
    """By halves, so that the verifier does not sort a long chain again for each part."""
    if len(parts) <= 1:
        yield from parts
    else:
        yield from _joined(parts[: len(parts) // 2], word)
        yield from _joined(parts[len(parts) // 2 :], word)
        yield word


def _written_out(root: int, items: Callable[[int], list[Item]]) -> list[str]:
    lines: list[str] = []
    waiting: list[Item] = [root]
    while waiting:
        if isinstance(item := waiting.pop(), str):
            lines.append(item)
        else:
            waiting += reversed(items(item))
    return lines
