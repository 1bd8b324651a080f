"""The children that a beam keeps: the `width` with the least guides, in the order offered."""

from typing import Any

from flowshop.search.flow.line import Line
from flowshop.wasm import Floats, Ints, Longs, Zeros

NO_CUTOFF = 1e300


class Shortlist(Line):
    """The list grows to twice the width and is then halved. `least_cut` is the least bound lost."""

    width: int
    listed: int
    listed_links: Ints
    listed_bounds: Longs
    listed_guides: Floats
    partitioned: Floats
    cutoff: float
    least_cut: int

    def clear_shortlist(self) -> None:
        self.listed = 0
        self.cutoff = NO_CUTOFF

    def offer(self, link: int, bound: int, guide: float) -> None:
        if guide >= self.cutoff:
            self.least_cut = min(self.least_cut, bound)
            return
        self.append(link, bound, guide)
        if self.listed == 2 * self.width:
            self.trim_shortlist()

    def append(self, link: int, bound: int, guide: float) -> None:
        self.listed_links[self.listed] = link
        self.listed_bounds[self.listed] = bound
        self.listed_guides[self.listed] = guide
        self.listed += 1

    def trim_shortlist(self) -> None:
        count = self.listed
        if count <= self.width:
            return
        self.cutoff = self.last_guide_kept()
        ties = 0
        for index in range(self.width):
            ties += int(self.partitioned[index] == self.cutoff)
        self.listed = 0
        for index in range(count):
            guide, bound = self.listed_guides[index], self.listed_bounds[index]
            ties -= int(guide == self.cutoff)
            if guide < self.cutoff or (guide == self.cutoff and ties >= 0):
                self.append(self.listed_links[index], bound, guide)
            else:
                self.least_cut = min(self.least_cut, bound)
        self.work += 30 * count

    def last_guide_kept(self) -> float:
        """Hoare's selection. It leaves the `width` least guides at the start of `partitioned`."""
        guides, wanted = self.partitioned, self.width - 1
        for index in range(self.listed):
            guides[index] = self.listed_guides[index]
        low, high = 0, self.listed - 1
        while low < high:
            pivot = guides[low + self.below(high - low + 1)]
            left, right = low, high
            while left <= right:
                while guides[left] < pivot:
                    left += 1
                while guides[right] > pivot:
                    right -= 1
                if left <= right:
                    guides[left], guides[right] = guides[right], guides[left]
                    left += 1
                    right -= 1
            if right < wanted:
                low = left
            if wanted < left:
                high = right
        return guides[wanted]


def shortlist_fields(width: int) -> dict[str, Any]:
    arrays = ("listed_links", "listed_bounds", "listed_guides", "partitioned")
    return {"width": width, **dict.fromkeys(arrays, Zeros(2 * width))}
