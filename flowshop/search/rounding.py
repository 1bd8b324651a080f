"""Times with too many digits for a kernel, rounded so that bounds stay true.

Times and weights round down and due dates up, so no schedule costs more in the rounded problem
than in the real one. Its bounds therefore carry over, but its proofs do not.
"""

from dataclasses import dataclass, replace

from flowshop.model.problem import Changeovers, Problem, Rows

COST_BITS = 50
_WEIGHT_BITS = 24


@dataclass(frozen=True)
class Rounded:
    """One unit of this problem's cost is `cost_factor` units of the real one's."""

    problem: Problem
    cost_factor: int


def fits_kernels(problem: Problem) -> bool:
    return max(1, problem.horizon) * sum(problem.weights) < 1 << COST_BITS


def rounded(problem: Problem) -> Rounded:
    per_weight = (sum(problem.weights) >> _WEIGHT_BITS) + 1
    weights = tuple(weight // per_weight for weight in problem.weights)
    per_tick = (problem.horizon * max(1, sum(weights)) >> (COST_BITS - 1)) + 1

    def down(rows: Rows) -> Rows:
        return tuple(tuple(ticks // per_tick for ticks in row) for row in rows)

    coarse = replace(
        problem,
        times=down(problem.times),
        lags=down(problem.lags),
        releases=down((problem.releases,))[0],
        dues=tuple(None if due is None else -(-due // per_tick) for due in problem.dues),
        weights=weights,
        changeovers=tuple(
            table and Changeovers(table.kinds, down(table.times)) for table in problem.changeovers
        ),
    )
    return Rounded(coarse, per_weight * (1 if problem.objective == "late-jobs" else per_tick))
