"""The beam for total completion time, guided by the cost so far and by idle time."""

from flowshop.search.flow.beam import Beam, beam_fields
from flowshop.search.flow.line import ABSENT, FRONT
from flowshop.search.flow.prefixes import Prefixes, prefixes_fields
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Floats, Ints, Zeros, lanes


class CompletionBeam(Prefixes, Beam):
    """The guide compares the shop with one machine on which each job takes its mean time.

    It adds what the prefix costs beyond its cost on that machine, the idle time that every later
    job must wait out, and, more as the order fills, what the whole order would cost there if the
    rest followed Smith's rule. A prefix ends there at `ideal_ends` and costs `ideal_costs`.
    """

    mean_times: Floats
    smith_order: Ints
    ideal_ends: Floats
    ideal_costs: Floats
    regrets: Floats

    def make_root(self) -> None:
        self.open_front()
        self.ideal_ends[0], self.ideal_costs[0] = 0.0, 0.0

    def make_child(self, parent: int, move: int, child: int) -> None:
        job = move >> 1
        self.extend(parent, job, child)
        end = self.ideal_ends[parent] + self.mean_times[job]
        self.ideal_ends[child] = end
        self.ideal_costs[child] = self.ideal_costs[parent] + float(self.weights[job]) * end

    def branch(self, node: int) -> None:
        ideal_end, ideal_cost = self.ideal_ends[node], self.ideal_costs[node]
        ideal_total = ideal_cost + self.finish_by_smith(ideal_end)
        idle_before = self.price_idle_time(node)
        idle_cost = self.idle_weight / (self.price_scale * float(self.machines))
        filled = float(self.depth + 1) / float(self.jobs)
        for slot in range(self.pool_size):
            job, end = self.pool[slot], self.ready[slot]
            bound = self.costs[node] + self.pool_weight * end
            if bound < self.best_cost and self.blockers[2 * job + FRONT] == 0:
                weight = self.weights[job]
                guide = float(self.costs[node]) - ideal_cost
                guide += float(weight) * (float(end) - ideal_end - self.mean_times[job])
                idle = idle_before + float(self.prices[slot])
                guide += idle_cost * idle * float(self.pool_weight - weight)
                guide += filled * (ideal_total + self.regrets[slot])
                self.consider(2 * job + FRONT, bound, guide)

    def finish_by_smith(self, start: float) -> float:
        """The pool's cost on the ideal machine. `regrets` is what each job adds by going first."""
        total, passed_weight, passed_time = 0.0, 0.0, 0.0
        for rank in range(self.jobs):
            job = self.smith_order[rank]
            if self.slot_of[job] != ABSENT:
                weight, time = float(self.weights[job]), self.mean_times[job]
                self.regrets[self.slot_of[job]] = passed_weight * time - weight * passed_time
                passed_weight += weight
                passed_time += time
                total += weight * (start + passed_time)
        self.work += self.jobs + 6 * self.pool_size
        return total

    def price_idle_time(self, node: int) -> float:
        """The price of the node's idle time. A child adds `prices[slot]` and ends at `ready`."""
        times, lags, ready, prices = self.pool_times, self.pool_lags, self.ready, self.prices
        size, total = self.padded_size(), 0.0
        self.clear_prices()
        for k in range(self.machines):
            front, row = self.fronts[node * self.machines + k], k * self.row_length
            price = int(self.price_scale * self.machine_weights[k])
            total += float(price) * float(front - self.loads[k] + self.pool_work[k])
            for slot in lanes(0, size):
                start = max(ready[slot], front)
                prices[slot] += (start - front) * price
                ready[slot] = start + times[row + slot] + lags[row + slot]
        self.work += (size // 3 + 6) * (self.machines + 4)
        return total


def load_completion_beam(table: LineTable, width: int) -> CompletionBeam:
    return table.load(
        CompletionBeam,
        **prefixes_fields(table, 2 * width) | beam_fields(table, width),
        mean_times=[length / table.machines for length in table.lengths],
        smith_order=table.smith_order(table.lengths),
        ideal_ends=Zeros(2 * width),
        ideal_costs=Zeros(2 * width),
        regrets=Zeros(table.jobs),
    )
