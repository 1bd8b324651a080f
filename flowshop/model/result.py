"""The answer: a checked schedule and how good it is, or why there is none."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property, partial
from typing import Literal, get_args

from flowshop.model.collector import collector_paused
from flowshop.model.errors import CheckError, NoScheduleError
from flowshop.model.explanation import Step
from flowshop.model.given import NOTHING
from flowshop.model.numbers import plain
from flowshop.model.problem import UNLIMITED, Problem
from flowshop.model.schedule import Schedule
from flowshop.model.shop import Objective, Shop
from flowshop.verify.schedules import checked_value
from flowshop.verify.work import BreachError

Scope = Literal["same-order", "any-order"]
Status = Literal["optimal", "feasible", "infeasible", "unknown"]

Stance = Literal["calmest", "calm", "best"]
"""How close a new plan stays to an earlier one."""
STANCES: tuple[Stance, ...] = get_args(Stance)
KEEP = "keep"
"""The method of a result that does."""

WHAT_TO_TRY = (
    "No schedule was found in the time allowed, and none was ruled out. Search for longer, or "
    "loosen a deadline, a pin or a greatest wait. A due date in place of a deadline always gives "
    "a plan, and shows how late the job would be."
)


@dataclass(frozen=True)
class Conflict:
    """Why no schedule exists: in one sentence, and as the demands that cannot all hold."""

    reason: str
    demands: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class ScheduledOperation:
    """One operation in the user's names and numbers.

    `unit` counts from 1 among identical machines, and `uses` gives the units of each further
    resource likewise. The clock times need a calendar.
    """

    job: str
    machine: str
    start: int | float
    end: int | float
    unit: int = 1
    start_clock: datetime | None = None
    end_clock: datetime | None = None
    uses: Mapping[str, tuple[int, ...]] = field(default=NOTHING, hash=False)
    name: str = ""
    notes: Mapping[str, str] = field(default=NOTHING, hash=False)


@dataclass(frozen=True, repr=False)
class Result:
    """What was `found` has passed the checker, and no schedule in `scope` beats the bound.

    If nothing was found, a `conflict` proves that `scope` holds no schedule.
    """

    problem: Problem
    found: Schedule | None
    bound: int
    scope: Scope
    method: str
    explain: Callable[[], tuple[Step, ...]] = field(default=tuple, compare=False)
    conflict: Conflict | None = None

    @collector_paused()
    def __post_init__(self) -> None:
        problem = self.problem
        if self.found is None:
            return
        try:
            value = checked_value(problem.shop, self.found, problem.tick, problem.objective)
        except BreachError as breach:
            raise CheckError(str(breach)) from None
        if value != problem.exact_cost(self.cost):
            raise CheckError(f"The checker finds the value {value}, not {self.value}.")
        if self.bound > self.cost or self.conflict:
            raise CheckError(f"The bound {self.lower_bound} is above the value {self.value}.")
        if problem.same_order and self.job_order is None:
            raise CheckError("The machines do not keep one order.")

    @property
    def schedule(self) -> Schedule:
        """For code that needs one. Raises NoScheduleError if none was found."""
        if self.found is None:
            raise NoScheduleError(self.reason)
        return self.found

    @cached_property
    def cost(self) -> int:
        """The value in the problem's whole units, as `bound` is."""
        return self.schedule.cost(self.problem)

    @property
    def job_order(self) -> tuple[int, ...] | None:
        return self.found.common_order if self.found else None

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
    def value(self) -> int | float | None:
        return plain(self.problem.exact_cost(self.cost)) if self.found else None

    @property
    def lower_bound(self) -> int | float | None:
        return None if self.conflict else plain(self.problem.exact_cost(self.bound))

    @property
    def status(self) -> Status:
        if self.found is None:
            return "infeasible" if self.conflict else "unknown"
        return "optimal" if self.bound == self.cost else "feasible"

    @property
    def reason(self) -> str | None:
        """Why there is no schedule, or what to try. None if there is one."""
        if self.found is not None:
            return None
        return self.conflict.reason if self.conflict else WHAT_TO_TRY

    @property
    def demands(self) -> tuple[str, ...]:
        """The demands that cannot all hold, if the shop is infeasible."""
        return self.conflict.demands if self.conflict else ()

    @property
    def order(self) -> list[str] | None:
        """The job names in the order that all machines keep, or None if there is no such order."""
        return None if self.job_order is None else list(map(self.problem.job_name, self.job_order))

    @cached_property
    def operations(self) -> tuple[ScheduledOperation, ...]:
        """All operations, job by job, each job's as they are listed."""
        if self.found is None:
            return ()
        problem, shop, schedule = self.problem, self.shop, self.found
        units: dict[tuple[int, int, int], tuple[int, ...]] = {}
        for machine, queues in enumerate(schedule.queues):
            if problem.resources[machine].capacity not in (1, UNLIMITED):
                for unit, queue in enumerate(queues, 1):
                    for visit in queue:
                        units[machine, *visit] = (*units.get((machine, *visit), ()), unit)
        operations = []
        for job, step in problem.visits:
            machine = schedule.machines[job][step]
            start = problem.exact_time(schedule.starts[job][step])
            end = problem.exact_time(schedule.ends[job][step])
            began = shop.clock(start)
            ended = began if end == start else shop.clock(end, ending=True)
            given = shop.jobs[job].operations[step]
            uses = {
                name: units.get((shop.machine_index[name], job, step), (1,)) for name in given.uses
            }
            operations.append(
                ScheduledOperation(
                    problem.job_name(job),
                    problem.machine_name(machine),
                    plain(start),
                    plain(end),
                    units.get((machine, job, step), (1,))[0],
                    began,
                    ended,
                    uses or NOTHING,
                    given.name,
                    given.notes,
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
