"""What is asked about a shop, and in which units: the part that every form of a problem has."""

from collections.abc import Sequence
from dataclasses import dataclass

from flowshop.model.hours import Hours
from flowshop.model.numbers import Number, show, simplest
from flowshop.model.shop import Objective, Shop

Rows = tuple[tuple[int, ...], ...]

DUE_OBJECTIVES = ("total-tardiness", "max-lateness", "late-jobs")
SUM_OBJECTIVES = ("total-completion", "total-tardiness", "late-jobs")

FORBIDDEN = -1


@dataclass(frozen=True)
class Changeovers:
    """One machine's changeover ticks, or FORBIDDEN. Jobs that behave alike on it share a kind."""

    kinds: tuple[int, ...]
    times: Rows
    first: tuple[int, ...]

    def between(self, before: int | None, after: int) -> int:
        """For two jobs, or for the machine's first."""
        row = self.first if before is None else self.times[self.kinds[before]]
        return row[self.kinds[after]]


@dataclass(frozen=True)
class Question:
    """Jobs and machines are positions in the shop, and times are whole ticks of plan time.

    `weights` are whole multiples of `weight_unit`, and all 1 unless the objective is a sum.
    `dues` are all None unless the objective reads them. If lateness is not counted in plan time,
    `due_hours` counts it, and `dues` are on its count.
    """

    shop: Shop
    objective: Objective
    same_order: bool
    tick: Number
    dues: tuple[int | None, ...]
    due_hours: Hours | None
    weights: tuple[int, ...]
    weight_unit: Number

    @property
    def job_count(self) -> int:
        return len(self.weights)

    def cost(self, completions: Sequence[int]) -> int:
        """The objective's value, in whole units, when the jobs end at these ticks."""
        if self.objective == "makespan":
            return max(completions)
        if self.objective == "total-completion":
            return sum(weight * end for weight, end in zip(self.weights, completions, strict=True))
        ends = map(self.counted, completions)
        lateness = [
            (weight, end - due)
            for weight, end, due in zip(self.weights, ends, self.dues, strict=True)
            if due is not None
        ]
        if self.objective == "max-lateness":
            return max(late for _, late in lateness)
        if self.objective == "total-tardiness":
            return sum(weight * late for weight, late in lateness if late > 0)
        return sum(weight for weight, late in lateness if late > 0)

    def counted(self, end: int) -> int:
        """A job's end, on the count that `dues` are on."""
        return self.due_hours.worked(end) if self.due_hours else end

    def exact_time(self, ticks: int) -> Number:
        """Ticks as the user's number."""
        return simplest(ticks * self.tick)

    def exact_cost(self, cost: int) -> Number:
        """A value of `cost` as the user's number."""
        tick = 1 if self.objective == "late-jobs" else self.tick
        return simplest(cost * tick * self.weight_unit)

    def show_time(self, ticks: int) -> str:
        return show(self.exact_time(ticks))

    def show_cost(self, cost: int) -> str:
        return show(self.exact_cost(cost))

    def job_name(self, job: int) -> str:
        return self.shop.jobs[job].name

    def machine_name(self, machine: int) -> str:
        return self.shop.machines[machine].name
