"""The best schedule and the best bound so far, shared by all the searches of one problem."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flowshop.model.problem import Problem
from flowshop.model.schedule import (
    Queues,
    Schedule,
    Visit,
    schedule_from_queues,
    schedule_in_order,
)

Search = Iterator[None]
"""A search works for some 10 to 30 ms, reports to its incumbent, and yields.

The work in a step is counted, never clocked, so a seed and a number of steps repeat a run.
Between steps another worker may have improved the incumbent. A search may end only when the
incumbent is proved; its driver may drop it at any yield.
"""


@dataclass(frozen=True)
class Plan:
    """A schedule without its times, cheap to keep and to send: an order, or else queues."""

    order: tuple[int, ...] | None = None
    queues: Queues = ()

    @staticmethod
    def of_queues(queues: Sequence[Sequence[Sequence[Visit]]]) -> "Plan":
        return Plan(
            queues=tuple(
                tuple(tuple([(job, step) for job, step in queue]) for queue in units)
                for units in queues
            )
        )

    def schedule(self, problem: Problem) -> Schedule:
        if self.order is not None:
            return schedule_in_order(problem, self.order)
        return schedule_from_queues(problem, self.queues)


@dataclass
class Incumbent:
    """`cost` is that of `plan`. No schedule of the problem's class costs less than `bound`.

    Where the problem keeps one order on all machines, `plan` is always an order.
    `work` counts the searches' inner iterations, to compare the speed of two hosts.
    """

    plan: Plan
    cost: int
    bound: int
    work: int = 0

    @property
    def proved(self) -> bool:
        return self.bound >= self.cost

    def offer(self, plan: Plan, cost: int) -> None:
        if cost < self.cost:
            self.plan, self.cost = plan, cost

    def raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, bound)

    def take(self, other: "Incumbent") -> None:
        """Keep whatever is better in another incumbent of the same problem."""
        self.offer(other.plan, other.cost)
        self.raise_bound(other.bound)
