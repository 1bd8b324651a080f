"""The makespan beam for many machines, where no one machine's bound tells much."""

from operator import mul

from flowshop.search.elementary import Elementary
from flowshop.search.flow.guides import falling
from flowshop.search.flow.line import FRONT
from flowshop.search.flow.makespan_beam import MakespanBeam, makespan_beam_fields
from flowshop.search.flow.table import LineTable
from flowshop.wasm import Floats, Zeros, lanes

# These two are in mean times.
LAST_BLUR = 0.6
CUSHION = 3.1
"""A machine that ends less than this after the one before it is likely to wait for the next job."""

SLOPE = 0.9
"""What a tick of work on the first machine costs at the front, beside 1 for a mean idle tick."""

FAINTEST = -20.0  # A machine whose bound lies so many blurs below the highest counts for nothing.
HEADROOM = 8  # A child's price adds up several terms, and must fit where one term did.
FRACTION_BITS = 22


class BlurredBeam(MakespanBeam):
    """The ends take turns. A node's guide, in ticks, is the sum of four terms:

    - the machines' bounds, under a maximum that is blurred by `idle_weight` mean times at first;
    - each end's idle time, at `machine_weights` from that end on: early idle time spreads to later
      machines, while late idle time only builds a stock of work;
    - the slope: as in Johnson's rule, jobs whose times rise belong at the front;
    - the square of what each machine's lead over the one before it lacks of a cushion.

    The blur and the middle two terms fade as the order fills.
    """

    maths: Elementary
    pressure: Floats  # by machine: how much the blurred maximum feels its bound. They average 1.
    work_prices: Floats  # by machine, for work at the front; at the back they change sign
    slopes: Floats  # by job: the price of all its work

    def branch(self, node: int) -> None:
        side, left = self.depth & 1, 1.0 - self.depth / self.jobs
        blur = self.mean_time * (LAST_BLUR + left * self.idle_weight)
        guide = self.machines * self.blurred_bound(node, blur) + self.end_terms(node, side, left)
        self.price_children(node, side, left)
        unit, slope = HEADROOM / self.price_scale, left if side == FRONT else -left
        for slot in range(self.pool_size):
            bound, job = self.child_bounds[slot], self.pool[slot]
            if bound < self.best_cost and self.blockers[2 * job + side] == 0:
                own = unit * self.prices[slot] + slope * self.slopes[job]
                self.consider(2 * job + side, bound, guide + own)

    def machine_bound(self, node: int, k: int) -> int:
        cell = node * self.machines + k
        return self.fronts[cell] + self.pool_work[k] + self.backs[cell]

    def blurred_bound(self, node: int, blur: float) -> float:
        """Also sets `pressure`."""
        m, most, total = self.machines, 0, 0.0
        for k in range(m):
            most = max(most, self.machine_bound(node, k))
        for k in range(m):
            below = (self.machine_bound(node, k) - most) / blur
            self.pressure[k] = self.maths.exp(max(FAINTEST, below))
            total += self.pressure[k]
        for k in range(m):
            self.pressure[k] *= m / total
        return most + blur * self.maths.log(total)

    def end_terms(self, node: int, side: int, left: float) -> float:
        """The other three terms, but for the cushions at `side`, which each child makes anew."""
        m, fronts, backs, row = self.machines, self.fronts, self.backs, node * self.machines
        cushion, leaning, lacks = CUSHION * self.mean_time, 0.0, 0.0
        for k in range(m):
            front_work = self.front_work[row + k]
            back_work = self.loads[k] - self.pool_work[k] - front_work
            leaning += self.machine_weights[k] * (fronts[row + k] - front_work)
            leaning += self.machine_weights[m - 1 - k] * (backs[row + k] - back_work)
            leaning += self.work_prices[k] * (front_work - back_work)
        for cell in range(row + 1, row + m):
            front_lead, back_lead = fronts[cell] - fronts[cell - 1], backs[cell - 1] - backs[cell]
            lack = max(0.0, cushion - (back_lead if side == FRONT else front_lead))
            lacks += lack * lack
        return left * leaning + lacks / cushion

    def price_children(self, node: int, side: int, left: float) -> None:
        """Each child's bound, and in whole numbers what its idle time and cushions add."""
        times, lags, ready, prices = self.pool_times, self.pool_lags, self.ready, self.prices
        m, size, at_front = self.machines, self.padded_size(), side == FRONT
        bounds = self.child_bounds
        near_ends = self.fronts if at_front else self.backs
        scale, cushion = self.price_scale / HEADROOM, int(CUSHION * self.mean_time)
        last_row, counts_last_lag = (m - 1) * self.row_length, int(not at_front)
        for slot in lanes(0, size):
            ready[slot] = counts_last_lag * lags[last_row + slot]
            prices[slot] = 0
            bounds[slot] = 0
        for turn in range(m):
            k = turn if at_front else m - 1 - turn
            near = near_ends[node * m + k]
            rest = self.machine_bound(node, k) - near
            idle_price = int(scale * (self.pressure[k] + left * self.machine_weights[turn]))
            lack_price = int(scale * (1 << FRACTION_BITS) / cushion) if turn > 0 else 0
            row = k * self.row_length
            lag_row = row if at_front else max(k - 1, 0) * self.row_length
            for slot in lanes(0, size):
                start = max(ready[slot], near)
                end = start + times[row + slot]
                lack = max(0, cushion - end + ready[slot])
                lacking = lack * (lack * lack_price >> FRACTION_BITS)
                prices[slot] += (start - near) * idle_price + lacking
                bounds[slot] = max(bounds[slot], start + rest)
                ready[slot] = end + lags[lag_row + slot]
        self.work += (size // 2 + 30) * (m + 4)


def load_blurred_beam(table: LineTable, width: int) -> BlurredBeam:
    work_prices = falling(table, SLOPE)
    return table.load(
        BlurredBeam,
        **makespan_beam_fields(table, width),
        pressure=Zeros(table.machines),
        work_prices=work_prices,
        slopes=[sum(map(mul, work_prices, row)) for row in table.times],
    )
