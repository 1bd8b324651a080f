"""The rules and heuristics that every scheduling course teaches.

The page's first answer needs only the titles of the rules below. So they are declared here, and
each one's file is loaded when a shop is first put to it.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from flowshop.model.routed import Feature, Routed
from flowshop.model.shop import Objective
from flowshop.rules.rule import Declined, Fit, Rule, Wider


def is_one_machine(problem: Routed) -> bool:
    """Whether every job is one operation on the same machine, or group of identical ones."""
    return len(problem.routes[0]) == 1 and problem.is_flow_shop


def _late(method: str, function: str = "check") -> Callable[..., Fit | Declined]:
    def check(*arguments: Any) -> Fit | Declined:
        module = import_module(f"{__name__}.{method.replace('-', '_')}")
        verdict: Fit | Declined = getattr(module, function)(*arguments)
        return verdict

    return check


def _exact_on_one_machine(
    objective: Objective | None, *features: Feature
) -> Callable[[Routed], bool]:
    return lambda problem: (
        problem.objective == objective
        and is_one_machine(problem)
        and problem.features <= set(features)
    )


def _dispatching(
    method: str, title: str, exact_for: Objective | None = None, *also_with: Feature
) -> Rule:
    return Rule(
        method,
        title,
        _late(method),
        objective=None,
        features=frozenset(Feature),
        flow_shops_only=False,
        automatic=exact_for is not None,
        is_exact=_exact_on_one_machine(exact_for, *also_with),
    )


def _one_machine(method: str, title: str, exact_for: Objective, *also_with: Feature) -> Rule:
    return Rule(
        method,
        title,
        _late(method),
        objective=None,
        features=frozenset({Feature.WEIGHTS, *also_with}),
        machines=1,
        is_exact=_exact_on_one_machine(exact_for, *also_with),
    )


def _wide(method: str, title: str, takes: str, machines: int | None = None) -> Rule:
    return Rule(
        method,
        title,
        _late(method),
        flow_shops_only=machines is not None,
        machines=machines,
        is_exact=lambda _: False,
        wider=Wider(frozenset({takes}), _late(method, "check_wider")),
    )


FCFS = _dispatching("fcfs", "First come, first served (FCFS)", "makespan", Feature.RELEASES)
SPT = _dispatching("spt", "Shortest time first (SPT)", "total-completion", Feature.TWINS)
LPT = _dispatching("lpt", "Longest time first (LPT)")
WSPT = _dispatching(
    "wspt", "Least time per weight first (WSPT)", "total-completion", Feature.WEIGHTS
)
EDD = _dispatching("edd", "Earliest due date first (EDD)", "max-lateness")
SLACK = _dispatching("slack", "Least slack first")
CRITICAL_RATIO = _dispatching("critical-ratio", "Least critical ratio first (CR)")
MOORE = _one_machine("moore", "Moore's rule", "late-jobs")
LAWLER = _one_machine("lawler", "Lawler's rule", "max-lateness", Feature.PRECEDENCE)
GILMORE_GOMORY = _wide("gilmore-gomory", "Gilmore and Gomory's rule", "greatest waits", machines=2)
GONZALEZ_SAHNI = _wide("gonzalez-sahni", "Gonzalez and Sahni's rule", "open routes")

DISPATCHING = tuple(rule.id for rule in (FCFS, SPT, LPT, WSPT, EDD, SLACK, CRITICAL_RATIO))
FOR_ONE_MACHINE = (*DISPATCHING, MOORE.id, LAWLER.id)
