"""Kernel: a shop without waiting as a travelling salesman's distances."""

from itertools import accumulate, chain

from flowshop.search.coupled.table import CoupledTable
from flowshop.wasm import Fields, Ints, Kernel, Zeros, lanes


class Gaps(Kernel):
    """`gap[a * size + b]` is how long after job a starts job b can, if it comes next.

    The last job stands for the plan's start and end, so a tour's length is its makespan.
    """

    size: int
    machines: int
    never: int
    work: int
    gap: Ints
    changeovers: Ints
    row_of: Ints
    starts: Ints  # by machine and job, counted from the job's start
    leaves: Ints

    best_length: int
    best_next: Ints

    def measure_row(self, job: int) -> None:
        gap, size, own = self.gap, self.size, job * self.size
        for k in range(self.machines):
            leave, row = self.leaves[k * size + job], self.row_of[job * self.machines + k]
            starts = k * size
            for other in lanes(0, size):
                need = leave + self.changeovers[row + other] - self.starts[starts + other]
                gap[own + other] = max(gap[own + other], need)
        gap[own + job] = self.never
        self.work += size * self.machines >> 2


def gap_fields(table: CoupledTable) -> Fields:
    starts, leaves = [], []
    for times, lags in zip(table.times, table.lags, strict=True):
        own = list(accumulate(map(sum, zip(times, lags, strict=True)), initial=0))
        starts.append(own[:-1])
        leaves.append([own[k + 1] - (0 if b else lags[k]) for k, b in enumerate(table.blocks)])
    size, nothing = table.jobs + 1, [0] * table.machines
    return {
        "size": size,
        "machines": table.machines,
        "never": table.never,
        "gap": Zeros(size * size),
        "starts": list(chain(*zip(*starts, nothing, strict=True))),
        "leaves": list(chain(*zip(*leaves, nothing, strict=True))),
        "best_next": Zeros(size),
        **table.changeover_fields,
    }
