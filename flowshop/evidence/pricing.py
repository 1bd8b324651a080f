"""Lagrangian prices, as whole numbers."""

from contextlib import closing

from flowshop.evidence.attempt import TOO_WEAK, Argument, Attempt, Shortfall, line
from flowshop.evidence.witnesses import worth
from flowshop.model.result import Result
from flowshop.search.anneal.layout import Layout
from flowshop.search.incumbent import Incumbent
from flowshop.search.prices import Pricing
from flowshop.search.scheduler import Team
from flowshop.verify.facts import Cost, Facts

SCALE = 10**6


def find_prices(result: Result, facts: Facts, goal: Cost) -> Attempt:
    """Whatever bound they give is returned, even below the goal."""
    problem, best = result.problem, Incumbent(0)
    best.offer_made(result.schedule, result.cost)
    pricing, team = Pricing(Layout(problem), best), Team(best, 0, 0)
    if not pricing.applies:
        return Shortfall(TOO_WEAK)
    with closing(pricing.tactic(team)) as tactic:
        for _ in tactic:
            if best.bound >= goal:
                break
            team.lengthen_steps()
            yield
    grain, quotes = pricing.quotes()
    lines = ["by prices", f"slots {grain} {len(quotes[0][2]) if quotes else 1} {SCALE}"]
    for resources, tasks, prices in quotes:
        if max(resources) < problem.machine_count:
            machines = sorted(facts.machine_named[problem.machine_name(k)] + 1 for k in resources)
            whole = (round(SCALE * price) for price in prices)
            lines.append(line("price", [*machines, ":", *(t + 1 for t in tasks), ":", *whole]))
    argument: Argument = worth(facts, lines, goal)
    return argument
