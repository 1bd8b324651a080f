"""Kernel: ever shorter tours, by exchanging two neighbouring stretches, which reverses neither."""

from flowshop.search.coupled.gaps import Gaps
from flowshop.search.coupled.subtours import Subtours
from flowshop.wasm import Dice, Fields, Ints, Kernel, Zeros, lanes

NEIGHBOURS = 10
TOLERANCE = 0.4
"""A kicked tour may be longer by up to this many times an arc's mean excess, and still stay."""


class Exchanges(Kernel):
    """It works on each arc's `excess` over the first assignment, which shows the good arcs best.

    A tour's length is that assignment's, `base`, plus its arcs' excess.
    """

    gaps: Gaps
    subtours: Subtours
    dice: Dice
    size: int
    base: int
    excess: Ints
    reach: int
    neighbours: Ints  # by job: the `reach` best next ones, best first

    tour: Ints
    place: Ints
    length: int
    kept_tour: Ints
    kept_place: Ints
    kept_length: int
    spare: Ints
    pending: Ints  # the jobs whose arcs are still to look at
    pending_count: int
    is_pending: Ints

    def prepare(self) -> None:
        """Call it between the first assignment and any branching."""
        size, price, gap = self.size, self.subtours.price, self.gaps.gap
        for job in range(size):
            row, following = job * size, self.subtours.next[job]
            paid = gap[row + following] - price[following]
            for other in lanes(0, size):
                self.excess[row + other] = gap[row + other] - price[other] - paid
            self.find_neighbours(job)
        self.base = self.subtours.length
        self.join_rings()
        self.gaps.work += 4 * size * size

    def find_neighbours(self, job: int) -> None:
        excess, neighbours, row, first = (
            self.excess,
            self.neighbours,
            job * self.size,
            job * self.reach,
        )
        count = 0
        for turn in range(1, self.size):
            other, hole = (job + turn) % self.size, first + count
            while hole > first and excess[row + neighbours[hole - 1]] > excess[row + other]:
                if hole < first + self.reach:
                    neighbours[hole] = neighbours[hole - 1]
                hole -= 1
            if hole < first + self.reach:
                neighbours[hole] = other
            count = min(count + 1, self.reach)

    def join_rings(self) -> None:
        """Follow the assignment, and where it closes a ring, go to the nearest job that is left."""
        job, size = 0, self.size
        self.length = self.base
        for place in range(size):
            self.tour[place], self.place[job] = job, place
            self.wake(job)
            row, following = job * size, self.subtours.next[job]
            if self.is_pending[following]:
                following = 0
                for other in range(1, size):
                    is_nearer = self.excess[row + other] < self.excess[row + following]
                    if self.is_pending[other] == 0 and (following == 0 or is_nearer):
                        following = other
            self.length += self.excess[row + following]
            job = following
        self.kept_length = 2 * self.length + 1

    def search(self, effort: int) -> None:
        gaps = self.gaps
        until = gaps.work + effort
        while gaps.work < until:
            if self.pending_count > 0:
                self.pending_count -= 1
                self.is_pending[self.pending[self.pending_count]] = 0
                self.improve_at(self.pending[self.pending_count])
            else:
                self.keep_or_return()
                self.kick()

    def keep_or_return(self) -> None:
        if self.length < self.gaps.best_length:
            self.gaps.best_length = self.length
            for job in range(self.size):
                self.gaps.best_next[job] = self.after(job)
        mean_excess = (self.length - self.base) / self.size
        tour, place, to_tour, to_place = self.kept_tour, self.kept_place, self.tour, self.place
        if self.length <= self.kept_length + TOLERANCE * mean_excess * self.dice.chance():
            tour, place, to_tour, to_place = to_tour, to_place, tour, place
            self.kept_length = self.length
        for index in lanes(0, self.size):
            to_tour[index] = tour[index]
            to_place[index] = place[index]
        self.length = self.kept_length
        self.gaps.work += 40 + (self.size >> 2)

    def after(self, job: int) -> int:
        place = self.place[job] + 1
        return self.tour[place if place < self.size else 0]

    def before(self, job: int) -> int:
        place = self.place[job]
        return self.tour[(place if place > 0 else self.size) - 1]

    def steps(self, job: int, other: int) -> int:
        steps = self.place[other] - self.place[job]
        return steps if steps >= 0 else steps + self.size

    def wake(self, job: int) -> None:
        if self.is_pending[job] == 0:
            self.is_pending[job], self.pending[self.pending_count] = 1, job
            self.pending_count += 1

    def improve_at(self, a: int) -> None:
        """Look for b and c such that a takes b's next job, b takes c's, and c takes a's."""
        excess, size, after_a = self.excess, self.size, self.after(a)
        self.gaps.work += 12
        for first in range(a * self.reach, (a + 1) * self.reach):
            after_b = self.neighbours[first]
            gain = excess[a * size + after_a] - excess[a * size + after_b]
            if gain <= 0:
                return
            b = self.before(after_b)
            gain += excess[b * size + after_b]
            for second in range(b * self.reach, (b + 1) * self.reach):
                after_c = self.neighbours[second]
                left, c = gain - excess[b * size + after_c], self.before(after_c)
                self.gaps.work += 5
                if left <= 0:
                    break
                is_gain = left + excess[c * size + after_c] > excess[c * size + after_a]
                if is_gain and self.steps(a, c) > self.steps(a, b):
                    self.exchange(a, b, c)
                    return

    def exchange(self, a: int, b: int, c: int) -> None:
        """Any two of the three stretches may change places, so the longest stays."""
        self.length += self.change(a, b) + self.change(b, c) + self.change(c, a)
        while self.steps(c, a) < max(self.steps(a, b), self.steps(b, c)):
            a, b, c = b, c, a
        size, first, count = self.size, self.steps(a, b), self.steps(a, c)
        start = self.place[a] + 1
        for index in range(count):
            place = start + (index + first if index + first < count else index + first - count)
            self.spare[index] = self.tour[place if place < size else place - size]
        for index in range(count):
            place = start + index if start + index < size else start + index - size
            self.tour[place], self.place[self.spare[index]] = self.spare[index], place
        self.gaps.work += 30 + count

    def change(self, job: int, other: int) -> int:
        """What it adds if `job` takes the other's next job."""
        self.wake(job)
        row = job * self.size
        return self.excess[row + self.after(other)] - self.excess[row + self.after(job)]

    def kick(self) -> None:
        """Two exchanges along good arcs, whatever they cost."""
        a = self.dice.below(self.size)
        for _ in range(2):
            b = self.before(self.neighbours[a * self.reach + self.dice.below(self.reach)])
            c = self.before(self.neighbours[b * self.reach + self.dice.below(self.reach)])
            if self.steps(a, c) <= self.steps(a, b):
                c = self.tour[self.dice.below(self.size)]
            if 0 < self.steps(a, b) < self.steps(a, c):
                self.exchange(a, b, c)
            a = c


def exchange_fields(size: int) -> Fields:
    reach = min(NEIGHBOURS, size - 1)
    by_job = ("tour", "place", "kept_tour", "kept_place", "spare", "pending", "is_pending")
    return {
        "size": size,
        "reach": reach,
        "excess": Zeros(size * size),
        "neighbours": Zeros(size * reach),
        **dict.fromkeys(by_job, Zeros(size)),
    }
