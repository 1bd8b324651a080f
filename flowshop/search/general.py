"""The tactics for any shop but a plain flow shop or job shop."""

from flowshop.search import dense, traits
from flowshop.search.anneal.rounds import Annealing
from flowshop.search.anneal.tasks import PEAK
from flowshop.search.backlog import backlog_bound
from flowshop.search.bounds import lower_bound
from flowshop.search.coupled.lineup import coupled_tactic
from flowshop.search.coupled.table import coupled_table
from flowshop.search.flow import sets
from flowshop.search.forms import Forms
from flowshop.search.gains import Gains
from flowshop.search.incumbent import Incumbent
from flowshop.search.pricing import Pricing
from flowshop.search.scheduler import FULL_EFFORT, Entry, Tactic, Team
from flowshop.search.shares import HEAD_START, Rivalry, exact_entries
from flowshop.search.tabu import flexible, tardiness
from flowshop.search.tabu.improve import Relinking

ANNEALING, FLOWING_ANNEALING = Rivalry(0.15, 0.03, 8.0), Rivalry(8.0, 0.5, 8.0)
"""The annealing beside a tabu search: in general, and where all jobs flow one way."""

SETS_SHARE = 2.0


def general_entries(team: Team, forms: Forms, best: Incumbent) -> list[Entry]:
    problem, routed = forms.problem, forms.routed
    wait = HEAD_START if len(problem.tasks) <= traits.FEW_TASKS and team.role == 0 else 0
    if routed and forms.layout.shape == PEAK:
        best.raise_bound(lower_bound(problem))  # The first bound of routes is a plainer one.
    gains = Gains(team, best)
    table = coupled_table(problem)
    if table and (not table.is_rigid or table.jobs <= traits.MOST_TOUR_JOBS):
        leader = coupled_tactic(team, table, best)
        if problem.job_count > traits.MOST_COUPLED_JOBS:
            return [Entry(leader)]
    else:
        leader = _local_search(team, forms, best)
    entries = [Entry(gains.watch(leader, gains.leader), wait)]
    if routed and tardiness.handles(routed) and routed.job_count <= traits.MOST_KICKED_JOBS:
        kicking = gains.watch(tardiness.kicking(team, routed, best), gains.leader)
        entries.append(Entry(kicking, wait + 2 * HEAD_START))
    if team.role == 0 and routed and routed.same_order and routed.job_count <= sets.MOST_JOBS:
        layers = sets.all_sets(team, forms.layout, routed, best, SETS_SHARE)
        entries.append(Entry(layers, HEAD_START - wait))  # It needs a good limit, unless small.
        return entries + exact_entries(team, forms, best, gains, HEAD_START)
    return entries + exact_entries(team, forms, best, gains)


def _local_search(team: Team, forms: Forms, best: Incumbent) -> Tactic:
    """The annealing, unless this kind of shop has a search that beats it."""
    problem = forms.problem
    if len(problem.tasks) in traits.DENSE_TASKS and dense.handles(problem):
        return dense.dense_schedules(team, problem, best)
    if flexible.handles(problem) and traits.has_few_options(problem):
        return _tabu_and_annealing(team, forms, best)
    return _annealing(team, forms, best)


def _tabu_and_annealing(team: Team, forms: Forms, best: Incumbent) -> Tactic:
    """Where all jobs flow one way, only moving whole jobs helps, and the tabu search stalls."""
    gains, network = Gains(team, best), flexible.FlexibleNetwork(forms.problem, best.bound)
    rivalry = FLOWING_ANNEALING if traits.flows_one_way(forms.problem) else ANNEALING
    tabu = gains.watch(Relinking(team, network, best).tactic(), gains.leader)
    rival = rivalry.watch(_annealing(team, forms, best), gains)
    return team.take_turns([Entry(tabu), Entry(rival, HEAD_START / rivalry.usual)], best)


def _annealing(team: Team, forms: Forms, best: Incumbent) -> Tactic:
    """With the prices, which bound sums and tell it which jobs to have on time."""
    pricing = Pricing(forms.layout, best)
    worths = pricing.worths if pricing.guides else None
    entries = [Entry(Annealing(team, best, forms.layout, worths).tactic())]
    if pricing.guides or (pricing.applies and team.role == 0):
        entries.append(Entry(pricing.tactic(team), FULL_EFFORT))
    is_long = not pricing.applies or forms.problem.job_count >= traits.MANY_JOBS
    has_closed_time = len(forms.problem.calendars) > 1
    if team.role == 0 and forms.layout.shape != PEAK and (is_long or has_closed_time):
        entries.append(Entry(backlog_bound(team, forms, best), FULL_EFFORT))
    yield from team.take_turns(entries, best)
