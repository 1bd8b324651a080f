"""From a result to the strongest proof that can be made in the time allowed."""

from collections.abc import Callable, Generator
from contextlib import closing, suppress
from dataclasses import replace
from functools import cached_property
from itertools import chain
from math import inf
from time import monotonic

from flowshop.evidence.attempt import (
    TOO_LARGE,
    TOO_SLOW,
    TOO_WEAK,
    Argument,
    Attempt,
    Prover,
    Shortfall,
    line,
)
from flowshop.evidence.certificate import Certificate
from flowshop.evidence.provers import provers
from flowshop.evidence.witnesses import short_arguments
from flowshop.formats.problem_json import dump_problem
from flowshop.model.errors import InputError
from flowshop.model.result import Result, Scope
from flowshop.search.arrays import fits_kernels
from flowshop.search.listing import listing_of
from flowshop.verify.facts import Cost, Facts
from flowshop.verify.lines import FIRST_LINE, MOST_BYTES
from flowshop.verify.reading import read_shop
from flowshop.verify.work import BreachError
from flowshop.wasm import Workspace

# The shares of the time left: for the whole claim, and then for each lower goal.
WHOLE_SHARE = 0.7
RUNG_SHARE = 0.4
FIRST_STRIDE = 8


def made(result: Result, seconds: float, on_step: Callable[[], object] = tuple) -> Certificate:
    """`on_step` is called after each short slice of work. Raises InputError if the files of the
    problem and the result cannot tell the verifier what they must."""
    steps = _making(result, seconds)
    try:
        while True:
            next(steps)
            on_step()
    except StopIteration as done:
        certificate: Certificate = done.value
    except BreachError as breach:
        raise InputError(f"No certificate can be made for this shop. {breach}") from None
    if not fits_kernels(result.problem) and not certificate.check():
        raise InputError("No certificate can be made, as the shop's times have too many digits.")
    return certificate


def _making(result: Result, seconds: float) -> Generator[None, None, Certificate]:
    deadline, problem = monotonic() + seconds, dump_problem(result.shop)
    case = _Case(result, problem, result.scope)
    may_narrow = result.scope == "any-order" and result.problem.same_order
    yield from case.try_whole(deadline, WHOLE_SHARE / (1 + may_narrow))
    if may_narrow and not case.is_complete:
        narrow = _Case(result, problem, "same-order")
        yield from narrow.try_whole(deadline, WHOLE_SHARE)
        if narrow.is_complete:
            return narrow.certificate(case.reason)
    yield from case.climb(deadline)
    return case.certificate(case.reason)


class _Case:
    """The best argument so far for one class of schedules. None can show more than `_most`."""

    def __init__(self, result: Result, problem_text: str, scope: Scope) -> None:
        self._result, self._problem_text, self._scope = result, problem_text, scope
        problem = result.problem
        steps = (step for job in result.shop.jobs for step in job.operations)
        self._running = {
            number: task.begun[1]
            for number, (task, step) in enumerate(zip(problem.tasks, steps, strict=True), 1)
            if task.begun and step.actual and step.actual.end is None
        }
        shop, same_order = read_shop(problem_text), scope == "same-order"
        self._facts = Facts(shop, problem.objective, same_order, problem.tick, self._running)
        self._goal = self._most = inf if result.conflict else result.bound
        self._best, self.reason = Argument(-inf, []), TOO_WEAK

    @property
    def is_complete(self) -> bool:
        return self._best.bound >= self._goal

    def try_whole(self, deadline: float, share: float) -> Generator[None]:
        for argument in short_arguments(self._facts, self._result, self._goal):
            self._best = max(self._best, argument, key=lambda each: each.bound)
            if self.is_complete:
                return
            yield
        if self._has_prices:
            yield from self._try_prices(deadline)
        for prover in () if self.is_complete else self._provers:
            yield from self._try(prover, self._goal, deadline, share)
            if self.is_complete:
                return

    @property
    def _has_prices(self) -> bool:
        result = self._result
        return not self._facts.is_peak and bool(result.found) and fits_kernels(result.problem)

    def climb(self, deadline: float) -> Generator[None]:
        """Show ever higher bounds. One that is out of reach puts a ceiling on the later ones."""
        reason, divisor = self.reason, FIRST_STRIDE if self.reason != TOO_WEAK else 1
        while self._best.bound < self._most < inf and monotonic() < deadline:
            goal = self._best.bound + max(1, (self._most - self._best.bound) // divisor)
            yield from self._try(self._provers[0], goal, deadline, RUNG_SHARE)
            divisor = max(2, divisor // 2) if self._best.bound >= goal else FIRST_STRIDE // 2
        self.reason = reason

    def _try(self, prover: Prover, goal: Cost, deadline: float, share: float) -> Generator[None]:
        outcome = yield from _within(prover(goal), deadline, share)
        if isinstance(outcome, Argument):
            if (
                sum(map(len, outcome.lines)) + len(outcome.lines)
                < MOST_BYTES - len(self._head(goal)) - 9
            ):
                self._best = outcome
                return
            outcome = TOO_LARGE
        self.reason = outcome.reason
        self._most = goal - 1 if outcome.most is None else outcome.most

    def _try_prices(self, deadline: float) -> Generator[None]:
        from flowshop.evidence.pricing import find_prices, price_backlog

        for find in (find_prices, price_backlog):
            if self.is_complete:
                return
            with suppress(BreachError):
                attempt = find(self._result, self._facts, self._goal)
                outcome = yield from _within(attempt, deadline, RUNG_SHARE)
                if isinstance(outcome, Argument):
                    self._best = max(self._best, outcome, key=lambda each: each.bound)

    @cached_property
    def _provers(self) -> list[Prover]:
        return provers(self._result, self._facts)

    @cached_property
    def _ties(self) -> str:
        problem, schedule = self._result.problem, self._result.found
        if schedule is None or not problem.has_instant_tasks:
            return ""
        return line("ties", (task + 1 for task in listing_of(problem, schedule).sequence))

    def _head(self, bound: Cost) -> str:
        problem, running = self._result.problem, self._running
        lines = [
            FIRST_LINE,
            f"tick {problem.tick}",
            f"bound {'none' if bound == inf else problem.exact_cost(int(bound))}",
            line("running", chain.from_iterable(running.items())) if running else "",
            self._ties,
        ]
        return "\n".join(filter(None, lines))

    def certificate(self, reason: str) -> Certificate:
        result, bound = self._result, min(self._best.bound, self._goal)
        proof = "\n".join([self._head(bound), *self._best.lines, "end\n"])
        certified = result
        if not self.is_complete:
            certified = replace(result, bound=int(bound), conflict=None, explain=tuple)
        elif self._scope != result.scope:
            certified = replace(result, scope=self._scope)
        note = None if certified is result else _note(result, certified, reason)
        return Certificate(certified, self._problem_text, proof, note)


def _within(attempt: Attempt, deadline: float, share: float) -> Attempt:
    """The attempt gets this share of the time that is left."""
    until = monotonic() + share * (deadline - monotonic())
    with closing(Workspace()) as workspace, closing(attempt):
        while monotonic() < until:
            try:
                with workspace.in_use():
                    next(attempt)
            except StopIteration as done:
                outcome: Argument | Shortfall = done.value
                return outcome
            yield
    return TOO_SLOW


def _note(claimed: Result, certified: Result, reason: str) -> str:
    show = claimed.problem.show_cost
    if claimed.scope != certified.scope:
        shown, whole = "covers only schedules with one job order", "all schedules"
    else:
        shown = f"shows only a bound of {show(certified.bound)}"
        whole = "the search's finding that no schedule exists"
        if not claimed.conflict:
            kind = "optimum" if claimed.status == "optimal" else "bound"
            whole = f"the search's {kind} of {show(claimed.bound)}"
    return f"The certificate {shown}. There is none for {whole}, as {reason}."
