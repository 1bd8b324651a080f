"""One solve in progress: the rules first, then the search, and at last a checked result."""

import json
from dataclasses import astuple, replace
from functools import partial
from time import monotonic
from typing import TYPE_CHECKING, Any

from flowshop import rules
from flowshop.model.collector import collector_paused
from flowshop.model.errors import InputError, MethodError
from flowshop.model.explanation import Step
from flowshop.model.problem import Problem
from flowshop.model.result import Conflict, Result, Scope
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_order
from flowshop.search.explanation import bound_steps, no_schedule_steps, search_steps
from flowshop.search.forms import Forms
from flowshop.search.incumbent import NO_COST, Incumbent
from flowshop.search.start import first_bound, offer_plain_orders

if TYPE_CHECKING:
    from flowshop.search.scheduler import Search

SEARCH = "search"
METHODS = {rule.id: rule.title for rule in rules.RULES} | {SEARCH: "Search"}


class Run:
    """The library, the command, the page and its workers all drive this.

    `role` tells a worker of the page apart from the others; `workers` counts threads.
    """

    @collector_paused()
    def __init__(
        self,
        problem: Problem,
        method: str | None = None,
        seed: int = 0,
        role: int = 0,
        *,
        workers: int = 1,
    ) -> None:
        self.method, self.seed, self._role, self._workers = method, seed, role, workers
        self._searches = method in (None, SEARCH)
        self._search: Search | None = None
        self._result: Result | None = None
        self._conflict: Conflict | None = None
        self._forms = forms = Forms(problem)
        self._answer = answer = _ask_rules(forms, method)
        is_settled = (
            answer and answer.bound_is_general and answer.bound == answer.schedule.cost(problem)
        )
        self._general_bound = -NO_COST if is_settled else first_bound(forms)
        self.best = best = Incumbent(self._general_bound)
        if answer is not None:
            self._take_answer(answer)
        elif forms.routed is None:
            self._look_for_obvious_reason()
        if self._searches and not best.proved:
            offer_plain_orders(forms, best)

    @property
    def problem(self) -> Problem:
        return self._forms.problem

    @property
    def rank(self) -> float:
        """Of two runs of one problem, the lower has the schedule to keep."""
        return self.best.cost

    @property
    def finished(self) -> bool:
        """Whether more steps are of no use."""
        return not self._searches or (self.best.found and self.best.proved)

    def step(self) -> None:
        """A few hundredths of a second of search. The first step also compiles kernels."""
        if self.finished:
            return
        if self.best.proved and self._conflict is None:
            self._name_all_demands()
        if self._search is None:
            self._search = self._start_search()
        if next(self._search, SEARCH) is not None:
            self._searches = self.best.proved and self._conflict is None
            self.close()

    def advance(self, seconds: float) -> None:
        deadline = monotonic() + seconds
        while not self.finished and monotonic() < deadline:
            self.step()

    def close(self) -> None:
        """Free the search's kernels and threads at once. The best so far stays."""
        if self._search is not None:
            self._search.close()
        self._search = None

    def snapshot(self) -> str:
        """The best so far as JSON, for another run of the same problem to `absorb`."""
        best = self.best
        news = {"cost": best.cost, "bound": best.bound, "order": best.order}
        if best.found and best.order is None:
            schedule = best.schedule
            times = schedule.starts, schedule.ends, schedule.machines, schedule.queues
            return json.dumps(news | {"schedule": [*times, list(schedule.walks.items())]})
        return json.dumps(news | {"conflict": self._conflict and astuple(self._conflict)})

    def absorb(self, snapshot: str) -> None:
        news, routed = json.loads(snapshot), self._forms.routed
        if routed and (order := news["order"]):
            self.best.offer(news["cost"], partial(schedule_in_order, routed, order), tuple(order))
        elif "schedule" in news:
            self.best.offer(news["cost"], partial(schedule_from_lists, news["schedule"]))
        self.best.raise_bound(news["bound"])
        if conflict := news.get("conflict"):
            self._take_conflict(Conflict(conflict[0], tuple(conflict[1])))

    @collector_paused()
    def result(self) -> Result:
        """The best so far, checked."""
        best, known, forms = self.best, self._result, self._forms
        if not best.found:
            return self._no_schedule()
        if known and known.found and (known.cost, known.bound) == (best.cost, best.bound):
            return known
        answer = self._answer if self._answer and self._answer.schedule is best.schedule else None
        if known and known.found and known.cost == best.cost:
            schedule = known.schedule
        else:
            schedule = best.schedule if answer else _tidied(forms, best.schedule)
            best.offer_made(schedule, schedule.cost(self.problem))
        self._result = Result(
            self.problem,
            schedule,
            best.bound,
            scope_of(forms, best.cost, self._general_bound),
            answer.method if answer else SEARCH,
            partial(_explanation, forms, schedule, best.bound, answer),
        )
        return self._result

    def _no_schedule(self) -> Result:
        if self.best.proved and self._conflict is None:
            self._name_all_demands()
        scope = scope_of(self._forms, NO_COST, self._general_bound)
        explain = partial(no_schedule_steps, self._conflict)
        return Result(self.problem, None, self.best.bound, scope, SEARCH, explain, self._conflict)

    def _take_answer(self, answer: rules.Answer) -> None:
        routed, schedule, same_order = self._forms.routed, answer.schedule, _class_of(answer)
        if not self._searches and same_order not in (None, self.problem.same_order):
            self._forms = Forms(replace(self.problem, same_order=bool(same_order)))
        self.best.offer_made(schedule, schedule.cost(self.problem))
        if answer.bound is not None:
            if answer.bound_is_general:
                self._general_bound = max(self._general_bound, answer.bound)
            suffices = routed is not None and routed.common_order_suffices
            if answer.bound_is_general or self.problem.same_order or suffices:
                self.best.raise_bound(answer.bound)

    def _look_for_obvious_reason(self) -> None:
        from flowshop.search.obvious import obvious_reason

        if reason := obvious_reason(self.problem):
            self.best.bound = self._general_bound = NO_COST
            self._name_all_demands(reason)

    def _name_all_demands(self, reason: str | None = None) -> None:
        """No schedule exists. Further steps will narrow down the demands that are to blame."""
        from flowshop.search.conflict import conflict_of
        from flowshop.search.demands import demands_of

        self._take_conflict(conflict_of(demands_of(self.problem.shop), reason))

    def _take_conflict(self, conflict: Conflict) -> None:
        if self._conflict is None:
            self.close()
        if self._conflict is None or len(conflict.demands) < len(self._conflict.demands):
            self._conflict = conflict

    def _start_search(self) -> "Search":
        # A shop that a rule solves needs neither the searches nor the kernel compiler.
        from flowshop.search.portfolio import improve
        from flowshop.search.scheduler import Team, search_by

        if self._conflict is not None:
            from flowshop.search.conflict import narrowing

            team = Team(self.best, self.seed, self._role)
            return search_by(narrowing(team, self.problem, self._take_conflict))
        if self._workers == 1:
            return improve(self._forms, self.best, self.seed, self._role)
        from flowshop.search.threads import improve_in_threads  # The page has no threads.

        return improve_in_threads(self._forms, self.best, self.seed, self._workers)


def scope_of(forms: Forms, cost: int, general_bound: int) -> Scope:
    """The class that a result covers: the problem's own, or the wider one where that follows."""
    suffices = forms.routed is not None and forms.routed.common_order_suffices
    has_one_queue = len(forms.problem.tasks_of(0)) == 1 or forms.problem.job_count == 1
    # What history has settled of the one order is among the links that every bound reads.
    is_general = general_bound >= cost and not any(task.begun for task in forms.problem.tasks)
    is_wide = not forms.problem.same_order or suffices or has_one_queue or is_general
    return "any-order" if is_wide else "same-order"


def _ask_rules(forms: Forms, method: str | None) -> rules.Answer | None:
    if method is None:
        return rules.recognise(forms.narrowest)
    if method == SEARCH:
        return None
    if method not in METHODS:
        raise InputError(f"There is no method {method!r}. Use one of: {', '.join(METHODS)}.")
    outcome = rules.attempt(method, forms.narrowest)
    if isinstance(outcome, rules.Declined):
        raise MethodError(f"{method} gives no schedule here: {outcome.reason}", outcome.explain())
    return outcome


def _class_of(answer: rules.Answer) -> bool | None:
    """A named method answers in its own class of schedules: with one order, without, or either."""
    if answer.schedule.common_order is None:
        return False
    return True if answer.bound is not None and not answer.bound_is_general else None


def _tidied(forms: Forms, schedule: Schedule) -> Schedule:
    """Where all machines keep one order, no job may pass another into idle time."""
    if forms.problem.same_order:
        return schedule
    from flowshop.search.anneal.tidy import tidied

    return tidied(forms.layout, schedule)


def schedule_from_lists(lists: list[Any]) -> Schedule:
    def frozen(item: Any) -> Any:
        return tuple(map(frozen, item)) if isinstance(item, list) else item

    starts, ends, machines, queues, walks = frozen(lists)
    return Schedule(starts, ends, machines, queues, dict(walks))


def _explanation(
    forms: Forms, schedule: Schedule, bound: int, answer: rules.Answer | None
) -> tuple[Step, ...]:
    steps = answer.explain() if answer else search_steps(forms, schedule)
    if answer and answer.bound == bound:
        return steps
    return steps + bound_steps(forms, schedule.cost(forms.problem), bound)
