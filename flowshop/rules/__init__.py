"""The published methods. To add one, write its file and give it a line in RULES."""

from functools import partial

from flowshop.model.errors import InputError
from flowshop.model.explanation import Verdict
from flowshop.model.problem import Problem
from flowshop.model.routed import Routed
from flowshop.rules import johnson, textbook
from flowshop.rules.bolun import adjacent, blocks, chain, constant, spt, transitivity
from flowshop.rules.judging import judge, narrowed, out_of_scope
from flowshop.rules.levin_levner import forest_rule, series_parallel_rule
from flowshop.rules.rule import Answer, Declined, Explain, Fit, Rule
from flowshop.rules.szwarc import (
    akers,
    akers_friedman,
    johnson_3,
    lags,
    middle,
    pairwise,
    pairwise_exact,
    three,
    two_routes,
)
from flowshop.rules.szwarc.akers_friedman import deadlock_ring
from flowshop.rules.szwarc.plane import akers_diagram, akers_path
from flowshop.rules.textbook import cds, gupta, neh, palmer

__all__ = [
    "RULES",
    "Answer",
    "Declined",
    "Rule",
    "akers_diagram",
    "akers_path",
    "attempt",
    "checklist",
    "deadlock_ring",
    "lessons",
    "recognise",
]

RULES: tuple[Rule, ...] = (
    johnson.RULE,
    textbook.FCFS,
    textbook.SPT,
    textbook.WSPT,
    textbook.EDD,
    textbook.MOORE,
    textbook.LAWLER,
    textbook.GILMORE_GOMORY,
    textbook.GONZALEZ_SAHNI,
    akers.RULE,
    lags.RULE,
    forest_rule.RULE,
    series_parallel_rule.RULE,
    constant.RULE,
    spt.RULE,
    johnson_3.RULE,
    middle.RULE,
    two_routes.RULE,
    chain.RULE,
    three.RULE,
    adjacent.RULE,
    pairwise_exact.RULE,
    pairwise.RULE,
    akers_friedman.RULE,
    blocks.RULE,
    transitivity.RULE,
    palmer.RULE,
    gupta.RULE,
    cds.RULE,
    neh.RULE,
    textbook.LPT,
    textbook.SLACK,
    textbook.CRITICAL_RATIO,
)
"""The exact rules in order of preference, then those that prove nothing by themselves."""


def attempt(method_id: str, problem: Problem | Routed) -> Answer | Declined:
    """The named method's answer. It may let jobs overtake, whatever the problem's class."""
    rule = next((rule for rule in RULES if rule.id == method_id), None)
    if rule is None:
        raise InputError(f"There is no method {method_id!r}.")
    verdict = judge(rule, narrowed(problem), named=True)
    return verdict.answer() if isinstance(verdict, Fit) else verdict


def recognise(problem: Problem | Routed) -> Answer | None:
    """The first answer that a rule proves within the problem's class, else the best candidate."""
    candidates, narrow = [], narrowed(problem)
    for rule in RULES:
        is_tried = rule.automatic and (not isinstance(narrow, Routed) or rule.is_exact(narrow))
        if not is_tried or isinstance(verdict := judge(rule, narrow), Declined):
            continue
        answer = verdict.answer()
        if problem.same_order and answer.schedule.common_order is None:
            continue
        covers_class = answer.bound_is_general or problem.same_order
        if covers_class and answer.bound == answer.schedule.cost(problem):
            return answer
        candidates.append(answer)
    return min(candidates, key=lambda answer: answer.schedule.cost(problem), default=None)


def checklist(problem: Problem | Routed) -> tuple[Verdict, ...]:
    """Every rule, with why it applies or does not. What would be slow is skipped, and says so."""
    narrow = narrowed(problem)
    verdicts = ((rule, judge(rule, narrow)) for rule in RULES)
    return tuple(
        Verdict(rule.id, rule.title, isinstance(verdict, Fit), verdict.reason)
        for rule, verdict in verdicts
    )


def lessons(problem: Problem | Routed) -> dict[str, Explain]:
    """What the rules can teach about this problem apart from a schedule, by rule id."""
    narrow = narrowed(problem)
    return {
        rule.id: partial(rule.lesson, narrow)
        for rule in RULES
        if rule.lesson and isinstance(narrow, Routed) and not out_of_scope(rule, narrow)
    }
