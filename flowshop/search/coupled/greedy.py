"""Kernel: iterated greedy, with Taillard's insertion widened to blocking and changeovers."""

from flowshop.search.coupled.table import CoupledTable
from flowshop.search.flow.greedy import IteratedGreedy, greedy_fields
from flowshop.search.flow.line import NEVER
from flowshop.wasm import Ints

TEMPERATURE = 0.06
"""As a share of an operation's mean time."""


class CoupledGreedy(IteratedGreedy):
    """A row of `tails` counts from the starts of its first job, after that job's changeovers."""

    changeovers: Ints
    row_of: Ints
    holds: Ints

    def job_at(self, position: int) -> int:
        return self.order[position] if 0 <= position < self.length else self.jobs

    def update_heads_and_tails(self) -> None:
        length = self.length
        for position in range(self.true_heads, length):
            self.time_head(position)
        for count in range(self.true_tails, length):
            self.time_tail(count)
        self.work += (2 * length - self.true_heads - self.true_tails) * (self.machines + 4)
        self.true_heads = length
        self.true_tails = length

    def time_head(self, position: int) -> None:
        heads, times, m = self.heads, self.times, self.machines
        job, head, rows = self.order[position], position * m, self.job_at(position - 1) * m
        row = job * m
        end = heads[head] + self.changeovers[self.row_of[rows] + job] + times[row]
        for k in range(1, m):
            free = heads[head + k] + self.changeovers[self.row_of[rows + k] + job]
            start = max(end + self.lags[row + k - 1], free)
            heads[head + m + k - 1] = max(end, start + self.holds[k - 1])
            end = start + times[row + k]
        heads[head + 2 * m - 1] = end

    def time_tail(self, count: int) -> None:
        tails, times, m = self.tails, self.times, self.machines
        row, after = self.order[self.length - 1 - count] * m, self.job_at(self.length - count)
        tail = count * m
        rest = tails[tail + m - 1] + self.changeovers[self.row_of[row + m - 1] + after]
        rest += times[row + m - 1]
        for k in range(m - 2, -1, -1):
            behind = tails[tail + k] + self.changeovers[self.row_of[row + k] + after]
            rest = max(rest, behind + self.holds[k])
            tails[tail + m + k + 1] = rest
            rest = max(rest + self.lags[row + k], behind) + times[row + k]
        tails[tail + m] = rest

    def best_position(self, job: int) -> int:
        self.update_heads_and_tails()
        heads, tails, changeovers, row_of = self.heads, self.tails, self.changeovers, self.row_of
        m = self.machines
        row, best, least = job * m, 0, NEVER
        for position in range(self.first_position(job), self.last_position(job) + 1):
            head, tail = position * m, (self.length - position) * m
            rows, after = self.job_at(position - 1) * m, self.job_at(position)
            ready, makespan, held = 0, 0, -NEVER
            for k in range(m):
                start = max(ready, heads[head + k] + changeovers[row_of[rows + k] + job])
                behind = tails[tail + k] + changeovers[row_of[row + k] + after]
                ready = start + self.times[row + k]
                makespan = max(makespan, start + held, ready + behind)
                if makespan > least:
                    break
                ready += self.lags[row + k]
                held = behind + self.holds[k]
            if makespan < least or (makespan == least and self.below(2) == 0):
                best, least = position, makespan
        self.work += (self.length + 4) * (m + 4)
        self.makespan = least
        return best


def load_coupled_greedy(table: CoupledTable) -> CoupledGreedy:
    fields = greedy_fields(table) | {"temperature": TEMPERATURE * table.mean_time}
    return table.load(CoupledGreedy, **fields, **table.changeover_fields, holds=table.holds)
