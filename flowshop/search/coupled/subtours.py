"""Kernel: Carpaneto and Toth's branch and bound for the shortest tour.

Giving each job a next one, at the least total, bounds the tour. Where that assignment falls into
several rings, some arc of each ring is not in the tour: so one arc is first banned, then fixed.
"""

from flowshop.search.coupled.gaps import Gaps
from flowshop.wasm import Fields, Ints, Kernel, Longs, Zeros, lanes

NOBODY = -1
MOST_SAVED_CELLS = 1_000_000


class Subtours(Kernel):
    """No gap less its next job's `price` is below that of the arc which its job is assigned."""

    gaps: Gaps
    size: int
    assigned: int  # jobs, while the first assignment is made
    length: int
    next: Ints
    previous: Ints
    price: Ints
    is_fixed: Ints  # by job: whether the arc into it must stay

    distance: Ints
    reached_from: Ints
    unreached: Ints  # after those that are, the ones reached, latest first
    seen: Ints

    ceiling: int
    is_open: bool  # whether the present node may still hold a tour below the ceiling
    is_too_deep: bool
    depth: int
    most_depth: int
    branch: Ints  # by depth: the job whose arc is banned or fixed
    saved_length: Longs
    saved_next: Ints
    saved_price: Ints

    def assign_all(self, effort: int) -> bool:
        """Make the first assignment. False while there is more to do."""
        gaps, size = self.gaps, self.size
        until = gaps.work + effort
        while self.assigned < size and gaps.work < until:
            gaps.measure_row(self.assigned)
            self.augment(self.assigned, 0, size * gaps.never)
            self.assigned += 1
        return self.assigned == size

    def augment(self, job: int, paid: int, slack: int) -> bool:
        """Find `job` a next one by the cheapest chain of changes, if that adds under `slack`."""
        gap, price, distance, unreached = self.gaps.gap, self.price, self.distance, self.unreached
        size, left = self.size, 0
        for other in range(size):
            unreached[left], distance[other] = other, 2 * self.gaps.never
            left += 1 - self.is_fixed[other]
        candidates, offset, reached, added = left, -paid, NOBODY, 0
        source = job
        while source != NOBODY:
            row, nearest, added = source * size, NOBODY, slack
            for index in range(left):
                other = unreached[index]
                if offset + gap[row + other] - price[other] < distance[other]:
                    distance[other] = offset + gap[row + other] - price[other]
                    self.reached_from[other] = source
                if distance[other] < added:
                    nearest, added = index, distance[other]
            self.gaps.work += left + 8
            if nearest == NOBODY or added >= self.gaps.never:
                return False
            left -= 1
            reached = unreached[nearest]
            unreached[nearest], unreached[left] = unreached[left], reached
            source = self.previous[reached]
            if source != NOBODY:
                offset = added - gap[source * size + reached] + price[reached]
        for index in range(left, candidates):
            price[unreached[index]] -= added - distance[unreached[index]]
        while source != job:
            source = self.reached_from[reached]
            self.previous[reached] = source
            reached, self.next[source] = self.next[source], reached
        self.length += added
        return True

    def begin(self, ceiling: int) -> None:
        self.ceiling, self.is_open = ceiling, True

    def search(self, effort: int) -> bool:
        """True once no tour is shorter than both `ceiling` and the best, or it `is_too_deep`."""
        gaps = self.gaps
        until = gaps.work + effort
        while gaps.work < until and not self.is_too_deep:
            self.ceiling = min(self.ceiling, gaps.best_length)
            gaps.work += 2 * self.size + 20
            if self.is_open and self.length < self.ceiling:
                self.ban()
            elif self.depth > 0:
                self.fix_or_return()
            else:
                return True
        return self.is_too_deep

    def ban(self) -> None:
        job, size = self.job_to_branch_on(), self.size
        self.is_too_deep = job != NOBODY and self.depth == self.most_depth
        if job == NOBODY or self.is_too_deep:
            self.is_open = False
            return
        saved = self.depth * size
        for other in lanes(0, size):
            self.saved_next[saved + other] = self.next[other]
            self.saved_price[saved + other] = self.price[other]
        self.branch[self.depth], self.saved_length[self.depth] = job, self.length
        self.depth += 1
        arc = job * size + self.next[job]
        paid = self.gaps.gap[arc] - self.price[self.next[job]]
        self.gaps.gap[arc] += self.gaps.never
        self.previous[self.next[job]] = NOBODY
        self.is_open = self.augment(job, paid, self.ceiling - self.length)

    def fix_or_return(self) -> None:
        job, saved = self.branch[self.depth - 1], (self.depth - 1) * self.size
        following = self.saved_next[saved + job]
        for other in range(self.size):
            self.next[other] = self.saved_next[saved + other]
            self.previous[self.next[other]] = other
            self.price[other] = self.saved_price[saved + other]
        self.length = self.saved_length[self.depth - 1]
        self.is_open = self.is_fixed[following] == 0
        self.is_fixed[following] = int(self.is_open)
        if self.is_open:
            self.gaps.gap[job * self.size + following] -= self.gaps.never
        else:
            self.depth -= 1

    def job_to_branch_on(self) -> int:
        """One whose arc is free, in the ring with the fewest such. A single ring is a new best."""
        chosen, fewest, rings = NOBODY, self.size + 1, 0
        for job in lanes(0, self.size):
            self.seen[job] = 0
        for first in range(self.size):
            if self.seen[first] == 0:
                job, free, candidate = first, 0, NOBODY
                while self.seen[job] == 0:
                    self.seen[job] = 1
                    if self.is_fixed[self.next[job]] == 0:
                        free, candidate = free + 1, job
                    job = self.next[job]
                rings += 1
                if free < fewest:
                    chosen, fewest = candidate, free
        if rings > 1:
            return chosen
        self.gaps.best_length = self.length
        for job in lanes(0, self.size):
            self.gaps.best_next[job] = self.next[job]
        return NOBODY


def subtour_fields(size: int) -> Fields:
    depth = min(size * size, MOST_SAVED_CELLS // size)
    by_job = ("price", "is_fixed", "distance", "reached_from", "unreached", "seen")
    return {
        "size": size,
        "most_depth": depth,
        **dict.fromkeys(("next", "previous"), [NOBODY] * size),
        **dict.fromkeys(by_job, Zeros(size)),
        **dict.fromkeys(("branch", "saved_length"), Zeros(depth)),
        **dict.fromkeys(("saved_next", "saved_price"), Zeros(depth * size)),
    }
