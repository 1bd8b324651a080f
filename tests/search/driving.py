"""Ways to drive a whole search, or one tactic, step by step."""

from contextlib import closing
from dataclasses import replace
from itertools import islice

from flowshop.model.result import Result
from flowshop.model.routed import Routed
from flowshop.search import scheduler
from flowshop.search.arrays import fits_kernels
from flowshop.search.forms import Forms
from flowshop.search.incumbent import Incumbent
from flowshop.search.portfolio import improve
from flowshop.search.scheduler import Team, search_by
from flowshop.search.start import as_typed, first_bound, order_as_typed
from tests.certificates import certified, scope_of
from tests.shops import general

MOST_CERTIFIED = 18


def forms_of(problem):
    return Forms(general(problem) if isinstance(problem, Routed) else problem)


def poor_start(problem):
    """The order as typed, if that is a schedule, and a bound that says next to nothing."""
    forms = forms_of(problem)
    best = Incumbent(min(first_bound(forms), forms.problem.cost([0] * problem.job_count)))
    if schedule := as_typed(forms):
        order = tuple(order_as_typed(forms.routed)) if forms.routed else None
        best.offer_made(schedule, schedule.cost(problem), order)
    return best


def steps_of(problem, best, seed=0, role=0):
    return improve(forms_of(problem), best, seed, role)


def searched(problem, steps, seed=0, role=0, best=None):
    best = best or poor_start(problem)
    with closing(steps_of(problem, best, seed, role)) as search:
        for _ in islice(search, steps):
            pass
    return best


def driven(best, tactic, steps, seed=0):
    """Runs `tactic(team)` until `best` is proved, for at most so many steps."""
    team = Team(best, seed, 0)
    with closing(search_by(team.take_turns([scheduler.Entry(tactic(team))], best))) as search:
        for _ in islice(search, steps):
            pass
    return best


def check(problem, best):
    """The best schedule passes the checker, at the cost that was claimed for it. In a small shop,
    a proof must also yield a certificate that the verifier accepts."""
    result = Result(forms_of(problem).problem, best.schedule, best.bound, "any-order", "test")
    assert result.cost == best.cost
    if best.proved and problem.operation_count <= MOST_CERTIFIED and fits_kernels(result.problem):
        certified(replace(result, scope=scope_of(problem)))


def standing(best):
    return best.cost, best.bound, best.work, best.found and best.schedule


def shorten_steps(monkeypatch, effort):
    monkeypatch.setattr(scheduler, "FIRST_EFFORT", effort // 2)
    monkeypatch.setattr(scheduler, "FULL_EFFORT", effort)
