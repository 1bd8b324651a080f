"""The one entry to solving: the rules first, then the search."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from time import monotonic

from flowshop import rules
from flowshop.model.bounds import lower_bound
from flowshop.model.collector import collector_paused
from flowshop.model.errors import InputError, MethodError
from flowshop.model.explanation import Step
from flowshop.model.numbers import plain
from flowshop.model.problem import Problem
from flowshop.model.result import Result, scope_of
from flowshop.model.schedule import Schedule
from flowshop.model.shop import Objective, Shop
from flowshop.search.explanation import bound_steps, search_steps
from flowshop.search.incumbent import Incumbent, Plan, Search
from flowshop.search.portfolio import improve
from flowshop.search.start import first_incumbent

SEARCH = "search"
METHODS = {rule.id: rule.title for rule in rules.RULES} | {SEARCH: "Search"}

DEFAULT_TIME_LIMIT = 10.0
MAX_WORKERS = 64


@dataclass(frozen=True)
class Progress:
    """Where a running search stands."""

    value: int | float
    lower_bound: int | float
    seconds: float


def solve(
    shop: Shop,
    *,
    method: str | None = None,
    objective: Objective | None = None,
    time_limit: float | None = None,
    any_order: bool | None = None,
    seed: int = 0,
    workers: int = 1,
    step_limit: int | None = None,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """The best schedule found, with a bound on how good any can be. Stops early on a proof.

    The time limit is 10 seconds, unless a `step_limit` stands in for the clock; with one worker
    such a run repeats exactly. `on_progress` is called between steps, and may return True to stop.

    >>> from flowshop import flow_shop
    >>> solve(flow_shop([[3, 2], [1, 4]]))
    <Result makespan=7 lower_bound=7 optimal any-order method=johnson>
    """
    began = monotonic()
    _check_arguments(shop, time_limit, seed, workers, step_limit)
    time_limit = seconds_allowed(time_limit, step_limit)
    run = Run(Problem.of(shop, objective, any_order), method, seed, workers=workers)
    # Timing and checking the last schedule takes about as long as preparing the first.
    deadline = began + time_limit - min(monotonic() - began, time_limit / 4)
    steps = 0
    try:
        while not run.finished and steps != step_limit and monotonic() < deadline:
            run.step()
            steps += 1
            if on_progress is not None:
                value, bound = map(run.problem.exact_cost, (run.best.cost, run.best.bound))
                if on_progress(Progress(plain(value), plain(bound), monotonic() - began)) is True:
                    break
    finally:
        run.close()
    return run.result()


def seconds_allowed(time_limit: float | None, step_limit: int | None) -> float:
    if time_limit is not None:
        return time_limit
    return DEFAULT_TIME_LIMIT if step_limit is None else inf


def compare(problem: Problem) -> list[Result]:
    """The result of every rule and heuristic that applies."""
    results = []
    for verdict in rules.checklist(problem):
        if verdict.applies:
            with suppress(MethodError):
                results.append(Run(problem, verdict.method).result())
    return results


class Run:
    """One solve in progress. The library, the command, the page and its workers all drive this.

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
        self._answer = answer = _ask_rules(problem, method)
        self.problem = problem if self._searches or not answer else _class_of(problem, answer)
        self._general_bound = lower_bound(problem)
        self._answer_plan: Plan | None = None
        if answer is None:
            self.best = first_incumbent(problem, self._general_bound)
            return
        if answer.bound is not None and answer.bound_is_general:
            self._general_bound = max(self._general_bound, answer.bound)
        order = answer.schedule.common_order(problem)
        self._answer_plan = Plan(order) if order else Plan(queues=answer.schedule.queues)
        self.best = Incumbent(self._answer_plan, answer.schedule.cost(problem), self._general_bound)
        if answer.bound is not None and (self.problem.same_order or problem.common_order_suffices):
            self.best.raise_bound(answer.bound)
        if not self.finished:
            self.best.take(first_incumbent(problem, self._general_bound))

    @property
    def finished(self) -> bool:
        """Whether more steps are of no use."""
        return not self._searches or self.best.proved

    def step(self) -> None:
        """A few hundredths of a second of search. The first step also compiles kernels."""
        if self.finished:
            return
        if self._search is None:
            self._search = self._start_search()
        try:
            next(self._search)
        except StopIteration:
            self._searches = False

    def advance(self, seconds: float) -> None:
        deadline = monotonic() + seconds
        while not self.finished and monotonic() < deadline:
            self.step()

    def close(self) -> None:
        """Let go of the search's memory and threads. The best so far stays."""
        if self._search is not None and hasattr(self._search, "close"):
            self._search.close()
        self._search = None

    def snapshot(self) -> str:
        """The best so far as JSON, for another run of the same problem to `absorb`."""
        best = self.best
        return json.dumps([best.cost, best.bound, best.plan.order, best.plan.queues])

    def absorb(self, snapshot: str) -> None:
        cost, bound, order, queues = json.loads(snapshot)
        if cost < self.best.cost:
            self.best.offer(Plan.of_queues(queues) if order is None else Plan(tuple(order)), cost)
        self.best.raise_bound(bound)

    @collector_paused()
    def result(self) -> Result:
        """The best so far, checked."""
        best, known = self.best, self._result
        if known and (known.cost, known.bound) == (best.cost, best.bound):
            return known
        answer = self._answer if best.plan is self._answer_plan else None
        if known and known.cost == best.cost:
            schedule = known.schedule
        else:
            schedule = answer.schedule if answer else best.plan.schedule(self.problem)
        self._result = Result(
            self.problem,
            schedule,
            best.bound,
            scope_of(self.problem, best.cost, self._general_bound),
            answer.method if answer else SEARCH,
            partial(_explanation, self.problem, schedule, best.bound, answer),
        )
        return self._result

    def _start_search(self) -> Search:
        if self._workers == 1:
            return improve(self.problem, self.best, self.seed, self._role)
        from flowshop.search.threads import improve_in_threads  # The page has no threads.

        return improve_in_threads(self.problem, self.best, self.seed, self._workers)


def _ask_rules(problem: Problem, method: str | None) -> rules.Answer | None:
    if method is None:
        return rules.recognise(problem)
    if method == SEARCH:
        return None
    if method not in METHODS:
        raise InputError(f"There is no method {method!r}. Use one of: {', '.join(METHODS)}.")
    outcome = rules.attempt(method, problem)
    if isinstance(outcome, rules.Declined):
        raise MethodError(f"{method} gives no schedule here: {outcome.reason}", outcome.explain())
    return outcome


def _class_of(problem: Problem, answer: rules.Answer) -> Problem:
    """A named method answers in its own class of schedules, whichever was asked for."""
    if answer.schedule.common_order(problem) is None:
        return replace(problem, same_order=False)
    if answer.bound is not None and not answer.bound_is_general:
        return replace(problem, same_order=True)
    return problem


def _explanation(
    problem: Problem, schedule: Schedule, bound: int, answer: rules.Answer | None
) -> tuple[Step, ...]:
    steps = answer.explain() if answer else search_steps(problem, schedule)
    if answer and answer.bound == bound:
        return steps
    return steps + bound_steps(problem, schedule.cost(problem), bound)


def _check_arguments(
    shop: object, time_limit: float | None, seed: int, workers: int, step_limit: int | None
) -> None:
    if not isinstance(shop, Shop):
        raise InputError(
            f"solve needs a Shop, not a {type(shop).__name__}. "
            "Make one with read, parse, flow_shop or job_shop."
        )
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"The time limit is {time_limit}, but it must be 0 seconds or more.")
    if not 0 <= seed < 2**31:
        raise InputError(f"The seed is {seed}, but it must be from 0 to {2**31 - 1}.")
    if not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"The number of workers is {workers}, but it must be 1 to {MAX_WORKERS}.")
    if step_limit is not None and step_limit < 0:
        raise InputError(f"The step limit is {step_limit}, but it cannot be negative.")
