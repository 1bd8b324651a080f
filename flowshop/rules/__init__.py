"""The published methods. To add one, write its file and give it a line in RULES."""

from functools import partial

from flowshop.model.errors import InputError
from flowshop.model.explanation import Verdict
from flowshop.model.problem import Problem
from flowshop.model.routed import Routed
from flowshop.rules import (
    akers,
    akers_friedman,
    bolun_adjacent,
    bolun_blocks,
    bolun_chain,
    bolun_constant,
    bolun_spt,
    bolun_transitivity,
    cds,
    gupta,
    johnson,
    johnson_3,
    levin_levner,
    levin_levner_sp,
    neh,
    palmer,
    szwarc_lags,
    szwarc_middle,
    szwarc_pairwise,
    szwarc_pairwise_exact,
    szwarc_three,
    szwarc_two_routes,
)
from flowshop.rules.akers_friedman import deadlock_ring
from flowshop.rules.dispatch import judge, narrowed, out_of_scope
from flowshop.rules.plane import akers_diagram, akers_path
from flowshop.rules.rule import Answer, Declined, Explain, Fit, Rule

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
    akers.RULE,
    szwarc_lags.RULE,
    levin_levner.RULE,
    levin_levner_sp.RULE,
    bolun_constant.RULE,
    bolun_spt.RULE,
    johnson_3.RULE,
    szwarc_middle.RULE,
    szwarc_two_routes.RULE,
    bolun_chain.RULE,
    szwarc_three.RULE,
    bolun_adjacent.RULE,
    szwarc_pairwise_exact.RULE,
    szwarc_pairwise.RULE,
    akers_friedman.RULE,
    bolun_blocks.RULE,
    bolun_transitivity.RULE,
    palmer.RULE,
    gupta.RULE,
    cds.RULE,
    neh.RULE,
)
"""The exact rules in order of preference, then those that prove nothing by themselves."""


def attempt(method_id: str, problem: Problem | Routed) -> Answer | Declined:
    """The named method's answer. It may let jobs overtake, whatever the problem's class."""
    rule = next((rule for rule in RULES if rule.id == method_id), None)
    if rule is None:
        raise InputError(f"There is no method {method_id!r}.")
    verdict = judge(rule, narrowed(problem), named=True)
    return verdict.answer() if isinstance(verdict, Fit) else verdict


def recognise(problem: Routed) -> Answer | None:
    """The first answer that a rule proves within the problem's class, else the best candidate."""
    candidates = []
    for rule in RULES:
        if not rule.automatic or isinstance(verdict := judge(rule, problem), Declined):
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
