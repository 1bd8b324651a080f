"""The tactics that improve a job shop's schedule."""

from functools import partial

from flowshop.model.routed import Routed
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Entry, Tactic, Team
from flowshop.search.tabu.fixed import FixedNetwork
from flowshop.search.tabu.improve import Relinking
from flowshop.search.tabu.lateness import as_makespan
from flowshop.search.tabu.preemptive import raise_to_preemptive_bound
from flowshop.search.tabu.reheating import can_anneal, overtaking


def job_shop_tactic(team: Team, problem: Routed, best: Incumbent) -> Tactic:
    if problem.objective == "max-lateness":
        return as_makespan(problem, best, partial(_shorten, team))
    return _shorten(team, problem, best)


def _shorten(team: Team, problem: Routed, best: Incumbent) -> Tactic:
    network = FixedNetwork(problem)
    yield from raise_to_preemptive_bound(network, best)
    yield 1.0
    entries = [Entry(Relinking(team, network, best).tactic())]
    if can_anneal(network):
        entries.append(Entry(overtaking(team, network, best)))
    yield from team.take_turns(entries, best)
