"""Lagrangian prices, as whole numbers. Their bound is returned even if it is below the goal."""

from contextlib import closing

from flowshop.evidence.attempt import TOO_WEAK, Attempt, Shortfall, line
from flowshop.evidence.witnesses import worth
from flowshop.model.result import Result
from flowshop.search import backlog
from flowshop.search.anneal.layout import Layout
from flowshop.search.incumbent import Incumbent
from flowshop.search.pricing import Pricing
from flowshop.search.scheduler import Team
from flowshop.verify.facts import Cost, Facts
from flowshop.wasm import slowdown

SCALE = 10**6
BACKLOG_SCALE = 10**15
"""Those prices are for a tick of work, and so far smaller."""

SLICE = 5_000_000


def find_prices(result: Result, facts: Facts, goal: Cost) -> Attempt:
    problem, best = result.problem, Incumbent(0)
    best.offer_made(result.schedule, result.cost)
    pricing, team = Pricing(Layout(problem), best), Team(best, 0, 0)
    if not pricing.applies or facts.skips_pauses:
        return Shortfall(TOO_WEAK)
    with closing(pricing.tactic(team)) as tactic:
        for _ in tactic:
            if best.bound >= goal:
                break
            team.lengthen_steps()
            yield
    lines = ["by prices", f"slots {pricing.grain} {pricing.slots} {SCALE}"]
    quotes = [[round(SCALE * price) for price in row] for row in pricing.quotes()]
    for group, prices in zip(pricing.groups, quotes, strict=False):
        if machines := _numbers(result, facts, group.resources):
            lines.append(
                line("price", [*machines, ":", *(t + 1 for t in group.work), ":", *prices])
            )
    for (first, second), prices in zip(pricing.links, quotes[len(pricing.groups) :], strict=True):
        if any(prices):
            lines.append(line("link", [first + 1, second + 1, ":", *prices]))
    return worth(facts, lines, goal)


def price_backlog(result: Result, facts: Facts, goal: Cost) -> Attempt:
    kernel, grain, groups = backlog.load_backlog(Layout(result.problem))
    while kernel.trials < backlog.TRIALS and kernel.bound <= goal - 1:
        kernel.improve(SLICE // slowdown())
        yield
    slots, prices = backlog.MOMENTS, kernel.best_price[:]
    lines = ["by backlog", f"slots {grain} {slots} {BACKLOG_SCALE}"]
    for row, group in enumerate(groups):
        if machines := _numbers(result, facts, group.resources):
            whole = (round(BACKLOG_SCALE * price) for price in prices[row * (slots + 1) :][:slots])
            lines.append(line("price", [*machines, ":", *whole]))
    return worth(facts, lines, goal)


def _numbers(result: Result, facts: Facts, resources: frozenset[int]) -> list[int]:
    """As the verifier counts machines. A job with an open route is none."""
    names = (result.problem.machine_name(k) for k in resources if k < result.problem.machine_count)
    return sorted(facts.machine_named[name] + 1 for name in names)
