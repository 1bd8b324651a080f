"""The best schedule and the best bound so far, shared by all the tactics on one problem."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

from flowshop.model.hours import MOST_TICK_BITS
from flowshop.model.schedule import Schedule
from flowshop.search.notices import Noticeboard

NO_COST = 1 << (3 * MOST_TICK_BITS)
"""The cost of having no schedule. As a bound, it says that none exists."""


@dataclass
class Incumbent:
    """No schedule of the problem's class costs less than `bound`.

    A schedule is made only when someone asks for it, as most are beaten before then. `order` is
    set if the best schedule is that of a job order, timed as early as it allows. `work` counts the
    searches' effort, to compare the speed of two hosts. `notices` go to and from other workers.
    """

    bound: int
    cost: int = NO_COST
    make: Callable[[], Schedule] | None = None
    order: tuple[int, ...] | None = None
    work: int = 0
    notices: Noticeboard = field(default_factory=Noticeboard, compare=False, repr=False)

    @property
    def found(self) -> bool:
        return self.make is not None

    @property
    def proved(self) -> bool:
        return self.bound >= self.cost

    @property
    def schedule(self) -> Schedule:
        assert self.make is not None
        return self.make()

    def offer(
        self, cost: int, make: Callable[[], Schedule], order: tuple[int, ...] | None = None
    ) -> None:
        """`make` must not read a kernel, which will have moved on or be gone."""
        if cost < self.cost:
            self.cost, self.make, self.order = cost, cache(make), order

    def offer_made(
        self, schedule: Schedule, cost: int, order: tuple[int, ...] | None = None
    ) -> None:
        self.offer(cost, lambda: schedule, order)

    def raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, bound)

    def take_schedule(self, other: "Incumbent") -> None:
        if other.cost < self.cost:
            self.cost, self.make, self.order = other.cost, other.make, other.order

    def take(self, other: "Incumbent") -> None:
        """Keep whatever is better in another incumbent of the same problem."""
        self.take_schedule(other)
        self.raise_bound(other.bound)
