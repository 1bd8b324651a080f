"""Which tactics search a coupled flow shop."""

from flowshop.search.coupled import tours
from flowshop.search.coupled.greedy import load_coupled_greedy
from flowshop.search.coupled.table import CoupledTable
from flowshop.search.coupled.waste import KEY_MASK, WasteBeam, load_waste_beam
from flowshop.search.flow.crew import Crew
from flowshop.search.flow.improving import iterated_greedy
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Entry, Tactic, Team

JOBS_PER_BEAM_SHARE = 100
MOST_BEAM_SHARE = 3.0
"""Beside 1 for the iterated greedy, which does better than a beam only on short orders."""

MOST_LINKS = 4_000_000
"""A beam keeps one for each of its nodes, in each layer."""

FIRST_PASSES = 40
PASSES_A_WIDTH = 6
"""Many narrow passes teach the prices cheaply. Then the width doubles after every few."""

PRICE_STEP = 0.06
STEP_DECAY = 0.9
STEEPNESS = 10
"""A pass raises its last job's price by this part of a job's mean waste, less at each width.

Earlier jobs gain by their place, as a fraction, to this power: only the last were left over."""

MOST_KEPT = 8
"""A pass keeps up to so many jobs at each end of the best order. Waste misjudges the ends."""


def coupled_tactic(team: Team, table: CoupledTable, best: Incumbent) -> Tactic:
    if table.is_rigid:
        return tours.Tours(team, table, best).tactic()
    crew = Crew(team, table, best)
    greedy = iterated_greedy(crew, 1.0, load_coupled_greedy(table))
    return team.take_turns([Entry(greedy), Entry(_beams(crew, table))], best)


def _beams(crew: Crew, table: CoupledTable) -> Tactic:
    keys = [crew.random.randrange(KEY_MASK) for _ in range(table.jobs)]
    worths = list(map(float, table.lengths))
    width, passes, step = 2, FIRST_PASSES, PRICE_STEP
    while True:
        beam = load_waste_beam(table, width, keys)
        beam.seed(crew.team.new_seed())
        for _ in range(passes):
            yield from _one_pass(crew, beam, worths, step)
        del beam  # Its memory goes before the next is claimed.
        if 2 * width * table.jobs <= MOST_LINKS:
            width, step = 2 * width, step * STEP_DECAY
        passes = PASSES_A_WIDTH


def _one_pass(crew: Crew, beam: WasteBeam, worths: list[float], step: float) -> Tactic:
    table, most_kept = crew.table, min(MOST_KEPT, crew.table.jobs // 4)
    first = crew.random.randint(0, most_kept)
    stop = table.jobs - crew.random.randint(0, most_kept)
    beam.given[:], beam.free_from, beam.free_to = crew.best_order, first, stop
    beam.worth[:] = worths
    beam.begin()
    while not beam.finished:
        crew.step(beam)
        yield min(MOST_BEAM_SHARE, table.jobs / JOBS_PER_BEAM_SHARE)
    waste = (beam.last_cost * table.machines - sum(table.lengths)) / table.jobs
    for place, job in enumerate(beam.last_order[first:stop], 1):
        worths[job] += step * waste * (place / (stop - first)) ** STEEPNESS
