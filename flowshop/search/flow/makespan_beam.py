"""The beam for the makespan. Its guide moves from idle time to the bound as the order fills."""

from typing import Any

from flowshop.search.flow.beam import Beam, beam_fields
from flowshop.search.flow.both_ends import BothEnds, both_ends_fields
from flowshop.search.flow.line import FRONT
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Ints, Zeros, lanes


class MakespanBeam(BothEnds, Beam):
    """A node's relative idle time sums, over machines and both ends, the share of the time so far
    that the machine stood idle. A small `idle_weight` leaves it only ties to break.

    A node's row of `front_work` is how long its prefix keeps each machine busy.
    """

    front_work: Ints
    mean_time: float
    idle_base: float
    idle_unit: float

    def make_root(self) -> None:
        self.open_ends()
        for k in range(self.machines):
            self.front_work[k] = 0

    def make_child(self, parent: int, move: int, child: int) -> None:
        self.extend(parent, move, child)
        front_work, times, m = self.front_work, self.times, self.machines
        before, after, row = parent * m, child * m, (move >> 1) * m
        in_front = int(move & 1 == FRONT)
        for k in lanes(0, m):
            front_work[after + k] = front_work[before + k] + in_front * times[row + k]

    def dominates(self, rival: int, node: int) -> bool:
        m = self.machines
        for k in range(m):
            if self.fronts[rival * m + k] > self.fronts[node * m + k]:
                return False
            if self.backs[rival * m + k] > self.backs[node * m + k]:
                return False
        return True

    def branch(self, node: int) -> None:
        side = self.choose_side(node)
        filled = float(self.depth + 1) / float(self.jobs)
        priced = False
        for slot in range(self.pool_size):
            bound = self.child_bounds[side * self.row_length + slot]
            move = 2 * self.pool[slot] + side
            if bound < self.best_cost and self.blockers[move] == 0:
                if not priced:
                    self.price_idle_time(node, side)
                    priced = True
                idle = self.idle_base + self.idle_unit * float(self.prices[slot])
                blend = filled + (1.0 - filled) * self.idle_weight * idle
                self.consider(move, bound, blend * float(bound))

    def price_idle_time(self, node: int, side: int) -> None:
        """Each child's relative idle time, as `idle_base + idle_unit * prices[slot]`.

        The shares are taken to first order around a job of mean times, so that vectors can add
        them up without dividing.
        """
        times, lags, ready, prices = self.pool_times, self.pool_lags, self.ready, self.prices
        m, size, at_front = self.machines, self.padded_size(), side == FRONT
        near_ends = self.fronts if at_front else self.backs
        far_ends = self.backs if at_front else self.fronts
        shortest = float(near_ends[node * m if at_front else node * m + m - 1]) + self.mean_time
        self.idle_base, self.idle_unit = 0.0, 1.0 / (self.price_scale * shortest)
        self.clear_prices()
        for turn in range(m):
            k = turn if at_front else m - 1 - turn
            near, far = near_ends[node * m + k], far_ends[node * m + k]
            placed_work, front_work = (
                self.loads[k] - self.pool_work[k],
                self.front_work[node * m + k],
            )
            near_work = front_work if at_front else placed_work - front_work
            per_span = 1.0 / (float(near) + self.mean_time)
            share = float(near - near_work) * per_span
            far_share = float(far - placed_work + near_work) / float(max(far, 1))
            weight = self.machine_weights[k]
            self.idle_base += weight * (far_share + share + share * per_span * self.mean_time)

            price = weight * self.price_scale * shortest * per_span
            idle_price, work_price = int(price * (1.0 - share)), int(price * share)
            row = k * self.row_length
            lag_row = row if at_front else max(k - 1, 0) * self.row_length
            for slot in lanes(0, size):
                start = max(ready[slot], near)
                prices[slot] += (start - near) * idle_price - times[row + slot] * work_price
                ready[slot] = start + times[row + slot] + lags[lag_row + slot]
        self.work += (size // 3 + 12) * (m + 4)


def load_makespan_beam(table: LineTable, width: int) -> MakespanBeam:
    return table.load(MakespanBeam, **makespan_beam_fields(table, width))


def makespan_beam_fields(table: LineTable, width: int) -> dict[str, Any]:
    return {
        **both_ends_fields(table, 2 * width),
        **beam_fields(table, width),
        "front_work": Zeros(2 * width * table.machines),
        "mean_time": table.mean_time,
    }
