"""Kernel: tabu search for the weighted tardiness, by swaps on the late jobs' critical paths.

After Mati, Dauzère-Pérès and Lahlou: with a tail for each job, a swap is priced in O(jobs).
"""

from flowshop.search.tabu.graph import ShopGraph
from flowshop.search.tabu.moves import UNPRICED
from flowshop.search.tabu.network import NONE
from flowshop.wasm import Ints, Longs, lanes

TENURE, TENURE_SPREAD = 4, 8


class Swaps(ShopGraph):
    """`reach[op * width + job]` is the longest path from the start of `op` to the job's end.

    It is far below 0 if there is none. After the operations' rows comes one for each job's end.
    """

    width: int  # the jobs, rounded up to whole vectors
    due: Ints
    weight: Ints
    completion: Ints
    terms: Ints
    reach: Ints
    onward_row: Ints  # by operation: where the row of its job's next one starts
    onward_wait: Ints
    cost: int
    effort: int

    banned_until: Longs
    ban_stride: int
    ban_mask: int
    iteration: int
    visited_in: Longs
    record: int  # A banned swap is allowed if it promises to beat this.

    def retime(self, low: int, high: int) -> None:
        order, end, reach, width = self.order, self.end, self.reach, self.width
        for place in range(low, self.size):
            op = order[place]
            ready = end[self.job_before[op]] + self.wait[op]
            end[op] = max(ready, end[self.machine_before[op]]) + self.time[op]
        for place in range(high, 0, -1):
            op = order[place]
            own, onward, behind = op * width, self.onward_row[op], self.machine_after[op] * width
            time, wait = self.time[op], self.onward_wait[op]
            for job in lanes(0, width):
                reach[own + job] = max(reach[onward + job] + wait, reach[behind + job]) + time
        self.cost = 0
        for job in range(self.job_count):
            self.completion[job] = end[self.job_last[job]]
            self.cost += self.weight[job] * max(0, self.completion[job] - self.due[job])
        self.effort += self.size - low + (high * (width + 16) >> 3)

    def swap_best(self) -> bool:
        """False if no late job waits for a machine."""
        end, chosen, least, ties = self.end, NONE, UNPRICED, 0
        self.iteration += 1
        for job in range(self.job_count):
            is_costly = self.completion[job] > self.due[job] and self.weight[job] > 0
            op = self.job_last[job] if is_costly else NONE
            while op != NONE and self.visited_in[op] != self.iteration:
                self.visited_in[op], before = self.iteration, self.machine_before[op]
                # A path from `before` through the job would make this a tie, so none closes a ring.
                if end[before] > end[self.job_before[op]] + self.wait[op]:
                    price = self.price_swap(before, op)
                    ties = 1 if price < least else ties + int(price == least)
                    if price <= least and self.below(ties) == 0:
                        chosen, least = op, price
                    op = before
                else:
                    op = self.job_before[op]
        if chosen != NONE:
            before = self.machine_before[chosen]
            until = self.iteration + TENURE + self.below(TENURE_SPREAD)
            self.banned_until[(before * self.ban_stride + chosen) & self.ban_mask] = until
            self.shift(before, chosen, True)
        return chosen != NONE

    def price_swap(self, early: int, late: int) -> int:
        """Jobs whose longest path has this arc get the longest through the two; others can lose."""
        end, reach, terms, width = self.end, self.reach, self.terms, self.width
        ready = max(end[self.job_before[late]] + self.wait[late], end[self.machine_before[early]])
        first = ready + self.time[late]
        second = max(end[self.job_before[early]] + self.wait[early], first) + self.time[early]
        first_leaves, first_row = first + self.onward_wait[late], self.onward_row[late]
        second_leaves, second_row = second + self.onward_wait[early], self.onward_row[early]
        behind, joint, old_row = self.machine_after[late] * width, end[early], late * width
        for job in lanes(0, width):
            onward = max(
                first_leaves + reach[first_row + job], second_leaves + reach[second_row + job]
            )
            kept = (
                self.completion[job] if joint + reach[old_row + job] < self.completion[job] else 0
            )
            finish = max(onward, second + reach[behind + job], kept)
            terms[job] = self.weight[job] * max(0, finish - self.due[job])
        price = 0
        for job in range(0, width, 4):
            price += terms[job] + terms[job + 1] + terms[job + 2] + terms[job + 3]
        self.effort += 16 + width
        pair = (late * self.ban_stride + early) & self.ban_mask
        is_banned = self.banned_until[pair] > self.iteration and price >= self.record
        return UNPRICED if is_banned else price
