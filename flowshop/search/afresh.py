"""Neighbourhoods only ever improve, so once they stall they begin again from a random order."""

from flowshop.model.precedence import respecting
from flowshop.search.engine.tactics import Learning
from flowshop.search.forms import Forms
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Tactic, Team
from flowshop.search.start import in_order

PATIENCE, GRACE_PER_PAIR = 1.5, 300_000
"""A descent ends at so many times the effort to its last gain, plus some for each pair of jobs."""


def resolving_afresh(
    team: Team, forms: Forms, learning: Learning, best: Incumbent, conflicts: int
) -> Tactic:
    jobs, start = forms.problem.job_count, None
    while True:
        own = Incumbent(best.bound)
        if start:
            own.offer_made(start, start.cost(forms.problem))
        else:
            own.take_schedule(best)
        yield from _descend(team, learning.apart(own).resolving(conflicts), own, best, jobs)
        order = respecting(team.random.sample(range(jobs), jobs), forms.problem.job_arcs)
        start = in_order(forms, order, fills_gaps=True)


def _descend(team: Team, resolving: Tactic, own: Incumbent, best: Incumbent, jobs: int) -> Tactic:
    """It goes over to the best schedule only when another tactic has just improved that."""
    known, spent, gained_at, before = own.cost, 0, 0, team.work
    for share in resolving:
        spent += team.work - before
        best.take_schedule(own)
        if own.cost < known:
            known, gained_at = own.cost, spent
        record = best.cost
        yield share
        before = team.work
        if best.cost < record:
            own.take_schedule(best)
        elif own.found and spent > PATIENCE * gained_at + GRACE_PER_PAIR * jobs**2:
            return
