"""A schedule: where and when each operation runs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from flowshop.model.question import Question, Rows

Visit = tuple[int, int]
"""An operation, as (job, step)."""

Queues = tuple[tuple[tuple[Visit, ...], ...], ...]
"""[machine][unit] lists the visits that one of a machine's identical units serves, in turn."""


@dataclass(frozen=True)
class Schedule:
    """`starts` and `ends`, in ticks, and the chosen `machines` are indexed [job][step].

    The queues are kept because times alone do not order operations that take none. A visit that
    uses two of a crew stands in two of its queues, and an outside machine has as many queues as
    it has jobs at once. `walks` gives the steps of each open route in the order taken.
    """

    starts: Rows
    ends: Rows
    machines: Rows
    queues: Queues
    walks: Mapping[int, tuple[int, ...]] = field(default_factory=dict, hash=False)

    @cached_property
    def completions(self) -> list[int]:
        """When each job ends. One that ended before the start counts as finished at 0."""
        return [max(0, *row) for row in self.ends]

    def step_after(self, visit: Visit) -> int | None:
        """The step that the job takes next."""
        job, step = visit
        walk = self.walks.get(job, range(len(self.starts[job])))
        place = walk.index(step) + 1
        return walk[place] if place < len(walk) else None

    def cost(self, question: Question) -> int:
        return question.cost(self.completions)

    @cached_property
    def common_order(self) -> tuple[int, ...] | None:
        """The job order, if all jobs take one route and every machine on it keeps that order."""
        route = self.machines[0]
        if self.walks or len(set(route)) < len(route) or len(set(self.machines)) > 1:
            return None
        if any(len(self.queues[machine]) > 1 for machine in route):
            return None
        orders = {tuple([job for job, _ in self.queues[machine][0]]) for machine in route}
        order = orders.pop()
        return order if not orders and len(order) == len(self.machines) else None
