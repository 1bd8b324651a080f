"""Runs one rule, after declining for it every problem that it has not declared."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from flowshop.model.explanation import Step
from flowshop.model.numbers import counted
from flowshop.model.problem import Problem
from flowshop.model.routed import Feature, Routed, beyond_routes, outline, routed
from flowshop.model.text import listed
from flowshop.rules import board
from flowshop.rules.rule import Declined, Effort, Fit, Rule, TooSlowError

# A step costs CPython about 0.2 microseconds, so these are some 0.1 s and some 20 s.
_QUICK_STEPS = 400_000
_PATIENT_STEPS = 100_000_000
_STEPS_PER_INPUT = 10
"""Added for each operation and arc, so that a few passes over a shop are never too slow."""


@dataclass(frozen=True)
class Wide:
    """A problem that `Routed` refuses, and what it has `beyond` routes."""

    problem: Problem
    beyond: list[str]


def narrowed(problem: Problem | Routed) -> Routed | Wide:
    if isinstance(problem, Routed):
        return problem
    return routed(problem) or Wide(problem, beyond_routes(problem))


def judge(rule: Rule, problem: Routed | Wide, *, named: bool = False) -> Fit | Declined:
    """Whether the rule applies. One that the user has `named` may take its time."""
    if isinstance(problem, Routed):
        verdict = _checked(rule, rule.check, problem, named)
    else:
        takes = rule.wider.takes if rule.wider else frozenset()
        ignored = [words for words in problem.beyond if words not in takes]
        if ignored or rule.wider is None:
            verdict = Declined(_would_ignore(ignored))
        else:
            check = partial(rule.wider.check, problem.problem)
            verdict = _checked(rule, check, outline(problem.problem), named)
    if isinstance(verdict, Fit):
        return verdict
    title = f"{rule.title}: no schedule"
    return replace(verdict, explain=lambda: (Step(title, verdict.reason), *verdict.explain()))


def _checked(
    rule: Rule, check: Callable[[Routed, Effort], Fit | Declined], problem: Routed, named: bool
) -> Fit | Declined:
    if reason := out_of_scope(rule, problem):
        return Declined(reason)
    size = problem.operation_count + len(problem.arcs)
    allowed = _STEPS_PER_INPUT * size + (_PATIENT_STEPS if named else rule.patience * _QUICK_STEPS)
    try:
        return check(problem, Effort(allowed))
    except TooSlowError:
        jobs = counted(problem.job_count, "job")
        shop = f"{jobs} with {problem.operation_count:,} operations"
        if named:
            return Declined(f"It would take too long on {shop}.")
        return Declined(f"Skipped, as it is slow on {shop}. Choose it as the method to run it.")


def out_of_scope(rule: Rule, problem: Routed) -> str | None:
    """What the problem has that the rule has not declared, if anything."""
    if rule.flow_shops_only and not problem.is_flow_shop:
        return f"It needs one route for all jobs, each machine once, but {_odd_route(problem)}."
    stages = len(problem.routes[0])
    if rule.machines and rule.machines != stages:
        return (
            f"It needs exactly {counted(rule.machines, 'machine')}, and this shop has {stages:,}."
        )
    if rule.objective not in (None, problem.objective):
        return f"It serves the objective {rule.objective}, not {problem.objective}."
    ignored = [feature.value for feature in Feature if feature in problem.features - rule.features]
    return _would_ignore(ignored) if ignored else None


def _would_ignore(features: list[str]) -> str:
    return f"It would ignore that this shop has {listed(features)}."


def _odd_route(problem: Routed) -> str:
    def route(job: int) -> str:
        machines = board.shortened(problem.routes[job], problem.machine_name)
        return f"job {problem.job_name(job)} visits {machines}"

    odd = next((j for j, other in enumerate(problem.routes) if other != problem.routes[0]), None)
    return route(0) if odd is None else f"{route(0)} and {route(odd)}"
