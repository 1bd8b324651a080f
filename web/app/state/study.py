"""What the tabs find out about one problem. Each part is worked out once, when first wanted."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from flowshop import rules
from flowshop.model.errors import MethodError
from flowshop.model.explanation import Step, Verdict
from flowshop.model.problem import Problem
from flowshop.model.result import Result
from flowshop.model.routed import Routed
from flowshop.run import Run
from flowshop.search.forms import Forms
from flowshop.views.headline import plain_costs
from web.app.state.work import Work

if TYPE_CHECKING:
    from flowshop.course.comparison import Rival
    from flowshop.model.changes import Changes
    from flowshop.promise import Enquiry
    from flowshop.rules.optima import Optima

LESSON = "lesson:"


class Study:
    def __init__(self, problem: Problem, work: Work | None = None) -> None:
        self.problem, self.work = problem, work
        self.enquiry: Enquiry | None = None
        self.is_enquiring = False
        self._changes: tuple[Result, Changes] | None = None
        self._forms = Forms(problem)
        self._explained: dict[str, tuple[Step, ...]] = {}
        self._optima: dict[int, Optima] = {}

    @property
    def routed(self) -> Routed | None:
        return self._forms.routed

    @property
    def has_plan(self) -> bool:
        return self.work is not None and self.work.current is not None

    @property
    def is_planners(self) -> bool:
        return self.has_plan or self.problem.shop.is_planners

    def changes(self, result: Result) -> "Changes":
        """Beside the current plan."""
        from flowshop.model.changes import Changes

        assert self.work is not None
        assert self.work.current is not None
        if self._changes is None or self._changes[0] is not result:
            self._changes = result, Changes(self.work.current.plan, result.problem, result.schedule)
        return self._changes[1]

    @cached_property
    def plain_costs(self) -> dict[str, int]:
        """Once there is a current plan, that is what a new one is measured against."""
        return {} if self.has_plan else plain_costs(self._forms)

    @cached_property
    def checklist(self) -> tuple[Verdict, ...]:
        return rules.checklist(self._forms.narrowest)

    @cached_property
    def rivals(self) -> "list[Rival]":
        from flowshop.course.comparison import rivals

        return rivals(self.problem)

    @cached_property
    def optimum(self) -> Result | None:
        """If that is quick to find. It is wanted where the answer is a named heuristic's."""
        from flowshop.course.optimum import quick_optimum

        return quick_optimum(self.problem)

    def optima(self, best: Result, effort: int) -> "Optima":
        from flowshop.course.optimum import all_optimal

        if effort not in self._optima:
            self._optima[effort] = all_optimal(best, effort)
        return self._optima[effort]

    @cached_property
    def lessons(self) -> dict[str, Callable[[], tuple[Step, ...]]]:
        return rules.lessons(self._forms.narrowest)

    def explain(self, topic: str) -> tuple[Step, ...]:
        """The steps of a method by its id, or of its lesson."""
        if topic not in self._explained:
            self._explained[topic] = self._steps(topic)
        return self._explained[topic]

    def _steps(self, topic: str) -> tuple[Step, ...]:
        method = topic.removeprefix(LESSON)
        if method != topic and method in self.lessons:
            return self.lessons[method]()
        try:
            return Run(self.problem, method).result().steps
        except MethodError as error:
            return error.steps  # The first of them says why.
