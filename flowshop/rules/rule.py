"""What a rule is, and what it may reply."""

from collections.abc import Callable
from dataclasses import dataclass

from flowshop.model.explanation import Step
from flowshop.model.problem import Problem
from flowshop.model.routed import Feature, Routed
from flowshop.model.schedule import Schedule
from flowshop.model.shop import Objective

Steps = tuple[Step, ...]
Explain = Callable[[], Steps]


@dataclass(frozen=True)
class Answer:
    """A rule's schedule, and the bound that the rule itself proves, if any.

    The bound holds for all schedules if `bound_is_general`, else for those with one job order.
    """

    method: str
    schedule: Schedule
    bound: int | None
    bound_is_general: bool
    explain: Explain


@dataclass(frozen=True)
class Declined:
    """Why a rule gives no schedule, in the user's names and numbers, and what it can still show."""

    reason: str
    explain: Explain = tuple


@dataclass(frozen=True)
class Fit:
    """Why a rule applies. The schedule is built on demand, as a checklist does not need it."""

    reason: str
    answer: Callable[[], Answer]


class TooSlowError(Exception):
    """A rule would need more work than its caller allows."""


@dataclass
class Effort:
    """The elementary steps still allowed. Rules that can be slower than sorting pay from it."""

    left: int

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise TooSlowError


@dataclass(frozen=True)
class Wider:
    """How a rule opts in to shops that `Routed` refuses.

    `takes` names what it can handle, in the words of `beyond_routes`. Its `check` gets the whole
    problem, and beside it the outline: the routes and times without those things.
    """

    takes: frozenset[str]
    check: Callable[[Problem, Routed, Effort], Fit | Declined]


@dataclass(frozen=True)
class Rule:
    """A method and the problems that it understands. `check` never sees any other problem.

    `machines` asks for a flow shop of just so many. An `automatic` rule is tried when no method
    is named, and then gets `patience` times the usual effort. If it proves its answer on only some
    of the problems that it takes, `is_exact` tells which, and it is tried on those alone.
    A `lesson` explains the rule's idea on any problem that it understands, without a schedule.
    """

    id: str
    title: str
    check: Callable[[Routed, Effort], Fit | Declined]
    objective: Objective | None = "makespan"
    features: frozenset[Feature] = frozenset()
    flow_shops_only: bool = True
    machines: int | None = None
    automatic: bool = True
    patience: int = 1
    lesson: Callable[[Routed], Steps] | None = None
    is_exact: Callable[[Routed], bool] = lambda _: True
    wider: Wider | None = None

    def optimal(
        self, problem: Routed, schedule: Schedule, explain: Explain, *, among_all: bool = True
    ) -> Answer:
        """An answer that a theorem proves best: among all schedules, or among common orders."""
        general = among_all or problem.common_order_suffices
        return Answer(self.id, schedule, schedule.cost(problem), general, explain)

    def candidate(self, schedule: Schedule, explain: Explain, bound: int | None = None) -> Answer:
        """An answer that is proved only if it reaches a bound, which holds for all schedules."""
        return Answer(self.id, schedule, bound, bound is not None, explain)
