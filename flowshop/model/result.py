"""The answer: a checked schedule, and how good it is."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property, partial
from typing import Literal

from flowshop.model.checker import checked_value
from flowshop.model.errors import CheckError
from flowshop.model.explanation import Step
from flowshop.model.numbers import plain
from flowshop.model.problem import Problem
from flowshop.model.schedule import Schedule
from flowshop.model.shop import Objective, Shop

Scope = Literal["same-order", "any-order"]


def scope_of(problem: Problem, cost: int, general_bound: int) -> Scope:
    """The class that a result covers: the problem's own, or the wider one where that follows."""
    wide = not problem.same_order or problem.common_order_suffices or general_bound >= cost
    return "any-order" if wide else "same-order"


@dataclass(frozen=True, slots=True)
class ScheduledOperation:
    """One operation in the user's names and numbers.

    `unit` counts from 1 among identical machines. The clock times need a calendar.
    """

    job: str
    machine: str
    start: int | float
    end: int | float
    unit: int = 1
    start_clock: datetime | None = None
    end_clock: datetime | None = None


@dataclass(frozen=True, repr=False)
class Result:
    """A schedule that has passed the checker, and a bound that no schedule in `scope` beats."""

    problem: Problem
    schedule: Schedule
    bound: int
    scope: Scope
    method: str
    explain: Callable[[], tuple[Step, ...]] = field(default=tuple, compare=False)

    def __post_init__(self) -> None:
        problem = self.problem
        value = checked_value(problem.shop, self.schedule, problem.tick, problem.objective)
        if value != problem.exact_cost(self.cost):
            raise CheckError(f"The checker finds the value {value}, not {self.value}.")
        if self.bound > self.cost:
            raise CheckError(f"The bound {self.lower_bound} is above the value {self.value}.")
        if problem.same_order and self.job_order is None:
            raise CheckError("The machines do not keep one order.")

    @cached_property
    def cost(self) -> int:
        """The value in the problem's whole units, as `bound` is."""
        return self.schedule.cost(self.problem)

    @cached_property
    def job_order(self) -> tuple[int, ...] | None:
        return self.schedule.common_order(self.problem)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The explanation, made when first asked for."""
        return self.explain()

    @property
    def shop(self) -> Shop:
        return self.problem.shop

    @property
    def objective(self) -> Objective:
        return self.problem.objective

    @property
    def value(self) -> int | float:
        return plain(self.problem.exact_cost(self.cost))

    @property
    def lower_bound(self) -> int | float:
        return plain(self.problem.exact_cost(self.bound))

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return "optimal" if self.bound == self.cost else "feasible"

    @property
    def order(self) -> list[str] | None:
        """The job names in the order that all machines keep, or None if there is no such order."""
        return None if self.job_order is None else list(map(self.problem.job_name, self.job_order))

    @cached_property
    def operations(self) -> tuple[ScheduledOperation, ...]:
        """All operations, job by job, each job's in route order."""
        problem, shop = self.problem, self.shop
        unit_of = {
            visit: unit
            for units in self.schedule.queues
            for unit, queue in enumerate(units[1:], 2)
            for visit in queue
        }
        operations = []
        for index, job in enumerate(shop.jobs):
            for step, ticks in enumerate(self.schedule.starts[index]):
                start = problem.exact_time(ticks)
                end = problem.exact_time(ticks + problem.times[index][step])
                began = shop.clock(start)
                ended = began if end == start else shop.clock(end, ending=True)
                machine, unit = job.operations[step].machine, unit_of.get((index, step), 1)
                operations.append(
                    ScheduledOperation(
                        job.name, machine, plain(start), plain(end), unit, began, ended
                    )
                )
        return tuple(operations)

    def __getstate__(self) -> dict[str, object]:
        """A rule's `explain` is a closure, which pickle cannot carry, so carry its steps."""
        return vars(self) | {"explain": partial(tuple, self.steps)}

    def __repr__(self) -> str:
        return (
            f"<Result {self.objective}={self.value} lower_bound={self.lower_bound} "
            f"{self.status} {self.scope} method={self.method}>"
        )
