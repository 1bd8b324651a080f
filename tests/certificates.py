"""Certificates in tests: making them, and offering the verifier a bare claim."""

import json
from fractions import Fraction

import flowshop
from flowshop.formats.problem_json import dump_problem
from flowshop.verify.certificate import check
from flowshop.verify.facts import Facts
from flowshop.verify.reading import read_shop


def certified(result):
    """The certificate for all that the result claims, which the verifier has accepted."""
    certificate = flowshop.certify(result, time_limit=60)
    assert certificate.note is None, dump_problem(result.shop)
    finding = certificate.check()
    assert finding.holds, f"{finding}\n{dump_problem(result.shop)}"
    return certificate


def certify_bound(problem, bound):
    """A search's bound, without its schedule."""
    certified(flowshop.Result(problem, None, bound, scope_of(problem), "search"))


def argument_of(proof):
    return proof.partition("\nby ")[2].partition("\n")[0]


def scope_of(problem):
    return "same-order" if problem.same_order else "any-order"


def with_bound(proof, bound):
    first, tick, _, rest = proof.split("\n", 3)
    return f"{first}\n{tick}\nbound {bound}\n{rest}"


def claims(problem, proof, bound, problem_text=None):
    """What the verifier says of this bound. It comes with no schedule to give a lie away."""
    result = {"format": 1, "objective": problem.objective, "scope": scope_of(problem)}
    result |= {"status": "unknown", "value": None, "lower_bound": float(bound), "order": None}
    text = problem_text or dump_problem(problem.shop)
    return check(text, json.dumps(result | {"operations": []}), with_bound(proof, bound))


def facts_of(problem, parts_of_a_tick=1):
    ends = {n: t.begun[1] * parts_of_a_tick for n, t in enumerate(problem.tasks, 1) if t.begun}
    tick = Fraction(problem.tick, parts_of_a_tick)
    shop = read_shop(dump_problem(problem.shop))
    return Facts(shop, problem.objective, problem.same_order, tick, ends)


def outcome_of(attempt):
    while True:
        try:
            next(attempt)
        except StopIteration as done:
            return done.value
