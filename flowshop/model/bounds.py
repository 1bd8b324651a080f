"""Quick lower bounds that hold for every schedule, whatever the shop's features.

Each ignores some constraints (changeovers, "after", all machines but one), which can only lower
the optimum. The searches raise them further.
"""

from dataclasses import dataclass
from fractions import Fraction

from flowshop.model.routed import Routed


@dataclass(frozen=True)
class MachineBound:
    """Some job needs `head` to reach the machine, the machine needs `work`, and `tail` remains."""

    machine: int
    head: int
    work: int
    tail: int

    @property
    def total(self) -> int:
        return self.head + self.work + self.tail


def lower_bound(problem: Routed) -> int:
    """No schedule of any class costs less."""
    alone = problem.cost(unhindered_completions(problem))
    if problem.objective in ("makespan", "max-lateness"):
        return max(alone, *(bound.total for bound in machine_bounds(problem)))
    if problem.objective == "total-completion":
        return max(alone, _weighted_completion_bound(problem))
    return alone


def unhindered_completions(problem: Routed) -> list[int]:
    """When each job would end if it never had to queue."""
    rows = zip(problem.releases, problem.times, problem.lags, strict=True)
    return [release + sum(times) + sum(lags) for release, times, lags in rows]


def machine_bounds(problem: Routed) -> list[MachineBound]:
    """For the makespan; or for the lateness, where tails count up to the due date."""
    heads: list[list[int]] = [[] for _ in problem.counts]
    tails: list[list[int]] = [[] for _ in problem.counts]
    loads = [0] * problem.machine_count
    for job, end in enumerate(unhindered_completions(problem)):
        due = 0 if problem.objective == "makespan" else problem.dues[job]
        if due is None:
            continue
        head = problem.releases[job]
        steps = zip(problem.routes[job], problem.times[job], problem.lags[job], strict=True)
        for machine, time, lag in steps:
            heads[machine].append(head)
            tails[machine].append(end - head - time - due)
            loads[machine] += time
            head += time + lag
    return [
        MachineBound(machine, min(heads[machine]), -(-loads[machine] // count), min(tails[machine]))
        for machine, count in enumerate(problem.counts)
        if heads[machine]
    ]


def _weighted_completion_bound(problem: Routed) -> int:
    """On one machine alone, least time per weight first is best (Smith's rule)."""
    ends = unhindered_completions(problem)
    alone = problem.cost(ends)
    # Per machine and job: when the job can first arrive, its work there, and its earliest leaving.
    stays: list[dict[int, tuple[int, int, int]]] = [{} for _ in problem.counts]
    for job, head in enumerate(problem.releases):
        steps = zip(problem.routes[job], problem.times[job], problem.lags[job], strict=True)
        for machine, time, lag in steps:
            arrives, work, _ = stays[machine].get(job, (head, 0, 0))
            stays[machine][job] = arrives, work + time, head + time
            head += time + lag
    best = alone
    for count, visitors in zip(problem.counts, stays, strict=True):
        if count == 1 and visitors:
            best = max(best, alone + _least_delay(visitors, problem.weights))
    return best


def _least_delay(stays: dict[int, tuple[int, int, int]], weights: tuple[int, ...]) -> int:
    def time_per_weight(job: int) -> int | Fraction:
        work, weight = stays[job][1], weights[job]
        return work if weight == 1 else Fraction(work, weight)

    clock = min(arrives for arrives, _, _ in stays.values())
    delay = 0
    for job in sorted((job for job in stays if weights[job]), key=time_per_weight):
        _, work, leaves = stays[job]
        clock += work
        delay += weights[job] * (clock - leaves)
    return delay
